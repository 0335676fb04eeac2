"""Exponential smoothing: simple, Brown, Holt and Holt-Winters (Ariza Ramírez 2013, section 3.3)."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from forecasting.extrapolation.smoothers import brown, carried_on, holt_winters_forecast
from forecasting.forecast import Forecast
from forecasting.messages import Message
from forecasting.methods.method import Method, Option
from forecasting.methods.projection import Projection, forecast_from, steps_ahead, unbroken
from forecasting.numerics.arrays import Array
from forecasting.numerics.quiet import quietly
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.checks import check_positive
from forecasting.preparation.scaling import in_percent
from forecasting.settings import Settings

# A quicker slope follows the season, which helps next month and ruins next year.
_SLOPE_LIMITS = (0.0, 0.05)
_BROWN_CONSTANTS = np.arange(0.01, 0.5, 0.005)
_LOG_100 = np.log(100)
_OPTIONS = (
    Option(
        "transform",
        Message("Transform"),
        "none",
        Message("A root or a logarithm suits a load whose swings grow with it."),
        (
            ("none", Message("None")),
            ("sqrt", Message("Square root")),
            ("log", Message("Logarithm")),
        ),
    ),
)
_CONSTANTS = {
    "smoothing_level": Message("Smoothing of the level"),
    "smoothing_trend": Message("Smoothing of the growth"),
    "smoothing_seasonal": Message("Smoothing of the season"),
    "damping_trend": Message("Growth kept each month"),
}


def _transformed(history: PeakHistory, transform: str) -> tuple[Array, Callable[[Array], Array]]:
    """The peaks on the scale that is smoothed, with a mean near 100, and the way back."""
    scaled = in_percent(unbroken(history.peaks))
    if transform == "sqrt":
        return 10 * np.sqrt(scaled.values), lambda y: scaled.restore(np.fmax(y / 10, 0) ** 2)
    if transform == "log":
        check_positive(scaled.values)
        return 100 * np.log(scaled.values) / _LOG_100, lambda y: scaled.restore(100 ** (y / 100))
    return scaled.values, scaled.restore


def _smooth(history: PeakHistory, settings: Settings, *, transform: str, **form: Any) -> Forecast:
    """Constants and starting values minimise the squared one-month errors."""
    from statsmodels.tsa.holtwinters import ExponentialSmoothing

    steps, (series, restore) = steps_ahead(history, settings), _transformed(history, transform)
    if form.get("seasonal") == "mul":
        check_positive(series)
    bounds = {"smoothing_trend": _SLOPE_LIMITS} if "trend" in form else None
    with quietly():
        fit = ExponentialSmoothing(series, seasonal_periods=12, bounds=bounds, **form).fit()
    values = restore(np.append(fit.fittedvalues, holt_winters_forecast(fit, steps)))
    estimates = {
        label: fit.params[name]
        for name, label in _CONSTANTS.items()
        if np.isfinite(fit.params[name])
    }
    projection = Projection(values, "seasonal" in form, estimates, filled=True)
    return forecast_from(history, settings, projection)


def _brown(history: PeakHistory, settings: Settings, *, transform: str) -> Forecast:
    steps, (peaks, restore) = steps_ahead(history, settings), _transformed(history, transform)
    alpha = min(_BROWN_CONSTANTS, key=partial(_brown_misfit, peaks))
    values = restore(carried_on(*brown(peaks, alpha), steps))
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
    _OPTIONS,
    seconds=0.2,
)
METHODS = (
    Method(
        "smoothing-simple",
        Message("Smoothing, simple"),
        Message("Follows the recent level. Ignores growth and the season."),
        _smooth,
        _OPTIONS,
        seconds=0.1,
    ),
    Method(
        "smoothing-brown",
        Message("Smoothing, Brown"),
        Message("Carries the recent growth on. Ignores the season."),
        _brown,
        _OPTIONS,
        seconds=0.1,
    ),
    Method(
        "holt",
        Message("Smoothing, Holt"),
        Message("Follows the level and the growth separately. Ignores the season."),
        partial(_smooth, trend="add"),
        _OPTIONS,
        seconds=0.1,
    ),
    Method(
        "holt-winters-additive",
        Message("Holt-Winters, additive"),
        Message("Suits changing growth with a yearly swing of constant size."),
        partial(_smooth, trend="add", seasonal="add"),
        _OPTIONS,
        seconds=0.2,
    ),
    Method(
        "holt-winters-multiplicative",
        Message("Holt-Winters, multiplicative"),
        Message("Suits changing growth with a yearly swing that grows with the load."),
        partial(_smooth, trend="add", seasonal="mul"),
        _OPTIONS,
        seconds=0.2,
    ),
    DAMPED,
    Method(
        "smoothing-seasonal",
        Message("Smoothing, seasonal"),
        Message("Follows the recent level and the season. Ignores growth."),
        partial(_smooth, seasonal="add"),
        _OPTIONS,
        seconds=0.2,
    ),
)
