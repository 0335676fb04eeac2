"""The sum of several sites' peaks, in which a gap at one of them is not a fall."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from forecasting.numerics.arrays import Array

_LEAST_RECORDED = 0.5  # of a month's total; with less, the month is a gap in the total too
_TAKEN_UP = 0.5  # the share of a site's load by which the others must move to have carried it


class Total(NamedTuple):
    """`peaks` is by month. `filled` is (sites, months), and marks the peaks that were estimated."""

    peaks: Array
    filled: Array


def total_of(peaks: Array, known: Array, closed: Sequence[bool]) -> Total:
    """`peaks` are (sites, months), with NaN for a gap. `known` is the block load in each of them.

    A site carries nothing once it has closed, nor while the others plainly carried its load.
    """
    seen = peaks > 0  # a zero stands for a missing reading
    rest = np.where(seen, np.maximum(peaks - known, 0), np.nan)
    loads, filled = np.where(seen, peaks, 0.0), np.zeros(peaks.shape, bool)
    missing = ~seen & seen.any(axis=0)
    for site in np.flatnonzero(seen.any(axis=1) & missing.any(axis=1)).tolist():
        own, others = rest[site], np.delete(rest, site, axis=0)
        first, last = np.flatnonzero(seen[site])[[0, -1]]
        gaps = missing[site]
        if _carried(own, others, np.arange(first, first + 12), -12):
            gaps[:first] = False
        if closed[site] or _carried(own, others, np.arange(last - 11, last + 1), 12):
            gaps[last + 1 :] = False
        months = np.flatnonzero(gaps)
        loads[site, months] = np.maximum(_estimated(own, others, months) + known[site, months], 0)
        filled[site] = gaps
    total, recorded = loads.sum(axis=0), np.where(seen, peaks, 0).sum(axis=0)
    usable = (recorded >= _LEAST_RECORDED * total) & (total > 0)
    return Total(np.where(usable, total, np.nan), filled & usable)


def _estimated(own: Array, others: Array, months: Array) -> Array:
    """The same month of the nearest year that has it, moved as the other sites moved."""
    held = np.flatnonzero(np.isfinite(own))
    apart = np.abs(months[:, None] - held)
    nearest = held[(apart + len(own) * (apart % 12 != 0)).argmin(axis=1)]
    both = np.isfinite(others[:, months] + others[:, nearest])
    now, then = (np.where(both, others[:, at], 0).sum(axis=0) for at in (months, nearest))
    return own[nearest] * np.divide(now, then, out=np.ones(len(months)), where=then > 0)


def _carried(own: Array, others: Array, year: Array, step: int) -> bool:
    """Whether the others were higher by this site's load, `step` months from a year of its own."""
    year = year[(np.minimum(year, year + step) >= 0) & (np.maximum(year, year + step) < len(own))]
    year = year[np.isfinite(own[year]) & np.isnan(own[year + step])]
    if not year.size:
        return False
    rise = np.nansum(others[:, year + step] - others[:, year], axis=0)
    return bool(np.median(rise) >= _TAKEN_UP * np.median(own[year]))
