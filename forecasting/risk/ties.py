"""The neighbours' available capacity, shared out once among the substations that are tied to them.

A substation claims load transfers if the criterion would need a project within ten years. Claims
are served by the year of that need, then from the smallest, and then by name.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.units import convert_power
from forecasting.risk.assessment import Assessment, assess_risk
from forecasting.risk.available import available_by_year
from forecasting.risk.case import Case
from forecasting.risk.decision import Move
from forecasting.risk.need import Need
from forecasting.study.alternatives import Alternative
from forecasting.study.network import Tie
from forecasting.study.study import Study

_LEAST_YEARS = 5  # for which a neighbour must hold the load, as for any project to be worth it


class _Claim(NamedTuple):
    """A need from `year` to `until`. Loads are in the unit of the peaks.

    Moving `least` defers the project by a year, `enough` keeps the shortfall within the tolerance
    throughout, and `wanted` leaves none. `switched` is the transfer capacity in the ratings.
    """

    year: int
    least: float
    enough: float
    wanted: float
    until: int
    switched: float
    power_factor: float


class Outlook(NamedTuple):
    """What is kept of an assessment: the `available` load in each year from the planning date."""

    years: Array
    available: Array
    claim: _Claim | None


# By unpriced case, so that an edit of one substation fits no other again.
_outlooks: dict[Case, Outlook] = {}
_MOST_OUTLOOKS = 4096


@dataclass(frozen=True, eq=False)
class TieAllocation:
    """`untied` gives a substation's case without its ties. Only those concerned are fitted."""

    study: Study
    untied: Callable[[str], Case]
    _allotted: dict[str, Case] = field(default_factory=dict)
    _seen: dict[str, Outlook | None] = field(default_factory=dict)

    def case(self, name: str) -> Case:
        """With the transfers that fall to it, if any do."""
        if name not in self._ties or self._claim(name) is None:
            return self.untied(name)
        if name not in self._allotted:
            self._allotted.update(self._allot(self._rivals(name)))
        return self._allotted[name]

    @cached_property
    def _ties(self) -> dict[str, dict[str, Tie]]:
        study, ties = self.study, defaultdict[str, dict[str, Tie]](dict)
        for tie in sorted(study.network.ties, key=lambda tie: -tie.size):
            ends = tie.first, tie.second
            if all(map(self._carries_load, ends)) and (
                len({study.originals[end].unit for end in ends}) == 1
            ):
                ties[tie.first][tie.second] = ties[tie.second][tie.first] = tie
        return dict(ties)

    def _carries_load(self, name: str) -> bool:
        study = self.study
        in_service = name in study.originals and not study.of(name).closed
        return in_service and not study.network.is_supply_point(name)

    def _outlook(self, name: str) -> Outlook | None:
        if name not in self._seen:
            try:
                self._seen[name] = _outlook_of(self.untied(name).unpriced)
            except InputError:  # its own row says why
                self._seen[name] = None
        return self._seen[name]

    def _claim(self, name: str) -> _Claim | None:
        outlook = self._outlook(name)
        return outlook.claim if outlook else None

    def _rivals(self, name: str) -> dict[str, _Claim]:
        """The claims that draw on the same capacity as this one, directly or through each other."""
        claims, seen, waiting = {}, {name}, [name]
        while waiting:
            if claim := self._claim(site := waiting.pop()):
                claims[site] = claim
                limits = {
                    limit for other in self._ties[site] for limit in self._limits(site, other)
                }
                new = {rival for limit in limits for rival in self._drawing_on(limit)} - seen
                seen |= new
                waiting += new
        return claims

    def _limits(self, source: str, neighbour: str) -> list[str]:
        """The neighbour, and each rated supply point that would gain the load."""
        network = self.study.network
        shared = network.ancestors(source)
        above = (point for point in network.ancestors(neighbour) if point not in shared)
        return [neighbour, *(point for point in above if self.study.of(point).ratings)]

    def _drawing_on(self, limit: str) -> Iterator[str]:
        for site in self.study.network.substations_under(limit) or (limit,):
            yield from self._ties.get(site, ())

    def _allot(self, claims: dict[str, _Claim]) -> dict[str, Case]:
        cases, taken = {}, defaultdict[str, float](float)
        for name in sorted(claims, key=lambda name: (claims[name].year, claims[name].wanted, name)):
            cases[name] = case = self.untied(name)
            if not (sizes := self._offer(case, claims[name], taken)):
                continue
            neighbours = dict(case.neighbours)
            neighbours |= {other: replace(self.untied(other), neighbours=()) for other in sizes}
            offered = replace(
                case,
                ties=_stages(sizes, case.history.unit),
                neighbours=tuple(sorted(neighbours.items())),
            )
            # An offer that loses to a project of the substation's own is left for the next claim.
            if any(move.tied for move in _moves(offered)):
                cases[name] = offered
                for other, size in sizes.items():
                    for limit in self._limits(name, other):
                        taken[limit] += size
        return cases

    def _offer(self, case: Case, claim: _Claim, taken: dict[str, float]) -> dict[str, float]:
        """The load for each neighbour, starting with the one that can take most."""
        name, unit = case.history.substation, case.history.unit
        try:
            ties = {
                other: convert_power(tie.size, tie.unit, unit, claim.power_factor)
                for other, tie in self._ties[name].items()
            }
        except InputError:
            return {}
        places = 2 - math.floor(math.log10(np.nanmax(case.history.peaks[-12:]) or 1))
        # The transfer capacity in the ratings runs over the same ties, and is counted already.
        left = min(_rounded_up(claim.wanted, places), sum(ties.values()) - claim.switched)
        sizes: dict[str, float] = {}
        used = defaultdict(float, taken)

        def room(other: str) -> float:
            limits = self._limits(name, other)
            spare = min(self._spare(limit, name, claim.until) - used[limit] for limit in limits)
            return -_rounded_up(-min(spare, ties[other]), places)

        while ties and sum(sizes.values()) < claim.enough:
            other = min(ties, key=lambda other: (-room(other), other))
            if (size := -_rounded_up(-min(room(other), left), places)) <= 0:
                break
            sizes[other], left = size, left - size
            for limit in self._limits(name, other):
                used[limit] += size
            del ties[other]
        return sizes if sum(sizes.values()) >= claim.least else {}

    def _spare(self, name: str, claimant: str, until: int) -> float:
        """Less the load that other substations' recommended alternatives would bring."""
        if (outlook := self._outlook(name)) is None:
            return 0.0
        available = np.fmin.reduce(outlook.available[outlook.years <= until], initial=np.nan)
        promised = sum(
            move.size
            for source in self._senders
            if source != claimant and name in self._senders[source]
            for move in _moves(self.untied(source))
            if name in self._limits(source, move.neighbour)
        )
        return float(np.nan_to_num(available)) - promised

    @cached_property
    def _senders(self) -> dict[str, set[str]]:
        """Each substation that has a transfer among its alternatives, and what that would load."""
        return {
            name: {limit for target in targets for limit in self._limits(name, target)}
            for name, own in sorted(self.study.assumptions.items())
            if (targets := {stage.target for stage in own.alternatives} - {""})
            and self._carries_load(name)
            and self._outlook(name)
        }


