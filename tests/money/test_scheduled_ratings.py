"""Options and the programme read each month's own ratings. The loads are steady and known."""

from dataclasses import replace
from functools import partial
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from forecasting import Season, Settings
from forecasting.planning import (
    Alternative,
    Criterion,
    Rating,
    Study,
    appraise,
    compare_alternatives,
    plan_programme,
)
from tests.money.test_appraisal import LOADS, PRICES, THIRD, known, lost, near, study_of
from tests.series import history_of

SEASONS = (Season("summer", (5, 6, 7, 8, 9, 10)), Season("winter", (11, 12, 1, 2, 3, 4)))
IN_SUMMER = np.isin(np.arange(1, 13), SEASONS[0].months)
FACTORS = np.where(IN_SUMMER, 0.85, 0.98)
SUMMER = Rating(unit="MVA", power_factor=0.85, season="summer", transformers=(20, 20))
WINTER = replace(SUMMER, power_factor=0.98, season="winter")
NORTH = LOADS["North"]


def seasonal(unit, ratings=(SUMMER, WINTER), *alternatives):
    """The peaks on record are higher in summer."""
    peaks = np.tile(np.where(IN_SUMMER, 20.0, 19.0), 10)
    histories = tuple(replace(history_of(peaks, name), unit=unit) for name in LOADS)
    settings = Settings("gev", 5, seasons=SEASONS)
    study = Study(histories, "", settings, Criterion(lead_years=1), PRICES)
    study = study.assuming("South", ratings=(SUMMER, WINTER))
    return study.assuming("North", ratings=tuple(ratings), alternatives=alternatives)


def test_mva_peaks_lose_energy_at_each_months_own_power_factor():
    # Summer has 184 days and winter 181, and a steady load loses the same MVA in each hour.
    factor = (184 * 0.85 + 181 * 0.98) / 365
    nothing = appraise(seasonal("MVA"), "North", known).nothing
    assert list(nothing.residual_risk.cost) == near(list(1000 * factor * lost(NORTH)))


@pytest.mark.parametrize(
    ("stage", "normal", "firm"),
    [
        (Alternative("a", 20, 2021, 1, "transformer", "MVA"), 60, 40),
        (Alternative("a", 25, 2021, 1, "replacement", "MVA"), 50, 25),
        (Alternative("a", 5, 2021, 1, "capacity", "MVA"), 45, 20),
    ],
)
def test_new_units_carry_each_months_own_megawatts(stage, normal, firm):
    built = appraise(seasonal("MW", (SUMMER, WINTER), stage), "North", known).options[0]
    assert built.residual_risk.normal[4] == pytest.approx(normal * FACTORS)
    assert built.residual_risk.firm[4] == pytest.approx(firm * FACTORS)


def test_a_like_unit_doubles_a_lone_firm_rating_in_both_seasons():
    ratings = [replace(rating, transformers=(), firm=20) for rating in (SUMMER, WINTER)]
    stage = Alternative("a", 20, 2021, 1, "transformer", "MVA")
    built = appraise(seasonal("MW", ratings, stage), "North", known).options[0]
    assert built.residual_risk.firm[4] == pytest.approx(40 * FACTORS)


def test_units_keep_their_nameplate_when_another_row_has_a_lower_power_factor():
    listed = replace(WINTER, season="")
    derated = Rating(38, 19, "MVA", 0.85, "summer")
    appraisal = appraise(seasonal("MW", (listed, derated)), "North", known)
    assert appraisal.plans[0][0].name == "Add a third 20 MVA transformer"


def test_a_transfer_or_a_battery_is_converted_at_the_power_factor_of_the_peak():
    tie = Alternative("Tie", 3.4, 2021, 1, "transfer", "MW", target="South")
    store = Alternative("Store", 3.4, 2021, 1, "battery", "MW", hours=24)
    appraisal = appraise(seasonal("MVA", (WINTER, SUMMER), tie, store), "North", known)
    firm = [option.residual_risk.firm[4, 0] for option in appraisal.options]
    assert firm == near([20 + 3.4 / 0.85] * len(firm))


@pytest.mark.parametrize("unit", ["MVA", "MW"])
def test_the_order_of_the_rows_changes_no_cost_and_no_recommendation(unit):
    later = replace(SUMMER, year=2023, power_factor=0.9, lost_load_value=3000)
    results = []
    for ratings in permutations((SUMMER, WINTER, later)):
        study = seasonal(unit, ratings)
        appraisal = appraise(study, "North", known)
        programme = plan_programme(study, only=["North"], forecast_of=known)
        results.append((appraisal.table(), programme.projects, programme.by_year()))
        assert appraisal.recommended
    for tables in results[1:]:
        for table, first in zip(tables, results[0], strict=True):
            pd.testing.assert_frame_equal(table, first, check_exact=True)


def rising(today, later, year, *alternatives):
    units = Rating(transformers=(20, 20))
    study = study_of(*alternatives, economics=replace(PRICES, lost_load_value=today))
    return study.assuming(
        "North", ratings=(replace(units, year=year, lost_load_value=later), units)
    )


@pytest.mark.parametrize("today", [100, None])
def test_a_dated_value_of_lost_load_applies_from_its_year(today):
    # The unit costs 167,720 a year. It avoids 228 MWh in 2022, at 100 each, and then 303 at 1,000.
    study, values = rising(today, 1000, 2023, THIRD), np.array([today or 0] * 3 + [1000] * 2)
    appraisal = appraise(study, "North", known)
    assert list(appraisal.nothing.residual_risk.cost) == near(list(values * lost(NORTH)))
    assert appraisal.recommended.year == 2023
    programme = plan_programme(study, only=["North"], forecast_of=known)
    assert list(programme.projects.year) == [2023]
    assert programme.totals.npv == pytest.approx(107_500 + 155_200, abs=1000)  # as in the manual
    table = compare_alternatives(appraisal.site.result, [THIRD], study.economics)
    assert table.overload_cost[0] == near(values * lost(NORTH) @ 1.08 ** -np.arange(5))


def test_moved_load_keeps_its_dated_value_at_a_neighbour_that_states_none():
    tie = Alternative("Tie", 5, 2021, 1000, "transfer", target="South")
    forecast_of = partial(known, loads={"North": [30] * 5, "South": [18] * 5})
    option = appraise(rising(None, 2000, 2023, tie), "North", forecast_of).options[0]
    saved = lost(30) - lost(25) - lost(23) + lost(18)
    assert list(option.avoided) == near([0, 0, 0, 2000 * saved, 2000 * saved])
