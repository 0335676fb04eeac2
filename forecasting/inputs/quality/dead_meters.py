"""Tell a dead meter's tiny peaks from a change of unit, which keeps the shape of the load."""

import numpy as np

from forecasting.numerics.arrays import Array

_TINY = 0.02  # of the usual peak
_LEAST_MONTHS = 3  # fewer are dips
_NEAR_THOUSAND = 0.5  # on the log scale
_LEAST_SCATTER = 0.06


def _is_coarse(peaks: Array) -> bool:
    """Figures such as 0.02, with too few digits to be a load in any unit."""
    digits = peaks / 10 ** np.floor(np.log10(peaks) + 1e-9)
    return bool((peaks < 0.1).all() and np.allclose(digits, digits.round()))


def dead_years(peaks: Array) -> Array:
    """Tiny, coarse figures, unless a thousand times them is just what the other years suggest."""
    high = peaks > _TINY * np.nanmax(peaks)
    tiny = (peaks > 0) & ~high
    if not tiny.any() or not _is_coarse(peaks[tiny]):
        return np.zeros(len(peaks), bool)
    expected = np.interp(np.flatnonzero(tiny), np.flatnonzero(high), peaks[high])
    return tiny & (not np.allclose(1000 * peaks[tiny], expected, rtol=0.1))


def dead_stretches(peaks: Array) -> list[tuple[int, int]]:
    """The first and last positions of each, among monthly peaks that are positive or NaN."""
    known = np.flatnonzero(~np.isnan(peaks))
    if known.size < 2 * _LEAST_MONTHS or peaks[known].min() > _TINY * peaks[known].max():
        return []
    values = peaks[known]
    high = values > _TINY * np.sort(values)[-_LEAST_MONTHS]
    edges = np.flatnonzero(np.diff(~high, prepend=False, append=False))
    return [
        (int(known[first]), int(known[end - 1]))
        for first, end in zip(edges[::2], edges[1::2], strict=True)
        if end - first >= _LEAST_MONTHS and _is_dead(peaks, known[first:end], known[high])
    ]


def _is_dead(peaks: Array, low: Array, high: Array) -> bool:
    if _is_coarse(peaks[low]):
        return True
    logs = np.log(peaks)
    nearest = high[np.argsort(np.abs(high - low.mean()), kind="stable")[:24]]
    thousands = (np.median(logs[nearest]) - np.median(logs[low])) / np.log(1000)
    if abs(thousands - round(thousands)) * np.log(1000) > _NEAR_THOUSAND and len(low) < len(high):
        return True
    seasonal = np.zeros(12)
    least = 4 * _LEAST_SCATTER  # while the seasons are not known
    if (counts := np.bincount(high % 12, minlength=12)).min() >= 2:
        level = logs[high] - np.polyval(np.polyfit(high, logs[high], 1), high)
        seasonal, least = np.bincount(high % 12, level, 12) / counts, _LEAST_SCATTER
    own, usual = (np.abs(np.diff(logs[at] - seasonal[at % 12])) for at in (low, high))
    scatter = np.median(own) if len(own) >= 12 else own.mean()
    return bool(scatter > max(3 * usual.mean(), least))
