"""Expected values are worked by hand, on loads that are steady through each year and known."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binom

from forecasting import Forecast, InputError, Settings
from forecasting.distributions import MonthlyPaths
from forecasting.horizon import Horizon
from forecasting.money.amounts import money
from forecasting.planning import (
    Alternative,
    Criterion,
    Economics,
    Rating,
    Study,
    appraise,
    compare_alternatives,
    energy_table,
    read_catalogue,
    with_alternatives,
)
from forecasting.risk.forecast import forecast_case
from tests.series import history_of

LOADS = {"North": [22, 24, 26, 28, 30], "South": [18] * 5}  # MW, 2020 to 2024
OUT = 0.01 * 2.6 / 12
THIRD = Alternative("Third", 20, None, 2e6, "transformer", life=40)
PRICES = Economics(8, 0, "USD", 1000, 1, 2.6, 1)


def known(case, loads=LOADS):
    """Over a longer horizon, the last year's load holds."""
    years = case.settings.years
    levels = np.asarray(loads[case.history.substation])[np.minimum(np.arange(years), 4)]
    paths = np.repeat(levels, 12, axis=0).reshape(12 * years, -1) + np.zeros(1000)
    distribution = MonthlyPaths.from_steps(Horizon.after(case.history, years), paths)
    return forecast_case(case, Forecast(case.history, case.settings, distribution))


def study_of(*alternatives, economics=PRICES, lead=1, units=(20, 20)):
    histories = tuple(history_of(20 + np.sin(np.arange(120)) / 10, name) for name in LOADS)
    study = Study(histories, "", Settings("gev", 5), Criterion(lead_years=lead), economics)
    study = study.assuming("South", ratings=(Rating(transformers=(20, 20)),))
    return study.assuming("North", ratings=(Rating(transformers=units),), alternatives=alternatives)


def appraised(*alternatives, **more):
    return appraise(study_of(*alternatives, **more), "North", known)


def lost(load, units=2, size=20):
    """MWh a year, by the binomial chances of each number of like units being out."""
    out = np.arange(units + 1)
    short = np.maximum(np.asarray(load)[..., None] - size * (units - out), 0)
    return 8760 * short @ binom.pmf(out, units, OUT)


def near(expected):
    return pytest.approx(expected, rel=2e-3, abs=0.01)  # a year may be 8,760 or 8,766 hours


def test_the_case_worked_in_the_manual():
    appraisal = appraised(THIRD)
    (option,) = appraisal.options
    assert list(appraisal.nothing.residual_risk.unserved) == near(
        [76.7, 152.5, 228.3, 304.2, 380.0]
    )
    assert list(option.avoided) == near([0, 0, 227_600, 303_200, 378_800])
    assert list(option.charges) == near([0, 0, 167_720, 167_720, 167_720])
    assert (option.year, option.year_at_risk) == (2022, None)
    assert option.npv == pytest.approx(314_000, abs=1000)
    assert appraisal.sentences()[:5] == (
        "Recommended: Third in 2022, at a cost of 2 M USD.",
        "Order by 2021.",
        "Its estimated net present value is 314,000 USD.",
        f"Waiting one more year would cost {money(option.avoided[2] - 167_720)} USD. "
        "It would add 228,000 USD of risk and save 168,000 USD.",
        "For comparison, the planning criterion would need a project in service in 2021.",
    )


@pytest.mark.parametrize(
    ("stage", "normal", "firm", "energy"),
    [
        (Alternative("a", 5, 2021, 1), 45, 20, lost(30)),
        (Alternative("a", 20, 2021, 1, "transformer", count=2), 80, 60, lost(30, 4)),
        (Alternative("a", 25, 2021, 1, "replacement"), 50, 25, lost(30, 2, 25)),
        (Alternative("a", 25e3, 2021, 1, "replacement", "kW", 3), 75, 50, lost(30, 3, 25)),
        (Alternative("a", 4, 2021, 1, "battery", hours=24), 44, 24, lost(26)),
        # On a level day, six hours of 4 MW are 1 MW all day.
        (Alternative("a", 4, 2021, 1, "demand-response", hours=6), 41, 21, lost(29)),
        (Alternative("a", 4, 2021, 1, "battery", hours=24, life=3), 40, 20, lost(30)),
    ],
)
def test_each_kind_changes_the_ratings_or_the_load(stage, normal, firm, energy):
    outcome = appraised(stage).options[0].residual_risk
    assert (outcome.normal[0, 0], outcome.firm[0, 0]) == (40, 20)
    assert (outcome.normal[4, 0], outcome.firm[4, 0]) == near((normal, firm))
    assert outcome.unserved[4] == near(energy)


def test_a_new_largest_unit_raises_the_firm_rating_only_to_the_old_normal_one():
    outcome = appraised(Alternative("a", 50, 2021, 1, "transformer")).options[0].residual_risk
    assert (outcome.normal[4, 0], outcome.firm[4, 0]) == (90, 40)


def test_the_neighbours_risk_counts_against_a_transfer():
    appraisal = appraised(Alternative("Tie", 5, 2021, 1000, "transfer", target="South"))
    option = appraisal.options[0]
    assert option.avoided[4] == near(1000 * (lost(30) - lost(25) - lost(23) + lost(18)))
    assert (option.year_at_risk, option.neighbour_year_at_risk) == (2022, 2021)
    assert "the neighbour is at risk in 2021" in appraisal.sentences()[-1]


