"""When in the year each substation peaks, whatever its growth, steps and faults."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory

_MOST_SAMPLED = 300  # substations; more say nothing new about a fleet's climate
_HOT_YEAR = 0.75  # annual peaks come from a month's harder years, not from its usual one
_SEASONAL = 2.0  # least range of the months, over the scatter of one month between years
_NEAR_PEAK = 0.6  # of the way from the lowest month to the highest
_MANY = 0.25  # the share of a fleet that is too large to overlook


def peak_shapes(histories: Sequence[PeakHistory]) -> Array:
    """(substations, 12) from January: 0 in the lowest month, and 1 in the highest.

    Those with no months, under a year of them or no seasons to speak of are left out.
    """
    monthly = sorted((h for h in histories if not h.periods), key=lambda h: h.substation)
    shapes = map(_shape, monthly[:: len(monthly) // _MOST_SAMPLED + 1])
    return np.array([shape for shape in shapes if shape is not None]).reshape(-1, 12)


def cuts_peak(shapes: Array, first_month: int) -> bool:
    """Whether many substations are near their peak on both sides of the year's start."""
    sides = shapes[:, [first_month - 2, first_month - 1]]
    return bool(len(shapes) and (sides.min(axis=1) > _NEAR_PEAK).mean() >= _MANY)


def near_peak(shapes: Array, months: Sequence[int]) -> bool:
    """Whether many substations are near their peak in one of these months."""
    highest = shapes[:, np.subtract(months, 1)].max(axis=1)
    return bool(len(shapes) and (highest > _NEAR_PEAK).mean() >= _MANY)


@lru_cache(maxsize=2 * _MOST_SAMPLED)
def _shape(history: PeakHistory) -> Array | None:
    if len(history.peaks) < 12:
        return None
    logs = np.log(np.where(history.peaks > 0, history.peaks, np.nan))
    # A running median follows a step at once, and ignores a month of switching.
    level = _quantile(sliding_window_view(logs, 12), 0.5)
    level = np.pad((level + np.r_[level[1:], level[-1]]) / 2, (6, 5), mode="edge")
    lead = history.start % 12
    padding = (lead, -(lead + len(logs)) % 12)
    by_month = np.pad(logs - level, padding, constant_values=np.nan).reshape(-1, 12).T
    shape, usual = _quantile(by_month, _HOT_YEAR), _quantile(by_month, 0.5)
    seen = np.flatnonzero(np.isfinite(shape))
    scatter = _quantile(np.abs(by_month - usual[:, None]).reshape(1, -1), 0.75)[0]
    if len(seen) < 9 or np.ptp(usual[seen]) <= _SEASONAL * scatter or not np.ptp(shape[seen]):
        return None
    shape = np.interp(np.arange(12), seen, shape[seen], period=12)
    return (shape - shape.min()) / np.ptp(shape)


def _quantile(rows: Array, share: float) -> Array:
    """Of each row's known values, and NaN if it has none. NumPy's own is far slower."""
    ordered, index = np.sort(rows, axis=1), np.arange(len(rows))
    rank = share * np.maximum(np.isfinite(rows).sum(axis=1) - 1, 0)
    low, high = (ordered[index, end(rank).astype(int)] for end in (np.floor, np.ceil))
    return low + (high - low) * (rank % 1)
