"""The kinds of substation that the model weighs against each other, as a grid with four axes."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from forecasting.drift.decomposition import Decomposition
from forecasting.drift.priors import Priors
from forecasting.numerics.arrays import Array

FOLLOWING, OWN, FILLING = range(3)
CALM, RESTLESS, CONNECTING = range(3)
_NOISE_STEPS = np.arange(-2.0, 4.0)  # prior standard deviations; the top ones are for erratic sites
_RATIO_STEPS = np.arange(-1.0, 2.0)
SHAPE = (3, 3, len(_NOISE_STEPS), len(_RATIO_STEPS))
COURSE, HABIT, _NOISE, _RATIO = np.indices(SHAPE).reshape(4, -1)


class Shares(NamedTuple):
    """The chance of each place along each axis."""

    course: tuple[float, ...]
    habit: tuple[float, ...]
    noise: tuple[float, ...]
    ratio: tuple[float, ...]

    @classmethod
    def built_in(cls, priors: Priors) -> "Shares":
        def bell(steps: Array) -> tuple[float, ...]:
            heights = np.exp(-0.5 * steps**2)
            return tuple(heights / heights.sum())

        course = priors.own_share, priors.filling_share
        habit = priors.restless_share, priors.connecting_share
        return cls(
            (1 - sum(course), *course),
            (1 - sum(habit), *habit),
            bell(_NOISE_STEPS),
            bell(_RATIO_STEPS),
        )

    def posterior(self, scores: Array) -> Array:
        """Each hypothesis's weight, given its log likelihood, along the last axis."""
        prior = reduce(np.multiply.outer, map(np.array, self)).ravel()
        weights = prior * np.exp(scores - scores.max(axis=-1, keepdims=True))
        return weights / weights.sum(axis=-1, keepdims=True)


class Courses(NamedTuple):
    """Growth less its usual rate, on each course: its first value, and how that moves each year."""

    mean: Array
    spread: Array
    damping: Array
    noise: Array

    @classmethod
    def of(cls, priors: Priors) -> "Courses":
        steady = priors.following_spread * np.sqrt(1 - priors.following_damping**2)
        return cls(
            np.array([0, 0, priors.filling_growth]),
            np.array([priors.following_spread, priors.own_spread, priors.filling_growth]),
            np.array([priors.following_damping, priors.own_damping, priors.filling_damping]),
            np.array([steady, priors.own_noise, steady]),
        )


def usual_growth(fleet_growth: Array, priors: Priors) -> Array:
    """What growth returns to on each course, as (3, years)."""
    return np.array([fleet_growth, np.full(len(fleet_growth), priors.own_growth), fleet_growth])


class Jumps(NamedTuple):
    """For each habit, the share of years with a jump, and its size."""

    share: Array
    mean: Array
    spread: Array

    @classmethod
    def of(cls, priors: Priors) -> "Jumps":
        return cls(
            np.array([priors.calm_jumps, priors.restless_jumps, priors.connecting_jumps]),
            np.array([0, 0, priors.block_load]),
            np.array([priors.jump_size, priors.jump_size, priors.block_load]),
        )


def noise_sizes(parts: Decomposition, priors: Priors) -> tuple[Array, Array]:
    """The standard deviations of the lasting shift and of the year effect, for each hypothesis."""
    usual_size, usual_ratio = priors.annual_noise, priors.annual_ratio
    if parts.weather_free:
        usual_size, usual_ratio = priors.corrected_noise * parts.spread, priors.corrected_ratio
    elif parts.has_months:
        usual_size, usual_ratio = priors.noise_per_spread * parts.spread, priors.lasting_ratio
    size = usual_size * np.exp(priors.noise_width * _NOISE_STEPS[_NOISE])
    ratio = usual_ratio * np.exp(priors.ratio_width * _RATIO_STEPS[_RATIO])
    year_noise = size / np.sqrt(1 + ratio**2)
    return ratio * year_noise, year_noise
