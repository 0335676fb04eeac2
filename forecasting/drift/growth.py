"""Paths of the underlying level: the data give their spread, and the user may set their centre."""

import math
from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Array
from forecasting.curves import SATURATING
from forecasting.drift.model import DriftModel
from forecasting.drift.shocks import PATHS, Shocks
from forecasting.normal import NORMAL_80
from forecasting.settings import GrowthRate

_THINNED = 5  # a fifth of the paths is plenty for a middle or a spread
_REJOIN = 0.7  # a curve with a stated destination is rejoined, halving the gap in two years
_FLOOR = 1e-6  # of today's level; a falling line has no logarithm once it passes zero


@dataclass(frozen=True, eq=False)
class LevelPaths:
    """Logs of the typical annual peak. Rows are years ahead, from 0 for the last year of data.

    `free` ignores the ceiling. `error` is the part of its spread that is due to estimation.
    Above `bend` the ceiling starts to hold the paths back.
    """

    free: Array
    year_effect: Array
    error: Array
    bend: Array
    ceiling: Array | None

    def yearly(self, shift: float = 0) -> Array:
        """Each year's value, with the level moved by `shift` standard errors."""
        level = self.free + (shift * self.error).astype(np.float32) if shift else self.free
        if self.ceiling is not None:
            bend = np.minimum(self.bend, self.ceiling - 1e-4).astype(np.float32)
            room = self.ceiling - bend
            level = np.minimum(level, bend) + room * np.tanh(np.maximum(level - bend, 0) / room)
        return level + self.year_effect


def simulate_levels(model: DriftModel, shocks: Shocks, excess: float) -> LevelPaths:
    """Paths are shared among the filter's grid points in proportion to their weights."""
    state, growth = model.state, model.settings.growth
    ahead = np.arange(model.settings.years + 1)[:, None]
    counts = np.diff(np.round(np.cumsum(state.weight) * PATHS).astype(int), prepend=0)
    today = state.weight @ state.level
    level_error = _of_path(state.level - today, counts)
    level_error += _of_path(np.sqrt(state.covariance[0]), counts) * shocks.start[0]
    free = np.empty((len(ahead), PATHS), dtype=np.float32)
    if growth.rate is None:
        _fill_own_course(free, model, shocks, counts)
    else:
        np.multiply(ahead.astype(np.float32), _stated_rates(growth.rate, shocks.start[1]), out=free)
    free += level_error
    error = free[:, ::_THINNED].std(axis=1, keepdims=True)
    _add_later_shocks(free, model, shocks, counts)

    centre = np.full(ahead.shape, today + excess)
    if growth.rate is not None:
        centre += ahead * np.log1p(growth.rate.central / 100)
    elif growth.trend != "auto":
        centre = _along_curve(model, today + excess, excess, ahead[:, 0])[:, None]
    if growth.rate is not None or growth.trend != "auto":
        free -= np.median(free[:, ::_THINNED], axis=1, keepdims=True)
    centre = centre + ahead * np.log1p(growth.extra / 100)
    free += centre.astype(np.float32)

    year_effect = _of_path(state.noise[2], counts) * shocks.year[: len(ahead)]
    share = _of_path(state.last_share, counts)  # the months seen show part of this year's effect
    departure = float(np.nan_to_num(model.parts.yearly[-1] - today)) - level_error
    year_effect[0] = share * departure + np.sqrt(1 - share) * year_effect[0]

    levels_off = growth.trend in SATURATING and growth.rate is None
    ceiling = None
    if growth.ceiling is not None:
        ceiling = math.log(growth.ceiling) + model.priors.ceiling_spread * shocks.ceiling
        ceiling = np.maximum(ceiling, float(today + excess))
    return LevelPaths(free, year_effect, error, centre if levels_off else centre[:1], ceiling)


def _of_path(values: Array, counts: Array) -> Array:
    return np.repeat(values.astype(np.float32), counts)


def _by_speed(model: DriftModel, counts: Array) -> list[slice]:
    """The paths that follow each of the priors' dampings."""
    ends = np.cumsum(np.bincount(model.state.speed, counts)).astype(int)
    return [slice(start, end) for start, end in zip([0, *ends[:-1]], ends, strict=True)]


def _fill_own_course(levels: Array, model: DriftModel, shocks: Shocks, counts: Array) -> None:
    """Where each path's present growth rate leads. In place, as a fleet spends its time here."""
    state, priors, usual = model.state, model.priors, model.priors.long_run_growth
    ahead = np.arange(len(levels), dtype=np.float32)[:, None]
    p11, p12, p22 = state.covariance
    rate = _of_path(state.growth - usual, counts)
    rate += _of_path(p12 / np.sqrt(p11), counts) * shocks.start[0]
    rate += _of_path(np.sqrt(np.maximum(p22 - p12**2 / p11, 0)), counts) * shocks.start[1]
    boom = np.maximum(rate + usual - priors.fastest_lasting, 0)
    rates = np.array([rate - boom, boom, np.full_like(rate, usual)])
    for paths, damping in zip(_by_speed(model, counts), priors.dampings, strict=True):
        fading = np.array([damping, priors.filling_damping, 1], dtype=np.float32)
        levels[:, paths] = (np.cumsum(fading**ahead, axis=0) - 1) @ rates[:, paths]


def _add_later_shocks(levels: Array, model: DriftModel, shocks: Shocks, counts: Array) -> None:
    """Shifts and jumps, and changes in the growth rate unless the user has stated it."""
    level_noise, growth_noise = (_of_path(noise, counts) for noise in model.state.noise[:2])
    walks = list(zip(_by_speed(model, counts), shocks.growth_walks, strict=True))
    for ahead, row in enumerate(levels):
        row += level_noise * shocks.level_walk[ahead]
        row += shocks.jump_walk[ahead]
        for paths, walk in walks if model.settings.growth.rate is None else ():
            row[paths] += growth_noise[paths] * walk[ahead, paths]


def _stated_rates(rate: GrowthRate, normal: Array) -> Array:
    """Each side is scaled apart, so that the stated ends are the 10% and 90% points."""
    low, central, high = np.log1p(np.array([rate.low, rate.central, rate.high]) / 100)
    spread = np.where(normal < 0, central - low, high - central) / NORMAL_80
    return (central + normal * spread).astype(np.float32)


def _along_curve(model: DriftModel, today: float, excess: float, ahead: Array) -> Array:
    """The user's curve through the past typical peaks, carried on from today's level."""
    curve = model.settings.growth.curve(model.history, model.settings.first_month)
    parts = model.parts
    used = parts.seen >= min(0.5, np.sort(parts.seen)[-2])
    t = np.arange(1.0, len(used) + 1)
    beta, size = curve.least_squares(t[used], np.exp(parts.yearly[used] + excess))
    path = np.log(np.maximum(curve.at(t[-1] + ahead, beta, size), _FLOOR * np.exp(today)))
    return path + (today - path[0]) * (_REJOIN**ahead if curve.size else 1)
