"""Today's level and growth rate, by a Kalman filter that knows four kinds of year.

A year is ordinary, a passing outlier, a lasting jump, or the substation's rebuilding. Each is
tried, and the results are merged by their likelihood before the next year (Harrison and Stevens
1976). The filter runs for every hypothesis, and for many substations, at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from forecasting.arrays import Array
from forecasting.drift.decomposition import Decomposition
from forecasting.drift.hypotheses import (
    COURSE,
    HABIT,
    Courses,
    Jumps,
    noise_sizes,
    usual_growth,
)
from forecasting.drift.lessons import SharedCourse
from forecasting.drift.priors import Priors

_LASTING = np.array([False, False, True, True])[:, None, None]


class Belief(NamedTuple):
    """A normal distribution of the level and of growth less its usual rate."""

    level: Array
    growth: Array
    level_variance: Array
    covariance: Array
    growth_variance: Array


@dataclass(frozen=True, eq=False)
class Filtered:
    """`scores` is (substations, hypotheses): the log likelihood, with old years fading.

    `belief` is of the last year if it was of each kind, and `chances` says how likely that is.
    Both are (kinds, substations, hypotheses), and hold for the longest histories only.
    """

    scores: Array
    chances: Array
    belief: Belief


def filter_years(fleet: Sequence[Decomposition], shared: SharedCourse, priors: Priors) -> Filtered:
    values, gaps, stepped, usual = _aligned(fleet, shared, priors)
    shift, year_effect = np.square([noise_sizes(parts, priors) for parts in fleet]).swapaxes(0, 1)
    first, spread, damping, wander = (axis[COURSE] for axis in Courses.of(priors))
    shares, passing, rise, lasting = _kinds_of_year(priors)

    scores = np.zeros(shift.shape)
    # The first year may be an outlier too, but nothing before it can tell.
    unsure = year_effect + gaps[0] + priors.outlier_share * priors.outlier_size**2
    belief = Belief(values[0] + scores, first + scores, unsure, scores, spread**2 + scores)
    chances, each = np.ones((1, *scores.shape)), Belief(*(part[None] for part in belief))
    for year in range(1, len(values)):
        belief = _predict(belief, usual[year], damping, shift, wander**2)
        jumped = belief._replace(
            level=belief.level + rise, level_variance=belief.level_variance + lasting
        )
        each, density = _observe(jumped, values[year], year_effect + gaps[year] + passing)
        seen = np.isfinite(gaps[year])
        chances = shares * np.where(_LASTING & stepped[year], priors.step_odds, 1)
        chances = chances * np.where(seen, density + 1e-300, ~_LASTING)
        total = chances.sum(axis=0)
        scores = np.where(seen, priors.fading * scores + np.log(total), scores)
        chances /= total
        belief = _merged(each, chances)
    return Filtered(scores, chances, each)


def _aligned(
    fleet: Sequence[Decomposition], shared: SharedCourse, priors: Priors
) -> tuple[Array, Array, Array, Array]:
    """Values less the shared weather, their added variance, steps and usual growth.

    Each is (years, substations, ...), from every substation's first known year.
    """
    firsts = [int(np.argmax(parts.seen > 0)) for parts in fleet]
    years = max(len(parts.seen) - first for parts, first in zip(fleet, firsts, strict=True))
    shape = years, len(fleet), 1
    values, gaps, stepped = np.zeros(shape), np.full(shape, np.inf), np.zeros(shape, dtype=bool)
    usual = np.zeros((years, len(fleet), 3))
    for at, (parts, first) in enumerate(zip(fleet, firsts, strict=True)):
        ends = parts.ends[first:]
        rows = slice(len(ends))
        values[rows, at, 0] = np.nan_to_num(parts.yearly[first:] - shared.weather_at(ends))
        gaps[rows, at, 0], stepped[rows, at, 0] = parts.gap_variance[first:], parts.stepped[first:]
        usual[rows, at] = usual_growth(shared.growth_at(ends), priors).T
    return values, gaps, stepped, usual[..., COURSE]


@cache
def _kinds_of_year(priors: Priors) -> tuple[Array, ...]:
    """Each kind's share of the years, its passing variance, and its lasting mean and variance."""
    jump = Jumps(*(part[HABIT] for part in Jumps.of(priors)))
    ordinary = 1 - priors.outlier_share - jump.share - priors.rebuilt_share
    rows: list[tuple[Array | float, ...]] = [
        (ordinary, priors.outlier_share, jump.share, priors.rebuilt_share),
        (0, priors.outlier_size**2, 0, 0),
        (0, 0, jump.mean, 0),
        (0, 0, jump.spread**2, priors.rebuilt_size**2),
    ]
    return tuple(np.array(np.broadcast_arrays(HABIT, *row)[1:])[:, None] for row in rows)


def _predict(now: Belief, usual: Array, damping: Array, shift: Array, wander: Array) -> Belief:
    """growth' = damping growth + N(0, wander); level' = level + usual + growth' + N(0, shift)."""
    growth, carried = damping * now.growth, damping * now.covariance
    growth_variance = damping**2 * now.growth_variance + wander
    return Belief(
        now.level + usual + growth,
        growth,
        now.level_variance + 2 * carried + growth_variance + shift,
        carried + growth_variance,
        growth_variance,
    )


def _observe(before: Belief, value: Array, noise: Array) -> tuple[Belief, Array]:
    """The Kalman update for each kind of year, and the value's density. Infinite noise is a gap."""
    level_variance, miss = before.level_variance, value - before.level
    precision = 1 / (level_variance + noise)
    level_gain, growth_gain = level_variance * precision, before.covariance * precision
    after = Belief(
        before.level + level_gain * miss,
        before.growth + growth_gain * miss,
        level_variance * (1 - level_gain),
        before.covariance * (1 - level_gain),
        before.growth_variance - growth_gain * before.covariance,
    )
    return after, np.sqrt(precision) * np.exp(-0.5 * miss**2 * precision)


def _merged(each: Belief, chances: Array) -> Belief:
    """The one normal distribution with the mixture's means and covariances."""
    level, growth = (chances * each.level).sum(axis=0), (chances * each.growth).sum(axis=0)
    level_gap, growth_gap = each.level - level, each.growth - growth
    return Belief(
        level,
        growth,
        (chances * (each.level_variance + level_gap**2)).sum(axis=0),
        (chances * (each.covariance + level_gap * growth_gap)).sum(axis=0),
        (chances * (each.growth_variance + growth_gap**2)).sum(axis=0),
    )
