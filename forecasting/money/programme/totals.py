"""The fleet's spending and risk by year, with every project and transfer counted together."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.money.programme.prospects import Prospect, State, Steps
from forecasting.numerics.arrays import Array


@dataclass(frozen=True, eq=False)
class Totals:
    """The arrays are by year. `failing` counts the substations that fail the criterion.

    `crowded` names the neighbours at which a transfer meets another, or a project of their own.
    """

    spending: Array
    unserved: Array
    cost: Array
    failing: Array
    npv: float
    crowded: tuple[str, ...]


def totals_of(
    prospects: Mapping[str, Prospect], steps: Mapping[str, Steps], years: Array
) -> Totals:
    serving = {name: one.serving(steps.get(name, ())) for name, one in prospects.items()}
    received: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    senders = defaultdict(set)
    for name, states in serving.items():
        for year, state in zip(prospects[name].years.tolist(), states, strict=True):
            for target, spill in state.spills.items():
                received[target][year] += spill.size
                senders[target].add(name)
    spending, risk, npv = np.zeros(len(years)), np.zeros((3, len(years))), 0.0
    for name, prospect in prospects.items():
        own = _risk(prospect, serving[name], received[name], prospects)
        risk[:, np.searchsorted(years, prospect.years)] += np.nan_to_num(own)
        npv += (prospect.states[()].cost[0] - own[1]) @ prospect.discount
        for step in steps.get(name, ()):
            spending[years == step.year] += step.stage.cost
            npv -= prospect.present_cost(step)
    if all(np.isnan(one.states[()].unserved).all() for one in prospects.values()):
        risk[0] = np.nan
    crowded = sorted(name for name, own in senders.items() if len(own) > 1 or steps.get(name))
    return Totals(spending, risk[0], risk[1], risk[2].astype(int), float(npv), tuple(crowded))


def _risk(
    prospect: Prospect,
    states: list[State],
    received: Mapping[int, float],
    counted: Mapping[str, Prospect],
) -> Array:
    """Unserved energy, its cost and whether the criterion fails, as (3, years)."""
    risk = np.empty((3, len(states)))
    for at, (year, state) in enumerate(zip(prospect.years.tolist(), states, strict=True)):
        parts = state.unserved[:, at], state.cost[:, at], state.failing[:, at]
        if load := received.get(year):
            risk[:, at] = [np.interp(load, prospect.received, part) for part in parts]
        else:
            risk[:, at] = [part[0] for part in parts]
        for target, spill in state.spills.items():
            if target not in counted:  # a neighbour outside the programme still bears the load
                risk[:2, at] += spill.unserved[at], spill.cost[at]
    risk[2] = risk[2].round()
    return risk
