"""From a substation's readings to a table of days by hours."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.messages import FitError, Message, plural
from forecasting.numerics.arrays import Array
from forecasting.peaks.units import ENERGY

HOUR = 3600
DAY = 24 * HOUR
_FIRST_DATE = np.datetime64("1900", "s").astype(int)  # years counted 1, 2, 3 have no weekdays
_SPIKE = 1.5  # times the 99.5th percentile; a heat wave's peak stays well under it


@dataclass(frozen=True, eq=False)
class Readings:
    """Power at each start (in seconds), the seconds it stands for, and what was left out."""

    starts: Array
    loads: Array
    spans: Array
    unit: str
    notes: tuple[Message, ...]


@dataclass(frozen=True, eq=False)
class HourlyLoad:
    """`loads` is (days, 24): each hour's mean power on consecutive `days`, NaN for a gap."""

    name: str
    unit: str
    days: Array
    loads: Array
    notes: tuple[Message, ...] = ()

    @cached_property
    def months(self) -> Array:
        return self.days.astype("datetime64[M]")

    def before(self, month: np.datetime64) -> "HourlyLoad":
        kept = self.months < month
        return replace(self, days=self.days[kept], loads=self.loads[kept])


def sound_readings(frame: pd.DataFrame, spike: float = _SPIKE) -> Readings:
    """Those of a `Reading.detail` frame that are hourly or finer, less zeros and spikes."""
    starts = frame.index.to_numpy().astype("datetime64[s]").astype(np.int64)
    spans = _spans(starts)
    loads, unit = frame["load"].to_numpy(float), frame.attrs.get("unit", "")
    if unit in ENERGY:
        loads, unit = loads * HOUR / spans, unit.removesuffix("h")
    known = np.isfinite(loads) & (spans <= HOUR)
    kept = known & (loads != 0)
    if kept.any():
        kept &= np.abs(loads) <= spike * np.quantile(np.abs(loads[kept]), 0.995)
    dropped = int((known & ~kept).sum())
    note = plural(
        dropped,
        Message("One zero or spike was left out as a gap."),
        Message("{count} zeros or spikes were left out as gaps.", count=dropped),
    )
    return Readings(starts[kept], loads[kept], spans[kept], unit, (note,) if dropped else ())


def _spans(starts: Array) -> Array:
    """Each day's usual step, since a meter may change from hourly to quarter-hourly part way."""
    steps = np.diff(starts).astype(float)
    nearest = np.minimum(np.r_[steps, DAY], np.r_[DAY, steps])
    return pd.Series(nearest).groupby(starts // DAY).transform("median").to_numpy()


def hourly_load(name: str, frame: pd.DataFrame | None) -> HourlyLoad:
    """`frame` is the substation's entry in `Reading.detail`, if it has one."""
    readings = None if frame is None else sound_readings(frame)
    if readings is None or not readings.starts.size or readings.starts[0] < _FIRST_DATE:
        raise FitError(
            Message("There are no hourly loads. Give a date, a time and a load for every hour.")
        )
    first, last = readings.starts[[0, -1]] // DAY
    slots, size = readings.starts // HOUR - 24 * first, 24 * (last - first + 1)
    with np.errstate(invalid="ignore"):
        means = np.bincount(slots, readings.loads, size) / np.bincount(slots, minlength=size)
    days = np.arange(first, last + 1).astype("datetime64[D]")
    return HourlyLoad(name, readings.unit, days, means.reshape(-1, 24), readings.notes)
