"""One year's step of a Kalman filter for a level with damped growth (Harrison and Stevens 1976).

Every argument may be an array; they broadcast.
"""

from typing import NamedTuple

import numpy as np

from forecasting.numerics.arrays import Array


class State(NamedTuple):
    """A normal distribution of the level [log] and of growth less its usual rate [log/year]."""

    level: Array
    growth: Array
    level_variance: Array
    covariance: Array
    growth_variance: Array


def predict(
    now: State, usual_growth: Array, damping: Array, shift_variance: Array, wander_variance: Array
) -> State:
    """The state a year later, before that year is seen.

        growth' = damping growth + N(0, wander_variance)
        level'  = level + usual_growth + growth' + N(0, shift_variance)

    `usual_growth` is [log/year], and `damping` the share of growth that lasts a year, 0 to 1.
    """
    growth, carried = damping * now.growth, damping * now.covariance
    growth_variance = damping**2 * now.growth_variance + wander_variance
    return State(
        now.level + usual_growth + growth,
        growth,
        now.level_variance + 2 * carried + growth_variance + shift_variance,
        carried + growth_variance,
        growth_variance,
    )


def observe(before: State, value: Array, noise_variance: Array) -> tuple[State, Array]:
    """The state given value = level + N(0, noise_variance), and the value's density times √(2π).

        precision = 1 / (level_variance + noise_variance)
        level'    = level + level_variance precision (value - level)
        growth'   = growth + covariance precision (value - level)

    `value` is [log]. Infinite noise is a gap, and leaves the state as it was.
    """
    level_variance, miss = before.level_variance, value - before.level
    precision = 1 / (level_variance + noise_variance)
    level_gain, growth_gain = level_variance * precision, before.covariance * precision
    after = State(
        before.level + level_gain * miss,
        before.growth + growth_gain * miss,
        level_variance * (1 - level_gain),
        before.covariance * (1 - level_gain),
        before.growth_variance - growth_gain * before.covariance,
    )
    return after, np.sqrt(precision) * np.exp(-0.5 * miss**2 * precision)


def collapse(each: State, chances: Array) -> State:
    """The one normal distribution with the moments of a mixture along the first axis.

    mean     = Σ chance[k] mean[k]
    variance = Σ chance[k] (variance[k] + (mean[k] - mean)²)
    """
    level, growth = (chances * each.level).sum(axis=0), (chances * each.growth).sum(axis=0)
    level_gap, growth_gap = each.level - level, each.growth - growth
    return State(
        level,
        growth,
        (chances * (each.level_variance + level_gap**2)).sum(axis=0),
        (chances * (each.covariance + level_gap * growth_gap)).sum(axis=0),
        (chances * (each.growth_variance + growth_gap**2)).sum(axis=0),
    )