def outlook_without_claim(result: Assessment) -> Outlook | None:
    """For a caller that has fitted the substation anyway. None if it may have a claim."""
    need = Need(result)
    if need.service_year is not None and need.service_year <= need.last_year:
        return None
    return _outlook_from(need, None)


def remember(case: Case, outlook: Outlook) -> Outlook:
    """So that the allocation need not fit this case."""
    if len(_outlooks) >= _MOST_OUTLOOKS:
        _outlooks.clear()
    _outlooks[replace(case.unpriced, doubts=None)] = outlook
    return outlook


def _outlook_of(case: Case) -> Outlook:
    if known := _outlooks.get(case):
        return known
    need = Need(result := assess_risk(case))
    doubted = result.decision.problem or result.decision.set_aside
    return remember(case, _outlook_from(need, None if doubted else _claim_of(need)))


def _outlook_from(need: Need, claim: _Claim | None) -> Outlook:
    ahead = need.years >= need.this_year
    return Outlook(need.years[ahead], available_by_year(need.result)[ahead], claim)


def _claim_of(need: Need) -> _Claim | None:
    year = need.service_year
    if year is None or year > need.last_year:
        return None
    until = max(need.last_year, year + _LEAST_YEARS - 1)
    span = (need.years >= year) & (need.years <= until)
    tolerated, strict = (
        -need.margins(need.limits(tolerant=tolerant, transfers=True))[span]
        for tolerant in (True, False)
    )
    if not 0 < strict.max() < np.inf:
        return None
    return _Claim(
        year,
        float(tolerated[0]),
        float(tolerated.max()),
        float(strict.max()),
        until,
        float(need.schedule.transfer_capacity[span].max()),
        float(need.schedule.power_factor[span].min()),
    )


@lru_cache(maxsize=512)
def _moves(case: Case) -> tuple[Move, ...]:
    try:
        return assess_risk(case).decision.transfers
    except InputError:
        return ()


def _rounded_up(load: float, places: int) -> float:
    return round(math.ceil(round(load * 10.0**places, 6)) / 10.0**places, max(places, 0))


def _stages(sizes: dict[str, float], unit: str) -> tuple[Alternative, ...]:
    """The ties are there already, so using them costs nothing."""
    stages: list[Alternative] = []
    for neighbour, size in sizes.items():
        amount = Message("{size:,.10g}", size=size)
        if unit:
            amount = Message("{size:,.10g} {unit}", size=size, unit=unit)
        name = Message("Transfer {size} to {name}", size=amount, name=neighbour)
        after = stages[-1].name if stages else ""
        stages.append(Alternative(name, size, None, 0.0, "transfer", target=neighbour, after=after))
    return tuple(stages)
