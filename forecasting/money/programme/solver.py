"""One choice for each substation, with the least loss that the yearly limits allow."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from forecasting.numerics.arrays import Array

_SHORTLIST = 1500  # choices beyond each substation's best, for the exact search
_FEW = 12  # substations, up to which no gap is accepted
_GAP, _OF_CAPITAL = 0.005, 0.1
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

    def total(self, picks: Array) -> float:
        return float(self.loss[picks].sum())

    def membership(self, columns: Array) -> Any:
        from scipy.sparse import csr_array

        cells = self.owner[columns], np.arange(len(columns))
        return csr_array((np.ones(len(columns)), cells), (len(self.starts), len(columns)))


def solve(owner: Array, loss: Array, spend: Any, limits: Array, seconds: float) -> Solution:
    """As in `Choices`, but `limits` may be inf, and choices may pass them."""
    limited = np.flatnonzero(np.isfinite(limits))
    spend, limits = spend[:, limited].tocsr(), limits[limited]
    cells = spend.tocoo()
    unaffordable = cells.row[cells.data > limits[cells.col] * _ROUNDING]
    kept = np.setdiff1d(np.arange(len(owner)), unaffordable)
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
    prices = _prices(choices)
    priced = choices.loss + choices.spend @ prices
    cheapest = choices.least(priced)
    # No programme loses less than the floor, plus the excess of each choice that it takes.
    floor = priced[cheapest].sum() - prices @ choices.limits
    excess = priced - priced[cheapest][choices.owner]
    stakes = choices.loss[choices.starts], excess[choices.starts]
    tries = (_filled(choices, priced, np.argsort(-stake, kind="stable")) for stake in stakes)
    picks = min(tries, key=choices.total)
    order, few = np.argsort(excess, kind="stable"), len(cheapest) <= _FEW
    count = len(order) if few else len(cheapest) + _SHORTLIST
    order, rest = order[:count], order[count:]
    # The gap is of the loss plus this, so that a trifling loss is not chased.
    slack = _OF_CAPITAL * float(choices.spend[picks].sum())
    if not few and choices.total(picks) - floor <= _GAP * (choices.total(picks) + slack):
        return Solution(picks, max(choices.total(picks) - floor, 0), False)
    others = np.union1d(order[floor + excess[order] <= choices.total(picks)], choices.starts)
    result = _switches(choices, picks, others, slack, few, seconds)
    bound = floor
    if result.x is not None:
        found, taken = picks.copy(), others[result.x[:-1] > 0.5]
        found[choices.owner[taken]] = taken
        # The solver's tolerances could let a year overspend by a hair.
        if (choices.spend[found].sum(axis=0) <= choices.limits * _ROUNDING).all():
            wanted = np.where(np.isin(np.arange(len(priced)), found), 0, np.inf)
            picks = min(_filled(choices, wanted, np.arange(len(found))), picks, key=choices.total)
        beyond = floor + excess[rest].min(initial=np.inf)
        bound = max(floor, min(result.mip_dual_bound - slack, beyond))
    return Solution(picks, max(choices.total(picks) - bound, 0), result.status == 1)


def _switches(
    choices: Choices, picks: Array, others: Array, slack: float, exact: bool, seconds: float
) -> Any:
    """Which of the `others` to take in place of the `picks`, so that the search starts from those.

    A last variable, fixed at one, carries the loss so far and the `slack`.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array, hstack, vstack

    held = picks[choices.owner[others]]
    rows = vstack([choices.membership(others), (choices.spend[others] - choices.spend[held]).T])
    left = np.maximum(choices.limits - choices.spend[picks].sum(axis=0), 0)
    return milp(
        np.append(choices.loss[others] - choices.loss[held], choices.total(picks) + slack),
        integrality=np.ones(len(others) + 1),
        bounds=Bounds(np.append(np.zeros(len(others)), 1), 1),
        constraints=LinearConstraint(
            hstack([rows, csr_array((rows.shape[0], 1))]), -np.inf, [*[1] * len(picks), *left]
        ),
        options={"time_limit": seconds, "mip_rel_gap": 0 if exact else _GAP, "presolve": False},
    )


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


def _filled(choices: Choices, values: Array, order: Array) -> Array:
    """Each owner in turn takes the least `values` that fit, then any better that the rest buys."""
    picks, left = choices.starts.copy(), choices.limits * _ROUNDING
    ends = [*choices.starts[1:], len(choices.owner)]
    spent, changed = np.zeros((len(picks), len(left))), True
    while changed:
        changed = values is not choices.loss
        for at in order[choices.loss[picks[order]] > 0]:
            own = slice(choices.starts[at], ends[at])
            rows, free = choices.spend[own].toarray(), left + spent[at]
            fitting = np.where((rows <= free).all(axis=1), values[own], np.inf)
            if fitting[best := fitting.argmin()] < values[picks[at]]:
                picks[at], spent[at], left = own.start + best, rows[best], free - rows[best]
                changed = True
        values = choices.loss
    return picks
