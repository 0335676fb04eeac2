"""Paths of the underlying level: the data give their spread, and the user may set their centre."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from forecasting.drift.hypotheses import OWN, SHAPE, Courses, usual_growth
from forecasting.drift.model import DriftModel
from forecasting.drift.shocks import PATHS, Shocks
from forecasting.drift.swing import passing_size
from forecasting.numerics.arrays import Array
from forecasting.numerics.growth_curves import SATURATING
from forecasting.numerics.normal import NORMAL_80
from forecasting.settings import GrowthRate

_THINNED = 23  # one path in so many is plenty for a spread
_REJOIN = 0.7  # a curve with a stated destination is rejoined, halving the gap in two years
_LEAST_ROOM = 0.1
_FLOOR = 1e-6  # of today's level; a falling line has no logarithm once it passes zero


@dataclass(frozen=True, eq=False)
class LevelPaths:
    """The typical annual peak [log], as (years, paths).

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
        return self._limited(level) + self.year_effect

    def _limited(self, level: Array) -> Array:
        return level if self.ceiling is None else under_ceiling(level, self.bend, self.ceiling)

    def known(self, model: DriftModel, shocks: Shocks) -> "LevelPaths":
        """Every path at the median level, with year effects of the size that the history shows."""
        centre = np.median(self._limited(self.free), axis=1, keepdims=True)
        usual = map(model.posterior.mean, (_year_sizes(model), model.posterior.shift))
        size = np.float32(passing_size(model.parts, *usual))
        effects = _year_effects(model, shocks, size, len(centre))
        return LevelPaths(centre, effects, np.zeros_like(centre), self.bend, None)


@dataclass(frozen=True, eq=False)
class _Strata:
    """The paths, shared among the hypotheses and kinds of year in proportion to their weights."""

    counts: Array

    @classmethod
    def of(cls, weight: Array) -> "_Strata":
        ends = np.round(np.cumsum(weight) * PATHS).astype(int)
        return cls(np.diff(ends, prepend=0).reshape(weight.shape))

    def per_path(self, values: Array) -> Array:
        counts = self.counts if values.ndim == 2 else self.counts.sum(axis=1)
        return np.repeat(values.astype(np.float32).ravel(), counts.ravel())

    def groups(self) -> Iterator[tuple[int, int, slice]]:
        """Each course and habit, with its paths."""
        sizes = self.counts.reshape(SHAPE[0] * SHAPE[1], -1).sum(axis=1)
        for at, (size, end) in enumerate(zip(sizes.tolist(), sizes.cumsum().tolist(), strict=True)):
            if size:
                yield *divmod(at, SHAPE[1]), slice(end - size, end)


def simulate_levels(model: DriftModel, shocks: Shocks, ahead: Array, excess: float) -> LevelPaths:
    """level[t] = centre[t] + course[t] + the error in today's level + later shocks[t]

    `ahead` is each forecast year's distance from the last twelve months of data [years].
    `excess` is the typical annual peak over the yearly value [log].
    """
    growth = model.settings.growth
    paths, today = _Strata.of(model.posterior.weight), model.level + excess
    if growth.rate is None:
        free = _own_course(model, shocks, paths, ahead)
    else:
        free = np.outer(ahead.astype(np.float32), stated_rates(growth.rate, shocks.start[1]))
    free += _level_error(model, shocks, paths)
    error = free[:, ::_THINNED].std(axis=1, keepdims=True)
    _add_later_shocks(free, model, shocks, paths, float(ahead[0]))

    centre = _stated_centre(model, today, excess, ahead)
    if growth.rate is not None or growth.trend != "auto":
        free -= np.median(free, axis=1, keepdims=True)
    levels_off = growth.trend in SATURATING and growth.rate is None
    if levels_off and growth.ceiling:
        free *= np.where(free < 0, _room_left(centre, today, growth.ceiling), 1)
    free += centre[:, None].astype(np.float32)

    bend, ceiling = centre[:, None] if levels_off else np.array([[today]]), None
    if growth.ceiling is not None:
        ceiling = math.log(growth.ceiling) + model.priors.ceiling_spread * shocks.ceiling
        ceiling = np.maximum(ceiling, today)
    effects = _year_effects(model, shocks, paths.per_path(_year_sizes(model)), len(ahead))
    return LevelPaths(free, effects, error, bend, ceiling)


def reach(damping: float | Array, ahead: float | Array) -> Array:
    """How many years' worth of today's growth a fading rate delivers: d + d² + ... + d^ahead."""
    return np.asarray(damping * (1 - damping**ahead) / (1 - damping))


def under_ceiling(level: Array, bend: Array, ceiling: Array) -> Array:
    """The level, bent smoothly from `bend` upward so that it never passes `ceiling`. All [log].

    level' = bend + room tanh((level - bend) / room),   room = ceiling - bend
    """
    bend = np.minimum(bend, ceiling - 1e-4).astype(np.float32)
    room = ceiling - bend
    return np.minimum(level, bend) + room * np.tanh(np.maximum(level - bend, 0) / room)


def _level_error(model: DriftModel, shocks: Shocks, paths: _Strata) -> Array:
    """Each path's level today less the mean over all hypotheses [log]."""
    state = model.posterior.state
    spread = paths.per_path(np.sqrt(state.level_variance))
    return paths.per_path(state.level - model.level) + spread * shocks.start[0]


