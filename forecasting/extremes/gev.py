"""The GEV distribution, with the textbook shape: positive means a heavy tail (Coles 2001).

SciPy's `genextreme` uses the opposite sign. Everything here goes through the reduced variate
y = log(1 + shape z) / shape, which is standard Gumbel and is continuous at shape 0.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from forecasting.numerics.arrays import Array

# Stands in for a zero shape. log1p and expm1 keep full precision at this size.
_NEARLY_ZERO = 1e-20
# Below this |shape z| the closed forms of the shape derivatives cancel, so a series takes over.
_SERIES_BELOW = 1e-3


def _nonzero(shape: ArrayLike) -> Array:
    return np.where(np.abs(shape) < _NEARLY_ZERO, _NEARLY_ZERO, shape)


def to_gumbel(x: ArrayLike, location: ArrayLike, scale: ArrayLike, shape: ArrayLike) -> Array:
    """The reduced variate: infinite outside the distribution's support."""
    xi = _nonzero(shape)
    with np.errstate(divide="ignore"):
        return np.log1p(np.maximum(xi * np.subtract(x, location) / scale, -1.0)) / xi


def from_gumbel(y: ArrayLike, location: ArrayLike, scale: ArrayLike, shape: ArrayLike) -> Array:
    xi = _nonzero(shape)
    return np.add(location, np.expm1(xi * np.asarray(y)) / xi * scale)


def log_cdf(x: ArrayLike, location: ArrayLike, scale: ArrayLike, shape: ArrayLike) -> Array:
    with np.errstate(over="ignore"):
        return -np.exp(-to_gumbel(x, location, scale, shape))


def cdf(x: ArrayLike, location: ArrayLike, scale: ArrayLike, shape: ArrayLike) -> Array:
    return np.exp(log_cdf(x, location, scale, shape))


def level(exceedance: ArrayLike, location: ArrayLike, scale: ArrayLike, shape: ArrayLike) -> Array:
    """The value exceeded with the given probability (0 to 1)."""
    return from_gumbel(-np.log(-np.log1p(np.negative(exceedance))), location, scale, shape)


class Reduced(NamedTuple):
    """The reduced variate and its derivatives in z = (x - location) / scale and in the shape."""

    y: Array
    dz: Array
    dshape: Array
    dshape2: Array


def reduced_derivatives(z: Array, shape: Array) -> Reduced:
    """NaN outside the support; the caller decides whether NumPy should warn of that."""
    u = shape * z
    dz = 1 / (1 + u)
    ratio = np.log1p(u) / u
    slope = (dz - ratio) / u
    bend = -(dz * dz + 2 * slope) / u
    small = np.abs(u) < _SERIES_BELOW
    if small.any():
        v = u[small]
        ratio[small] = 1 + v * (-1 / 2 + v * (1 / 3 + v * (-1 / 4 + v / 5)))
        slope[small] = -1 / 2 + v * (2 / 3 + v * (-3 / 4 + v * 4 / 5))
        bend[small] = 2 / 3 + v * (-3 / 2 + v * 12 / 5)
    z2 = z * z
    return Reduced(z * ratio, dz, z2 * slope, z2 * z * bend)
