"""Standard random draws, made once for a seed and shared by every substation.

That is what makes a fit take milliseconds, and its result independent of the order of work.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import count
from statistics import NormalDist

import numpy as np

from forecasting.drift.hypotheses import Courses, Jumps
from forecasting.drift.priors import Priors
from forecasting.extremes.gev import from_gumbel
from forecasting.numerics.arrays import Array
from forecasting.settings import MOST_YEARS

PATHS = 12_288
MONTH_PATHS = 4_096  # a year's months are drawn apart from its level, so fewer can serve them all
_MAJOR = 4  # components of a walk, which hold 95% of its variance


@dataclass(frozen=True, eq=False)
class Shocks:
    """The walks, `outliers` and the year effects are (years ahead, paths).

    `jump_walks` has one for each habit, and `growth_walks` one for each
    course. `first_jump` says when, from 0 to 1, a jump of the first year comes. `gev_year` is the
    year effect for a peak that has no months. The rest have a row for each use.
    """

    level_walk: Array
    jump_walks: list[Array]
    first_jump: Array
    growth_walks: list[Array]
    year: Array
    gev_year: Array
    outliers: Array
    start: Array
    tail: Array
    months: Array
    ceiling: Array
    weather: Array


@lru_cache(maxsize=2)
def shocks_for(seed: int, priors: Priors) -> Shocks:
    # Once it has freed a block this large, glibc reuses memory for smaller ones, instead of
    # mapping fresh pages for every array of paths. That takes a third off each fit.
    np.empty(30_000_000, dtype=np.uint8)
    random, years = np.random.default_rng(seed), MOST_YEARS + 1
    even = _even_columns(random)

    def normal(rows: int) -> Array:
        return np.array([_ranked_like(next(even), _normal_scores()) for _ in range(rows)])

    def walk(memory: float | None = None) -> Array:
        """A random walk, or the sum of a fading one, built up from its largest components."""
        steps = _walk(np.eye(years) if memory is None else _walk(np.eye(years), memory))
        components, sizes, _ = np.linalg.svd(steps)
        minor = random.standard_normal((years - _MAJOR, PATHS))
        return (components * sizes @ np.vstack([normal(_MAJOR), minor])).astype(np.float32)

    def rare(share: float, mean: float, spread: float) -> Array:
        """A path's place among those that it happens to gives its size, so both are even."""
        places = np.array([next(even) for _ in range(years)]) / max(share, 1e-12)
        sizes = _normal_scores()[(PATHS * places).clip(max=PATHS - 1).astype(int)]
        return np.where(places < 1, mean + spread * sizes, 0).astype(np.float32)

    start, level_walk, courses = normal(3), walk(), Courses.of(priors)
    growth_walks = [
        np.float32(noise) * walk(float(damping))
        for noise, damping in zip(courses.noise, courses.damping, strict=True)
    ]
    year, skewed = normal(years), from_gumbel(_gumbel_scores(PATHS), 0, 1, priors.shape)
    skewed = ((skewed - skewed.mean()) / skewed.std()).astype(np.float32)
    tail = _normal_scores()[1 :: PATHS // MONTH_PATHS]
    return Shocks(
        level_walk=level_walk,
        jump_walks=[_walk(rare(*jumps)) for jumps in zip(*Jumps.of(priors), strict=True)],
        first_jump=random.random(PATHS, dtype=np.float32),
        growth_walks=growth_walks,
        year=year,
        gev_year=np.array([_ranked_like(row, skewed) for row in year]),
        outliers=rare(priors.outlier_share, 0, priors.outlier_size),
        start=start,
        tail=random.permuted(np.tile(tail, (2, 1)), axis=1),
        months=random.permuted(np.tile(_gumbel_scores(MONTH_PATHS), (12, 1)), axis=1),
        ceiling=normal(1)[0],
        weather=np.array([next(even)[:MONTH_PATHS] for _ in range(2)]),
    )


def _even_columns(random: np.random.Generator) -> Iterator[Array]:
    """Randomly shifted multiples of the primes' square roots, modulo 1 (a Richtmyer sequence).

    Any few of them cover their square or cube more evenly than chance, so fewer paths will do.
    """
    for number in count(2):
        if all(number % factor for factor in range(2, math.isqrt(number) + 1)):
            yield (np.arange(PATHS) * math.sqrt(number) + random.random()) % 1


@cache
def _normal_scores() -> Array:
    quantile = NormalDist().inv_cdf
    return np.array([quantile((rank + 0.5) / PATHS) for rank in range(PATHS)], dtype=np.float32)


def _gumbel_scores(paths: int) -> Array:
    return -np.log(-np.log((np.arange(paths) + 0.5) / paths)).astype(np.float32)


def _ranked_like(values: Array, scores: Array) -> Array:
    """The rising `scores`, put in the order of `values`."""
    placed = np.empty_like(scores)
    placed[np.argsort(values)] = scores
    return placed


def _walk(steps: Array, memory: float = 1.0) -> Array:
    walk = steps.copy()
    for ahead in range(1, len(walk)):
        walk[ahead] += memory * walk[ahead - 1]
    return walk
