"""The questions a distribution of future peaks answers, worked out from its sample paths."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from forecasting.arrays import Array
from forecasting.messages import Message

CONFIDENCE = 0.95
NORMAL_95 = 1.959963984540054


class Target(NamedTuple):
    """Levels wanted for each year: those passed with probabilities `exceedance` (0 to 1).

    They are of the highest of the year's `months` (years, 12; True to count), or with
    `one_month` of any single one of them.
    """

    exceedance: Array
    months: Array
    one_month: bool = False


class Band(NamedTuple):
    """Each array is (years, levels). `name` says what the band is and how it was computed."""

    std_error: Array
    lower: Array
    upper: Array
    name: Message


def upper_quantiles(samples: Array, exceedance: Array) -> Array:
    """Quantiles along the last axis. One vectorised sort beats NumPy's repeated partitions."""
    ordered = np.sort(samples, axis=-1)
    count = ordered.shape[-1]
    rank = np.clip((1 - exceedance) * count - 0.5, 0, count - 1)
    below = rank.astype(int)
    low = ordered[..., below].astype(float)
    high = ordered[..., np.minimum(below + 1, count - 1)]
    with np.errstate(invalid="ignore"):
        return np.where(np.isinf(low), low, low + (rank - below) * (high - low))


def alike_months(*grids: Array) -> Iterator[tuple[Array, int]]:
    """Sets of months that no (years, 12) grid tells apart, each with one of its members."""
    groups: dict[bytes, list[int]] = {}
    stacked = np.vstack(grids)
    for month in range(12):
        groups.setdefault(stacked[:, month].tobytes(), []).append(month)
    for members in groups.values():
        yield np.isin(np.arange(12), members), members[0]


class PeakDistribution(ABC):
    """A subclass gives `highest`, and overrides the rest where it has a formula."""

    @abstractmethod
    def highest(self, months: Array) -> Array:
        """Each path's highest peak over `months`, as (years, paths); -inf where there is none.

        The paths are the same at every call.
        """

    def overloads(self, limits: Array) -> Array:
        """Each path's largest excess over `limits` (years, 12; inf for none), as (years, paths)."""
        parts = [
            self.highest(group & np.isfinite(limits)) - limits[:, [member]].astype(np.float32)
            for group, member in alike_months(limits)
        ]
        return parts[0] if len(parts) == 1 else np.maximum.reduce(parts)

    def levels(self, target: Target) -> Array:
        """(years, levels); -inf for a year with no month to count."""
        if not target.one_month:
            return upper_quantiles(self.highest(target.months), target.exceedance)
        each = [self.highest(target.months & (np.arange(12) == month)) for month in range(12)]
        rows = []
        for year, counted in enumerate(target.months):
            pooled = [each[month][year] for month in np.flatnonzero(counted)]
            samples = np.concatenate(pooled or [np.full(1, -np.inf)])
            possible = samples[samples > -np.inf]
            rows.append(upper_quantiles(possible if possible.size else samples, target.exceedance))
        return np.array(rows)

    def band(self, target: Target, levels: Array, interval: str) -> Band:
        """With no model of its own uncertainty, the band is the range of the peak itself."""
        tail = (1 - CONFIDENCE) / 2
        ends = self.levels(target._replace(exceedance=np.array([1 - tail, tail])))
        return Band(
            np.full(levels.shape, np.nan),
            np.minimum(ends[:, :1], levels),
            np.maximum(ends[:, 1:], levels),
            Message("95% range of the future peak, from sample paths"),
        )

    def exceedance(self, limits: Array) -> tuple[Array, Array]:
        """The chance of passing a limit in each year, and at least once by each year."""
        over = self.overloads(limits) > 0
        each = np.array([np.count_nonzero(year) for year in over])
        so_far = np.zeros(over.shape[1], dtype=bool)
        by_then = [np.count_nonzero(np.logical_or(so_far, year, out=so_far)) for year in over]
        return each / over.shape[1], np.array(by_then) / over.shape[1]
