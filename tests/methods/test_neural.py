from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from forecasting.messages import FitError
from forecasting.methods import neural
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Settings

ABC = pd.read_csv(Path(__file__).parents[2] / "data/abc_energy.csv")["energy_gwh"].to_numpy()


def fit(peaks, years=1, seed=0, **options):
    chosen = tuple((f"neural.{name}", str(value)) for name, value in options.items())
    settings = Settings(years=years, seed=seed, options=chosen)
    return neural.METHOD.fit(PeakHistory("A", 12, peaks), settings)


@pytest.mark.parametrize("seed", range(10))
def test_beats_the_thesis_on_the_last_eight_abc_months(seed):
    # Ariza Ramírez (2013), Table 23, works out to a MAPE of 3.12%.
    predicted = fit(ABC[:32], seed=seed).monthly()[:8, 0]
    assert 100 * np.mean(np.abs(predicted / ABC[32:] - 1)) < 3.12


def test_learns_a_cycle_that_trend_and_month_cannot_hold():
    time = np.arange(132)
    truth = 50 + 0.1 * time + 4 * np.sin(2 * np.pi * time / 7)
    peaks = truth[:120] + np.random.default_rng(0).normal(0, 0.3, 120)
    error = fit(peaks).monthly()[:, 0] - truth[120:]
    assert np.sqrt(np.mean(error**2)) < 1  # ignoring the cycle costs 4 / sqrt(2) = 2.8


def test_bands_do_not_shrink_when_a_large_network_memorises_noise():
    peaks = 100 + np.random.default_rng(0).standard_normal(72)
    forecast = fit(peaks, lags=24, hidden=50)
    low, high = forecast.monthly([84.13, 15.87])[0]
    assert np.nanstd(peaks - forecast.fitted) < 0.7
    assert (high - low) / 2 > 0.9  # the noise's true standard deviation is 1


def test_training_curve_falls_for_every_network():
    curve = fit(ABC).evidence[0]
    losses = curve.table.drop(columns="Epoch")
    assert curve.chart == "lines"
    assert losses.shape[1] == 5
    assert (losses.iloc[-1] < losses.iloc[0]).all()


@pytest.mark.parametrize(
    "option", [{"lags": 3}, {"hidden": 2}, {"activation": "logistic"}, {"activation": "relu"}]
)
def test_each_option_changes_the_forecast_and_none_explodes(option):
    levels = fit(ABC, years=30, **option).monthly([1])
    assert not np.array_equal(levels, fit(ABC, years=30).monthly([1]))
    assert levels.max() < 2 * ABC.max()


def test_too_many_lags_for_the_history_are_refused():
    with pytest.raises(FitError, match="needs 48"):
        fit(ABC, lags=36)
