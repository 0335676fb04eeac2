"""What every registered method promises."""

import subprocess
import sys
import warnings
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from forecasting.evaluation.backtest import backtest
from forecasting.messages import FitError, Message
from forecasting.methods import METHODS
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.synthetic import synthetic_peaks
from forecasting.settings import Growth, Settings

START, TIME = 2010 * 12, np.arange(72)
PEAKS = 50 * synthetic_peaks("steady", 6, np.random.default_rng(7))
WEATHER = 20 + PEAKS / 5 + np.random.default_rng(8).normal(0, 0.5, 72)
ORIGIN = 48
POE = [90, 50, 10]
every_method = pytest.mark.parametrize("name", METHODS)


def history_of(peaks, weather=WEATHER):
    return PeakHistory("A", START, peaks, drivers={"temperature": weather[: len(peaks)]})


def settings_for(name, unit=1, **changes):
    growth = Growth(ceiling=150 * unit if name == "trend-saturating" else None)
    keep_drivers = (("drivers.selection", "all"),) if name == "drivers" else ()
    return Settings(name, years=2, growth=growth, options=keep_drivers, **changes)


def fitted(name, peaks, **changes):
    with warnings.catch_warnings(record=True) as leaked:
        warnings.simplefilter("always")
        try:
            return METHODS[name].fit(history_of(peaks), settings_for(name, **changes))
        finally:
            assert not [str(warning.message) for warning in leaked]


@cache
def usual(name):
    return fitted(name, PEAKS[:ORIGIN])


def backtested(name, changed_from):
    """The monthly forecasts and annual levels, with peaks and weather changed from a month on."""
    factor = np.where(changed_from <= TIME, 1.3, 1)
    history = history_of(PEAKS * factor, WEATHER * factor**2)
    result = backtest(history, settings_for(name), [START + ORIGIN], ahead=2)
    return np.append(result.months["forecast"], result.years[[f"poe{poe}" for poe in POE]])


def from_the_past_alone(name):
    return np.append(usual(name).monthly(), usual(name).annual(POE))


@every_method
def test_data_after_an_origin_cannot_change_its_forecast(name):
    assert np.array_equal(backtested(name, ORIGIN), from_the_past_alone(name))


@every_method
def test_that_check_notices_a_change_before_the_origin(name):
    assert not np.allclose(backtested(name, ORIGIN - 12), from_the_past_alone(name), rtol=1e-3)


def test_that_check_notices_a_leak_of_later_drivers(monkeypatch):
    before = PeakHistory.before
    monkeypatch.setattr(
        PeakHistory, "before", lambda self, at: replace(before(self, at), drivers=self.drivers)
    )
    assert not np.allclose(backtested("drivers", ORIGIN), from_the_past_alone("drivers"), rtol=1e-3)


@every_method
def test_the_unit_changes_nothing_else(name):
    kilowatts = fitted(name, 1000 * PEAKS[:ORIGIN], unit=1000)
    assert kilowatts.annual(POE) == pytest.approx(1000 * usual(name).annual(POE), rel=1e-5)
    assert kilowatts.monthly(POE) == pytest.approx(1000 * usual(name).monthly(POE), rel=1e-5)
    assert kilowatts.fitted == pytest.approx(1000 * usual(name).fitted, rel=1e-5, nan_ok=True)


