"""A seeded, synthetic substation whose load rises with both heat and cold."""

import numpy as np
import pandas as pd

RATING = 24.0  # MW, such that some of the coming days are safe and some are not
_COMING = (27.0, 29.5, 33.0, 36.0, 34.5, 30.0, 28.0, 25.0, 26.5, 31.0)  # °C: a short heat wave
_HOLIDAYS = (101, 501, 916, 1102, 1224, 1225, 1231)  # month and day
_LAST_DAY = "2026-06-07"


def synthetic_readings(count: int = 1096, seed: int = 3) -> pd.DataFrame:
    """`count` days as the reader gives them, three of them faulty, then ten without a load."""
    random = np.random.default_rng(seed)
    last = pd.Timestamp(_LAST_DAY) + pd.Timedelta(days=len(_COMING))
    dates = pd.date_range(end=last, periods=count + len(_COMING), name="time")
    season = -np.cos(2 * np.pi * (dates.dayofyear.to_numpy() - 20) / 365.25)
    degrees = (22 + 9 * season + _wander(random, len(dates), 0.65, 3.0)).round(1)
    degrees[count:] = _COMING
    holiday = np.isin(100 * dates.month + dates.day, _HOLIDAYS)
    for year in set(dates.year):
        easter = pd.Timestamp(year, 1, 1) + pd.offsets.Easter()
        holiday |= dates.isin(easter - pd.to_timedelta([2, 3], "D"))
    weekday = dates.dayofweek.to_numpy()
    calendar = np.select([holiday | (weekday == 6), weekday == 5], [-0.16, -0.1])
    weather = 0.022 * np.maximum(degrees - 24, 0) + 0.014 * np.maximum(17 - degrees, 0)
    growth = 0.03 * (np.arange(len(dates)) - count) / 365.25
    load = 21 * np.exp(calendar + weather + growth + _wander(random, len(dates), 0.5, 0.025))
    load[[count // 4, count // 2, count // 2 + 40]] *= (2.5, 0, np.nan)
    load[count:] = np.nan
    columns = {"load": load.round(2), "tmax_C": degrees, "holiday": holiday.astype(int)}
    readings = pd.DataFrame(columns, dates)
    readings.attrs["unit"] = "MW"
    return readings


def _wander(random: np.random.Generator, count: int, memory: float, size: float) -> np.ndarray:
    """An AR(1) series with standard deviation `size`."""
    shocks = random.normal(0, size * np.sqrt(1 - memory**2), count)
    return np.convolve(shocks, memory ** np.arange(60))[:count]
