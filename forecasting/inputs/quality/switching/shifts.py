"""The size and standard error of a step or block at every substation and month.

Each load is a wandering level plus noise. One pass of the Kalman smoother then gives the
generalised least squares estimate of a shift at any date (the method of de Jong and Penzer).
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from forecasting.inputs.quality.switching.shared_weather import Normalised
from forecasting.numerics.arrays import Array, known_median

_WANDERS = (0.01, 0.03, 0.1, 0.3, 1.0)  # variance of a month's drift, over that of the noise
_USUAL_WANDER = 0.05
_JUMP = 3.5  # standard errors
_LEAST_EACH_SIDE = 6  # months
_NEAR = 3  # months in which there must be a peak, on each side, for a shift to have a date
_LEAST_SCALE = 0.5


@dataclass(frozen=True, eq=False)
class Shifts:
    """Arrays are (substations, months + 1). The last column is the end of a shift that lasts."""

    score: Array
    information: Array
    fading: Array  # the cumulative log of what one month's score keeps of the next
    datable: Array
    level: Array

    @property
    def never(self) -> int:
        return self.score.shape[1] - 1

    def at(self, sites: Array | slice, first: Array | slice, back: Array | slice) -> Array:
        """Sizes and standard errors of shifts from `first` until `back`; 0 and inf if unknown."""
        start, end = (sites, first), (sites, back)
        shared = self.information[end] * np.exp(self.fading[end] - self.fading[start])
        information = self.information[start] + self.information[end] - 2 * shared
        known = self.datable[start] & self.datable[end] & (information > 0)
        variance = 1 / np.where(known, information, 1)
        size = known * (self.score[start] - self.score[end]) * variance
        return np.array([size, np.where(known, np.sqrt(variance), np.inf)])


def shifts_of(fleet: Normalised) -> Shifts:
    known = np.isfinite(fleet.loads)
    logs = np.log(fleet.loads)
    growth = np.nan_to_num(known_median(logs[:, 12:] - logs[:, :-12]))[:, None] / 12
    loads = fleet.loads - np.cumsum(growth * fleet.level, axis=1)
    noise, usual = (fleet.noise * fleet.level) ** 2, (fleet.usual_noise * fleet.level) ** 2
    wander, scale = _steadiness(loads, noise, usual)
    score, information, kept = _smoothed(loads, scale * noise, scale * wander * usual)
    datable = _datable(known)
    last = ((0, 0), (0, 1))
    return Shifts(
        np.pad(score, last),
        np.pad(information, last),
        np.pad(np.cumsum(np.log(kept), axis=1), ((0, 0), (1, 0))),
        np.pad(datable, last, constant_values=True),
        np.pad(fleet.level, last, mode="edge"),
    )


def _steadiness(loads: Array, noise: Array, usual: Array) -> tuple[Array, Array]:
    """Each substation's likeliest wander, and a factor for both variances, between its jumps."""
    score, information, _ = _smoothed(loads, noise, _USUAL_WANDER * usual)
    squares = score**2 / information.clip(1e-300)
    jumps = (squares > _JUMP**2) & (squares == around(squares, 6).max(axis=2))
    freed = 100 * usual * np.roll(jumps, -1, axis=1)
    used = np.isfinite(loads)
    used[np.arange(len(used)), used.argmax(axis=1)] = False
    count, misfits, scales = used.sum(axis=1), [], []
    for wander in _WANDERS:
        score, information, _ = _filtered(loads, noise, wander * usual + freed)
        information = np.where(used, information, 1)
        scale = np.maximum((used * score**2 / information).sum(axis=1) / count, _LEAST_SCALE)
        unusual = np.log(wander / _USUAL_WANDER) ** 2
        misfits.append(count * np.log(scale) - np.log(information).sum(axis=1) + unusual)
        scales.append(scale)
    best = np.argmin(misfits, axis=0)
    return np.array(_WANDERS)[best, None], np.choose(best, scales)[:, None]


def around(values: Array, reach: int) -> Array:
    """The values within `reach` months of each, along a third axis."""
    padded = np.pad(values, ((0, 0), (reach, reach)), constant_values=-np.inf)
    return sliding_window_view(padded, 2 * reach + 1, axis=1)


def _filtered(loads: Array, noise: Array, wander: Array) -> tuple[Array, Array, Array]:
    """Each month's surprise over its variance, one over that variance, and one less the gain."""
    level, doubt = known_median(loads), 1e4 * noise.max(axis=1)
    loads, noise, wander = (np.ascontiguousarray(values.T) for values in (loads, noise, wander))
    known = np.isfinite(loads)
    score, information, kept = np.empty((3, *loads.shape))
    for month, load in enumerate(loads):
        information[month] = known[month] / (doubt + noise[month])
        score[month] = np.where(known[month], load - level, 0) * information[month]
        kept[month] = np.where(known[month], noise[month] * information[month], 1)
        level = level + doubt * score[month]
        doubt = doubt * kept[month] + wander[month]
    return score.T, information.T, kept.T


def _smoothed(loads: Array, noise: Array, wander: Array) -> tuple[Array, Array, Array]:
    score, information, kept = (values.T for values in _filtered(loads, noise, wander))
    for month in range(len(score) - 2, -1, -1):
        score[month] += kept[month] * score[month + 1]
        information[month] += kept[month] ** 2 * information[month + 1]
    return score.T, information.T, kept.T


def _datable(known: Array) -> Array:
    counts = np.pad(known.cumsum(axis=1), ((0, 0), (1, 0)))
    months, before = np.arange(known.shape[1]), counts[:, :-1]
    lately = before - counts[:, np.maximum(months - _NEAR, 0)]
    soon = counts[:, np.minimum(months + _NEAR, len(months))] - before
    room = np.minimum(before, counts[:, -1:] - before)
    return (room >= _LEAST_EACH_SIDE) & (lately > 0) & (soon > 0)
