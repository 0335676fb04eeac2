"""The questions a distribution of future peaks answers, worked out from its sample paths."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array

CONFIDENCE = 0.95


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

    @classmethod
    def of_peak(cls, levels_of: Callable[[Target], Array], target: Target, levels: Array) -> "Band":
        """The range of the peak itself, for levels that have no error of their own."""
        tail = (1 - CONFIDENCE) / 2
        ends = levels_of(target._replace(exceedance=np.array([1 - tail, tail])))
        return cls(
            np.full(levels.shape, np.nan),
            np.minimum(ends[:, :1], levels),
            np.maximum(ends[:, 1:], levels),
            Message("95% range of the future peak, from sample paths"),
        )


def upper_quantiles(samples: Array, exceedance: Array) -> Array:
    """Of each row of (rows, paths). NumPy's own quantile takes several times as long."""
    count = samples.shape[1]
    rank = np.clip((1 - exceedance) * count - 0.5, 0, count - 1)
    below = rank.astype(int)
    low, high = _order_statistics(samples, below.tolist())
    with np.errstate(invalid="ignore"):
        return np.where(np.isinf(low), low, low + (rank - below) * (high - low))


def _order_statistics(samples: Array, ranks: list[int]) -> Array:
    """Each row's values at each rank and at the next, as (2, rows, ranks).

    NumPy partitions at one rank far faster than at several, so each search takes what the last
    one left above it.
    """
    ordered, start, last = samples.copy(), 0, samples.shape[1] - 1
    found = {}
    for rank in sorted(set(ranks)):
        ordered[:, start:].partition(rank - start)
        start = rank + 1
        found[rank] = ordered[:, rank], ordered[:, min(start, last) :].min(axis=1)
    return np.array([found[rank] for rank in ranks], dtype=float).transpose(1, 2, 0)


def alike_months(*grids: Array) -> Iterator[tuple[Array, int]]:
    """Sets of months that no (years, 12) grid tells apart, each with one of its members."""
    groups: dict[bytes, list[int]] = {}
    stacked = np.concatenate(grids)
    if (stacked == stacked[:, :1]).all():
        yield np.ones(12, dtype=bool), 0
        return
    for month in range(12):
        groups.setdefault(stacked[:, month].tobytes(), []).append(month)
    for members in groups.values():
        yield np.array([month in members for month in range(12)]), members[0]


def no_swing() -> FitError:
    return FitError(
        Message(
            "The swing from year to year cannot be separated from the other uncertainty in this "
            "forecast. Use the default method with two years of peaks above zero, or set the "
            "range of POE levels to everything that is uncertain."
        )
    )


class PeakDistribution(ABC):
    """A subclass gives `highest`, and overrides the rest where it has a formula."""

    @abstractmethod
    def highest(self, months: Array) -> Array:
        """Each path's highest peak over `months`, as (years, paths); -inf where there is none.

        The paths are the same at every call.
        """

    def month_samples(self) -> Array | None:
        """Each month's peaks alone as (years, 12, draws), if there is a quicker way than paths."""
        return None

    @property
    def counts_paths(self) -> bool:
        """Whether its chances are shares of its paths, with no formula."""
        return type(self).exceedance is PeakDistribution.exceedance

    def overloads(self, limits: Array) -> Array:
        """Each path's largest excess over `limits` (years, 12; inf for none), as (years, paths)."""
        return reduce(np.maximum, (peaks - limit for peaks, limit in self._against(limits)))

    def paths_over(self, limits: Array) -> Array:
        """Whether each path exceeds any of the `limits`, as (years, paths)."""
        return reduce(np.logical_or, (peaks > limit for peaks, limit in self._against(limits)))

    def _against(self, limits: Array) -> Iterator[tuple[Array, Array]]:
        """The highest peaks of each set of months that share their limits, and those limits."""
        for group, member in alike_months(limits):
            yield self.highest(group & np.isfinite(limits)), limits[:, [member]].astype(np.float32)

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
            samples = possible if possible.size else samples
            rows.append(upper_quantiles(samples[None], target.exceedance))
        return np.concatenate(rows)

    def band(self, target: Target, levels: Array, interval: str) -> Band:
        """With no model of its own uncertainty, the band is the range of the peak itself."""
        return Band.of_peak(self.levels, target, levels)

    def swing(self) -> "PeakDistribution":
        """The peaks if the level, its growth and the model's parameters were known."""
        raise no_swing()

    def expected_overload(self, limits: Array, already: Array) -> Array:
        """Each year's mean largest excess, which is at least the excess `already` recorded."""
        least = already[:, None].astype(np.float32)
        return np.maximum(self.overloads(limits), least).mean(axis=1).astype(float)

    def exceedance(self, limits: Array) -> tuple[Array, Array]:
        """The chance of passing a limit in each year, and at least once by each year."""
        over = self.paths_over(limits)
        bits = _packed(over)
        counts = np.bitwise_count([bits, np.bitwise_or.accumulate(bits)]).sum(axis=2)
        return counts[0] / over.shape[1], counts[1] / over.shape[1]


def _packed(flags: Array) -> Array:
    """Each row's flags, 64 to a number, which are far quicker to count."""
    packed = np.zeros((len(flags), -(-flags.shape[1] // 64) * 8), dtype=np.uint8)
    packed[:, : -(-flags.shape[1] // 8)] = np.packbits(flags, axis=1)
    return packed.view(np.uint64)


def moved_band(base: PeakDistribution, target: Target, levels: Array, interval: str) -> Band:
    """The band of `base`, about `levels` in place of its own."""
    own = base.levels(target)
    band = base.band(target, own, interval)
    with np.errstate(invalid="ignore"):
        lower, upper = (levels + end - own for end in (band.lower, band.upper))
    return Band(band.std_error, lower, upper, band.name)
