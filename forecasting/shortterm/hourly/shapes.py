"""How a substation's load runs through each month, in a few numbers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.numerics.arrays import Array
from forecasting.numerics.packed import Packed
from forecasting.shortterm.hourly.readings import DAY, Readings, sound_readings

# The shares of a month's time, of its days and of one day at which each curve is kept.
TIME = np.r_[0, np.linspace(0.162, 1, 23) ** 4]
DAYS = (np.arange(10) + 0.5) / 10
HOURS = (np.arange(12) + 0.5) / 12
WIDTH = len(TIME) + len(DAYS) + len(HOURS)
_MOST_MONTHS = 72
_LEAST_DAYS = 18
_GROSS = 2.5  # times the 99.5th percentile; in a heat wave, homes can pass 1.5
# A spike is so many readings, all this many times the two that enclose them. Heat has shoulders.
_SPIKES = ((1, 1.25), (2, 1.6), (3, 1.6))
_SWITCHED = 1.3  # the night load over its usual level, or under it
_SWITCHED_DAYS = 4  # a heat wave seldom holds the nights that high for so long


@dataclass(frozen=True)
class LoadShapes:
    """A row for each month: its number, its peak, then three falling curves.

    They are the loads at `TIME` and the days' peaks at `DAYS`, both over the month's peak, and
    the loads of its highest days at `HOURS`, over the day's peak.
    """

    rows: Packed

    def __post_init__(self) -> None:
        shape = self.rows.shape
        if len(shape) != 2 or shape[1] != 2 + WIDTH or not 0 < shape[0] <= _MOST_MONTHS:
            raise ValueError("load shapes")
        if not (self.rows.is_whole and np.isfinite(self._table).all() and (self.peaks > 0).all()):
            raise ValueError("load shapes")

    @cached_property
    def _table(self) -> Array:
        return self.rows.unpack()

    @property
    def months(self) -> Array:
        return self._table[:, 0].astype(int)

    @property
    def peaks(self) -> Array:
        return self._table[:, 1]

    @property
    def curves(self) -> Array:
        return self._table[:, 2:]

    def extending(self, old: "LoadShapes | None") -> "LoadShapes":
        """With the months of `old` that these lack, as far as the latest six years."""
        if old is None:
            return self
        table = np.vstack([old._table[~np.isin(old.months, self.months)], self._table])
        return LoadShapes(Packed.of(table[np.argsort(table[:, 0])][-_MOST_MONTHS:]))


def load_shapes(frame: pd.DataFrame) -> LoadShapes | None:
    """Of a `Reading.detail` frame. None if no month has enough hourly or finer readings."""
    if frame.empty:
        return None
    readings = _usual(sound_readings(frame, _GROSS))
    months = readings["day"].to_numpy().astype("datetime64[D]").astype("datetime64[M]")
    rows = [
        [month, part["load"].max(), *_curves(part).round(4)]
        for month, part in readings.groupby(months.astype(int) + 1970 * 12)
        if part["span"].sum() >= _LEAST_DAYS * DAY and part["load"].max() > 0
    ]
    return LoadShapes(Packed.of(np.array(rows[-_MOST_MONTHS:]))) if rows else None


def _usual(sound: Readings) -> pd.DataFrame:
    """Less lone spikes and the days of a stuck meter or of switching. Reverse flow is no load."""
    loads = np.maximum(sound.loads, 0)
    table = pd.DataFrame({"day": sound.starts // DAY, "load": loads, "span": sound.spans})
    if table.empty:
        return table
    by_day = table.groupby("day")["load"]
    low, high, middle = by_day.quantile(0.1), by_day.max(), by_day.median()
    usual_high = table["day"].map(_nearby(high)).to_numpy()
    spike = np.zeros(len(loads), dtype=bool)
    for length, times in _SPIKES:
        beside = np.fmax(table["load"].shift(length), table["load"].shift(-1))
        lowest = table["load"].rolling(length).min().to_numpy()
        ends = np.flatnonzero(lowest > times * np.fmax(np.asarray(beside), usual_high))
        spike[(ends[:, None] - np.arange(length)).ravel()] = True
    flat = high == by_day.min()
    stuck = flat & (flat.mean() < 0.5)
    dead = high < 0.2 * _nearby(high)
    switched = pd.Series(False, low.index)
    for sign in (1, -1):
        night, day = (sign * np.log((level / _nearby(level)).clip(1e-3)) for level in (low, middle))
        off = (night > np.log(_SWITCHED)) & (day > np.log(_SWITCHED) / 2)
        switched |= off & (off.groupby((~off).cumsum()).transform("sum") >= _SWITCHED_DAYS)
    return table[~(spike | table["day"].map(stuck | dead | switched).to_numpy(bool))]


def _nearby(daily: pd.Series) -> pd.Series:
    return daily.rolling(45, center=True, min_periods=1).median()


def _curves(month: pd.DataFrame) -> Array:
    loads, spans, days = (month[name].to_numpy() for name in ("load", "span", "day"))
    starts = np.flatnonzero(np.diff(days, prepend=days[0] - 1))
    peaks = np.maximum.reduceat(loads, starts)
    highest = [days == days[starts[at]] for at in np.argsort(-peaks)[:3] if peaks[at] > 0]
    day = np.mean([_falling(loads[in_day], spans[in_day], HOURS) for in_day in highest], axis=0)
    return np.r_[_falling(loads, spans, TIME), _falling(peaks, np.ones(len(peaks)), DAYS), day]


def _falling(loads: Array, spans: Array, at: Array) -> Array:
    order = np.argsort(-loads)
    middles = (np.cumsum(spans[order]) - spans[order] / 2) / spans.sum()
    return np.interp(at, middles, loads[order] / loads.max())
