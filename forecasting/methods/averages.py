"""Simple, moving, double and weighted averages (Ariza Ramírez 2013, section 3.2)."""

import re

import numpy as np

from forecasting.extrapolation.smoothers import carried_on, moving_average
from forecasting.forecast import Forecast
from forecasting.messages import InputError, Message
from forecasting.methods.method import Method, Option, check_history
from forecasting.methods.projection import Projection, forecast_from, steps_ahead, unbroken
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Settings


def _simple(history: PeakHistory, settings: Settings) -> Forecast:
    """The mean of every known month so far."""
    means = np.nancumsum(history.peaks) / np.cumsum(np.isfinite(history.peaks))
    values = carried_on(means, np.zeros(len(means)), steps_ahead(history, settings))
    return forecast_from(history, settings, Projection(values))


def _moving(history: PeakHistory, settings: Settings, *, months: int) -> Forecast:
    return _with_weights(history, settings, np.ones(months))


def _weighted(history: PeakHistory, settings: Settings, *, weights: str) -> Forecast:
    return _with_weights(history, settings, _parse_weights(weights))


def _with_weights(history: PeakHistory, settings: Settings, weights: Array) -> Forecast:
    check_history(history, len(weights) + 1)
    means = moving_average(unbroken(history.peaks), weights)
    values = carried_on(means, np.zeros(len(means)), steps_ahead(history, settings))
    return forecast_from(history, settings, Projection(values, filled=True))


def _double(history: PeakHistory, settings: Settings, *, months: int) -> Forecast:
    """On a line each average lags by the same amount, which gives the level and the slope."""
    check_history(history, 2 * months)
    once = moving_average(unbroken(history.peaks), np.ones(months))
    lag = once - moving_average(once, np.ones(months))
    values = carried_on(once + lag, 2 * lag / (months - 1), steps_ahead(history, settings))
    return forecast_from(history, settings, Projection(values, filled=True))


def _parse_weights(text: str) -> Array:
    words = re.findall(r"[^\s,;]+", text)
    if all(re.fullmatch(r"[0-9]{0,9}\.?[0-9]{1,9}", word) for word in words):
        weights = np.array(words, dtype=float)
        if weights.any():
            return weights
    raise InputError(
        Message("'{text}' is not a list of weights. Type numbers such as 1,2,3.", text=text)
    )


_MONTHS = Option(
    "months",
    Message("Months averaged"),
    12,
    Message("A multiple of 12 evens out the season."),
    limits=(2, 60),
)

METHODS = (
    Method(
        "average-simple",
        Message("Average, simple"),
        Message("Suits a load with neither growth nor season."),
        _simple,
        seconds=0.06,
    ),
    Method(
        "average-moving",
        Message("Average, moving"),
        Message("Follows the recent level. Ignores growth and the season."),
        _moving,
        options=(_MONTHS,),
        seconds=0.06,
    ),
    Method(
        "average-double",
        Message("Average, double moving"),
        Message("Carries the recent growth on. Ignores the season."),
        _double,
        options=(_MONTHS,),
        seconds=0.06,
    ),
    Method(
        "average-weighted",
        Message("Average, weighted"),
        Message("Follows the recent level. Ignores growth and the season."),
        _weighted,
        options=(
            Option(
                "weights",
                Message("Weights"),
                "1,2,3,4,5,6,7,8,9,10,11,12",
                Message("One for each month, oldest first. They are scaled to add up to 1."),
            ),
        ),
        seconds=0.06,
    ),
)
