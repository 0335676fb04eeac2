"""Exact quantiles of the highest of several independent GEV months, and their derivatives.

Arrays broadcast, with the last axis running over kinds of month; `repeats` says how many months
of each kind there are. With `one_month` the quantile is of one month picked from them at random.
"""

from typing import NamedTuple

import numpy as np

from forecasting.extremes import gev
from forecasting.numerics.arrays import Array

_MAX_STEPS = 80


class Months(NamedTuple):
    location: Array
    scale: Array
    shape: Array
    repeats: Array
    one_month: bool = False


def _tail(x: Array, months: Months) -> tuple[Array, Array, Array]:
    """The sum that fixes the quantile, and each kind's rate of fall in y and in x."""
    y = gev.to_gumbel(x[..., None], months.location, months.scale, months.shape)
    rate = np.exp(-y.clip(-50, 700))
    term, fall = (-np.expm1(-rate), rate * np.exp(-rate)) if months.one_month else (rate, rate)
    fall = np.where(np.isfinite(y), months.repeats * fall, 0)
    stretch = months.scale + months.shape * (x[..., None] - months.location)
    return (months.repeats * term).sum(axis=-1), fall, fall / np.where(stretch > 0, stretch, 1)


def quantile(exceedance: Array, months: Months) -> Array:
    """Newton's method on the log of the tail, kept inside a bracket."""
    total = months.repeats.sum(axis=-1)
    goal = exceedance * total if months.one_month else -np.log1p(-exceedance)
    each = exceedance + 0 * total if months.one_month else -np.expm1(-goal / total)
    # Every month at its own level for an even share of the goal: the root lies among those.
    ends = gev.level(each[..., None], months.location, months.scale, months.shape)
    low = np.where(months.repeats > 0, ends, np.inf).min(axis=-1)
    high = np.where(months.repeats > 0, ends, -np.inf).max(axis=-1)
    x, tolerance = (low + high) / 2, 1e-11 * months.scale.max(axis=-1)
    for _ in range(_MAX_STEPS):
        tail, _, fall = _tail(x, months)
        low, high = np.where(tail > goal, x, low), np.where(tail > goal, high, x)
        with np.errstate(all="ignore"):
            newton = x + np.log(tail / goal) * tail / fall.sum(axis=-1)
        previous, x = x, np.where((newton >= low) & (newton <= high), newton, (low + high) / 2)
        if (np.abs(x - previous) <= tolerance).all():
            break
    return x


def quantile_slopes(x: Array, months: Months) -> tuple[Array, Array, Array]:
    """Derivatives of the quantile `x` in each kind's location, log scale and shape."""
    _, fall_y, fall_x = _tail(x, months)
    gap = x[..., None] - months.location
    z, shape = np.broadcast_arrays(np.where(fall_y > 0, gap / months.scale, 0), months.shape)
    with np.errstate(all="ignore"):
        y_shape = gev.reduced_derivatives(z, shape).dshape
        total = fall_x.sum(axis=-1, keepdims=True)
        return fall_x / total, fall_x * gap / total, -fall_y * y_shape / total
