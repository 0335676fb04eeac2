"""Standard random draws, made once for a seed and shared by every substation.

That is what makes a fit take milliseconds, and its result independent of the order of work.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from forecasting.arrays import Array
from forecasting.drift.hypotheses import Courses, jump_shares
from forecasting.drift.priors import Priors
from forecasting.extremes.gev import from_gumbel
from forecasting.settings import MOST_YEARS

PATHS = 24_576
MONTH_PATHS = 6_144  # a year's months are drawn apart from its level, so fewer can serve them all


@dataclass(frozen=True, eq=False)
class Shocks:
    """The walks, `outliers` and the year effects are (years ahead, paths).

    `jump_walks` has one for calm and one for restless paths, and `growth_walks` one for each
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


@lru_cache(maxsize=2)
def shocks_for(seed: int, priors: Priors) -> Shocks:
    # Once it has freed a block this large, glibc reuses memory for smaller ones, instead of
    # mapping fresh pages for every array of paths. That takes a third off each fit.
    np.empty(30_000_000, dtype=np.uint8)
    random, years = np.random.default_rng(seed), MOST_YEARS + 1

    def normal(rows: int, paths: int = PATHS) -> Array:
        """In opposite pairs, so that means are exact."""
        half = random.standard_normal((rows, paths // 2), dtype=np.float32)
        return np.stack([half, -half], axis=2).reshape(rows, paths)

    def rare(share: float, size: float) -> Array:
        happens = random.random((years, PATHS // 2), dtype=np.float32) < share
        return np.float32(size) * normal(years) * happens.repeat(2, axis=1)

    def gumbel(rows: int, paths: int) -> Array:
        evenly = -np.log(-np.log((np.arange(paths) + 0.5) / paths)).astype(np.float32)
        return random.permuted(np.tile(evenly, (rows, 1)), axis=1)

    courses, wander = Courses.of(priors), normal(years)
    skewed = from_gumbel(gumbel(years, PATHS), 0, 1, priors.shape)
    return Shocks(
        level_walk=_walk(normal(years)),
        jump_walks=[_walk(rare(share, priors.jump_size)) for share in jump_shares(priors)],
        first_jump=random.random(PATHS, dtype=np.float32),
        growth_walks=[
            _walk(_walk(np.float32(noise) * wander, float(damping)))
            for noise, damping in zip(courses.noise, courses.damping, strict=True)
        ],
        year=normal(years),
        gev_year=((skewed - skewed.mean()) / skewed.std()).astype(np.float32),
        outliers=rare(priors.outlier_share, priors.outlier_size),
        start=normal(3),
        tail=normal(2, MONTH_PATHS),
        months=gumbel(12, MONTH_PATHS),
        ceiling=normal(1)[0],
    )


def _walk(steps: Array, memory: float = 1.0) -> Array:
    walk = steps.copy()
    for ahead in range(1, len(walk)):
        walk[ahead] += memory * walk[ahead - 1]
    return walk
