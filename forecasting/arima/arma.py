"""Coefficients of a seasonal ARMA process, in the order AR, MA, seasonal AR, seasonal MA.

Signs follow R: x[t] = ar x[t-1] + e[t] + ma e[t-1].
"""

import numpy as np

from forecasting.arima.orders import Orders
from forecasting.numerics.arrays import Array


def from_partials(partials: Array, orders: Orders) -> Array:
    """Stationary, invertible coefficients from any numbers between -1 and 1."""
    ar, ma, seasonal_ar, seasonal_ma = map(_durbin_levinson, _split(partials, orders))
    return np.concatenate([ar, -ma, seasonal_ar, -seasonal_ma])


def is_stationary(coefficients: Array, orders: Orders) -> bool:
    ar, _, seasonal_ar, _ = _split(coefficients, orders)
    return all((np.abs(np.roots([1, *-part])) < 1).all() for part in (ar, seasonal_ar))


def covariance_root(coefficients: Array, orders: Orders, size: int) -> Array:
    """The lower Cholesky factor of the covariance of `size` months, for shocks of variance 1."""
    from scipy.linalg import cholesky, toeplitz
    from statsmodels.tsa.arima_process import arma_acovf

    ar, ma, seasonal_ar, seasonal_ma = _split(coefficients, orders)
    try:
        covariances = arma_acovf(_product(-ar, -seasonal_ar), _product(ma, seasonal_ma), size)
    except ValueError as error:
        raise np.linalg.LinAlgError(str(error)) from error
    return cholesky(toeplitz(covariances), lower=True, check_finite=False)


def _split(values: Array, orders: Orders) -> list[Array]:
    return np.split(values, np.cumsum(orders.terms)[:-1])


def _durbin_levinson(partials: Array) -> Array:
    coefficients = np.empty(0)
    for partial in partials:
        coefficients = np.append(coefficients - partial * coefficients[::-1], partial)
    return coefficients


def _product(monthly: Array, seasonal: Array) -> Array:
    """(1 + monthly terms)(1 + seasonal terms) as one polynomial in the lag."""
    yearly = np.zeros(12 * len(seasonal) + 1)
    yearly[::12] = [1, *seasonal]
    return np.convolve([1, *monthly], yearly)
