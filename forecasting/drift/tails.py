"""A GEV for each season's residuals, by L-moments (Hosking 1990) drawn toward the priors."""

from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Array
from forecasting.drift.decomposition import Decomposition
from forecasting.drift.priors import Priors
from forecasting.extremes.starts import l_moments, moments_of_shape, shape_of_skewness

_SHAPE_VARIANCE = 0.5633  # times 1 / n, of the L-moment estimate (Hosking, Wallis and Wood 1985)
_SHAPE_LIMITS = (-0.45, 0.25)
_L_SCALE_TO_SD = 1.8  # near enough for every shape within the limits


@dataclass(frozen=True, eq=False)
class Tail:
    """One season's GEV on the log scale. `months` marks its places in the planning year.

    `stretch` is each month's spread over the season's: spring is more fickle than midsummer.
    `scale_error` is relative.
    """

    months: Array
    location: float
    scale: float
    shape: float
    scale_error: float
    shape_error: float
    stretch: Array


def fit_tail(parts: Decomposition, months: Array, priors: Priors) -> Tail:
    residuals = parts.residuals[:, months]
    known = np.isfinite(residuals)
    years, count = known.sum(axis=0), int(known.sum())
    free = np.maximum(years - 1, 0)  # each month's offset took one value
    squares = np.nansum(residuals**2, axis=0)
    pooled = max(squares.sum() / max(free.sum(), 1), 1e-12)
    stretch = np.sqrt((priors.prior_years + squares / pooled) / (priors.prior_years + free))

    spread, shape = 0.0, priors.shape
    if free.sum() >= 3 and squares.sum() > 1e-12:
        values = (residuals / stretch)[known][None]
        _, l_scale, l_third = (float(part[0]) for part in l_moments(values, np.isfinite(values)))
        # The offsets were fitted to these values, and will miss new ones by as much again.
        spread = l_scale * np.sqrt((count + len(years)) / free.sum())
        shape = float(shape_of_skewness(np.array(l_third / l_scale)))
    prior_spread = priors.month_spread / _L_SCALE_TO_SD
    worth = priors.prior_years + free.sum()
    spread = np.sqrt((priors.prior_years * prior_spread**2 + free.sum() * spread**2) / worth)
    precision = free.sum() / _SHAPE_VARIANCE + priors.shape_spread**-2
    shape += (priors.shape - shape) * priors.shape_spread**-2 / precision
    shape = float(np.clip(shape, *_SHAPE_LIMITS))
    mean, unit_spread = moments_of_shape(np.array(shape))
    scale = float(spread / unit_spread)
    errors = float((2 * worth) ** -0.5), float(precision**-0.5)
    return Tail(months, float(-scale * mean), scale, shape, *errors, stretch)
