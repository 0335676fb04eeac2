"""What a backtest leaves out changes nothing that it keeps."""

import numpy as np
import pandas as pd
import pytest

from forecasting import METHODS, PeakHistory, Settings, fit
from forecasting.distributions.base import upper_quantiles
from forecasting.evaluation.backtest import backtest
from forecasting.peaks.synthetic import synthetic_peaks

HISTORY = PeakHistory("A", 12 * 2010, 50 * synthetic_peaks("steady", 6, np.random.default_rng(7)))


def test_the_years_are_the_same_without_the_months_forecasts():
    whole, by_year = (backtest(HISTORY, Settings(), monthly=monthly) for monthly in (True, False))
    pd.testing.assert_frame_equal(by_year.years, whole.years, check_exact=True)
    assert by_year.folds == whole.folds == 3
    assert by_year.months["forecast"].isna().all()


@pytest.mark.parametrize("name", [name for name in METHODS if METHODS[name].slow_evidence])
def test_a_forecast_is_the_same_without_its_evidence(name):
    settings = Settings(name, years=2, options=(("arima.orders", "(1,0,0)(0,1,1)"),))
    whole, bare = (fit(HISTORY, settings, evidence=wanted) for wanted in (True, False))
    assert whole.evidence
    assert not bare.evidence
    assert np.array_equal(bare.annual((50, 10)), whole.annual((50, 10)))


@pytest.mark.parametrize("paths", [1, 2, 7, 4000])
def test_quantiles_are_hazens_as_numpy_finds_them(paths):
    samples = np.random.default_rng(paths).normal(size=(3, paths)).round(2)
    exceedance = np.array([0.5, 1e-6, 0.9, 0.1, 0.1001, 0.5, 0.999999])
    expected = np.quantile(samples, 1 - exceedance, axis=1, method="hazen").T
    assert upper_quantiles(samples, exceedance) == pytest.approx(expected, abs=1e-12)