def _stated_centre(model: DriftModel, today: float, excess: float, ahead: Array) -> Array:
    """Today's level [log], carried on by whatever rate, curve or scenario the user has stated."""
    growth = model.settings.growth
    centre = today + ahead * np.log1p(growth.extra / 100)
    if growth.rate is not None:
        centre += ahead * np.log1p(growth.rate.central / 100)
    elif growth.trend != "auto":
        centre += _along_curve(model, today, excess, ahead) - today
    return centre


def _own_course(model: DriftModel, shocks: Shocks, paths: _Strata, ahead: Array) -> Array:
    """Where each path's present growth rate leads, and the fleet's growth that it returns to.

        course[t] = (rate - boom) reach(damping, t) + boom reach(filling damping, t)
                    + Σ usual growth up to t + its error

    `boom` is the part of the rate [log/year] that is too fast to last.
    """
    state, priors, shared = model.posterior.state, model.priors, model.lessons.shared
    with_level = state.covariance / np.sqrt(state.level_variance)
    apart = np.sqrt(np.maximum(state.growth_variance - with_level**2, 0))
    rate = paths.per_path(state.growth) + paths.per_path(with_level) * shocks.start[0]
    rate += paths.per_path(apart) * shocks.start[1]
    boom = np.maximum(rate + priors.own_growth - priors.fastest_lasting, 0)
    draws = np.array([rate - boom, boom, shocks.start[2], np.ones_like(rate)])

    usual = usual_growth(shared.growth_at(model.parts.end + 12 * ahead), priors)
    usual = np.cumsum(usual * np.diff(ahead, prepend=0), axis=1)
    dampings, filling = Courses.of(priors).damping, reach(priors.filling_damping, ahead)
    levels = np.empty((len(ahead), PATHS), dtype=np.float32)
    fleet_error = shared.error_at(ahead)
    effects = [
        np.array([reach(damping, ahead), filling, fleet_error * (at != OWN), usual[at]], "f4").T
        for at, damping in enumerate(dampings)
    ]
    for course, _, group in paths.groups():
        np.matmul(effects[course], draws[:, group], out=levels[:, group])
    return levels


def _add_later_shocks(
    levels: Array, model: DriftModel, shocks: Shocks, paths: _Strata, first: float
) -> None:
    """Shifts and jumps, and changes in the growth rate unless the user has stated it.

    The first step is `first` of a year long. Rebuilding is not simulated: that is the plan itself.
    """
    years, shift = slice(len(levels)), paths.per_path(model.posterior.shift)
    levels += shift * shocks.level_walk[years]
    too_late = (1 - math.sqrt(first)) * shift * shocks.level_walk[0]
    for course, habit, group in paths.groups():
        jumps = shocks.jump_walks[habit][years, group]
        levels[:, group] += jumps
        if first < 1:
            too_late[group] += jumps[0] * (shocks.first_jump[group] >= first)
        if model.settings.growth.rate is None:
            levels[:, group] += shocks.growth_walks[course][years, group]
    if first < 1:
        levels -= too_late


def _year_sizes(model: DriftModel) -> Array:
    """The substation's own, with the weather that was taken out of its history put back."""
    return np.hypot(model.posterior.year_effect, model.lessons.shared.weather_spread)


def _year_effects(model: DriftModel, shocks: Shocks, size: Array | np.float32, years: int) -> Array:
    draws = shocks.year if model.parts.has_months else shocks.gev_year
    effects = size * draws[:years]
    effects += shocks.outliers[:years]
    return effects


def _room_left(centre: Array, today: float, ceiling: float) -> Array:
    """How much of a path's lag remains: an area that is filling up draws the laggards along.

    The ceiling holds back the paths above the curve, so without this their middle would sink.
    """
    room, now = (np.maximum(1 - np.exp(level) / ceiling, _LEAST_ROOM) for level in (centre, today))
    return np.sqrt(np.minimum(room / now, 1)).astype(np.float32)[:, None]


def stated_rates(rate: GrowthRate, normal: Array) -> Array:
    """A rate [log/year] for each standard normal draw, from a range in % a year.

    Each side is scaled apart, so that the stated ends are the 10% and 90% points.
    """
    low, central, high = np.log1p(np.array([rate.low, rate.central, rate.high]) / 100)
    spread = np.where(normal < 0, central - low, high - central) / NORMAL_80
    return (central + normal * spread).astype(np.float32)


def _along_curve(model: DriftModel, today: float, excess: float, ahead: Array) -> Array:
    """The user's curve through the past typical peaks, carried on from today's level."""
    history, first_month, parts = model.history, model.settings.first_month, model.parts
    curve = model.settings.growth.curve(history, first_month)
    used = parts.seen >= min(0.5, np.sort(parts.seen)[-2])
    first_year = history.start - (history.start - first_month + 1) % 12
    t = (parts.ends - first_year) / 12
    beta, size = curve.least_squares(t[used], np.exp(parts.yearly[used] + excess))
    loads = curve.at(t[-1] + np.append(0, ahead), beta, size)
    path = np.log(np.maximum(loads, _FLOOR * np.exp(today)))
    return path[1:] + (today - path[0]) * (_REJOIN**ahead if curve.size else 1)
