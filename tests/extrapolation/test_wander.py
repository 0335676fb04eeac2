import numpy as np
import pytest
from scipy.signal import lfilter

from forecasting.extrapolation.wander import paths_around

TIME = np.arange(108)
SEASON = 10 * np.sin(TIME * np.pi / 6)
VALUES = (100 + 0.5 * TIME + SEASON + np.random.default_rng(0).normal(0, 1, 108))[:72]


def test_the_band_covers_a_wandering_load_as_often_as_it_says():
    rng, inside = np.random.default_rng(1), []
    for _ in range(120):
        noise = lfilter([1], [1, -0.35], rng.normal(0, 2, 108))
        load = 100 + 0.2 * TIME + SEASON + noise + np.cumsum(rng.normal(0, 0.5, 108))
        low, high = np.quantile(
            paths_around(load[:72], np.tile(load[60:72], 3), rng), [0.1, 0.9], 1
        )
        inside.append(np.mean((low < load[72:]) & (load[72:] < high)))
    # Nominally 80%. Missed growth counts on both sides, which errs on the wide side.
    assert 0.75 < np.mean(inside) < 0.92


def test_growth_that_a_forecast_misses_becomes_its_standard_error():
    flat = 136 + SEASON[72:]
    paths = paths_around(VALUES, flat, np.random.default_rng(0))
    assert np.median(paths, axis=1) == pytest.approx(flat, rel=1e-5)
    assert paths[-1].std() == pytest.approx(100 + 0.5 * 107 - 136, rel=0.1)


def test_a_forecast_without_season_still_has_the_annual_peak():
    line = 100 + 0.5 * TIME[72:]
    paths = paths_around(VALUES, line, np.random.default_rng(0), seasonal=False)
    assert np.median(paths, axis=1) == pytest.approx(line, rel=1e-5)
    assert np.median((paths - line[:, None])[:12].max(axis=0)) == pytest.approx(10, abs=1.5)
