"""What every method that works on a prepared monthly series promises."""

import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest

from forecasting.messages import FitError, Message
from forecasting.methods import arima, neural, regression
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Growth, Settings

TIME = np.arange(120)
TRUTH = 40 + 0.25 * TIME + 6 * np.sin(TIME * np.pi / 6)
PEAKS = (TRUTH + np.random.default_rng(3).normal(0, 0.5, 120))[:65]


@pytest.fixture(params=[arima, regression, neural], ids=lambda module: module.METHOD.name)
def fit(request):
    def fitted(peaks, start=12, **settings):
        history = PeakHistory("A", start, peaks)
        with warnings.catch_warnings(record=True) as leaked:
            warnings.simplefilter("always")
            forecast = request.param.METHOD.fit(history, Settings(years=3, **settings))
        assert not leaked
        return forecast

    return fitted


def without(months):
    return np.where(np.isin(TIME[:65], months), np.nan, PEAKS)


@pytest.mark.parametrize(("start", "first_month"), [(12, 1), (2015 * 12 + 7, 4)])
@pytest.mark.parametrize("gaps", [[], [3, 30, 31, 32, 33, 63]])
def test_follows_the_simulated_growth_and_season(fit, start, first_month, gaps):
    forecast = fit(without(gaps), start, first_month=first_month)
    median = forecast.monthly()[:, 0]
    assert median == pytest.approx(TRUTH[65 : 65 + len(median)], abs=1.5)  # 3 times the noise
    assert np.nanmean(np.abs(forecast.fitted - PEAKS)) < 0.75


def test_the_unit_changes_nothing_else(fit):
    assert fit(1000 * PEAKS).monthly([90, 10]) == pytest.approx(1000 * fit(PEAKS).monthly([90, 10]))


def test_the_seed_decides_the_paths(fit):
    first, again, other = (fit(PEAKS, seed=seed).distribution.peaks for seed in (1, 1, 2))
    assert first.shape[-1] == 4000
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize(
    ("peaks", "reason"),
    [
        (np.full(48, 7.0), "constant"),
        (10 + 0.5 * TIME, "exactly"),
        (TRUTH, "exactly"),
        (PEAKS[:20], "Too few months"),
        (without(TIME[2::12]), "Month 3 has no peak"),
    ],
)
def test_unusable_series_are_refused_with_the_reason(fit, peaks, reason):
    with pytest.raises(FitError, match=reason):
        fit(peaks)


@pytest.mark.parametrize(
    "peaks",
    [
        PEAKS[:24],
        np.maximum(PEAKS - 46, 0),
        np.where(TIME[:48] == 30, 9.0, 5.0),
        np.where(TIME[:48] < 24, 5.0, 9.0),
        5 + 0.01 * TIME[:48] ** 2,
    ],
    ids=["two years", "zeros", "spike", "step", "parabola"],
)
def test_awkward_series_get_a_band_of_some_width(fit, peaks):
    low, high = fit(peaks).annual([90, 10])[-1]
    assert 0 < low < 0.995 * high < 10 * peaks.max()


def test_an_ignored_ceiling_is_reported(fit):
    assert any("ignores" in warning for warning in fit(PEAKS, growth=Growth(ceiling=99)).warnings)


def test_all_evidence_has_a_verdict_and_can_be_translated(fit):
    for item in fit(PEAKS).evidence:
        cells = item.table.drop(columns="Orders", errors="ignore").to_numpy().ravel()
        texts = [item.title, item.verdict, *item.table, *(c for c in cells if isinstance(c, str))]
        assert all(isinstance(text, Message) for text in texts)


def test_importing_the_methods_loads_no_slow_library():
    code = (
        "import sys; from forecasting.methods import arima, neural, regression; "
        "print(sys.modules.keys() & {'statsmodels', 'statsforecast', 'sklearn', 'scipy.stats'})"
    )
    output = subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[2])
    assert output.strip() == b"set()"
