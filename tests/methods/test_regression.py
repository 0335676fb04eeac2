from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy.signal import lfilter
from statsmodels.tsa.arima.model import ARIMA

from forecasting.methods import regression
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Settings

PEAKS = pd.read_csv(Path(__file__).parents[2] / "data/abc_energy.csv")["energy_gwh"].to_numpy()
INDEPENDENT = (("regression.errors", "independent"),)


def frame(time):
    return pd.DataFrame({"years": time / 12, "month": (time + 4) % 12})


@pytest.fixture(scope="module")
def ours_and_statsmodels():
    """A history that starts in May and has gaps."""
    peaks = np.where(np.isin(np.arange(40), [7, 22, 23]), np.nan, PEAKS)
    ols = smf.ols("peak ~ years + C(month)", frame(np.arange(40)).assign(peak=peaks)).fit()
    history = PeakHistory("ABC", 2008 * 12 + 4, peaks)
    return regression.METHOD.fit(history, Settings(years=10, options=INDEPENDENT)), ols


def test_evidence_matches_statsmodels(ours_and_statsmodels):
    forecast, ols = ours_and_statsmodels
    overall, terms = (item.table for item in forecast.evidence[:2])
    expected = [ols.rsquared, ols.rsquared_adj, ols.fvalue, ols.f_pvalue]
    assert list(overall.iloc[0]) == pytest.approx(expected, rel=1e-5)
    theirs = np.column_stack([ols.params, ols.bse, ols.tvalues, ols.pvalues])
    assert terms.iloc[:, 1:].to_numpy() == pytest.approx(theirs[[0, 12, *range(1, 12)]], abs=1e-5)
    assert forecast.fitted == pytest.approx(ols.predict(frame(np.arange(40))).to_numpy())


def test_bands_match_statsmodels_prediction_intervals(ours_and_statsmodels):
    forecast, ols = ours_and_statsmodels
    future = frame(40 + np.arange(forecast.horizon.steps))
    expected = ols.get_prediction(future).conf_int(obs=True, alpha=0.2)
    misses = (forecast.monthly([90, 10]) - expected) / np.diff(expected)
    # Sampling error with 4,000 paths is 1.1% of the interval's width; allow four times that.
    assert np.abs(misses).max() < 0.045


def test_correlated_errors_match_a_state_space_fit():
    terms = regression.METHOD.fit(PeakHistory("ABC", 0, PEAKS), Settings(years=1)).evidence[1].table
    time = np.arange(40)
    design = np.column_stack([time / 12, time[:, None] % 12 == np.arange(1, 12)])
    expected = ARIMA(PEAKS, design, order=(1, 0, 0)).fit(method="innovations_mle").params
    assert terms["Estimate"].to_numpy() == pytest.approx(expected[:-1], abs=2e-3)


def test_annual_poe10_is_passed_about_one_year_in_ten_when_months_are_correlated():
    rng, time, chances = np.random.default_rng(1), np.arange(96), []
    line = 100 + 0.2 * time + 5 * np.sin(time * np.pi / 6)
    for _ in range(40):
        shocks = np.repeat(rng.normal(0, 2, (96, 1)), 500, axis=1)
        shocks[72:] = rng.normal(0, 2, (24, 500))
        futures = line[:, None] + lfilter([1], [1, -0.7], shocks, axis=0)
        forecast = regression.METHOD.fit(PeakHistory("A", 12, futures[:72, 0]), Settings(years=2))
        chances.append(np.mean(futures[84:].max(axis=0) > forecast.annual([10])[1, 0]))
    assert np.mean(chances) == pytest.approx(0.1, abs=0.05)  # about 2.5 standard errors
