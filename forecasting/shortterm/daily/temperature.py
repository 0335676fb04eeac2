"""The temperatures that can be believed, and those typical of a time of year."""

import numpy as np
import pandas as pd

from forecasting.messages import FitError, Message
from forecasting.peaks.temperature import COLDEST, HOTTEST, not_weather, to_celsius

_NEARBY_DAYS = 10
_MOST_IMPLAUSIBLE = 0.05


def plausible(degrees: pd.Series, scale: str) -> pd.Series:
    """In °C, without impossible values. Many of those above the range mean the wrong scale."""
    celsius = to_celsius(degrees, scale)
    if (celsius > HOTTEST).sum() > _MOST_IMPLAUSIBLE * celsius.count():
        raise not_weather(float(degrees.max()), scale)
    return celsius.where(celsius.between(COLDEST, HOTTEST))


def typical(past: pd.Series, dates: pd.DatetimeIndex) -> pd.DataFrame:
    """The `mean` and `std` of the temperatures around each date's time of year."""
    past = past.dropna()
    if past.empty:
        raise FitError(Message("No day has both a peak and a temperature."))
    rows = []
    for day in dates.dayofyear:
        apart = np.abs((past.index.dayofyear.to_numpy() - day + 182) % 365 - 182)
        reach = max(_NEARBY_DAYS, np.sort(apart)[: 2 * _NEARBY_DAYS][-1])
        near = past.to_numpy()[apart <= reach]
        rows.append((near.mean(), near.std()))
    return pd.DataFrame(rows, dates, ["mean", "std"])
