"""A GEV for each season's residuals, by L-moments (Hosking 1990) drawn toward the fleet's."""

from dataclasses import dataclass

import numpy as np

from forecasting.drift.decomposition import OUTLYING, Decomposition
from forecasting.drift.lessons import Lessons
from forecasting.drift.priors import Priors
from forecasting.extremes.starts import l_moments, moments_of_shape, shape_of_skewness
from forecasting.numerics.arrays import Array, known_median
from forecasting.numerics.normal import MAD_TO_SD

_SHAPE_VARIANCE = 0.5633  # times 1 / n, of the L-moment estimate (Hosking, Wallis and Wood 1985)
_SHAPE_LIMITS = (-0.45, 0.25)
_L_SCALE_TO_SD = 1.8  # near enough for every shape within the limits
_SWITCHED = 5.0  # robust standard deviations, beyond which a month is switching and not weather
_LEAST_FOR_SHAPE = 3


@dataclass(frozen=True, eq=False)
class Tail:
    """One season's GEV. `location` and `scale` are [log], and a positive `shape` is a heavy tail.

    `columns` marks its places in the decomposition. `stretch` is each month's spread over the
    season's: spring is more fickle than midsummer. `scale_error` is relative.
    """

    columns: Array
    location: float
    scale: float
    shape: float
    scale_error: float
    shape_error: float
    stretch: Array


def fit_tail(parts: Decomposition, columns: Array, lessons: Lessons, priors: Priors) -> Tail:
    """The scale is that of recent years. The shape changes less, so it rests on them all."""
    residuals = _winsorised(parts.residuals[:, columns])
    known = np.isfinite(residuals)
    weights = known * parts.recency[:, None]
    years = weights.sum(axis=0)
    free = years - (weights**2).sum(axis=0) / np.maximum(years, 1e-12)  # each offset took a value
    squares = (weights * np.where(known, residuals, 0) ** 2).sum(axis=0)
    stretch = month_stretch(squares, free, priors.prior_years)
    values = (residuals / stretch)[known]

    own = unseen_l_scale(values, weights[known], years.sum(), free.sum(), len(parts.offsets))
    l_scale, scale_error = pooled_l_scale(
        own, free.sum(), lessons.month_spread / _L_SCALE_TO_SD, priors.prior_years
    )
    count = np.maximum(known.sum(axis=0) - 1, 0).sum()
    shape, shape_error = pooled_shape(_shape(values), count, lessons.shape, priors.shape_spread)
    unit_mean, unit_l_scale = moments_of_shape(np.array(shape))
    scale = float(l_scale / unit_l_scale)
    return Tail(columns, float(-scale * unit_mean), scale, shape, scale_error, shape_error, stretch)


def month_stretch(squares: Array, free: Array, prior_years: float) -> Array:
    """Each month's spread over its season's, drawn toward 1.

        stretch[m]² = (prior_years + squares[m] / season's variance) / (prior_years + free[m])

    `squares` are sums of squared residuals [log²], with `free` degrees of freedom [years].
    """
    variance = max(squares.sum() / max(free.sum(), 1e-12), 1e-12)
    return np.sqrt((prior_years + squares / variance) / (prior_years + free))


def unseen_l_scale(values: Array, weights: Array, count: float, free: float, columns: int) -> float:
    """The L-scale [log] of residuals yet to come, from `count` that were fitted.

        L-scale √((2 count - free) / free / (1 - 1 / columns))

    The offsets were fitted to these values, and will miss new ones by as much again. The yearly
    value has taken its share too, which the simulation takes out once more.
    """
    if free <= 1e-9:
        return 0.0
    return _l_scale(values, weights) * np.sqrt((2 * count - free) / free / (1 - 1 / columns))


def pooled_l_scale(own: float, free: float, usual: float, worth: float) -> tuple[float, float]:
    """The L-scale [log], and its relative error. The `usual` one is `worth` so many values.

    L-scale² = (worth usual² + free own²) / (worth + free)
    error    = 1 / √(2 (worth + free))
    """
    total = worth + free
    return np.sqrt((worth * usual**2 + free * own**2) / total), float((2 * total) ** -0.5)


def pooled_shape(own: float, count: int, usual: float, spread: float) -> tuple[float, float]:
    """The shape and its error, from the prior N(usual, spread²) and an estimate on `count` values.

    evidence = count / 0.5633
    shape    = usual + (own - usual) evidence / (evidence + 1 / spread²)
    """
    evidence = 0 if np.isnan(own) else count / _SHAPE_VARIANCE
    precision = evidence + spread**-2
    shape = usual + (own - usual) * evidence / precision if evidence else usual
    lowest, highest = _SHAPE_LIMITS
    return float(min(max(shape, lowest), highest)), float(precision**-0.5)


def own_shape(parts: Decomposition) -> float:
    """Of all of one substation's months, with no prior."""
    residuals = _winsorised(parts.residuals)
    return _shape(residuals[np.isfinite(residuals)])


def _winsorised(residuals: Array) -> Array:
    """An outage says nothing of the upper tail, and one month of switching must not set it."""
    sizes = np.abs(residuals).reshape(1, -1)
    middle = known_median(sizes)[0]
    spread = 0.0 if np.isnan(middle) else MAD_TO_SD * middle
    return residuals.clip(-OUTLYING * spread, _SWITCHED * spread)


def _l_scale(values: Array, weights: Array) -> float:
    """Half the mean gap between two of the values, each drawn by its weight."""
    order = np.argsort(values)
    shares = weights[order] / weights.sum()
    half_gap = (shares * values[order]) @ (2 * shares.cumsum() - shares - 1)
    return float(half_gap / max(1 - shares @ shares, 1e-12))


def _shape(values: Array) -> float:
    if len(values) < _LEAST_FOR_SHAPE or np.ptp(values) < 1e-9:
        return np.nan
    _, l_scale, l_third = l_moments(values[None], np.ones((1, len(values)), dtype=bool))
    return float(shape_of_skewness(l_third / l_scale)[0])
