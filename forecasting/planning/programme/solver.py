"""One choice for each substation, with the least loss that the yearly limits allow."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from forecasting.arrays import Array

_SHORTLIST = 1500  # choices beyond each substation's best, for the exact search
_FEW = 12  # substations, up to which no gap is accepted
_GAP = 0.005  # of the loss
_ROUNDING = 1 + 1e-12
_MOST_ROUNDS = 60


class Solution(NamedTuple):
    """`picks` has a choice for each substation. No others lose less by more than `gap`."""

    picks: Array
    gap: float
    timed_out: bool


@dataclass(frozen=True, eq=False)
class Choices:
    """`owner` rises from 0, and each owner's first choice spends nothing.

    `spend` is a sparse array of (choices, years), and no choice passes the `limits` on its own.
    """

    owner: Array
    loss: Array
    spend: Any
    limits: Array

    @cached_property
    def starts(self) -> Array:
        return np.flatnonzero(np.diff(self.owner, prepend=-1))

    def least(self, values: Array) -> Array:
        """Each owner's first choice with its lowest value."""
        lowest = np.flatnonzero(values == np.minimum.reduceat(values, self.starts)[self.owner])
        return lowest[np.diff(self.owner[lowest], prepend=-1) > 0]

    def membership(self, columns: Array) -> Any:
        from scipy.sparse import csr_array

        cells = self.owner[columns], np.arange(len(columns))
        return csr_array((np.ones(len(columns)), cells), (len(self.starts), len(columns)))


def solve(owner: Array, loss: Array, spend: Any, limits: Array, seconds: float) -> Solution:
    """As in `Choices`, but `limits` may be inf, and choices may pass them."""
    limited = np.flatnonzero(np.isfinite(limits))
    spend, limits = spend[:, limited].tocsr(), limits[limited]
    cells = spend.tocoo()
    too_dear = cells.row[cells.data > limits[cells.col] * _ROUNDING]
    kept = np.setdiff1d(np.arange(len(owner)), too_dear)
    # Money is scaled to suit the solver's tolerances, and a loss that is certain is left out.
    unit = float(spend[kept].data.max(initial=0)) / 1000 or 1.0
    choices = Choices(owner[kept], loss[kept], spend[kept] / unit, limits / unit)
    best = choices.least(choices.loss)
    if (choices.spend[best].sum(axis=0) <= choices.limits * _ROUNDING).all():
        return Solution(kept[best], 0.0, False)
    avoidable = (choices.loss - choices.loss[best][choices.owner]) / unit
    found = _search(Choices(choices.owner, avoidable, choices.spend, choices.limits), seconds)
    return Solution(kept[found.picks], found.gap * unit, found.timed_out)


def _search(choices: Choices, seconds: float) -> Solution:
    from scipy.optimize import Bounds, LinearConstraint, milp

    prices = _prices(choices)
    priced = choices.loss + choices.spend @ prices
    cheapest = choices.least(priced)
    # No programme loses less than the floor, plus the excess of each choice that it takes.
    floor = priced[cheapest].sum() - prices @ choices.limits
    excess = priced - priced[cheapest][choices.owner]
    picks = _improved(choices, cheapest)
    order, few = np.argsort(excess, kind="stable"), len(cheapest) <= _FEW
    count = len(order) if few else len(cheapest) + _SHORTLIST
    order, rest = order[:count], order[count:]
    order = order[floor + excess[order] <= choices.loss[picks].sum()]
    columns = np.unique(np.concatenate([order, picks, choices.starts]))
    result = milp(
        choices.loss[columns],
        integrality=np.ones(len(columns)),
        bounds=Bounds(0, 1),
        constraints=[
            LinearConstraint(choices.membership(columns), 1, 1),
            LinearConstraint(choices.spend[columns].T, -np.inf, choices.limits),
        ],
        options={"time_limit": seconds, "mip_rel_gap": 0 if few else _GAP},
    )
    bound = floor
    if result.x is not None:
        found = _improved(choices, columns[result.x > 0.5])
        picks = min(found, picks, key=lambda one: choices.loss[one].sum())
        bound = max(floor, min(result.mip_dual_bound, floor + excess[rest].min(initial=np.inf)))
    return Solution(picks, max(float(choices.loss[picks].sum() - bound), 0), result.status == 1)


def _prices(choices: Choices) -> Array:
    """What more money would save in each year, if projects could be built in part.

    By column generation, as a large fleet has too many choices to hand over at once.
    """
    from scipy.optimize import linprog

    prices, columns = np.zeros(len(choices.limits)), choices.starts
    for _ in range(_MOST_ROUNDS):
        wider = np.union1d(columns, choices.least(choices.loss + choices.spend @ prices))
        if len(wider) == len(columns):
            break
        columns, one_each = wider, np.ones(len(choices.starts))
        spend, members = choices.spend[columns].T, choices.membership(columns)
        result = linprog(choices.loss[columns], spend, choices.limits, members, one_each)
        if not result.success:
            break
        prices = np.maximum(-result.ineqlin.marginals, 0)
    return prices


def _improved(choices: Choices, wanted: Array) -> Array:
    """As much of what is `wanted` as fits, and then whatever better the money left will buy."""
    picks, left = choices.starts.copy(), choices.limits * _ROUNDING
    rows, spent = choices.spend[wanted].toarray(), np.zeros((len(wanted), len(left)))
    order = np.argsort(choices.loss[wanted] - choices.loss[picks], kind="stable")
    for at in order:
        if (rows[at] <= left).all():
            picks[at], spent[at], left = wanted[at], rows[at], left - rows[at]
    ends, changed = [*choices.starts[1:], len(choices.owner)], True
    while changed:
        changed = False
        for at in order[choices.loss[picks[order]] > 0]:
            own = slice(choices.starts[at], ends[at])
            rows, free = choices.spend[own].toarray(), left + spent[at]
            losses = np.where((rows <= free).all(axis=1), choices.loss[own], np.inf)
            if losses[best := losses.argmin()] < choices.loss[picks[at]]:
                picks[at], spent[at], left = own.start + best, rows[best], free - rows[best]
                changed = True
    return picks
