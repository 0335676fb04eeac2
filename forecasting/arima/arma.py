"""Coefficients of a seasonal ARMA process, in the order AR, MA, seasonal AR, seasonal MA.

Signs follow R: x[t] = ar x[t-1] + e[t] + ma e[t-1].
"""

from itertools import accumulate, pairwise

import numpy as np

from forecasting.arima.orders import Orders
from forecasting.numerics.arrays import Array


def from_partials(partials: Array, orders: Orders) -> Array:
    """Stationary, invertible coefficients from any numbers between -1 and 1."""
    ar, ma, seasonal_ar, seasonal_ma = map(_durbin_levinson, _split(partials, orders))
    return np.concatenate([ar, -ma, seasonal_ar, -seasonal_ma])


def is_stationary(coefficients: Array, orders: Orders) -> bool:
    ar, _, seasonal_ar, _ = _split(coefficients, orders)
    return _partials_within_one(ar.tolist()) and _partials_within_one(seasonal_ar.tolist())


def _partials_within_one(ar: list[float]) -> bool:
    """Durbin and Levinson's recursion run backwards, which is far quicker than finding roots."""
    while ar:
        *rest, partial = ar
        if not abs(partial) < 1:
            return False
        pairs = zip(rest, reversed(rest), strict=True)
        ar = [(term + partial * mirrored) / (1 - partial**2) for term, mirrored in pairs]
    return True


def covariance_root(coefficients: Array, orders: Orders, size: int) -> Array:
    """The lower Cholesky factor of the covariance of `size` months, for shocks of variance 1."""
    from scipy.linalg.lapack import dpotrf

    if not is_stationary(coefficients, orders):
        raise np.linalg.LinAlgError("the process is not stationary")
    ar, ma, seasonal_ar, seasonal_ma = _split(coefficients, orders)
    by_lag = autocovariances(_product(-ar, -seasonal_ar), _product(ma, seasonal_ma), size)
    both_ways = np.concatenate([by_lag[:0:-1], by_lag])
    step = both_ways.itemsize
    matrix = np.ndarray((size, size), float, both_ways, (size - 1) * step, (step, -step))
    root: Array
    root, failed = dpotrf(matrix, lower=True)
    if failed:
        raise np.linalg.LinAlgError("the covariance is not positive definite")
    return root


def autocovariances(ar: Array, ma: Array, size: int) -> Array:
    """At lags 0 to `size` - 1, for the lag polynomials of a stationary process. At each lag k:

        Σ ar[j] covariance[|k - j|] = Σ ma[k + j] impulse response[j]

    The first lags are solved together, and the rest follow in turn. statsmodels' `arma_acovf`
    gives the same in several times as long, and a fit needs over a hundred.
    """
    from scipy.signal import lfilter

    lags = np.arange(max(len(ar), len(ma)))
    impulse = lfilter(ma, ar, (lags == 0).astype(float)) if len(ar) > 1 and len(ma) > 1 else ma
    shocks = [ma[lag:] @ impulse[: len(ma[lag:])] for lag in range(len(lags))]
    equations = np.zeros((len(lags), len(lags)))
    for back in np.flatnonzero(ar).tolist():
        equations[lags, np.abs(lags - back)] += ar[back]
    covariances = np.zeros(max(size, len(lags)))
    covariances[: len(lags)] = first = np.linalg.solve(equations, shocks)
    if len(ar) > 1 and size > len(lags):
        carried = [-(ar[lag:] * first[::-1][: len(ar) - lag]).sum() for lag in range(1, len(ar))]
        covariances[len(lags) :] = lfilter([1.0], ar, covariances[len(lags) :], zi=carried)[0]
    return covariances[:size]


def _split(values: Array, orders: Orders) -> list[Array]:
    return [values[start:end] for start, end in pairwise(accumulate(orders.terms, initial=0))]


def _durbin_levinson(partials: Array) -> Array:
    coefficients = np.empty(0)
    for partial in partials:
        coefficients = np.append(coefficients - partial * coefficients[::-1], partial)
    return coefficients


def _product(monthly: Array, seasonal: Array) -> Array:
    """(1 + monthly terms)(1 + seasonal terms) as one polynomial in the lag."""
    if not len(seasonal):
        return np.array([1.0, *monthly])
    yearly = np.zeros(12 * len(seasonal) + 1)
    yearly[::12] = [1, *seasonal]
    return np.convolve([1, *monthly], yearly)
