"""What happens to real substations, planted in synthetic ones. The truth is the clean series."""

import numpy as np
import pytest

from forecasting import FitError, InputError, PeakHistory, Settings, fit, parse_seasons
from forecasting.peaks.history import Periods
from forecasting.planning import Study
from tests.series import START, history_of, steady

SEEDS = range(6)


def over_clean(factors, ahead=2, kind="flat"):
    """POE50 and POE10 with the factors applied to twelve years, over those without, by seed."""
    ratios = []
    for seed in SEEDS:
        clean = steady(12, seed, kind=kind)
        changed = history_of(clean.peaks * factors)
        levels, other = (
            fit(h, Settings(years=ahead)).annual((50, 10))[-1] for h in (changed, clean)
        )
        ratios.append(levels / other)
    return np.array(ratios)


@pytest.mark.parametrize("months", [6, 18, 30])
def test_commissioning_long_ago_is_neither_growth_nor_volatility(months):
    ramp = np.interp(np.arange(144), [0, months], [0.1, 1])
    assert over_clean(ramp) == pytest.approx(1, abs=0.04)
    assert over_clean(ramp, ahead=20).mean(axis=0) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("size", [0.5, 0.7, 1.4])
@pytest.mark.parametrize("months_ago", [9, 12, 17, 30, 70])
def test_a_lasting_step_moves_the_level_and_is_not_extrapolated(size, months_ago):
    step = np.where(np.arange(144) < 144 - months_ago, 1, size)
    assert (over_clean(step) / size).mean(axis=0) == pytest.approx(1, abs=0.05)
    assert (over_clean(step, ahead=10) / size)[:, 0].mean() == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("month", [18, 126, 138, 143])
def test_a_month_of_switching_barely_moves_the_forecast(month):
    assert over_clean(np.where(np.arange(144) == month, 1.8, 1)) == pytest.approx(1, abs=0.04)


def test_a_falling_load_is_forecast_to_fall():
    history = history_of(steady(12, kind="flat").peaks * 0.97 ** (np.arange(144) / 12))
    middle = fit(history, Settings(years=5)).annual((50,))[:, 0]
    assert middle[-1] < 0.93 * middle[0] < 0.93 * history.peaks[-24:].max()


@pytest.mark.parametrize("first_month", [3, 5, 10])
def test_the_planning_year_does_not_change_the_forecast_of_one_peak_season(first_month):
    history = steady(12, kind="fast")  # peaks in July
    january = fit(history).annual((50, 10), [2025])
    other = fit(history, Settings(first_month=first_month))
    assert other.annual((50, 10), [2025 - (first_month > 7)]) == pytest.approx(january, rel=0.025)


def test_excluding_the_cfe_examples_suspect_months_leaves_its_far_future_alone(cfe):
    study = Study((cfe,))
    cases = (variant.case(cfe.substation) for variant in (study, study.accepting_suggestions()))
    whole, edited = (case.forecast().annual((10,))[-1] for case in cases)
    assert edited == pytest.approx(whole, rel=0.15)


def annual(peaks, periods=None):
    periods = periods or Periods()
    months = periods.spread(np.reshape(peaks, (len(peaks), -1)).astype(float))
    return PeakHistory("North", START + periods.first_month - 1, months, "MW", periods=periods)


def test_annual_peaks_give_nearly_what_their_months_give():
    for seed in SEEDS:
        history = steady(12, seed, kind="flat")
        yearly = fit(annual(history.annual_peaks()[1]), Settings(years=3)).annual((50, 10))
        monthly = fit(history, Settings(years=3)).annual((50, 10))
        assert yearly[:, 0] == pytest.approx(monthly[:, 0], rel=0.06)
        assert (yearly[:, 1] / yearly[:, 0] > monthly[:, 1] / monthly[:, 0]).all()  # less is known


def test_annual_peaks_stand_a_gap_a_step_and_an_outlier():
    history = annual([10, 10.2, np.nan, 9.9, 16, 10.1, 20, 20.3, 19.8], Periods(first_month=7))
    forecast = fit(history, Settings(years=5))
    assert forecast.years.tolist() == [2019, 2020, 2021, 2022, 2023]
    assert forecast.annual((50,))[:, 0] == pytest.approx(20, rel=0.05)


def test_three_annual_peaks_are_enough_even_if_equal_and_two_are_not():
    forecast = fit(annual([0.5, 0.5, 0.5]), Settings(years=1))
    low, middle, high = forecast.annual((90, 50, 10))[0]
    assert low < 0.48 < middle < 0.52 < high
    assert any("not a rating" in warning for warning in forecast.warnings)
    with pytest.raises(FitError, match="years have a peak above zero"):
        fit(annual([10, np.nan, 11]))


@pytest.mark.parametrize("last_winter", [20.0, np.nan])
def test_each_season_keeps_its_own_level(last_winter):
    peaks = [[30, 20], [31, 19.5], [29, 20.5], [30.5, 20], [29.5, 19.8], [30, last_winter]]
    history = annual(peaks, Periods(parse_seasons("summer=4-9,winter=10-3")))
    table = fit(history, Settings(years=1)).levels((50,), "season", [2016]).set_index("season")
    assert table.peak[["summer", "winter"]].tolist() == pytest.approx([30, 20], rel=0.03)


def test_what_needs_months_says_so():
    history = annual([10, 11, 12, 11])
    with pytest.raises(FitError, match="needs monthly peaks"):
        fit(history, Settings("arima"))
    with pytest.raises(InputError, match="needs monthly data"):
        fit(history).levels(basis="month")
