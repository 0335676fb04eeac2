"""How much steady load a limit leaves room for, at an accepted chance of exceeding it."""

from collections.abc import Callable

import numpy as np

from forecasting.forecast import Forecast
from forecasting.numerics.arrays import Array

_PRECISION = 1e-6  # of the load, as paths are in single precision
_MOST_WIDENINGS = 12


def load_margin(
    forecast: Forecast, limits: Array, accepted: float, months: Array | None = None
) -> Array:
    """By year, the most load that keeps the chance of exceeding `limits` within `accepted` [%].

    The load is there in `months`, or all year. Both arrays are (years, 12). It is inf where those
    months have no limit, and -inf where the other months fail on their own. A peak that is already
    on record must have left room for the load too.
    """
    horizon, distribution = forecast.horizon, forecast.distribution
    months = np.ones(limits.shape, dtype=bool) if months is None else months
    if np.isinf(limits[months]).all():
        return np.full(len(limits), np.inf)
    ahead = np.where(horizon.open, limits, np.inf)
    excess = distribution.overloads(np.where(months, ahead, np.inf))
    if not months.all():
        excess = np.where(
            distribution.overloads(np.where(months, np.inf, ahead)) > 0, np.inf, excess
        )
    paths = excess.shape[1]
    within = paths - np.count_nonzero(np.arange(1, paths) / paths <= accepted / 100)
    margin = -np.partition(excess, within - 1, axis=1)[:, within - 1].astype(float)
    found = np.isfinite(margin)

    def fails(load: Array) -> Array:
        return distribution.exceedance(ahead - months * load[:, None])[0] > accepted / 100

    guess = np.where(found, margin, 0)
    scale = np.abs(limits[np.isfinite(limits)]).max() + np.abs(guess) + _PRECISION
    margin[found] = _last_holding(fails, guess, _PRECISION * scale, found)[found]
    recorded = np.where(months, limits - horizon.observed, np.nan)
    return np.minimum(margin, np.fmin.reduce(recorded, axis=1, initial=np.inf))


def _last_holding(
    fails: Callable[[Array], Array], guess: Array, step: Array, wanted: Array
) -> Array:
    """Where chances are counted from paths the guess is right. A formula needs a bisection."""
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
    if (close := wanted & (low < 0) & (high > 0)).any():  # the sign must be the criterion's
        low = np.where(close & ~fails(np.zeros(len(low))), 0, low)
    return low
