"""Days whose reading is present but not to be believed."""

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.normal import MAD_TO_SD
from forecasting.shortterm.daily.days import NO_TEMPERATURE
from forecasting.shortterm.daily.weather import regress

STUCK = Message("Repeats the day before")
OUTLIER = Message("Far from what the weather and calendar explain")
_STUCK_DAYS = 4
_COARSE_METER = 0.2  # where this share of days repeats, the cause is rounding
_SUDDEN_COLD = 20  # °C
_DEVIATIONS = 6
_LEAST_RATIO = 1.3


def screened(past: pd.DataFrame) -> pd.DataFrame:
    """The same days, with no peak and a `fault` on the bad ones."""
    past = _without(past, _stuck(past["peak"]), STUCK)
    past = _without_false_cold(past)
    suspect = _outliers(pd.Series(regress(past).residuals))
    if not suspect.any():
        return past
    # A gross error bends the fit and makes sound days look bad, so judge again without it.
    fit = regress(_without(past, suspect, OUTLIER))
    return _without(past, _outliers(np.log(past["peak"]) - fit.expected), OUTLIER)


def _without_false_cold(past: pd.DataFrame) -> pd.DataFrame:
    """As where a logger writes 0 for a missing temperature. The day's peak still counts."""
    degrees = past["temperature"]
    false = degrees < degrees.rolling(15, min_periods=1, center=True).median() - _SUDDEN_COLD
    marked = _without(past, false.to_numpy(), NO_TEMPERATURE)
    return marked.assign(peak=past["peak"], temperature=degrees.mask(false))


def _without(past: pd.DataFrame, bad: Array, fault: Message) -> pd.DataFrame:
    if not bad.any():
        return past
    faults = [fault if is_bad else old for is_bad, old in zip(bad, past["fault"], strict=True)]
    return past.assign(peak=past["peak"].mask(bad), fault=faults)


def _stuck(peaks: pd.Series) -> Array:
    repeats = np.append(False, np.diff(peaks) == 0)
    runs = np.cumsum(~repeats)
    return repeats & (np.bincount(runs)[runs] >= _STUCK_DAYS) & (repeats.mean() < _COARSE_METER)


def _outliers(residuals: pd.Series) -> Array:
    """Against the week around each day, so that a lasting transfer of load is kept."""
    jumps = (residuals - residuals.rolling(7, min_periods=1, center=True).median()).abs()
    limit = max(_DEVIATIONS * MAD_TO_SD * jumps.median(), np.log(_LEAST_RATIO))
    return (jumps > limit).to_numpy()
