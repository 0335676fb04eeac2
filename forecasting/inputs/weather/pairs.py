"""Whether a station's maxima and minima make sense beside each other."""

from typing import NamedTuple

import numpy as np

from forecasting.numerics.arrays import Array

_FEW = 0.02  # of the days; a maximum and a minimum are often taken over different hours
_LEAST_CORRELATION = 0.3
WIDEST_RANGE = 25  # °C, for the usual day. Deserts reach about 20.


class Crossings(NamedTuple):
    """The days whose maximum lies below their minimum, and what explains them, if anything."""

    days: Array
    swapped: bool
    few: bool


def crossings(highs: Array, lows: Array) -> Crossings:
    """Swapped columns cross day after day, and still rise and fall together as rain would not."""
    both = ~np.isnan(highs - lows)
    crossed = highs < lows
    if crossed.sum() <= max(_FEW * both.sum(), 1):
        return Crossings(crossed, swapped=False, few=True)
    own = crossed[both & (highs != lows)]
    in_runs = (own[1:] & own[:-1]).sum() >= 0.9 * (own.sum() - 1)
    high, low = (values[crossed] - values[crossed].mean() for values in (highs, lows))
    together = high @ low > _LEAST_CORRELATION * np.linalg.norm(high) * np.linalg.norm(low)
    return Crossings(crossed, swapped=bool(in_runs and together), few=False)
