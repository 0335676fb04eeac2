"""Which plan each substation gets, and in which years, within the budget."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from forecasting.money.options.timing import Step
from forecasting.money.programme.candidates import Candidates, Steps, Timings
from forecasting.money.programme.solver import solve
from forecasting.numerics.arrays import Array

_NOTHING = Timings((), np.empty((1, 0), dtype=int), np.zeros(1), np.zeros(1))
_LEAST_LOSS = 1e-9  # of its value, so that only the budget moves a plan from what is recommended
# A shortfall of 1 MW for a year, against what must be met, counts as this many of the dearest
# project. So the budget goes first to what must be built, and only then to what saves money.
_SHORTFALL_WEIGHT = 100


class Chosen(NamedTuple):
    """No programme within the budget has a net present value higher by more than `gap`.

    It is NaN where the search weighed shortfalls too, and so has no bound in money.
    """

    steps: Mapping[str, Steps]
    gap: float = 0.0
    timed_out: bool = False


def choose(fleet: Mapping[str, Candidates], years: Array, limits: Array, seconds: float) -> Chosen:
    """A choice is a whole plan with its years, so rivals and the order of stages need no rule."""
    from scipy.sparse import coo_array

    building = {name: candidates for name, candidates in fleet.items() if candidates.recommended}
    if not building or np.isinf(limits).all():
        return Chosen({name: candidates.recommended for name, candidates in building.items()})
    blocks, owners, losses = [], [], []
    every = [block for candidates in building.values() for block in candidates.timings]
    weight = _SHORTFALL_WEIGHT * max(1, *(stage.cost for block in every for stage in block.stages))
    for owner, candidates in enumerate(building.values()):
        best = candidates.timings[0]
        for block in (_NOTHING, *candidates.timings):
            blocks.append(block)
            owners.append(np.full(len(block.value), owner))
            least = 0 if block is best else _LEAST_LOSS * (abs(best.value) + 1)
            loss = best.value - block.value + weight * (best.relief - block.relief)
            losses.append(np.maximum(loss, least))
    starts = np.cumsum([0, *map(len, losses)])
    rows, columns, costs = [], [], []
    for start, block in zip(starts, blocks, strict=False):
        for at, stage in enumerate(block.stages):
            rows.append(start + np.arange(len(block.value)))
            columns.append(np.searchsorted(years, block.years[:, at]))
            costs.append(np.full(len(block.value), float(stage.cost)))
    cells = np.concatenate(rows), np.concatenate(columns)
    spend = coo_array((np.concatenate(costs), cells), (starts[-1], len(years))).tocsr()
    solution = solve(np.concatenate(owners), np.concatenate(losses), spend, limits, seconds)
    steps = {}
    for name, pick in zip(building, solution.picks, strict=True):
        block = blocks[place := int(np.searchsorted(starts, pick, side="right")) - 1]
        steps[name] = tuple(map(Step, block.stages, block.years[pick - starts[place]].tolist()))
    in_money = not (solution.gap and any(block.relief.any() for block in every))
    return Chosen(steps, solution.gap if in_money else np.nan, solution.timed_out)
