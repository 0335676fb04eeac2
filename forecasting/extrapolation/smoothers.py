"""Running estimates of the level and slope of a series without gaps."""

from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from forecasting.numerics.arrays import Array


def moving_average(values: Array, weights: Array) -> Array:
    """Of the months up to each one, with `weights` oldest first; NaN until there are enough."""
    means = np.correlate(values, weights / weights.sum())
    return np.append(np.full(len(weights) - 1, np.nan), means)


def carried_on(level: Array, slope: Array, steps: int) -> Array:
    """Each month as forecast from the month before, then `steps` months from the last."""
    future = level[-1] + slope[-1] * np.arange(1, steps + 1)
    return np.concatenate([[np.nan], (level + slope)[:-1], future])


def brown(values: Array, alpha: float) -> tuple[Array, Array]:
    """Level and slope by smoothing twice, starting from the line through the first half."""
    from scipy.signal import lfilter

    time, half = np.arange(len(values)), len(values) // 2
    start = Polynomial.fit(time[:half], values[:half], 1)
    once = lfilter([alpha], [1, alpha - 1], values - start(time))
    lag = once - lfilter([alpha], [1, alpha - 1], once)
    return start(time) + once + lag, start.deriv()(time) + lag * alpha / (1 - alpha)


def holt_winters_forecast(fit: Any, steps: int) -> Array:
    """From the last states of a statsmodels fit.

    Its own forecast gives every twelfth month a seasonal term that is a year out of date.
    """
    kept = fit.params["damping_trend"] if fit.model.damped_trend else 1.0
    level = fit.level[-1] + fit.trend[-1] * np.cumsum(kept ** np.arange(1, steps + 1))
    season = np.resize(fit.season[-12:], steps)
    return level * season if fit.model.seasonal == "mul" else level + season
