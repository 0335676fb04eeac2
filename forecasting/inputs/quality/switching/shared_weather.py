"""A fleet's peaks with the seasons and the weather that its substations share taken out.

No temperatures are needed: a hot month shows as an anomaly at many substations at once.
Every array is (substations, months), with NaN for a missing month.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from forecasting.numerics.arrays import Array, known_median
from forecasting.numerics.normal import MAD_TO_SD

_FACTORS = 10  # heat and cold, on the coast and inland, and so on
_SITES_A_FACTOR = 3
_ROUNDS = 2
_LOCAL = 12  # months over which the strength of a substation's seasons may change
_LEAST_FOR_DRIFT = 8  # substations, so that the ends of a transfer are not the typical ones
_CLIP = 3.0  # standard deviations
_LEAST_NOISE = 0.005
_POOLED = 6  # years' worth of a substation's usual noise in that of each calendar month
_ROWS_AT_ONCE = 500
_FREEDOM = 2  # of the Student's t by which a lone odd month loses weight


@dataclass(frozen=True, eq=False)
class Normalised:
    """`loads` are the peaks over `pattern`, the factor due to season and weather.

    `level` follows them, steps and all. `noise` is each month's standard deviation over the
    level, and `usual_noise` each substation's.
    """

    loads: Array
    pattern: Array
    level: Array
    noise: Array
    usual_noise: Array


def normalised(peaks: Array) -> Normalised:
    logs = np.log(peaks)
    pattern = _seasons(logs - running_median(logs, 6))
    level = running_median(logs - pattern, 6)
    for _ in range(_ROUNDS):
        anomalies = logs - level
        seasons = _seasons(anomalies, pattern)
        pattern = seasons + _weather(anomalies - seasons)
        level = running_median(logs - pattern, 6)
    pattern -= np.log(np.exp(pattern).mean(axis=1, keepdims=True))
    logs = logs - pattern - _stronger(logs - pattern - level, pattern)
    logs -= _drift(logs)
    level = running_median(logs, 6)
    usual = _spread(np.diff(logs)) / np.sqrt(2)
    squares = np.minimum(((logs - level) / usual) ** 2, _CLIP**2)
    noise = usual * np.sqrt(1 + _monthly_mean(squares - 1, _POOLED))
    odd = np.nan_to_num((logs - running_median(logs, 2)) / noise) ** 2
    noise = noise * np.sqrt(np.maximum((_FREEDOM + odd) / (_FREEDOM + 1), 1))
    return Normalised(np.exp(logs), np.exp(pattern), np.exp(_filled(level)), noise, usual)


def _drift(logs: Array) -> Array:
    """The slow rises and falls of the whole fleet, as from a mild year or a recession."""
    level = running_median(logs, 3)
    changes = level[:, 6:] - level[:, :-6]
    changes -= known_median(changes)[:, None]
    enough = np.isfinite(changes).sum(axis=0) >= _LEAST_FOR_DRIFT
    drift = np.cumsum(np.pad(np.where(enough, known_median(changes.T), 0) / 6, (3, 3)))
    return drift - drift.mean()


def _stronger(rest: Array, pattern: Array) -> Array:
    """How far the load outdoes its pattern in the years around each month."""
    rest, pattern = rest - known_median(rest)[:, None], pattern - pattern.mean(1, keepdims=True)
    limit = _CLIP * _spread(rest)
    products = np.nan_to_num(rest.clip(-limit, limit)) * pattern
    months = np.arange(rest.shape[1])
    near = np.exp(-np.abs(months[:, None] - months) / _LOCAL)
    return pattern * (products @ near) / ((np.isfinite(rest) * pattern**2) @ near + 5 * limit**2)


def running_median(values: Array, reach: int) -> Array:
    """Of the known values within `reach` months. It keeps a step sharp."""
    medians, width = np.empty_like(values), 2 * reach + 1
    for first in range(0, len(values), _ROWS_AT_ONCE):
        rows = values[first : first + _ROWS_AT_ONCE]
        padded = np.pad(rows, ((0, 0), (reach, reach)), constant_values=np.nan)
        windows = sliding_window_view(padded, width, axis=1).reshape(-1, width)
        medians[first : first + _ROWS_AT_ONCE] = known_median(windows).reshape(rows.shape)
    return medians


def _filled(values: Array) -> Array:
    known = np.isfinite(values)
    latest = np.where(known, np.arange(values.shape[1]), known.argmax(axis=1)[:, None])
    return np.take_along_axis(values, np.maximum.accumulate(latest, axis=1), axis=1)


def _spread(values: Array) -> Array:
    return np.fmax(MAD_TO_SD * known_median(np.abs(values)), _LEAST_NOISE)[:, None]


def _by_month(values: Array) -> Array:
    """As (substations, 12, years). The months must make whole years."""
    return values.reshape(len(values), -1, 12).transpose(0, 2, 1)


def _monthly_mean(values: Array, zeros: float) -> Array:
    """Each calendar month's mean, as if it also held some `zeros`."""
    grid = _by_month(values)
    means = np.nansum(grid, axis=2) / (np.isfinite(grid).sum(axis=2) + zeros)
    return np.tile(means, grid.shape[2])


def _seasons(anomalies: Array, pattern: Array | None = None) -> Array:
    """Each calendar month's median; or, given a first `pattern`, its mean less outliers."""
    if pattern is not None:
        rest = anomalies - pattern
        limit = _CLIP * _spread(rest)
        return _monthly_mean(pattern + rest.clip(-limit, limit), 1e-9)
    grid = _by_month(anomalies)
    medians = known_median(grid.reshape(-1, grid.shape[2])).reshape(-1, 12)
    return np.tile(np.nan_to_num(medians), grid.shape[2])


def _weather(anomalies: Array) -> Array:
    """What the other substations' anomalies say of each one's, by factor analysis.

    Its own anomaly is left out, or a transfer would in part explain itself away.
    """
    scale, known = _spread(anomalies), np.isfinite(anomalies) * 1.0
    values = np.nan_to_num(anomalies / scale).clip(-_CLIP, _CLIP)
    count = int(np.clip(len(values) // _SITES_A_FACTOR, 1, _FACTORS))
    factors = np.linalg.eigh(values.T @ values)[1][:, -count:] * np.sqrt(values.shape[1])
    doubt: Array = np.zeros((len(factors), count, count))
    unit = np.eye(count)
    for _ in range(8):
        moments = _summed(known, _squares(factors) + doubt)
        products = values @ factors
        loadings = np.linalg.solve(moments + 5 * unit, products[..., None])[..., 0]
        left = (values**2).sum(axis=1) - (loadings * products).sum(axis=1)
        weights = known / np.maximum(left / known.sum(axis=1), 0.05)[:, None]
        doubt = np.linalg.inv(_summed(weights.T, _squares(loadings)) + unit)
        factors = (doubt @ ((weights * values).T @ loadings)[..., None])[..., 0]
    own = weights * (_squares(loadings).reshape(len(values), -1) @ doubt.reshape(len(doubt), -1).T)
    return scale * (loadings @ factors.T - own * values) / (1 - own)


def _squares(rows: Array) -> Array:
    return rows[:, :, None] * rows[:, None, :]


def _summed(weights: Array, squares: Array) -> Array:
    return (weights @ squares.reshape(len(squares), -1)).reshape(-1, *squares.shape[1:])
