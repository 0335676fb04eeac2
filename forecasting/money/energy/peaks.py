"""A forecast's sample paths thinned to a few weighted peaks for each month."""

import numpy as np

from forecasting.forecast import Forecast
from forecasting.money.energy.months import Pattern, within_period
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import Periods

# Dense in the upper tail, where the energy above a rating comes from.
_EDGES = np.array([0, 30, 120, 280, 460, 620, 750, 840, 905, 948, 974, 988, 995, 998.5, 1000]) / 1e3
WEIGHTS = np.diff(_EDGES)
_LEAST_PATHS, _MOST_PATHS = 700, 13_000


def period_slots(periods: Periods) -> Array:
    """The period of each month, from January."""
    return np.roll(periods.slots, periods.first_month - 1)


def thinned_by_month(forecast: Forecast) -> Array:
    """(years, 12, WEIGHTS). Energy adds up over months, so their dependence does not matter."""
    order = forecast.horizon.months[0] % 12
    if periods := forecast.history.periods:
        slots = period_slots(periods)
        return thinned(forecast, slots[order]) * within_period(slots)[order, None]
    if (samples := forecast.distribution.month_samples()) is not None:
        return _strata(samples.reshape(-1, samples.shape[2])).reshape(len(samples), 12, -1)
    peaks = thinned(forecast, np.arange(12))
    if (peaks[-1, :, 0] > 0).any():
        return peaks
    # The method forecasts only the year's peak, and puts it in one month of each path.
    usual = Pattern.of(forecast.history).usual[order]
    return thinned(forecast, np.zeros(12, dtype=int)) * np.exp(usual - usual.max())[:, None]


def thinned(forecast: Forecast, slots: Array) -> Array:
    """For each month, the peaks of all the months that share its slot."""
    horizon = forecast.horizon
    peaks = np.empty((*horizon.months.shape, len(WEIGHTS)))
    for slot in np.unique(slots):
        months = slots == slot
        paths = forecast.distribution.highest(months & horizon.open)
        seen = np.fmax.reduce(horizon.observed[:, months], axis=1, initial=0)
        step = -(-paths.shape[1] // _MOST_PATHS) | 1  # odd, as paths may come in mirrored pairs
        peaks[:, months] = _strata(np.maximum(paths[:, ::step], seen[:, None].astype("f4")))[
            :, None
        ]
    return peaks


def _strata(paths: Array) -> Array:
    """The mean of each row's values between each pair of `_EDGES`."""
    ranked = np.sort(paths, axis=1)
    if ranked.shape[1] < _LEAST_PATHS:
        ranked = np.repeat(ranked, -(-_LEAST_PATHS // ranked.shape[1]), axis=1)
    edges = np.rint(_EDGES * ranked.shape[1]).astype(int)
    return np.add.reduceat(ranked, edges[:-1], axis=1) / np.diff(edges)
