"""How far the future may stray from a forecast whose method gives no account of its own errors.

The history is read as growth + month + a wandering level + correlated noise. A forecast's mean
squared error is then that process's variance plus the square of its distance from the process's
mean, so a method that misses growth gets a band wide enough to show it.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyvander

from forecasting.extrapolation.paths import PATHS, scale_draws
from forecasting.numerics.arrays import Array

# A few years cannot tell these apart, and the single best is often no wander at all.
_WANDERS = np.geomspace(0.001, 3, 7)  # variance of the level's monthly step over the noise's
_CORRELATIONS = (0.0, 0.35, 0.7)
_SHARES = 8  # of the paths, each with one pair of the above
_BEND_MONTHS = 48  # a step in the slope takes this long to add up to a step in the level
_MOST_YEARS = 15  # the cost grows with the cube of the length
_MONTH_TERMS = 11


class _Outlook(NamedTuple):
    """The mean `level` and `season` of a share of the paths, and `errors` for half of them."""

    level: Array
    season: Array
    errors: Array


class _Process:
    """Generalised least squares for one size of wander and one correlation."""

    def __init__(
        self, observed: Array, time: Array, shape: Array, wander: float, correlation: float
    ) -> None:
        self.wander, self.correlation = wander, correlation
        covariance = wander * shape + self.noise(time)
        root = np.linalg.cholesky(covariance)
        self.whitened = np.linalg.solve(root, observed)
        self.triangle = np.asarray(np.linalg.qr(self.whitened, mode="r"))
        self.freedom = len(time) - len(self.triangle) + 1
        pivots = np.abs(np.diag(self.triangle))
        if not pivots.all():
            raise np.linalg.LinAlgError("no errors are left to estimate")
        self.size = pivots[-1] / np.sqrt(self.freedom)
        spread = np.log(np.diag(root)).sum() + np.log(pivots[:-1]).sum()
        self.restricted_log_likelihood = -self.freedom * np.log(self.size) - spread

    def noise(self, time: Array) -> Array:
        lags = np.abs(time[:, None] - time)
        return (self.correlation ** np.arange(lags.max() + 1))[lags]


def _outlooks(
    values: Array, steps: int, rng: np.random.Generator, *, grows: bool, noise: bool
) -> Iterator[_Outlook]:
    known = _recent(values)
    time = np.append(known, len(values) + np.arange(steps))
    design, shape = _design(time, grows=grows), _wander_shape(time - time[0], bends=grows)
    past = slice(len(known))
    observed = np.column_stack([design[past], values[known]])
    grid = product(_WANDERS, _CORRELATIONS)
    processes = [_Process(observed, known, shape[past, past], *pair) for pair in grid]
    for process, count in _plausible(processes):
        yield _outlook(process, time, design, shape, count, rng, noise)


def paths_around(
    values: Array,
    centre: Array,
    rng: np.random.Generator,
    *,
    seasonal: bool = True,
    noise: bool = True,
    grows: bool = True,
) -> Array:
    """(steps, PATHS) whose median is `centre`, the forecast of the months after `values`.

    Around a forecast that is not `seasonal`, each path has the yearly swing at a random time of
    year: no month is favoured, yet every year has its high season. Without `noise` the paths are
    of the level alone. `grows` is false for values whose growth is known and already removed.
    """
    parts = []
    for level, season, errors in _outlooks(values, len(centre), rng, grows=grows, noise=noise):
        distance = level + seasonal * season - centre
        errors += np.outer(distance, rng.standard_normal(errors.shape[1]))
        part = np.hstack([errors, -errors])  # opposite pairs put the median exactly on the centre
        if noise and not seasonal:
            part += season[(np.arange(len(centre))[:, None] + np.arange(part.shape[1])) % 12]
        parts.append(part)
    errors = np.hstack(parts)
    if noise and not seasonal:
        errors -= np.median(errors, axis=1, keepdims=True)
    return centre[:, None].astype(np.float32) + errors


def _recent(values: Array) -> Array:
    """Positions of the latest known values of each calendar month."""
    known = np.flatnonzero(np.isfinite(values))
    return np.sort(np.hstack([known[known % 12 == month][-_MOST_YEARS:] for month in range(12)]))


def _design(time: Array, *, grows: bool) -> Array:
    """A constant, growth, and month terms that sum to zero over a year."""
    months = np.eye(12)[time % 12]
    return np.column_stack([polyvander(time / 12, int(grows)), months[:, 1:] - months[:, :1]])


def _wander_shape(time: Array, *, bends: bool) -> Array:
    """The covariance of a random walk, plus that of its integral where the slope wanders too."""
    early, late = np.minimum.outer(time, time), np.maximum.outer(time, time)
    return early + bends * early**2 * (3 * late - early) / (6 * _BEND_MONTHS**2)


def _plausible(processes: list[_Process]) -> list[tuple[_Process, int]]:
    """Processes with their numbers of paths, in proportion to their likelihood."""
    log_weights = np.array([process.restricted_log_likelihood for process in processes])
    weights = np.cumsum(np.exp(log_weights - log_weights.max()))
    picks = np.searchsorted(weights / weights[-1], (np.arange(_SHARES) + 0.5) / _SHARES)
    kept, repeats = np.unique(picks, return_counts=True)
    return [(processes[i], n * PATHS // _SHARES) for i, n in zip(kept, repeats, strict=True)]


def _outlook(
    process: _Process,
    time: Array,
    design: Array,
    shape: Array,
    count: int,
    rng: np.random.Generator,
    noise: bool,
) -> _Outlook:
    known = len(process.whitened)
    counted = noise | (np.arange(len(time)) < known)
    covariance = process.wander * shape + process.noise(time) * np.outer(counted, counted)
    carried, fresh = np.hsplit(np.linalg.cholesky(covariance)[known:], [known])
    terms_root = np.linalg.inv(process.triangle[:-1, :-1])
    terms = terms_root @ process.triangle[:-1, -1]
    future = design[known:] * (noise | (np.arange(len(terms)) < len(terms) - _MONTH_TERMS))
    level = future[:, :-_MONTH_TERMS] @ terms[:-_MONTH_TERMS]
    level += carried @ process.whitened @ np.append(-terms, 1)
    root = np.hstack([fresh, (future - carried @ process.whitened[:, :-1]) @ terms_root])
    sizes = process.size * scale_draws(process.freedom, count // 2, rng)
    shocks = rng.standard_normal((root.shape[1], count // 2), dtype=np.float32)
    errors = root.astype(np.float32) @ shocks * sizes.astype(np.float32)
    return _Outlook(level, future[:, -_MONTH_TERMS:] @ terms[-_MONTH_TERMS:], errors)
