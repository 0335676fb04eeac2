"""The fleet's spending and risk by year, with every project and transfer counted together."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.money.discounting import net_present_value
from forecasting.money.programme.candidates import Candidates, SiteState, Steps
from forecasting.numerics.arrays import Array
from forecasting.study.network import Network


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
    fleet: Mapping[str, Candidates],
    steps: Mapping[str, Steps],
    years: Array,
    network: Network | None = None,
) -> Totals:
    """A supply point and the sites below it carry the same load, so only the larger risk counts."""
    serving = {name: candidates.serving(steps.get(name, ())) for name, candidates in fleet.items()}
    received: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    senders = defaultdict(set)
    for name, states in serving.items():
        for year, state in zip(fleet[name].years.tolist(), states, strict=True):
            for target, transfer in state.transfers.items():
                received[target][year] += transfer.size
                senders[target].add(name)
    spending, risk, npv = np.zeros(len(years)), np.zeros((3, len(years))), 0.0
    # The energy, its cost, and that cost with nothing built, of each site by year.
    losses = {name: np.zeros((3, len(years))) for name in fleet}
    for name, candidates in fleet.items():
        own = _risk(candidates, serving[name], received[name], fleet)
        risk[:, np.searchsorted(years, candidates.years)] += np.nan_to_num(own)
        lost = np.nan_to_num([*own[:2], candidates.do_nothing.cost[0]])
        losses[name][:, np.searchsorted(years, candidates.years)] = lost
        built = steps.get(name, ())
        avoided = candidates.do_nothing.cost[0] - own[1]
        npv += float(
            net_present_value(avoided, candidates.charges(built), candidates.discount_rate)
        )
        for step in built:
            spending[years == step.year] += step.stage.cost
    for name, twice in _overlaps(losses, network or Network()):
        risk[:2] -= twice[:2]
        avoided = (twice[2] - twice[1])[np.searchsorted(years, fleet[name].years)]
        npv -= float(net_present_value(avoided, 0 * avoided, fleet[name].discount_rate))
    if all(np.isnan(candidates.do_nothing.unserved).all() for candidates in fleet.values()):
        risk[0] = np.nan
    # Transfers over ties were allotted together, so they do not crowd each other.
    untied = {
        s.stage.target for name in steps for s in steps[name] if s.stage not in fleet[name].ties
    }
    crowded = sorted(
        name
        for name, own in senders.items()
        if (len(own) > 1 and name in untied) or steps.get(name)
    )
    return Totals(spending, risk[0], risk[1], risk[2].astype(int), npv, tuple(crowded))


def _overlaps(losses: Mapping[str, Array], network: Network) -> Iterator[tuple[str, Array]]:
    """For each supply point, the smaller of its own losses and those of the sites below it."""

    def below(name: str) -> Array | int:
        children = network.children(name)
        return sum(np.maximum(losses.get(child, 0), below(child)) for child in children)

    for name in network.supply_points:
        if name in losses:
            yield name, np.minimum(losses[name], below(name))


def _risk(
    candidates: Candidates,
    states: list[SiteState],
    received: Mapping[int, float],
    counted: Mapping[str, Candidates],
) -> Array:
    """Unserved energy, its cost and whether the criterion fails, as (3, years)."""
    risk = np.empty((3, len(states)))
    for at, (year, state) in enumerate(zip(candidates.years.tolist(), states, strict=True)):
        parts = state.unserved[:, at], state.cost[:, at], state.failing[:, at]
        if load := received.get(year):
            risk[:, at] = [np.interp(load, candidates.received, part) for part in parts]
        else:
            risk[:, at] = [part[0] for part in parts]
        for target, transfer in state.transfers.items():
            if target not in counted:  # a neighbour outside the programme still bears the load
                risk[:2, at] += transfer.unserved[at], transfer.cost[at]
    risk[2] = risk[2].round()
    return risk
