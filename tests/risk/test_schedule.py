"""Expected values are derived from steady loads, for which energy is excess times hours."""

from itertools import permutations

import numpy as np
import pytest

from forecasting import Forecast, PeakHistory, Settings
from forecasting.distributions import MonthlyPaths
from forecasting.horizon import Horizon
from forecasting.money.energy.months import MONTH_HOURS
from forecasting.planning import (
    Case,
    Economics,
    Rating,
    Study,
    assess,
    cyclic_rating,
    dump_study,
    energy_table,
    load_study,
)
from forecasting.risk.schedule import rating_schedule
from tests.series import steady

SUMMER_HOURS = MONTH_HOURS[3:9].sum()  # April to September
WINTER_HOURS = 8760 - SUMMER_HOURS
STEADY = Economics(load_factor=1, lost_load_value=1000)


def assessed(*ratings, unit="MW", economics=STEADY, first_month=1):
    """A steady load of 30, from planning year 2026 to 2031."""
    history = PeakHistory("A", 12 * 2024 + first_month - 1, np.full(24, 30.0), unit)
    settings = Settings(years=6, first_month=first_month)
    horizon = Horizon.after(history, 6, first_month)
    paths = MonthlyPaths.from_steps(horizon, np.full((horizon.steps, 1), 30.0))
    case = Case(history, settings, ratings, economics=economics)
    return assess(case, Forecast(history, settings, paths))


def told(result, words):
    return [warning for warning in result.warnings if words in warning]


@pytest.mark.parametrize("first_month", [1, 10])
def test_each_month_is_priced_at_its_own_power_factor_in_either_order(first_month):
    summer = Rating(20, unit="MVA", power_factor=0.85, season="summer")
    winter = Rating(26, unit="MVA", power_factor=0.98, season="winter")
    lost = 10 * 0.85 * SUMMER_HOURS + 4 * 0.98 * WINTER_HOURS
    for rows in permutations((summer, winter)):
        table = energy_table(assessed(*rows, unit="MVA", first_month=first_month))
        assert table.unserved_cost.tolist() == pytest.approx([1000 * lost] * 6)


def test_a_dated_value_of_lost_load_applies_from_its_year():
    table = energy_table(assessed(Rating(25), Rating(25, year=2028, lost_load_value=3000)))
    lost = 5 * 8760
    assert table.unserved_cost.tolist() == pytest.approx([1000 * lost] * 2 + [3000 * lost] * 4)


def test_years_before_the_first_value_of_lost_load_have_no_cost():
    rows = Rating(25), Rating(25, year=2028, lost_load_value=3000)
    table = energy_table(assessed(*rows, economics=Economics(load_factor=1)))
    assert table.unserved_cost.isna().tolist() == [True] * 2 + [False] * 4


def test_each_season_has_its_own_outage_rate():
    rows = [
        Rating(transformers=(40,), season=season, outage_rate=rate, repair_months=12)
        for season, rate in (("summer", 4), ("winter", 1))
    ]
    lost = 30 * (0.04 * SUMMER_HOURS + 0.01 * WINTER_HOURS)
    assert energy_table(assessed(*rows)).unserved_energy[0] == pytest.approx(lost)


def test_a_dated_load_factor_applies_from_its_year():
    rows = Rating(25, load_factor=0.6), Rating(25, year=2028, load_factor=1)
    energy = energy_table(assessed(*rows)).unserved_energy
    assert energy[0] == pytest.approx(energy_table(assessed(rows[0])).unserved_energy[0])
    assert energy[0] < energy[2] == pytest.approx(5 * 8760)


def test_rows_that_disagree_give_the_cautious_value_and_a_warning():
    rows = Rating(40, lost_load_value=2000), Rating(25, lost_load_value=500)
    for order in permutations(rows):
        result = assessed(*order)
        assert (result.normal.limits == 25).all()
        assert energy_table(result).unserved_cost[0] == pytest.approx(2000 * 5 * 8760)
        assert len(told(result, "same year (today) and season (all)")) == 1


def test_a_stored_study_with_rows_that_disagree_still_opens():
    study = Study((steady(),)).assuming("North", ratings=(Rating(40), Rating(60)))
    result = assess(load_study(dump_study(study)).case("North").using("last-year"))
    assert (result.normal.limits == 40).all()
    assert told(result, "more cautious")


@pytest.mark.parametrize(
    "rows",
    [
        (Rating(40), Rating(firm=30)),
        (Rating(40, 30), Rating(40_000, unit="kW")),
        (Rating(40, 30), Rating(40, 30)),
    ],
)
def test_rows_may_complete_or_repeat_each_other(rows):
    result = assessed(*rows)
    assert (result.normal.limits[0, 0], result.firm.limits[0, 0]) == (40, 30)
    assert not told(result, "Two ratings")


def test_sizes_may_be_numpy_numbers():
    result = assessed(Rating(np.float64(40), np.float64(30)), Rating(np.int64(40)))
    assert (result.normal.limits[0, 0], result.firm.limits[0, 0]) == (40, 30)


def test_firm_never_exceeds_normal():
    result = assessed(Rating(40, 30), Rating(25, year=2030))
    assert result.firm.limits[:, 0].tolist() == [30] * 4 + [25] * 2
    assert told(result, "In 2030, the firm capacity")


def test_hours_are_given_above_each_rating():
    rows = Rating(28, 20, season="summer"), Rating(35, 25, season="winter")
    first = energy_table(assessed(*rows)).iloc[0]
    assert (first.hours_above_normal, first.hours_above_firm) == pytest.approx((SUMMER_HOURS, 8760))
    assert energy_table(assessed(Rating(firm=20))).hours_above_normal.isna().all()
    assert energy_table(assessed(Rating(20))).hours_above_firm.isna().all()


def test_the_order_of_the_rows_changes_nothing():
    rows = (
        Rating(transformers=(20, 20), unit="MVA", power_factor=0.9, season="summer", outage_rate=2),
        Rating(transformers=(20, 25), unit="MVA", power_factor=0.95, season="winter"),
        Rating(50, year=2028, transfer_capacity=3, repair_months=6),
        Rating(45, year=2028, transfer_capacity=5),
    )
    forecast = assessed(*rows).forecast

    def resolved(order):
        schedule = rating_schedule(order, forecast)
        arrays = schedule.normal, schedule.firm, schedule.transfer_capacity, schedule.power_factor
        more = map(schedule.values, ("outage_rate", "repair_months"))
        return np.array([*arrays, *more]).tobytes(), schedule.transformers, schedule.warnings

    assert len({resolved(order) for order in permutations(rows)}) == 1


def test_a_cyclic_rating_takes_the_lowest_of_todays_power_factors():
    rows = [
        Rating(transformers=(20, 20), unit="MVA", power_factor=factor, season=season)
        for season, factor in (("summer", 0.85), ("winter", 0.98))
    ]
    for order in permutations(rows):
        study = Study((steady(),)).assuming("North", ratings=order)
        assert cyclic_rating(study, "North").plant.power_factor == 0.85
