"""Exponential smoothing: simple, Brown, Holt and Holt-Winters (Ariza Ramírez 2013, section 3.3)."""

from functools import partial
from typing import Any

import numpy as np

from forecasting.arrays import Array
from forecasting.forecast import Forecast
from forecasting.history import PeakHistory
from forecasting.messages import Message
from forecasting.methods.method import Method
from forecasting.methods.projection import Projection, forecast_from, steps_ahead, unbroken
from forecasting.settings import Settings
from forecasting.timeseries.checks import check_positive
from forecasting.timeseries.quiet import quietly
from forecasting.timeseries.scaling import in_percent
from forecasting.timeseries.smoothers import brown, carried_on, holt_winters_forecast

# A quicker slope follows the season, which helps next month and ruins next year.
_SLOPE_LIMITS = (0.0, 0.05)
_BROWN_CONSTANTS = np.arange(0.01, 0.5, 0.005)
_CONSTANTS = {
    "smoothing_level": Message("Smoothing of the level"),
    "smoothing_trend": Message("Smoothing of the growth"),
    "smoothing_seasonal": Message("Smoothing of the season"),
    "damping_trend": Message("Growth kept each month"),
}


def _smooth(history: PeakHistory, settings: Settings, **form: Any) -> Forecast:
    """Constants and starting values minimise the squared one-month errors."""
    from statsmodels.tsa.holtwinters import ExponentialSmoothing

    steps, scaled = steps_ahead(history, settings), in_percent(unbroken(history.peaks))
    if form.get("seasonal") == "mul":
        check_positive(scaled.values)
    bounds = {"smoothing_trend": _SLOPE_LIMITS} if "trend" in form else None
    with quietly():
        fit = ExponentialSmoothing(scaled.values, seasonal_periods=12, bounds=bounds, **form).fit()
    values = scaled.restore(np.append(fit.fittedvalues, holt_winters_forecast(fit, steps)))
    estimates = {
        label: fit.params[name]
        for name, label in _CONSTANTS.items()
        if np.isfinite(fit.params[name])
    }
    projection = Projection(values, "seasonal" in form, estimates, filled=True)
    return forecast_from(history, settings, projection)


def _brown(history: PeakHistory, settings: Settings) -> Forecast:
    steps, peaks = steps_ahead(history, settings), unbroken(history.peaks)
    alpha = min(_BROWN_CONSTANTS, key=partial(_brown_misfit, peaks))
    values = carried_on(*brown(peaks, alpha), steps)
    projection = Projection(values, estimates={_CONSTANTS["smoothing_level"]: alpha}, filled=True)
    return forecast_from(history, settings, projection)


def _brown_misfit(peaks: Array, alpha: float) -> float:
    """Over one to twelve months ahead, since one constant sets the slope too."""
    level, slope = brown(peaks, alpha)
    return sum(np.mean((peaks[h:] - (level + h * slope)[:-h]) ** 2) for h in range(1, 13))


DAMPED = Method(
    "holt-winters-damped",
    Message("Holt-Winters, damped"),
    Message("Suits a seasonal load whose growth will fade within a few years."),
    partial(_smooth, trend="add", seasonal="add", damped_trend=True),
    seconds=0.2,
)
METHODS = (
    Method(
        "smoothing-simple",
        Message("Smoothing, simple"),
        Message("Follows the recent level. Ignores growth and the season."),
        _smooth,
        seconds=0.1,
    ),
    Method(
        "smoothing-brown",
        Message("Smoothing, Brown"),
        Message("Carries the recent growth on. Ignores the season."),
        _brown,
        seconds=0.1,
    ),
    Method(
        "holt",
        Message("Smoothing, Holt"),
        Message("Follows the level and the growth separately. Ignores the season."),
        partial(_smooth, trend="add"),
        seconds=0.1,
    ),
    Method(
        "holt-winters-additive",
        Message("Holt-Winters, additive"),
        Message("Suits changing growth with a yearly swing of constant size."),
        partial(_smooth, trend="add", seasonal="add"),
        seconds=0.2,
    ),
    Method(
        "holt-winters-multiplicative",
        Message("Holt-Winters, multiplicative"),
        Message("Suits changing growth with a yearly swing that grows with the load."),
        partial(_smooth, trend="add", seasonal="mul"),
        seconds=0.2,
    ),
    DAMPED,
)
