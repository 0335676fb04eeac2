"""The GEV negative log-likelihood with exact derivatives, for many series at once.

A row of `theta` is the curve's beta, then log(scale), then the shape.
"""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.extremes.gev import reduced_derivatives
from forecasting.numerics.arrays import Array
from forecasting.numerics.growth_curves import IDENTITY, Link


@dataclass(frozen=True)
class Likelihood:
    """Standardised `values` (series, n) that share `columns` (n, k). `known` is False in gaps."""

    values: Array
    known: Array
    columns: Array
    offset: Array
    link: Link

    def of_series(self, rows: Array | slice) -> "Likelihood":
        return replace(self, values=self.values[rows], known=self.known[rows])

    def location(self, beta: Array) -> tuple[Array, Array, Array]:
        return self.link.apply(self.offset + beta @ self.columns.T)

    def weighted_cross(self, weights: Array) -> Array:
        """columns' diag(w) columns, for each row w of `weights`."""
        n, k = self.columns.shape
        products = (self.columns[:, :, None] * self.columns[:, None, :]).reshape(n, k * k)
        return (weights @ products).reshape(-1, k, k)

    def evaluate(self, theta: Array) -> tuple[Array, Array, Array]:
        """Value, gradient and Hessian. The value is infinite where a peak is off the support."""
        with np.errstate(all="ignore"):
            value, gradient, hessian = self._evaluate(theta)
        return np.where(np.isfinite(hessian).all(axis=(1, 2)), value, np.inf), gradient, hessian

    def _evaluate(self, theta: Array) -> tuple[Array, Array, Array]:
        k, known = self.columns.shape[1], self.known
        shape, precision = theta[:, -1:], np.exp(-theta[:, k : k + 1])
        location, slope, bend = self.location(theta[:, :k])
        z = (self.values - location) * precision * known
        y, y_z, y_xi, y_xixi = reduced_derivatives(z, shape)
        tail = np.exp(-y) * known
        l_y = (1 + shape) * known - tail
        l_z = l_y * y_z
        l_zz = y_z * (tail * y_z - shape * l_z)
        tail_xi = tail * y_xi
        l_zxi = y_z * (known + tail_xi - z * l_z)
        mixed = z * l_zz + l_z
        rate = slope * precision
        curvature = l_zz * rate * rate
        if self.link is not IDENTITY:
            curvature -= l_z * precision * bend

        count, total = known.sum(axis=1), y.sum(axis=1)
        value = count * theta[:, k] + (1 + theta[:, -1]) * total + tail.sum(axis=1)
        gradient = np.empty_like(theta)
        gradient[:, :k] = -((l_z * rate) @ self.columns)
        gradient[:, k] = count - np.vecdot(z, l_z)
        gradient[:, -1] = total + np.vecdot(l_y, y_xi)
        hessian = np.empty((len(theta), k + 2, k + 2))
        hessian[:, :k, :k] = self.weighted_cross(curvature)
        hessian[:, :k, k] = hessian[:, k, :k] = (mixed * rate) @ self.columns
        hessian[:, :k, -1] = hessian[:, -1, :k] = -((l_zxi * rate) @ self.columns)
        hessian[:, k, k] = np.vecdot(z, mixed)
        hessian[:, k, -1] = hessian[:, -1, k] = -np.vecdot(z, l_zxi)
        hessian[:, -1, -1] = np.vecdot(y_xi, 2 + tail_xi) + np.vecdot(l_y, y_xixi)
        return value, gradient, hessian
