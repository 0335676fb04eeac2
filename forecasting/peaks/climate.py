"""What one substation's weather was, month by month, as far as it bears on peaks."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from forecasting.numerics.arrays import Array, frozen

HEAT, COLD = range(2)
_YESTERDAY = 0.25  # buildings are slow to warm and to cool
_WEEKEND = np.array([3.0, 1.5])  # °C by which a weekend must be hotter, or colder, to match
_KNOWN_DAYS = 0.8
_LEAST_DAYS = 6
_SIGNS = np.array([1.0, -1.0])
_EPOCH = 12 * 1970


class Days(NamedTuple):
    """A value for each of `dates`, which are NumPy days."""

    dates: Array
    values: Array


@dataclass(frozen=True, eq=False)
class Climate:
    """`extremes` is (months, 2) from month number `start`: the hottest and the coldest, in °C.

    `daily` is (months, 2, 4), where daily peaks were recorded. For the hotter and the colder half
    of each month's working days it has the degrees of freedom, and the sums of squares and products
    of temperature and log load about their means: xx, xy and yy.
    """

    start: int
    extremes: Array
    daily: Array | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "extremes", frozen(self.extremes))

    @classmethod
    def of_days(cls, highs: Days, lows: Days | None = None, peaks: Days | None = None) -> "Climate":
        """From daily maxima, which serve for the cold too unless there are `lows`."""
        first, last = highs.dates[[0, -1]].astype("M8[M]")
        dates = np.arange(first.astype("M8[D]"), (last + 1).astype("M8[D]"))
        felt = np.column_stack([_felt(_on(days, dates)) for days in (highs, lows or highs)])
        weekend = ~np.is_busday(dates)
        by_month = _by_month(felt * _SIGNS - np.outer(weekend, _WEEKEND), dates)
        length = np.isfinite(_by_month(np.ones(len(dates)), dates)).sum(axis=1, keepdims=True)
        enough = np.isfinite(by_month).sum(axis=1) >= _KNOWN_DAYS * length
        extremes = np.where(enough, np.fmax.reduce(by_month, axis=1), np.nan) * _SIGNS
        daily = None
        if peaks is not None:
            loads = _on(peaks, dates)
            logs = np.log(np.where((loads > 0) & ~weekend, loads, np.nan))
            daily = _sums(_by_month(felt * _SIGNS, dates), _by_month(logs, dates))
        return cls(int(first.astype(int)) + _EPOCH, extremes, daily)

    @property
    def months(self) -> Array:
        return self.start + np.arange(len(self.extremes))

    def before(self, month: int) -> "Climate":
        kept = slice(max(month - self.start, 0))
        daily = None if self.daily is None else self.daily[kept]
        return replace(self, extremes=self.extremes[kept], daily=daily)

    @cached_property
    def fingerprint(self) -> str:
        digest = hashlib.sha256(str(self.start).encode())
        for values in (self.extremes, np.empty(0) if self.daily is None else self.daily):
            digest.update(np.where(np.isnan(values), np.nan, values).tobytes())
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Climate) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)


def _on(days: Days, dates: Array) -> Array:
    values, at = np.full(len(dates), np.nan), (days.dates - dates[0]).astype(int)
    inside = (at >= 0) & (at < len(dates))
    values[at[inside]] = days.values[inside]
    return values


def _felt(temperatures: Array) -> Array:
    change = np.nan_to_num(np.diff(temperatures, prepend=np.nan))
    return temperatures - _YESTERDAY * change


def _by_month(values: Array, dates: Array) -> Array:
    """As (months, 31, ...), with NaN for days that a month does not have."""
    months = dates.astype("M8[M]")
    rows, days = (months - months[0]).astype(int), (dates - months).astype(int)
    table = np.full((rows[-1] + 1, 31, *values.shape[1:]), np.nan)
    table[rows, days] = values
    return table


def _sums(harshness: Array, logs: Array) -> Array:
    """`harshness` is (months, 31, 2), and rises with heat in one column and cold in the other."""
    known = np.isfinite(harshness) & np.isfinite(logs)[..., None]

    def about_mean(values: Array, used: Array) -> Array:
        values = np.where(used, values, 0)
        count = np.maximum(used.sum(axis=1, keepdims=True), 1)
        return (values - values.sum(axis=1, keepdims=True) / count) * used

    used = known & (about_mean(harshness, known) > 0)
    used &= used.sum(axis=1, keepdims=True) >= _LEAST_DAYS
    x, y = about_mean(harshness, used), about_mean(logs[..., None], used)
    freedom = np.maximum(used.sum(axis=1) - 1, 0)
    return np.stack([freedom, *((a * b).sum(axis=1) for a, b in ((x, x), (x, y), (y, y)))], axis=2)
