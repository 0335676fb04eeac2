"""Expected values are derived by hand, on peaks spread evenly over a known range."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import Forecast, InputError, Settings, fit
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
    Transfer,
    assess,
    compare_alternatives,
)
from forecasting.risk.scenario_table import scenario_table
from tests.series import steady

SETTINGS = Settings(years=5)
HISTORY = steady()  # ends in December 2019


def assessed(*ratings, **more):
    """In 2020 + n, July's peak is uniform from 30 + 2n to 40 + 2n. Other months are 10 lower."""
    months = np.arange(60)[:, None]
    peaks = 20 + 2 * (months // 12) + 10 * (months % 12 == 6) + (np.arange(20_000) + 0.5) / 2000
    paths = MonthlyPaths.from_steps(Horizon.after(HISTORY, 5), peaks)
    case = Case(HISTORY, SETTINGS, ratings, **more)
    return assess(case, case.forecast(Forecast(HISTORY, SETTINGS, paths)))


def test_risk_overload_and_years():
    result = assessed(Rating(42), criterion=Criterion(lead_years=2))
    table = result.table()
    assert list(table.p_exceed) == pytest.approx([0, 0, 0.2, 0.4, 0.6])
    assert list(table.p_exceed_by_year) == pytest.approx([0, 0, 0.2, 0.4, 0.6])
    assert list(table.p_first) == pytest.approx([0, 0, 0.2, 0.2, 0.2])
    assert list(table.capacity_needed) == pytest.approx([39, 41, 43, 45, 47])
    assert list(table.expected_overload) == pytest.approx([0, 0, 0.2, 0.8, 1.8], abs=1e-4)
    assert table.utilisation[0] == pytest.approx(35 / 42)
    assert result.verdict() == "Risk exceeds 10% in 2022. Order now."
    shorter = assessed(Rating(42), criterion=Criterion(lead_years=1))
    assert shorter.verdict() == "Risk exceeds 10% in 2022. Order by 2021."
    assert assessed(Rating(60)).verdict() == "No action is needed through 2024."


def test_units_and_transformers():
    result = assessed(Rating(None, None, "kVA", 0.9, transformers=(20_000, 20_000, 25_000)))
    assert (result.normal.capacity[0], result.firm.capacity[0]) == pytest.approx((58.5, 36))
    assert list(result.firm.each_year) == pytest.approx([0.4, 0.6, 0.8, 1, 1])
    assert "firm rating exceeds 50% in 2021" in result.verdict()


def test_each_month_meets_its_own_seasons_rating_and_upgrades_apply_from_their_year():
    ratings = Rating(100, season="Summer"), Rating(29, season="winter"), Rating(45, year=2023)
    assert list(assessed(*ratings).normal.each_year) == pytest.approx([0.1, 0.3, 0.5, 0.1, 0.3])
    assert "no risk is counted" in " ".join(assessed(ratings[0]).warnings)
    assert "earlier years too" in " ".join(assessed(ratings[2]).warnings)


@pytest.mark.parametrize(
    ("rating", "said"),
    [
        ({"normal": 50, "unit": "MVA"}, "Give the power factor"),
        ({"normal": 50, "unit": "GWh"}, "energy"),
        ({"normal": 50, "season": "wet"}, "season 'wet'"),
        ({"normal": 50, "firm": 60}, "firm capacity"),
        ({"normal": -1}, "above zero"),
        ({"normal": 50, "unit": "MVA", "power_factor": 95}, "at most 1"),
    ],
)
def test_a_rating_that_cannot_be_compared_is_refused(rating, said):
    with pytest.raises(InputError, match=said):
        assessed(Rating(**rating))


def test_energy_is_forecast_but_never_set_against_a_capacity():
    energy = replace(HISTORY, unit="GWh")
    assert fit(energy).annual((50,))[0, 0] > 0
    with pytest.raises(InputError, match="energy"):
        assess(Case(energy, ratings=(Rating(50),)))


def test_a_block_load_ramps_with_its_coincidence_and_misses_a_peak_before_its_month():
    mine = LoadChange("mine", 12, 2021, 9, ramp_years=3, coincidence=0.5)
    table = assessed(Rating(42), changes=(mine,)).table()
    assert list(table.poe50) == pytest.approx([35, 37, 39 + 2, 41 + 4, 43 + 6])


def test_a_doubtful_block_load_goes_ahead_on_its_share_of_whole_paths():
    result = assessed(Rating(50), changes=(LoadChange("mine", 30, 2021, probability=0.3),))
    assert list(result.normal.each_year) == pytest.approx([0, 0.3, 0.3, 0.3, 0.3])
    assert result.normal.by_year[-1] == pytest.approx(0.3)


def test_load_that_is_already_in_the_data_is_not_added_again():
    result = assessed(Rating(50), changes=(LoadChange("mine", 8, 2019, ramp_years=2),))
    assert result.table().poe50[0] == pytest.approx(35 + 4)
    assert "not added again" in " ".join(result.warnings)


def test_scenarios_move_growth_and_settle_doubtful_changes():
    changes = (
        LoadChange("mine", 5, 2020, probability=0.5),
        LoadChange("mill", -2, 2020, probability=0.5),
    )
    case = Case(HISTORY, SETTINGS, (Rating(40),), changes)
    table = scenario_table({name: assess(scenario) for name, scenario in case.scenarios(2).items()})
    plain = fit(HISTORY, SETTINGS).annual((50,))[-1, 0]
    low, base, high = table.poe50_at_horizon
    assert (low, high) == pytest.approx((plain * 0.98**5 - 2, plain * 1.02**5 + 5), rel=1e-5)
    assert low < base < high


def test_a_planned_transfer_leaves_one_substation_and_reaches_the_other():
    study = Study((HISTORY, steady(seed=1, name="South")), settings=SETTINGS)
    moved = replace(study, transfers=(Transfer("North", "South", 3, 2022),))
    for name, sign in (("North", -1), ("South", 1)):
        before, after = (version.case(name).forecast().levels((50,)) for version in (study, moved))
        for column in ("peak", "upper"):
            change = after[column] - before[column]
            assert list(change) == pytest.approx([0, 0, 3 * sign, 3 * sign, 3 * sign], abs=1e-4)


def test_alternatives_by_present_cost_and_their_best_year():
    at_once = assessed(Rating(42), criterion=Criterion(lead_years=0))
    options = [Alternative("big", 10, 2020, 3000), Alternative("dear", 10, 2020, 1e6)]
    table = compare_alternatives(at_once, options, Economics(10, 1000))
    overloads = [200 / 1.1**2, 800 / 1.1**3, 1800 / 1.1**4]
    assert list(table.total_cost) == pytest.approx([sum(overloads), 3000, 1e6], rel=1e-4)
    assert table.best_year.isna().all()
    cheap = compare_alternatives(
        at_once, [Alternative("small", 10, 2020, 2300)], Economics(10, 1000)
    )
    # Waiting a year saves 2300 * 0.1 / 1.1 = 209: more than 2022's overload, less than 2023's.
    assert cheap.best_year[1] == 2023
    assert cheap.best_total_cost[1] == pytest.approx(2300 / 1.1**3 + overloads[0], rel=1e-4)


def test_a_firm_rating_alone_is_held_to_the_firm_criterion():
    result = assessed(Rating(firm=40), criterion=Criterion(lead_years=2))
    assert result.firm_only
    assert not assessed(Rating(60, 40)).firm_only
    table = result.table()
    assert list(table.p_exceed_firm) == pytest.approx([0, 0.2, 0.4, 0.6, 0.8])
    assert list(table.p_exceed) == list(table.p_exceed_firm)
    # With the tolerance the limit is 41.2, whose risk is 0.48 in 2023 and 0.68 in 2024.
    assert result.verdict() == "Risk on the firm rating exceeds 50% in 2023. Order by 2022."
    assert "Only a firm rating" in " ".join(result.warnings)
    assert assessed(Rating(firm=60)).verdict() == "No action is needed through 2024."


def test_a_firm_rating_of_zero_is_named_as_no_backup():
    result = assessed(Rating(firm=0))
    assert "it is planned to N" in result.verdict()
    assert result.table().utilisation.isna().all()
    assert "Check its unit" not in " ".join(result.warnings)


def test_years_that_span_two_are_named_by_both():
    result = assess(Case(HISTORY, replace(SETTINGS, first_month=5), (Rating(500),)))
    assert result.verdict() == "No action is needed through 2024/25."
    with pytest.raises(InputError, match="from 2023/24 to 2024/25"):
        compare_alternatives(result, [Alternative("late", 5, 2040, 1)], Economics())