def test_a_later_stage_is_judged_on_top_of_the_earlier():
    # After 2 MW have gone, each year is as the one before it was, so the unit waits a year.
    tie = Alternative("Tie", 2, None, 1000, "transfer", target="South")
    appraisal = appraised(tie, THIRD, replace(THIRD, after="Tie"))
    assert [step.year for step in appraisal.recommended.steps] == [2021, 2023]
    assert "Tie in 2021, then Third in 2023" in appraisal.sentences()[0]
    assert "Between the stages the criterion fails, from 2021." in appraisal.sentences()
    table = appraisal.table()
    assert list(table.recommended) == [False, False, False, True]
    assert list(table.npv) == near(list(table.cost_avoided - table.present_cost))


def test_a_dated_alternative_is_shown_as_dated_and_in_its_best_year():
    table = appraised(replace(THIRD, year=2020)).table()[1:]
    assert (list(table.year), list(table.recommended)) == ([2021, 2022], [False, True])
    assert appraised(THIRD, lead=4).recommended.year == 2024


def test_nothing_worse_than_doing_nothing_is_recommended_and_the_criterion_is_still_told():
    appraisal = appraised(replace(THIRD, cost=2e7))
    assert appraisal.recommended is None
    assert list(appraisal.table().recommended) == [True, False]
    nothing, comparison = appraisal.sentences()
    assert nothing.startswith("Do nothing")
    assert comparison.endswith("criterion would need a project in service in 2021.")


def test_a_passing_need_is_no_best_year():
    loads = LOADS | {"North": [20, 26, 20, 20, 20]}
    assert appraise(study_of(THIRD), "North", lambda case: known(case, loads)).recommended is None


def test_every_future_counts_as_it_does_in_the_risk_and_a_case_that_rests_on_few_says_so():
    paths = np.full((5, 1000), 19.0)
    paths[4, :20] = 80
    study = study_of(THIRD, economics=replace(PRICES, full_spread=True))
    appraisal = appraise(study, "North", lambda case: known(case, {"North": paths}))
    priced = energy_table(appraisal.site.result)["unserved_cost"]
    assert appraisal.nothing.residual_risk.cost == pytest.approx(priced.to_numpy())
    assert appraisal.recommended.year == 2024
    assert appraisal.sensitivity().iloc[-1]["alternative"] == "Do nothing"
    assert "Without the rarest peaks" in appraisal.sensitivity_sentence()


def test_sensitivity_moves_the_year_as_the_sums_say():
    # Against 167,720 a year, the unit avoids 151,900, 227,600, 303,200 and 378,800 from 2021.
    appraisal = appraised(THIRD)
    years = appraisal.sensitivity().set_index("assumption").year
    assert list(years[3:7]) == [2021, 2022, 2024, 2021]
    assert years["High growth"] == 2021 < years["Low growth"]
    assert "between 2021 and 2024" in appraisal.sensitivity_sentence()


def test_overload_is_charged_beside_lost_load_and_that_is_said():
    both, stage = replace(PRICES, overload_cost=7e5), Alternative("a", 5, 2021, 1)
    appraisal = appraised(stage, economics=both, units=(14, 14))
    assert appraisal.nothing.residual_risk.cost[4] == near(1000 * lost(30, 2, 14) + 2 * 7e5)
    assert any("counts twice" in note for note in appraisal.notes())
    table = compare_alternatives(appraisal.site.result, [stage], both)
    assert table.overload_cost[0] - table.overload_cost[1] == near(
        appraisal.table().cost_avoided[1]
    )


def test_a_price_for_each_kilowatt_hour_is_questioned():
    notes = appraised(THIRD, economics=replace(PRICES, lost_load_value=35)).notes()
    assert any("kWh" in note for note in notes)


@pytest.mark.parametrize(
    ("cells", "problem"),
    [
        ({"kind": "battery"}, "hours a day"),
        ({"hours": 2}, "hours a day"),
        ({"kind": "capacity", "count": 2}, "Only transformers"),
        ({"kind": "replacement"}, "carry no more"),
        ({"after": "Third"}, "just one other"),
        ({"year": 2050}, "from 2021 to 2024"),
        ({"kind": "transfer", "target": "West"}, "no substation named 'West'"),
        ({"kind": "transfer", "target": "North"}, "two different"),
        ({"kind": "transfer", "target": "South", "size": 25}, "'Third': "),
    ],
)
def test_what_cannot_be_built_is_refused(cells, problem):
    with pytest.raises(InputError, match=problem):
        appraised(replace(THIRD, **cells))


def test_alternatives_and_a_catalogue_from_files(tmp_path):
    file = tmp_path / "file.csv"
    file.write_text("Subestación;Nombre;Tipo;Tamaño (MW);Costo;Horas\nSouth;B;Batería;2,5;900;4\n")
    (read,) = with_alternatives(study_of(), file).of("South").alternatives
    assert read == Alternative("B", 2.5, None, 900, "battery", "MW", hours=4)
    file.write_text("substation,name,size,cost,yaer\nSouth,B,2,900,2022\n")
    with pytest.raises(InputError, match="yaer"):
        with_alternatives(study_of(), file)
    file.write_text("Size (kVA),Cost\n630,50\n1000,70\n")
    assert [(item.mva, item.cost) for item in read_catalogue(file)] == [(0.63, 50), (1, 70)]
    file.write_text("mva,cost\n10,50\n20,\n")
    with pytest.raises(InputError, match="row 3: 'cost' is blank"):
        read_catalogue(file)
