"""How much steady load a limit leaves room for, at an accepted chance of exceeding it."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from forecasting.forecast import Forecast
from forecasting.numerics.arrays import Array

_PRECISION = 1e-6  # of the load, as paths are in single precision
_CLEARLY = 10 * _PRECISION
_MOST_WIDENINGS = 12


def load_margin(
    forecast: Forecast,
    limits: Array,
    accepted: float,
    months: Array | None = None,
    at_most: Array | None = None,
) -> Array:
    """By year, the most load that keeps the chance of exceeding `limits` within `accepted` [%].

    The load is there in `months`, or all year. Both arrays are (years, 12). It is inf where those
    months have no limit, and -inf where the other months fail on their own. A peak that is already
    on record must have left room for the load too. A year with more room than `at_most` is given
    that, which saves searching its paths.
    """
    horizon, distribution = forecast.horizon, forecast.distribution
    months = np.ones(limits.shape, dtype=bool) if months is None else months
    at_most = np.full(len(limits), np.inf) if at_most is None else at_most
    if np.isinf(limits[months]).all():
        return at_most
    ahead = np.where(horizon.open, limits, np.inf)
    excess = distribution.overloads(np.where(months, ahead, np.inf))
    if not months.all():
        excess = np.where(
            distribution.overloads(np.where(months, np.inf, ahead)) > 0, np.inf, excess
        )
    largest = np.abs(limits[np.isfinite(limits)]).max()
    enough = at_most + _CLEARLY * (largest + np.abs(np.where(np.isinf(at_most), 0, at_most)))
    margin = _path_margins(excess, accepted, enough if distribution.counts_paths else None)
    found = np.isfinite(margin)

    def fails(load: Array) -> Array:
        return distribution.exceedance(ahead - months * load[:, None])[0] > accepted / 100

    guess = np.where(found, margin, 0)
    step = _PRECISION * (largest + np.abs(guess) + _PRECISION)
    low, high = guess - step, guess + step
    if not distribution.counts_paths:
        low, high = _bisected(fails, guess, step, found)
    if (close := found & (low < 0) & (high > 0)).any():  # the sign must be the criterion's
        low = np.where(close & ~fails(np.zeros(len(low))), 0, low)
    recorded = np.fmin.reduce(
        np.where(months, limits - horizon.observed, np.nan), axis=1, initial=np.inf
    )
    return np.minimum(np.where(found, low, margin), np.minimum(recorded, at_most))


def _path_margins(excess: Array, accepted: float, enough: Array | None) -> Array:
    """By year, the load that puts the `accepted` share of paths over. It is inf from `enough`."""
    allowed = _allowed(excess.shape[1], accepted)
    rank, margins = excess.shape[1] - allowed - 1, np.full(len(excess), np.inf)
    for year, paths in enumerate(excess):
        room = math.inf if enough is None else float(enough[year])
        if room == math.inf or (room > -math.inf and np.count_nonzero(paths > -room) > allowed):
            paths.partition(rank)
            margins[year] = -paths[rank]
    return margins


@lru_cache(maxsize=16)
def _allowed(paths: int, accepted: float) -> int:
    """How many paths may be over a limit, rounded as a chance is when it is judged."""
    return int(np.count_nonzero(np.arange(1, paths) / paths <= accepted / 100))


def _bisected(
    fails: Callable[[Array], Array], guess: Array, step: Array, wanted: Array
) -> tuple[Array, Array]:
    """A load that holds and one that fails, where chances come from a formula and not the paths."""
    low, high = guess - step, guess + step
    for widening in range(1, _MOST_WIDENINGS):
        too_high, too_low = wanted & fails(low), wanted & ~fails(high)
        if not (too_high | too_low).any():
            break
        reach = step * 10.0**widening
        low, high = np.where(too_high, guess - reach, low), np.where(too_low, guess + reach, high)
    while (wide := high - low > 3 * step).any():
        failed = fails(middle := (low + high) / 2)
        low, high = np.where(wide & ~failed, middle, low), np.where(wide & failed, middle, high)
    return low, high
