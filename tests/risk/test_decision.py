"""Expected values are derived by hand, on peaks spread evenly over a known range.

The data end in December 2019, so an order in 2020 serves from 2023, and a decision looks as far as
2029. July's peak in 2020 + n is uniform from 30 + growth * n to 10 more, so POE50 is
35 + growth * n and POE10 is 39 + growth * n.
"""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from forecasting import Edit, Forecast, InputError, Settings
from forecasting.distributions import MonthlyPaths
from forecasting.horizon import Horizon
from forecasting.planning import (
    Alternative,
    Case,
    Criterion,
    Economics,
    LoadChange,
    Rating,
    Study,
    Verdict,
    appraise,
    assess,
    plan_fleet,
)
from forecasting.risk.assessment import assess_risk
from forecasting.risk.forecast import forecast_case
from tests.series import START, altered, steady

SETTINGS = Settings(years=15)
HISTORY = steady()


def assessed(*ratings, growth=1.0, **more):
    months = np.arange(180)[:, None]
    spread = (np.arange(4000) + 0.5) / 400
    peaks = 20 + growth * (months // 12) + 10 * (months % 12 == 6) + spread
    paths = MonthlyPaths.from_steps(Horizon.after(HISTORY, 15), peaks)
    case = Case(HISTORY, SETTINGS, ratings, **more)
    return assess_risk(case, forecast_case(case, Forecast(HISTORY, SETTINGS, paths)))


def said(result):
    return " ".join(Verdict.of(result).sentences())


@pytest.mark.parametrize(
    ("rating", "growth", "expected"),
    [
        (Rating(41.5), 1, ("order", "needed", 2020)),  # POE10 is 42 in 2023
        (Rating(42.5), 1, ("watch", "can-wait", 2021)),
        (Rating(47.5), 1, ("watch", "can-wait", 2026)),  # needed in 2029, the tenth year
        (Rating(48.5), 1, ("none", "", None)),
        (Rating(80, 33.9), 0, ("order", "needed", 2020)),  # 35 is over 1.03 * 33.9
        (Rating(80, 34.1), 0, ("watch", "tolerance", None)),
        (Rating(80, 35.5), 0, ("watch", "near", None)),  # a 45% chance each year
        (Rating(80, 37.1), 0, ("none", "", None)),  # 29%
        (Rating(80, 33), -1, ("watch", "passing", None)),  # POE50 is 32 by 2023
        (Rating(80, 32, transfer_capacity=4), 0, ("transfer", "switching", 2020)),
        (Rating(80, 34.2, transfer_capacity=4), 0, ("transfer", "switching", 2020)),
        (Rating(80, 28, transfer_capacity=4), 0, ("order", "needed", 2020)),
        (Rating(80, 32, transfer_capacity=6, security="N-1 switched"), 0, ("none", "", None)),
        (
            Rating(80, 28, transfer_capacity=4, security="N-1 switched"),
            0,
            ("order", "needed", 2020),
        ),
        (Rating(80, 20, security="N"), 0, ("none", "", None)),
        (Rating(transformers=(50,)), 0, ("none", "", None)),
        (Rating(transformers=(50,), security="N-1"), 0, ("order", "needed", 2020)),
        (Rating(firm=0), 0, ("check-data", "rating", None)),
    ],
)
def test_each_action(rating, growth, expected):
    result = assessed(rating, growth=growth)
    decision, verdict = result.decision, Verdict.of(result)
    assert (decision.action, decision.reason, decision.action_year) == expected
    assert verdict.order_now == (expected[0] == "order") == ("Order now" in said(result))
    assert (decision.trigger_peak is not None) == (expected[0] == "watch")
    assert verdict.order_by == result.order_by_year == decision.order_by


def test_a_lone_capacity_reads_as_its_year_and_its_order_date():
    assert assessed(Rating(45.5)).verdict() == "Risk exceeds 10% in 2027. Order by 2024."


def test_the_year_at_risk_stays_a_fact_of_the_criterion():
    result = assessed(Rating(80, 34.1), growth=0)
    assert (result.first_year_at_risk, Verdict.of(result).status) == (2020, "at-risk")
    strict = assessed(Rating(80, 34.1), growth=0, criterion=Criterion(tolerance=0))
    assert strict.decision.action == "order"


def test_the_order_waits_while_the_shortfall_is_tolerated():
    """POE50 exceeds 39.5 in 2025, and 1.03 * 39.5 = 40.7 in 2026."""
    result = assessed(Rating(80, 39.5))
    assert (result.first_year_at_risk, result.order_by_year) == (2025, 2023)
    assert "within the tolerance of 3% until 2026" in said(result)


def test_the_trigger_is_the_typical_peak_that_would_have_been_an_order():
    """With firm 42, an order needs POE50 over 43.26 in 2023, and so over 40.26 in 2020."""
    trigger = assessed(Rating(80, 42)).decision.trigger_peak
    assert trigger == pytest.approx(40.26, abs=0.01)
    for extra, action in ((-0.05, "watch"), (0.05, "order")):
        load = LoadChange("more", trigger - 35 + extra, 2020)
        assert assessed(Rating(80, 42), changes=(load,)).decision.action == action


def test_the_chance_that_an_order_is_needed():
    """Paths keep their rank, so two of 2023 to 2025 exceed 36 if 2024 does: uniform on 34 to 44."""
    assert assessed(Rating(80, 36)).decision.chance_needed == pytest.approx(0.8, abs=0.001)


@pytest.mark.parametrize(
    ("year", "action", "words"),
    [
        (2022, "planned", "firm rating is up to 90%"),  # 2021 is uniform on 31 to 41
        (2023, "planned", "upgrade planned for 2023"),
        (2025, "order", "planned for 2025 comes too late"),
    ],
)
def test_an_entered_upgrade(year, action, words):
    result = assessed(Rating(80, 32), Rating(120, 70, year=year))
    assert result.decision.action == action
    assert words in said(result)


def test_an_upgrade_that_arrives_in_time_is_planned_and_one_that_is_not_needed_is_not():
    result = assessed(Rating(44.5), Rating(70, year=2026))
    assert result.first_year_at_risk is None
    assert (result.decision.action, result.decision.action_year) == ("planned", 2026)
    assert assessed(Rating(60), Rating(70, year=2026)).decision.action == "none"


def test_an_entered_reduction_is_planned_only_if_it_is_certain():
    leaving = LoadChange("to South", -12, 2022)
    decision = assessed(Rating(80, 32), growth=0, changes=(leaving,)).decision
    assert (decision.action, decision.reason, decision.action_year) == ("planned", "transfer", 2022)
    doubtful = replace(leaving, probability=0.1)
    assert assessed(Rating(80, 32), growth=0, changes=(doubtful,)).decision.action == "order"


def test_lead_times_count_from_the_planning_date():
    """Needed in 2027. An order in July 2023 is ready in July 2026, so it serves from 2027."""
    assert assessed(Rating(45.5), planning_date=date(2022, 7, 1)).order_by_year == 2024
    late = assessed(Rating(45.5), planning_date=date(2023, 7, 1))
    assert (late.decision.action, late.order_by_year, late.first_year_at_risk) == (
        "order",
        2023,
        2027,
    )
    assert assessed(Rating(45.5), planning_date=date(2015, 1, 1)).order_by_year == 2024
    with pytest.raises(InputError, match="before the planning date"):
        assessed(Rating(45.5), planning_date=date(2040, 1, 1))


def test_seasonal_ratings_in_mva():
    """July's POE50 of 35 MW meets the summer rating: 37 * 0.9 = 33.3, and 34.3 with tolerance."""
    summer, winter = Rating(80, 37, "MVA", 0.9, "summer"), Rating(90, 60, "MVA", 0.98, "winter")
    assert assessed(summer, winter, growth=0).decision.action == "order"
    assert assessed(replace(summer, firm=38), winter, growth=0).decision.reason == "tolerance"


def lone(history, *ratings, **more):
    study = Study((history,), **{"settings": Settings(years=10)} | more)
    return study.assuming(history.substation, ratings=ratings)


TOP = float(HISTORY.peaks[-36:].max())


@pytest.mark.parametrize(
    "peaks",
    [
        np.zeros(4),
        np.full(6, 0.01),
        HISTORY.peaks[-5:] * 0.08,
        HISTORY.peaks[-40:] * 0.08,
    ],
    ids=["zeros", "dead meter", "just fallen", "fallen years ago"],
)
def test_data_that_cannot_be_believed(peaks):
    study = lone(altered(HISTORY, slice(-len(peaks), None), peaks), Rating(3 * TOP))
    result = assess(study.case("North"))
    assert (result.decision.action, result.order_by_year) == ("check-data", None)
    assert "has closed" in said(result)
    ranking = plan_fleet(study.assuming("North", closed=True)).ranking
    assert list(ranking["status"]) == ["closed"]


def test_a_fall_that_is_kept_as_real_is_believed():
    study = lone(altered(HISTORY, slice(-40, None), HISTORY.peaks[-40:] * 0.08), Rating(3 * TOP))
    kept = Edit("keep", START + 80, START + 80, "the mill closed")
    assert assess(study.assuming("North", edits=(kept,)).case("North")).decision.action == "none"


def test_one_recorded_peak_is_watched_and_not_ordered_for():
    history = replace(HISTORY, peaks=np.r_[HISTORY.peaks[:-10], 3 * TOP])
    result = assess(lone(history, Rating(4 * TOP, 2 * TOP)).case("North"))
    assert result.first_year_at_risk == 2019
    assert (result.decision.action, result.decision.reason) == ("watch", "one-peak")


@pytest.mark.parametrize("first_month", [1, 5, 10])
@pytest.mark.parametrize(("months_ago", "action"), [(10, "watch"), (22, "none")])
def test_a_recent_exceedance_is_watched_wherever_the_year_starts(first_month, months_ago, action):
    history = altered(HISTORY, -months_ago, 3 * TOP)
    settings = replace(SETTINGS, first_month=first_month)
    result = assess(Case(history, settings, (Rating(8 * TOP, 2 * TOP),)))
    assert result.decision.action == action


MILDNESS = {"none": 0, "watch": 1, "planned": 1, "transfer": 2, "order": 3}
THIRD = Alternative("Third", TOP, None, 2e6, "transformer")


@pytest.mark.parametrize("first_month", [1, 10])
@pytest.mark.parametrize(
    ("ratings", "economics"),
    [
        ((Rating(1.7 * TOP),), Economics()),
        ((Rating(3 * TOP, 1.4 * TOP, transfer_capacity=3),), Economics()),
        ((Rating(3 * TOP, 1.4 * TOP), Rating(4 * TOP, 1.7 * TOP, year=2022)), Economics()),
        ((Rating(transformers=(1.4 * TOP,) * 2),), Economics(lost_load_value=40_000)),
    ],
    ids=["one capacity", "transfers", "an upgrade", "economic"],
)
def test_more_load_never_gives_a_milder_action(ratings, economics, first_month):
    settings = Settings(years=10, first_month=first_month)
    study = lone(HISTORY, *ratings, settings=settings, economics=economics)
    actions = []
    for size in np.linspace(0, 1.6 * TOP, 13):
        loaded = study.assuming("North", changes=(LoadChange("more", size, 2021),))
        actions.append(MILDNESS[assess(loaded.case("North")).decision.action])
    assert actions == sorted(actions)
    assert actions[0] < actions[-1] == MILDNESS["order"]


def test_the_standard_is_economic_once_lost_load_has_a_value():
    """Far over its firm rating, but at a price so low that no transformer pays."""
    study = lone(HISTORY, Rating(3 * TOP, 0.8 * TOP), economics=Economics(lost_load_value=500))
    study = study.assuming("North", alternatives=(THIRD,))
    decision = assess(study.case("North")).decision
    assert (decision.standard, decision.action, decision.reason) == (
        "economic",
        "watch",
        "does-not-pay",
    )
    assert appraise(study, "North").decision == decision
    by_criterion = replace(study, criterion=Criterion(standard="criterion"))
    assert assess(by_criterion.case("North")).decision.action == "order"


def test_doing_nothing_is_no_option_over_the_normal_rating():
    study = lone(HISTORY, Rating(0.9 * TOP), economics=Economics(lost_load_value=1))
    assert (
        assess(study.assuming("North", alternatives=(THIRD,)).case("North")).decision.action
        == "order"
    )


def test_a_fast_growing_site_is_told_to_build_in_time(cfe):
    """González Andrade (2010) finds 47.5 MW at risk in year 15. The lead time is three years."""
    for economics in (Economics(), Economics(lost_load_value=30_000)):
        study = lone(cfe, Rating(47.5), economics=economics)
        assert assess(study.case(cfe.substation)).order_by_year <= 15 - 3
