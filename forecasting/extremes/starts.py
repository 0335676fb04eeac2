"""Starting values for the GEV fit, from L-moments of the detrended series."""

import math

import numpy as np

from forecasting.extremes.likelihood import Likelihood
from forecasting.numerics.arrays import Array
from forecasting.numerics.growth_curves import IDENTITY

_SHAPES = np.linspace(-0.95, 0.95, 190)  # an even count skips 0, where the formulas are 0 / 0
_GAMMA = np.array([math.gamma(1 - shape) for shape in _SHAPES])
_L_SKEWNESS = 2 * (3**_SHAPES - 1) / (2**_SHAPES - 1) - 3
_L_SCALE = (2**_SHAPES - 1) * _GAMMA / _SHAPES
_MEAN = (_GAMMA - 1) / _SHAPES


def l_moments(values: Array, known: Array) -> tuple[Array, Array, Array]:
    """The first three sample L-moments of each row (Hosking 1990)."""
    count = known.sum(axis=1)
    rank = np.arange(values.shape[1])
    ordered = np.sort(np.where(known, values, np.inf), axis=1)
    ordered[rank >= count[:, None]] = 0
    b0 = ordered.sum(axis=1) / count
    b1 = ordered @ rank / (count * (count - 1))
    b2 = ordered @ (rank * (rank - 1)) / (count * (count - 1) * (count - 2))
    return b0, 2 * b1 - b0, 6 * b2 - 6 * b1 + b0


def shape_of_skewness(l_skewness: Array) -> Array:
    return np.interp(l_skewness, _L_SKEWNESS, _SHAPES)


def moments_of_shape(shape: Array) -> tuple[Array, Array]:
    """The mean and the L-scale of a GEV with location 0 and scale 1."""
    return np.interp(shape, _SHAPES, _MEAN), np.interp(shape, _SHAPES, _L_SCALE)


def _least_squares(problem: Likelihood, values: Array) -> Array:
    """Beta of the curve through `values`: on the straightened scale, then by Gauss-Newton."""

    def solve(slope: Array | float, target: Array) -> Array:
        weights = problem.known * slope
        normal = problem.weighted_cross(weights * slope)
        normal += 1e-14 * np.eye(normal.shape[1])
        return np.linalg.solve(normal, ((weights * target) @ problem.columns)[..., None])[..., 0]

    straightened = problem.link.invert(values)
    slope = problem.link.apply(straightened)[1]
    beta = solve(slope, slope * (straightened - problem.offset))
    if problem.link is not IDENTITY:
        fitted, slope, _ = problem.location(beta)
        beta = beta + solve(slope, values - fitted)
    return beta


def starting_values(problem: Likelihood, shape: float | None = None) -> Array:
    """A theta for each series with every peak inside the support. `shape` overrides the data's."""
    known = problem.known
    residuals = problem.values - problem.location(_least_squares(problem, problem.values))[0]
    mean, spread, skew = l_moments(residuals, known)
    spread = np.maximum(spread, 1e-12)
    if shape is None:
        shapes = np.clip(shape_of_skewness(skew / spread), -0.45, 0.45)
    else:
        shapes = np.full(len(mean), shape)
    unit_mean, unit_spread = moments_of_shape(shapes)
    scale = spread / unit_spread
    shift = mean - scale * unit_mean
    beta = _least_squares(problem, problem.values + shift[:, None])
    residuals = (problem.values - problem.location(beta)[0]) * known
    scale = np.maximum(scale, 1.15 * (-shapes[:, None] * residuals).max(axis=1))
    return np.column_stack([beta, np.log(scale), shapes])
