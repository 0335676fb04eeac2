"""The four laws of customer growth (Ariza Ramírez, 2013, equations 5.4 to 5.11).

Each takes `counts` as (years, ...) and gives the counts `ahead` years after the last.
Where a law has no answer, as when counts start from zero, growth is arithmetic.
"""

import numpy as np

from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import ratio


def arithmetic(years: Array, counts: Array, ahead: float) -> Array:
    return np.maximum(counts[-1] + (counts[-1] - counts[0]) / (years[-1] - years[0]) * ahead, 0)


def uniform_rate(years: Array, counts: Array, ahead: float) -> Array:
    """At the mean of the yearly rates."""
    factors = ratio(counts[1:], counts[:-1]).T ** (1 / np.diff(years))
    grown = counts[-1] * factors.T.mean(0) ** ahead
    return np.where((counts > 0).all(0), grown, arithmetic(years, counts, ahead))


def geometric(years: Array, counts: Array, ahead: float) -> Array:
    grown = counts[-1] * ratio(counts[-1], counts[0]) ** (ahead / (years[-1] - years[0]))
    return np.where(counts[0] > 0, grown, arithmetic(years, counts, ahead))


def three_point_ceiling(first: Array, middle: Array, last: Array) -> Array:
    """Equation 5.8, for equally spaced counts. NaN unless they rise at a slowing rate."""
    slowing = (first > 0) & (first < middle) & (middle < last)
    top = middle**2 * (first + last) - 2 * first * middle * last
    return np.where(slowing, ratio(top, middle**2 - first * last, np.nan), np.nan)


def logistic(years: Array, counts: Array, ahead: float, most: Array) -> Array:
    """Towards the ceiling that three counts give, or else towards `most`."""
    start, middle = _equally_spaced(years)
    ceiling = three_point_ceiling(counts[start], counts[middle], counts[-1])
    ceiling = np.where(np.isnan(ceiling), most, ceiling)
    first, last = counts[start], counts[-1]
    usable = (np.minimum(first, last) > 0) & (np.maximum(first, last) < ceiling)
    # The room left per customer shrinks by a constant factor: 5.10, with its missing logarithm.
    before, now = (np.where(usable, ratio(ceiling, count) - 1, 1) for count in (first, last))
    grown = ceiling / (1 + now * (now / before) ** (ahead / (years[-1] - years[start])))
    return np.where(usable, grown, arithmetic(years, counts, ahead))


def _equally_spaced(years: Array) -> tuple[int, int]:
    """The first two of the widest three such years that end with the last; (0, 0) if none."""
    for start, year in enumerate(years[:-2]):
        for middle in np.flatnonzero(2 * years == year + years[-1]):
            return start, int(middle)
    return 0, 0


def projected(law: str, years: Array, counts: Array, ahead: float, most: Array) -> Array:
    """By a law's name, and never above `most`, the customers that the planned land holds."""
    if law == "logistic":
        return np.minimum(logistic(years, counts, ahead, most), most)
    laws = {"arithmetic": arithmetic, "uniform": uniform_rate, "geometric": geometric}
    return np.minimum(laws[law](years, counts, ahead), most)
