import numpy as np
import pytest
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import acf, pacf

from forecasting.evidence.diagnostics import correlogram, ljung_box, stationarity
from forecasting.messages import Message

NOISE = np.random.default_rng(0).standard_normal(120)
WALK = np.cumsum(NOISE + 0.5)


def test_correlogram_matches_statsmodels_and_keeps_lags_across_gaps():
    title, gappy = Message("Errors"), np.where(np.arange(120) % 17 == 5, np.nan, WALK)
    expected = acf(gappy, nlags=24, missing="conservative")[1:]
    assert correlogram(title, gappy).table["ACF"].to_numpy() == pytest.approx(expected)
    whole = correlogram(title, WALK)
    assert whole.table["PACF"].to_numpy() == pytest.approx(pacf(WALK, 24, method="ywm")[1:])
    assert whole.bound == pytest.approx(1.96 / np.sqrt(120), rel=1e-4)


def test_ljung_box_matches_statsmodels():
    expected = acorr_ljungbox(NOISE, [12, 24], model_df=2).to_numpy()
    assert ljung_box(NOISE, 2).table.iloc[:, 1:].to_numpy() == pytest.approx(expected)


def test_ljung_box_tells_noise_from_a_pattern():
    assert "no clear pattern" in ljung_box(NOISE).verdict
    assert "still hold a pattern" in ljung_box(WALK).verdict


def test_a_random_walk_is_stationary_only_once_differenced():
    assert stationarity(WALK, np.diff(WALK)).verdict.startswith("Both tests")
    assert stationarity(WALK, WALK).verdict.startswith("Neither test")
    assert "do not settle" in stationarity(WALK, np.ones(119)).verdict