@every_method
def test_the_seed_decides_the_paths(name):
    months = usual(name).horizon.open
    first = usual(name).distribution.highest(months)
    again, other = (
        fitted(name, PEAKS[:ORIGIN], seed=s).distribution.highest(months) for s in (0, 1)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@every_method
def test_it_can_be_put_against_a_capacity(name):
    each, by_then = usual(name).exceedance(usual(name).annual([10])[-1, 0])
    assert each[-1] == pytest.approx(0.1, abs=0.01)
    assert each.max() - 0.01 <= by_then[-1] <= each.sum() + 0.01


@every_method
def test_its_texts_can_be_translated(name):
    method, forecast = METHODS[name], usual(name)
    texts = [method.title, method.suits, *forecast.warnings]
    texts += [text for option in method.options for text in (option.label, option.help)]
    texts += [text for item in forecast.evidence for text in (item.title, *item.table)]
    assert [text for text in texts if not isinstance(text, Message)] == []


def assert_sound(forecast):
    history = forecast.history
    low, middle, high = forecast.annual(POE)[-1]
    assert 0 <= low <= middle <= high < 10 * np.nanmax(history.peaks)
    assert low > 0 or any("zero" in warning for warning in forecast.warnings)
    assert high > 1.001 * low or any("no width" in warning for warning in forecast.warnings)
    assert np.isfinite(forecast.monthly(POE)).all()
    assert forecast.fitted.shape == history.peaks.shape
    assert (np.diff(forecast.exceedance(middle)[1]) >= 0).all()


@every_method
@pytest.mark.parametrize(
    "peaks",
    [
        np.full(48, 7.0),
        10 + 0.5 * TIME,
        PEAKS[:7],
        PEAKS[:24],
        np.where(np.isin(TIME, [5, 30, 31]), 0, PEAKS),
        np.where(TIME % 12 == 2, np.nan, PEAKS),
    ],
    ids=["constant", "linear", "seven months", "two years", "zeros", "never March"],
)
def test_an_awkward_series_gives_a_reason_or_a_sound_result(name, peaks):
    try:
        forecast = fitted(name, peaks)
    except FitError as error:
        assert isinstance(error.message, Message)
    else:
        assert_sound(forecast)


@every_method
def test_gaps_are_neither_closed_up_nor_read_as_zero(name):
    """Closing up seven months would move the fit's season and shorten it; zeros would sink it."""
    gaps = np.isin(TIME[:ORIGIN], range(14, 21))
    forecast = fitted(name, np.where(gaps, np.nan, PEAKS[:ORIGIN]))
    assert_sound(forecast)
    moved = pd.Series(forecast.fitted / usual(name).fitted - 1)[~gaps]
    assert moved.abs().mean() < 0.03  # the noise; zeros in 7 months of 48 would take off 15%
    assert forecast.monthly()[:12].mean() == pytest.approx(
        usual(name).monthly()[:12].mean(), rel=0.05
    )


@every_method
@pytest.mark.parametrize(("months", "first_month", "steps"), [(53, 1, 31), (60, 7, 30)])
def test_an_unfinished_planning_year_keeps_its_recorded_peak(name, months, first_month, steps):
    forecast = fitted(name, PEAKS[:months], first_month=first_month)
    assert_sound(forecast)
    assert len(forecast.monthly()) == steps
    assert forecast.annual([99])[0, 0] >= PEAKS[months + steps - 36 : months].max()


def test_methods_that_run_in_the_web_server_load_no_slow_library():
    code = (
        "import sys, numpy; from forecasting import METHODS, PeakHistory; "
        f"history = PeakHistory('A', 12, numpy.array({PEAKS.tolist()})); "
        "[m.fit(history) for m in METHODS.values() if m.seconds < 0.1]; "
        "print(sys.modules.keys() & {'statsmodels', 'statsforecast', 'sklearn', 'scipy.stats'})"
    )
    output = subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[2])
    assert output.strip() == b"set()"
    assert METHODS["last-year"].seconds < 0.05


@pytest.mark.parametrize("name", [name for name in METHODS if METHODS[name].stable_paths])
def test_stable_paths_do_not_depend_on_the_horizon(name):
    longer = METHODS[name].fit(history_of(PEAKS[:ORIGIN]), replace(settings_for(name), years=9))
    assert longer.annual(POE)[:2] == pytest.approx(usual(name).annual(POE), rel=1e-6)


@pytest.mark.parametrize("name", [name for name in METHODS if METHODS[name].takes_growth])
def test_a_method_that_takes_growth_compounds_the_extra_rate(name):
    settings = replace(settings_for(name), growth=Growth(extra=2))
    faster = METHODS[name].fit(history_of(PEAKS[:ORIGIN]), settings)
    assert faster.annual([50])[:, 0] / usual(name).annual([50])[:, 0] == pytest.approx(
        [1.02, 1.02**2], rel=1e-5
    )
