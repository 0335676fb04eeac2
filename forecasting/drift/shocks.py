"""Standard random draws, made once for a seed and shared by every substation.

That is what makes a fit take milliseconds, and its result independent of the order of work.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from forecasting.arrays import Array
from forecasting.drift.priors import Priors
from forecasting.settings import MOST_YEARS

PATHS = 24_576
_JUMP_LEAN = 0.5  # about two jumps in three are new load, and one a closure or a transfer away


@dataclass(frozen=True, eq=False)
class Shocks:
    """The walks and `year` are (years ahead from 0, paths). The rest have a row for each use."""

    level_walk: Array
    jump_walk: Array
    growth_walks: list[Array]
    year: Array
    start: Array
    tail: Array
    months: Array
    ceiling: Array


@lru_cache(maxsize=2)
def shocks_for(seed: int, priors: Priors) -> Shocks:
    # Once it has freed a block this large, glibc reuses memory for smaller ones, instead of
    # mapping fresh pages for every array of paths. That takes a third off each fit.
    np.empty(30_000_000, dtype=np.uint8)
    random = np.random.default_rng(seed)

    def normal(rows: int) -> Array:
        """In opposite pairs, so that means are exact."""
        half = random.standard_normal((rows, PATHS // 2), dtype=np.float32)
        return np.stack([half, -half], axis=2).reshape(rows, PATHS)

    rows = MOST_YEARS + 1
    level, growth = normal(rows), normal(rows)
    jumps = np.zeros((rows, PATHS), dtype=np.float32)
    count = round(priors.jump_share * PATHS)
    for year in jumps[1:]:
        sizes = random.normal(_JUMP_LEAN, 1, count) * priors.jump_size
        year[random.choice(PATHS, count, replace=False)] = sizes
    level[0] = growth[0] = 0
    growth_walks = [_walk(_walk(growth, damping)) for damping in priors.dampings]
    evenly = -np.log(-np.log((np.arange(PATHS) + 0.5) / PATHS)).astype(np.float32)
    months = np.array([random.permutation(evenly) for _ in range(12)])
    walks = _walk(level), _walk(jumps), growth_walks
    return Shocks(*walks, normal(rows), normal(2), normal(2), months, normal(1)[0])


def _walk(steps: Array, memory: float = 1.0) -> Array:
    walk = steps.copy()
    for ahead in range(1, len(walk)):
        walk[ahead] += memory * walk[ahead - 1]
    return walk
