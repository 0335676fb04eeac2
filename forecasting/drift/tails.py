"""A GEV for each season's residuals, by L-moments (Hosking 1990) drawn toward the fleet's."""

from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Array, known_median
from forecasting.drift.decomposition import OUTLYING, Decomposition
from forecasting.drift.lessons import Lessons
from forecasting.drift.priors import Priors
from forecasting.extremes.starts import l_moments, moments_of_shape, shape_of_skewness
from forecasting.normal import MAD_TO_SD

_SHAPE_VARIANCE = 0.5633  # times 1 / n, of the L-moment estimate (Hosking, Wallis and Wood 1985)
_SHAPE_LIMITS = (-0.45, 0.25)
_L_SCALE_TO_SD = 1.8  # near enough for every shape within the limits
_SWITCHED = 5.0  # robust standard deviations, beyond which a month is switching and not weather
_LEAST_FOR_SHAPE = 3


@dataclass(frozen=True, eq=False)
class Tail:
    """One season's GEV on the log scale. `columns` marks its places in the decomposition.

    `stretch` is each month's spread over the season's: spring is more fickle than midsummer.
    `scale_error` is relative.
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
    residuals = _reined(parts.residuals[:, columns])
    known = np.isfinite(residuals)
    weights = known * parts.recency[:, None]
    years = weights.sum(axis=0)
    free = years - (weights**2).sum(axis=0) / np.maximum(years, 1e-12)  # each offset took a value
    squares = (weights * np.where(known, residuals, 0) ** 2).sum(axis=0)
    pooled = max(squares.sum() / max(free.sum(), 1e-12), 1e-12)
    stretch = np.sqrt((priors.prior_years + squares / pooled) / (priors.prior_years + free))
    values = (residuals / stretch)[known]

    spread, worth = 0.0, priors.prior_years + free.sum()
    if free.sum() > 1e-9:
        # The offsets were fitted to these values, and will miss new ones by as much again.
        missed = (2 * years.sum() - free.sum()) / free.sum()
        # The yearly value has taken its share too, which the simulation takes out once more.
        taken = 1 - 1 / len(parts.offsets)
        spread = _l_scale(values, weights[known]) * np.sqrt(missed / taken)
    prior_spread = lessons.month_spread / _L_SCALE_TO_SD
    spread = np.sqrt((priors.prior_years * prior_spread**2 + free.sum() * spread**2) / worth)

    own = _shape(values)
    evidence = 0 if np.isnan(own) else np.maximum(known.sum(axis=0) - 1, 0).sum() / _SHAPE_VARIANCE
    precision = evidence + priors.shape_spread**-2
    shape = lessons.shape + np.nan_to_num(own - lessons.shape) * evidence / precision
    shape = float(np.clip(shape, *_SHAPE_LIMITS))
    mean, unit_spread = moments_of_shape(np.array(shape))
    scale = float(spread / unit_spread)
    errors = float((2 * worth) ** -0.5), float(precision**-0.5)
    return Tail(columns, float(-scale * mean), scale, shape, *errors, stretch)


def own_shape(parts: Decomposition) -> float:
    """Of all of one substation's months, with no prior."""
    residuals = _reined(parts.residuals)
    return _shape(residuals[np.isfinite(residuals)])


def _reined(residuals: Array) -> Array:
    """An outage says nothing of the upper tail, and one month of switching must not set it."""
    sizes = np.abs(residuals).reshape(1, -1)
    spread = MAD_TO_SD * np.nan_to_num(known_median(sizes)[0])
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
