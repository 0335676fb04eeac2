"""The load-duration curve: the load that is passed for each number of hours in a year."""

import numpy as np
import pandas as pd

from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.shortterm.hourly.readings import DAY, HOUR, Readings, sound_readings

YEAR_HOURS = 8760
_POINTS = 401
_LEAST_COVERAGE = 0.95  # a longer gap could hide the whole peak season


def duration_hours(count: int) -> Array:
    """The hours of a curve's `count` values: 8760 (i / (count - 1))³, dense at the top."""
    return YEAR_HOURS * np.linspace(0, 1, count) ** 3


def load_duration(readings: pd.DataFrame) -> tuple[float, ...]:
    """The latest full year's loads over its peak, highest first, at `duration_hours`.

    Empty if no 365 days have hourly or finer readings for 95% of their time. The readings keep
    their own interval, as the monthly peaks do.
    """
    sound = sound_readings(readings)
    year = _latest_year(sound)
    if not year.any() or sound.loads[year].max() <= 0:
        return ()
    order = np.argsort(-sound.loads[year])
    loads, spans = sound.loads[year][order], sound.spans[year][order]
    middles = YEAR_HOURS * (np.cumsum(spans) - spans / 2) / spans.sum()
    shares = np.interp(duration_hours(_POINTS), middles, loads / loads[0])
    return tuple(shares.round(5).tolist())


def duration_table(readings: pd.DataFrame) -> pd.DataFrame:
    """The same curve, with its hours and in the unit of the load."""
    shares, sound = np.array(load_duration(readings)), sound_readings(readings)
    if not shares.size:
        raise FitError(Message("The load-duration curve needs a year of hourly loads. Add data."))
    loads = shares * sound.loads[_latest_year(sound)].max()
    return pd.DataFrame({"hours": duration_hours(len(shares)), "share": shares, "load": loads})


def _latest_year(readings: Readings) -> Array:
    if not readings.starts.size:
        return np.zeros(0, dtype=bool)
    days = readings.starts // DAY - readings.starts[0] // DAY
    daily = np.bincount(days, readings.spans)
    yearly = np.convolve(daily, np.ones(365))[: len(daily)]
    ends = np.flatnonzero((daily > 0) & (yearly >= _LEAST_COVERAGE * YEAR_HOURS * HOUR))
    if not ends.size:
        return np.zeros(len(days), dtype=bool)
    return (days <= ends[-1]) & (days > ends[-1] - 365)
