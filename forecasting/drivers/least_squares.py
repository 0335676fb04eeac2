"""Ordinary least squares on months with gaps, and its uncertainty when errors are correlated."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from forecasting.drivers.selection import SPARE_MONTHS, column_sizes, inflation
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.quiet import quietly

_MEMORIES = np.linspace(0, 0.98, 50)
_SINGULAR = 1e12
_LEAST_NOISE = 1e-6


@dataclass(frozen=True, eq=False)
class LeastSquares:
    """`values` and `matrix` have a row for every month. `result` is statsmodels', on `used`."""

    values: Array
    matrix: Array
    used: Array
    sizes: Array
    result: Any

    @property
    def slopes(self) -> Array:
        return self.result.params / self.sizes

    @property
    def std_errors(self) -> Array:
        return self.result.bse / self.sizes

    @property
    def freedom(self) -> int:
        return int(self.used.sum()) - self.matrix.shape[1]

    @property
    def fitted(self) -> Array:
        return self.matrix @ self.slopes

    @property
    def residuals(self) -> Array:
        return self.values - self.fitted

    @cached_property
    def _lags(self) -> Array:
        months = np.flatnonzero(self.used)
        return np.abs(months[:, None] - months)

    @cached_property
    def _residual_maker(self) -> Array:
        return np.eye(len(self._lags)) - self.result.model.exog @ self.result.model.pinv_wexog

    @cached_property
    def memory(self) -> float:
        """The errors' AR(1) coefficient. Residuals understate it, so it is the one under which
        their expected month-to-month correlation is the observed one."""
        maker, neighbours, errors = self._residual_maker, self._lags == 1, self.result.resid
        products, squares = (
            np.polynomial.polynomial.polyval(
                _MEMORIES, np.bincount(self._lags.ravel(), weights.ravel())
            )
            for weights in (maker @ neighbours @ maker, maker)
        )
        observed = errors @ neighbours @ errors / (errors @ errors)
        return float(_MEMORIES[np.argmin(np.abs(products / squares - observed))])

    def error_size(self, memory: float) -> float:
        return float(np.sqrt(self.result.ssr / (self._residual_maker * memory**self._lags).sum()))

    def slope_draws(self, memory: float, scales: Array, rng: np.random.Generator) -> Array:
        """(columns, paths), for AR(1) errors whose size is `scales` times the estimate."""
        spread = self.result.model.pinv_wexog @ np.linalg.cholesky(memory**self._lags)
        root = np.linalg.qr(spread.T, mode="r")
        root = (root * np.sign(np.diag(root))[:, None]).T / self.sizes[:, None]
        errors = root @ rng.standard_normal((len(root), len(scales)))
        return self.slopes[:, None] + errors * scales * self.error_size(memory)


def least_squares(values: Array, matrix: Array) -> LeastSquares:
    from statsmodels.regression.linear_model import OLS

    used = np.isfinite(values + matrix.sum(axis=1))
    if used.sum() < matrix.shape[1] + SPARE_MONTHS:
        raise FitError(
            Message(
                "Too few months: {count} have a peak and every driver, and {least} are needed. "
                "Use fewer drivers.",
                count=int(used.sum()),
                least=matrix.shape[1] + SPARE_MONTHS,
            )
        )
    sizes = column_sizes(matrix[used])
    with quietly():
        result = OLS(values[used], matrix[used] / sizes).fit()
    if np.std(result.resid) <= _LEAST_NOISE * np.std(values[used]):
        raise FitError(
            Message(
                "The fit is exact, so it has no band. Leave out any column made from the peaks."
            )
        )
    return LeastSquares(values, matrix, used, sizes, result)


def check_distinct(fit: LeastSquares, labels: list[str]) -> None:
    """`labels` name the columns after the constant."""
    repeats = inflation(fit.matrix[fit.used]) > _SINGULAR
    if repeats.any():
        raise FitError(
            Message(
                "These are constant or repeat each other exactly: {names}. Leave one out.",
                names=", ".join(label for label, bad in zip(labels, repeats, strict=True) if bad),
            )
        )
