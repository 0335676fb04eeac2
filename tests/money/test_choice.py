"""The standard chooses. North carries a known 22 MW in 2020, rising 2 MW a year, on 20 + 20 MW."""

from dataclasses import replace
from pathlib import Path

import pytest

from forecasting.planning import (
    Alternative,
    Economics,
    Rating,
    appraise,
    assess,
    dump_study,
    load_study,
    suggest_alternatives,
)
from peakplan.features.options import summary
from peakplan.wording.notices import EARLIER_PRICING, upgrade_notices
from tests.money.test_appraisal import LOADS, PRICES, THIRD, known, study_of

BY_CRITERION = Economics(8, currency="USD")
LARGER = Alternative("Larger", 40, None, 3e6, "replacement", life=40)
STOPGAP = Alternative("Stopgap", 4, None, 1e4, "battery", hours=24)


def appraised(study, north=LOADS["North"]):
    return appraise(study, "North", lambda case: known(case, LOADS | {"North": north}))


def test_the_criterion_takes_the_cheapest_remedy_that_lasts_with_no_price_on_lost_load():
    appraisal = appraised(study_of(STOPGAP, LARGER, THIRD, economics=BY_CRITERION))
    # A further 1 M is 83,860 a year from 2021 to 2024, and 83,860 x 3.3121 = 277,750.
    assert appraisal.sentences()[:5] == (
        "Recommended: Third in 2021, at a cost of 2 M USD.",
        "Order now.",
        "It is the least costly way to meet the planning criterion.",
        "Waiting one more year would save 168,000 USD, but leave the need unmet in 2021.",
        "The next best is Larger in 2021. It costs 278,000 USD more in present value.",
    )
    assert "npv" not in summary.shown_options(appraisal)
    assert list(appraisal.table().recommended) == [False, False, False, True]


@pytest.mark.parametrize("dated", [None, 2021, 2024])
@pytest.mark.parametrize(("standard", "year"), [("criterion", 2023), ("economic", 2024)])
def test_the_recommendation_has_the_decisions_date(standard, year, dated):
    # The firm rating fails in 2023, and a third unit pays once the load is 26 MW.
    study = study_of(replace(THIRD, year=dated))
    study = replace(study, criterion=replace(study.criterion, standard=standard))
    appraisal = appraised(study, [18, 19, 20, 22, 26])
    assert appraisal.recommended.year == appraisal.decision.service_year == year
    assert appraisal.sentences()[1] == f"Order by {appraisal.decision.order_by}."
    assert appraisal.decision.order_by == year - 1


def test_an_overload_gets_its_remedy_though_none_pays():
    study = study_of(THIRD, LARGER, economics=replace(PRICES, lost_load_value=1))
    appraisal = appraised(study, [30, 34, 38, 41, 42])
    assert (appraisal.recommended.title, appraisal.recommended.year) == ("Third", 2023)
    assert appraisal.recommended.npv < 0
    assert appraisal.decision.order_by == 2022
    assert "Doing nothing is not an option" in appraisal.sentences()[2]
    assert "net present value" not in " ".join(appraisal.sentences())


def test_too_small_a_remedy_is_not_recommended_and_the_order_still_stands():
    appraisal = appraised(study_of(replace(STOPGAP, size=1), economics=BY_CRITERION))
    assert not appraisal.table().recommended.any()
    assert appraisal.sentences()[0].startswith("No alternative meets the need in 2021.")
    assert appraisal.sentences()[1] == "Order now."


@pytest.mark.parametrize(
    ("rating", "suggested"),
    [({}, True), ({"transfer_capacity": 4}, False), ({"security": "N"}, False)],
)
def test_a_small_shortfall_gets_no_transformer_where_load_can_be_switched(rating, suggested):
    study = study_of(economics=BY_CRITERION)
    study = study.assuming("North", ratings=(Rating(transformers=(20, 20), **rating),))
    case = study.case("North")
    result = assess(case, known(case, {"North": [20.8] * 5}))
    assert bool(suggest_alternatives(result, study.catalogue)) is suggested


def test_an_unusable_alternative_is_set_aside_with_its_reason():
    appraisal = appraised(study_of(replace(LARGER, size=20), THIRD))
    assert [option.title for option in appraisal.options] == ["Third"]
    assert appraisal.notes()[0].startswith("Set aside: 'Larger': The new units carry no more")


def test_a_placeholder_is_marked_beside_the_number():
    appraisal = appraised(study_of(replace(THIRD, placeholder=True)))
    assert appraisal.sentences()[0].endswith("at a cost of 2 M USD (placeholder).")
    assert list(summary.shown_options(appraisal).iloc[1, 2:4]) == [2e6, "Placeholder"]


def test_sensitivity_to_the_horizon_is_the_appraisal_with_that_horizon():
    study = study_of(THIRD)
    values = appraised(study).sensitivity().set_index("assumption").npv
    longer = appraised(replace(study, settings=replace(study.settings, years=30)))
    assert values["A horizon of 30 years"] == pytest.approx(longer.recommended.npv)
    assert values["As entered"] < values["A horizon of 10 years"] < longer.recommended.npv


def test_an_older_study_with_prices_is_told_once_how_to_get_its_values_back():
    content = Path("tests/fixtures/format-2.peakplan").read_bytes()
    assert EARLIER_PRICING in upgrade_notices(study := load_study(content))
    assert not upgrade_notices(load_study(dump_study(study)))
