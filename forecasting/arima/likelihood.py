"""Exact maximum likelihood for a regression whose errors are seasonal ARIMA.

Given the ARMA coefficients the rest is generalised least squares. Each missing month is one more
unknown, integrated out, so a gap adds no information. statsforecast's own standard errors differ
widely from R's, and neither it nor statsmodels draws paths with uncertain parameters.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.arima import arma
from forecasting.arima.orders import Orders
from forecasting.numerics.arrays import Array
from forecasting.numerics.quiet import quietly

_WIDEST = 3.0  # tanh(3) = 0.995 keeps the search just clear of a unit root


@dataclass(frozen=True, eq=False)
class Model:
    """`values` has NaN for gaps. `design` has a row for each of them and for each future month."""

    values: Array
    design: Array
    orders: Orders

    @cached_property
    def gaps(self) -> Array:
        return np.flatnonzero(np.isnan(self.values))

    @property
    def count(self) -> int:
        """Observations left after differencing."""
        return len(self.values) - len(self.gaps) - self.orders.lost

    @property
    def freedom(self) -> int:
        return self.count - self.design.shape[1]

    @cached_property
    def columns(self) -> Array:
        """Differenced: a column whose coefficient is each missing value, the design, the values."""
        size = len(self.values)
        unknown = -1.0 * (np.arange(size)[:, None] == self.gaps)
        return self.orders.difference(
            np.column_stack([unknown, self.design[:size], np.nan_to_num(self.values)])
        )


class Solution:
    """The model solved for given ARMA `coefficients`. `unknowns` are the gaps, then the slopes."""

    def __init__(self, model: Model, coefficients: Array) -> None:
        from scipy.linalg.lapack import dtrtrs

        self.model, self.coefficients = model, coefficients
        self.root = arma.covariance_root(coefficients, model.orders, len(model.columns))
        self.whitened = dtrtrs(self.root, model.columns, lower=True)[0]
        self.triangle = np.asarray(np.linalg.qr(self.whitened, mode="r"))
        self.squares = float(self.triangle[-1, -1] ** 2)
        if not self.squares > 0:
            raise np.linalg.LinAlgError("no errors are left to estimate")

    @cached_property
    def unknowns(self) -> Array:
        return np.linalg.solve(self.triangle[:-1, :-1], self.triangle[:-1, -1])

    @cached_property
    def unknowns_root(self) -> Array:
        """Times its transpose, the covariance of the unknowns."""
        return np.linalg.inv(self.triangle[:-1, :-1]) * self.shock_size

    @property
    def shock_size(self) -> float:
        return float(np.sqrt(self.squares / self.model.freedom))

    @property
    def slopes(self) -> Array:
        return self.unknowns[len(self.model.gaps) :]

    @property
    def slope_covariance(self) -> Array:
        root = self.unknowns_root[len(self.model.gaps) :]
        return root @ root.T

    @property
    def residuals(self) -> Array:
        """One-step errors scaled to equal variance; NaN in gaps and where differencing starts."""
        return self._by_month(self.whitened @ np.append(-self.unknowns, 1))

    @property
    def one_step_fit(self) -> Array:
        return self.model.values - self.residuals * self._by_month(np.diag(self.root))

    @property
    def log_likelihood(self) -> float:
        return self._integrated(len(self.model.gaps), self.model.count)

    @property
    def restricted_log_likelihood(self) -> float:
        """With the slopes integrated out too, which removes a bias towards weak correlation."""
        return self._integrated(len(self.triangle) - 1, self.model.freedom)

    def _integrated(self, unknowns: int, count: int) -> float:
        pivots = np.concatenate([np.diag(self.root), np.abs(np.diag(self.triangle)[:unknowns])])
        misfit = count / 2 * (np.log(2 * np.pi * self.squares / count) + 1)
        return float(-misfit - np.log(pivots).sum())

    def _by_month(self, differenced: Array) -> Array:
        padded = np.concatenate([np.full(self.model.orders.lost, np.nan), differenced])
        return np.where(np.isnan(self.model.values), np.nan, padded)


def restricted_log_likelihoods(model: Model, candidates: Array) -> Array:
    """For each row of stationary ARMA coefficients.

    AR(1) errors are whitened by Prais and Winsten's formula, for every row at once:

        whitened[0] = √(1 - ar²) x[0],   whitened[t] = x[t] - ar x[t-1]
    """
    if model.orders.terms != (1, 0, 0, 0):
        return np.array([Solution(model, row).restricted_log_likelihood for row in candidates])
    ar, columns = candidates[:, :, None], model.columns
    first = np.sqrt(1 - ar**2)
    whitened = np.concatenate([first * columns[:1], columns[1:] - ar * columns[:-1]], axis=1)
    pivots = np.abs(np.diagonal(np.linalg.qr(whitened, mode="r"), axis1=1, axis2=2))
    misfit = model.freedom / 2 * (np.log(2 * np.pi * pivots[:, -1] ** 2 / model.freedom) + 1)
    return np.log(first.ravel()) - misfit - np.log(pivots[:, :-1]).sum(axis=1)


@dataclass(frozen=True, eq=False)
class Estimate:
    """`covariance` is of the ARMA coefficients; NaN if the likelihood has no clear maximum."""

    best: Solution
    covariance: Array

    @property
    def is_clear(self) -> bool:
        return bool(np.isfinite(self.covariance).all())


def estimate(model: Model) -> Estimate:
    from scipy.optimize import minimize

    terms = sum(model.orders.terms)
    if not terms:
        return Estimate(Solution(model, np.empty(0)), np.empty((0, 0)))

    def solved(free: Array) -> Solution:
        return Solution(model, arma.from_partials(np.tanh(free), model.orders))

    def cost(free: Array) -> float:
        try:
            return -solved(free).log_likelihood / model.count
        except np.linalg.LinAlgError:
            return at_start + 1

    at_start = -solved(np.zeros(terms)).log_likelihood / model.count
    with quietly():
        found = minimize(cost, np.zeros(terms), bounds=[(-_WIDEST, _WIDEST)] * terms)
    best = solved(found.x)
    return Estimate(best, _covariance(best))


def _covariance(best: Solution) -> Array:
    """The inverse of the observed information."""
    from statsmodels.tools.numdiff import approx_hess

    try:
        information = approx_hess(
            best.coefficients, lambda at: -Solution(best.model, at).log_likelihood, epsilon=1e-4
        )
        root = np.linalg.inv(np.linalg.cholesky(information))
    except np.linalg.LinAlgError:
        return np.full((len(best.coefficients),) * 2, np.nan)
    return root.T @ root
