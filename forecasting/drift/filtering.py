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

from forecasting.drift.decomposition import Decomposition
from forecasting.drift.hypotheses import (
    COURSE,
    HABIT,
    Courses,
    Jumps,
    noise_sizes,
    usual_growth,
)
from forecasting.drift.kalman import State, collapse, observe, predict
from forecasting.drift.lessons import SharedCourse
from forecasting.drift.priors import Priors
from forecasting.numerics.arrays import Array

BATCH = 16  # substations to filter at once; more would gain little, and take more memory
_LASTING = np.array([False, False, True, True])[:, None, None]


class _Kinds(NamedTuple):
    """For each kind of year: its share of the years, and what it adds for that year or for good."""

    share: Array
    passing_variance: Array
    lasting_mean: Array
    lasting_variance: Array


@dataclass(frozen=True, eq=False)
class Filtered:
    """`scores` is (substations, hypotheses): the log likelihood, with old years fading.

    `state` is of the last year if it was of each kind, and `chances` says how likely that is.
    Both are (kinds, substations, hypotheses).
    """

    scores: Array
    chances: Array
    state: State


def filter_years(
    fleet: Sequence[Decomposition], shared: SharedCourse | Sequence[SharedCourse], priors: Priors
) -> Filtered:
    """For each year, with k the kind of year:

        chance[k] ∝ share[k] density(yearly value | k)
        score'    = fading score + log Σ share[k] density(yearly value | k)

    `shared` is the course of them all, or one for each. None affects another's result.
    """
    courses = [shared] * len(fleet) if isinstance(shared, SharedCourse) else shared
    lengths = np.array([len(parts.seen) - np.argmax(parts.seen > 0) for parts in fleet])
    values, gap_variance, stepped, usual = _aligned(fleet, lengths, courses, priors)
    sizes = [noise_sizes(parts, priors) for parts in fleet]
    shift_variance, year_variance = np.square(sizes).swapaxes(0, 1)
    course, kinds = Courses(*(axis[COURSE] for axis in Courses.of(priors))), _kinds_of_year(priors)

    state = _first_state(values[0], year_variance + gap_variance[0], course, priors)
    scores = np.zeros(year_variance.shape)
    # A history of one year ends as it began, in an ordinary year.
    last_chances = np.zeros((len(_LASTING), *scores.shape))
    last_chances[0] = 1
    last = State(*(np.repeat(part[None], len(_LASTING), axis=0) for part in state))
    wander_variance = course.noise**2
    for year in range(1, len(values)):
        state = predict(state, usual[year], course.damping, shift_variance, wander_variance)
        noise = year_variance + gap_variance[year] + kinds.passing_variance
        each, density = observe(_jumped(state, kinds), values[year], noise)
        seen = np.isfinite(gap_variance[year])
        chances = kinds.share * np.where(_LASTING & stepped[year], priors.step_odds, 1)
        chances = chances * np.where(seen, density + 1e-300, ~_LASTING)
        total = chances.sum(axis=0)
        scores = np.where(seen, priors.fading * scores + np.log(total), scores)
        chances /= total
        if (ended := lengths == year + 1).any():
            for kept, latest in zip((last_chances, *last), (chances, *each), strict=True):
                kept[:, ended] = latest[:, ended]
        state = collapse(each, chances)
    return Filtered(scores, last_chances, last)


def _first_state(value: Array, noise_variance: Array, course: Courses, priors: Priors) -> State:
    """The first year may be an outlier too, but nothing before it can tell."""
    unsure = noise_variance + priors.outlier_share * priors.outlier_size**2
    zeros = np.zeros(unsure.shape)
    return State(value + zeros, course.mean + zeros, unsure, zeros, course.spread**2 + zeros)


def _jumped(state: State, kinds: _Kinds) -> State:
    """level' = level + N(lasting_mean, lasting_variance), for each kind of year."""
    return state._replace(
        level=state.level + kinds.lasting_mean,
        level_variance=state.level_variance + kinds.lasting_variance,
    )


def _aligned(
    fleet: Sequence[Decomposition], lengths: Array, courses: Sequence[SharedCourse], priors: Priors
) -> tuple[Array, Array, Array, Array]:
    """Values less the shared weather, their added variance, steps and usual growth.

    Each is (years, substations, ...), from every substation's first known year.
    """
    years = lengths.max()
    shape = years, len(fleet), 1
    values, gaps, stepped = np.zeros(shape), np.full(shape, np.inf), np.zeros(shape, dtype=bool)
    usual = np.zeros((years, len(fleet), 3))
    for at, (parts, shared) in enumerate(zip(fleet, courses, strict=True)):
        first = len(parts.seen) - lengths[at]
        ends = parts.ends[first:]
        rows = slice(len(ends))
        values[rows, at, 0] = parts.yearly[first:] - shared.weather_at(ends)
        gaps[rows, at, 0], stepped[rows, at, 0] = parts.gap_variance[first:], parts.stepped[first:]
        usual[rows, at] = usual_growth(shared.growth_at(ends), priors).T
    return np.nan_to_num(values), gaps, stepped, usual[..., COURSE]


@cache
def _kinds_of_year(priors: Priors) -> _Kinds:
    jump = Jumps(*(part[HABIT] for part in Jumps.of(priors)))
    ordinary = 1 - priors.outlier_share - jump.share - priors.rebuilt_share
    rows: list[tuple[Array | float, ...]] = [
        (ordinary, priors.outlier_share, jump.share, priors.rebuilt_share),
        (0, priors.outlier_size**2, 0, 0),
        (0, 0, jump.mean, 0),
        (0, 0, jump.spread**2, priors.rebuilt_size**2),
    ]
    return _Kinds(*(np.array(np.broadcast_arrays(HABIT, *row)[1:])[:, None] for row in rows))
