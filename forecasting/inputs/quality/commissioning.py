"""A new substation takes up its load feeder by feeder, which is neither growth nor a fault."""

import numpy as np

from forecasting.numerics.arrays import Array, known_median

_LONGEST = 24  # months
_SETTLED = 24  # months that must follow, to show the usual load
_LEAST_MONTHS = 2  # one alone is a dip
_OPENING = np.log(0.65)  # of the usual load, at most, in one of the first three months
_EARLY = np.log(0.72)  # and in the three together
_ARRIVED = np.log(0.85)
_PACE = 0.03  # the least rise a month beyond growth, on the log scale; a new suburb fills slower
_OTHER_UNIT = np.log(0.01)


def commissioning(peaks: Array) -> tuple[int, float] | None:
    """The position of the first month at full load, and the opening load's share of that.

    Each month is set against the same calendar month of the three years after the longest
    commissioning, less their growth. Monthly `peaks` are positive or NaN.
    """
    if len(peaks) < _SETTLED + 12 or (peaks[:3] > np.exp(_ARRIVED) * peaks[24:27]).all():
        return None
    span = min(_LONGEST, (len(peaks) - _SETTLED) // 12 * 12)
    later = np.log(peaks[span : span + 36])
    changes = later[12:] - later[:-12]
    if np.isfinite(changes).sum() < 6:
        return None
    growth = max(float(np.nanmedian(changes)), 0) / 12
    flat = np.log(peaks[: span + 36]) - growth * np.arange(span + len(later))
    years = np.pad(flat[span:], (0, -len(later) % 12), constant_values=np.nan).reshape(-1, 12)
    short = flat[: span + 12] - np.resize(known_median(years.T), span + 12)
    where = np.flatnonzero(np.isfinite(short))
    short = short[where]
    if len(short) < 12 or where[0] >= 3:
        return None
    if not _OTHER_UNIT < short[:3].min() < _OPENING or short[:3].mean() > _EARLY:
        return None
    # The months before it are those that, taken together, fall furthest short of having arrived.
    count = int(np.cumsum(np.maximum(short, _OPENING) - _ARRIVED).argmin()) + 1
    if not _LEAST_MONTHS <= count < len(where) or where[count] > span:
        return None
    opening = short[: min(count, 3)].mean()
    if np.median(short[count : count + 12]) - opening < _PACE * where[count]:
        return None
    return int(where[count]), float(np.exp(opening))
