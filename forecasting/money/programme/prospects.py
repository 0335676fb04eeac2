"""All that the programme needs of one substation, small enough to keep for a whole fleet."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations_with_replacement, compress
from math import comb
from typing import NamedTuple

import numpy as np

from forecasting.forecast import Forecast
from forecasting.messages import InputError, Message
from forecasting.money.options.appraisal import Appraisal
from forecasting.money.options.outcomes import Site, Stages
from forecasting.money.options.sizing import suggest_alternatives
from forecasting.money.options.timing import Option, Step, discounting
from forecasting.numerics.arrays import Array
from forecasting.review.results import assess, with_data_warnings
from forecasting.risk.assessment import Assessment
from forecasting.risk.case import Case
from forecasting.study.alternatives import Alternative, stages_of
from forecasting.study.catalogue import CatalogueItem

Steps = tuple[Step, ...]
_MOST_TIMINGS = 6000  # of one plan
_KEPT_APART = Message(
    "A plan has too many stages to try in all years, so the budget moves its stages together."
)


class Job(NamedTuple):
    """`received` are the loads, rising from none, that neighbours' transfers may bring."""

    case: Case
    alternatives: tuple[Alternative, ...]
    catalogue: tuple[CatalogueItem, ...]
    neighbours: Mapping[str, Case | Message]
    received: tuple[float, ...] = (0.0,)


class Spill(NamedTuple):
    """A load sent to a neighbour, and what it adds there by year if nothing else changes."""

    size: float
    cost: Array
    unserved: Array


class State(NamedTuple):
    """With some stages in service. The arrays are the site's alone, as (received loads, years)."""

    cost: Array
    unserved: Array
    failing: Array
    spills: Mapping[str, Spill]

    @property
    def appraised_cost(self) -> Array:
        return self.cost[0] + sum(spill.cost for spill in self.spills.values())


class Timings(NamedTuple):
    """The ways in which one plan pays: `years` is (ways, stages)."""

    stages: Stages
    years: Array
    npv: Array


@dataclass(frozen=True, eq=False)
class Prospect:
    """The first of the `timings` is the `recommended` one. There are none if nothing pays."""

    years: Array
    earliest: int
    discount: Array
    discount_rate: float
    recommended: Steps
    timings: tuple[Timings, ...]
    received: tuple[float, ...]
    states: Mapping[Stages, State]
    estimate: bool
    advice: tuple[Message, ...]
    warnings: tuple[Message, ...]
    assumptions: tuple[Message, ...]

    def serving(self, steps: Steps) -> list[State]:
        return [
            self.states[tuple(step.stage for step in steps if step.in_service(year))]
            for year in self.years
        ]

    def benefit(self, steps: Steps) -> float:
        """The present value of the cost avoided, as the substation's own appraisal counts it."""
        left = [state.appraised_cost[at] for at, state in enumerate(self.serving(steps))]
        return float((self.states[()].appraised_cost - left) @ self.discount)

    def present_cost(self, step: Step) -> float:
        charge = step.stage.annualised_cost(self.discount_rate)
        return charge * float(step.in_service(self.years) @ self.discount)

    def npv(self, steps: Steps) -> float:
        return self.benefit(steps) - sum(map(self.present_cost, steps))


def prospect_of(job: Job, forecast_of: Callable[[Case], Forecast]) -> Prospect:
    result = assess(job.case, with_data_warnings(job.case, forecast_of(job.case)))
    site = Site(result, job.case.economics, partial(_neighbour, job, forecast_of))
    alternatives = job.alternatives or suggest_alternatives(result, job.catalogue)
    plans = tuple(stages_of(last, alternatives) for last in alternatives)
    for stages in plans:
        site.check(stages)
    appraisal = Appraisal(site, plans, lambda _: site)
    best, timings, warnings = appraisal.recommended, [], list(result.warnings)
    served: dict[Stages, None] = {(): None}
    if best:
        years = np.array([[step.year for step in best.steps]])
        timings.append(Timings(best.stages, years, np.array([best.npv])))
        _values(site, best.stages, years, served)
        for stages in dict.fromkeys(plans):
            years, every = _years(site, stages, appraisal.options)
            timings.append(_paying(site, stages, years, served))
            warnings += [] if every else [_KEPT_APART]
    return Prospect(
        site.years,
        site.earliest,
        discounting(site),
        site.economics.discount_rate,
        best.steps if best else (),
        tuple(timings),
        job.received,
        {stages: _state(site, stages, job.received) for stages in served},
        site.estimate,
        appraisal.sentences(),
        tuple(dict.fromkeys(warnings)),
        appraisal.notes() if best else site.notes(),
    )


def _neighbour(job: Job, forecast_of: Callable[[Case], Forecast], name: str) -> Assessment:
    if isinstance(case := job.neighbours[name], Message):
        raise InputError(case)
    return assess(case, forecast_of(case))


def _years(site: Site, stages: Stages, options: Sequence[Option]) -> tuple[Array, bool]:
    """The years that the stages may have, in order, and whether those are all that there are."""
    open_years = site.years[site.years >= site.earliest].tolist()
    if comb(len(open_years) + len(stages) - 1, len(stages)) <= _MOST_TIMINGS:
        return np.array(list(combinations_with_replacement(open_years, len(stages)))), True
    own = np.array([[step.year for step in one.steps] for one in options if one.stages == stages])
    moved = np.concatenate([own - own[:, :1] + year for year in open_years])
    return moved[moved[:, -1] <= open_years[-1]], False


def _paying(site: Site, stages: Stages, years: Array, served: dict[Stages, None]) -> Timings:
    """A last stage that adds nothing to those before it would only use up the budget."""
    *before, whole = _values(site, stages, years, served)
    pays = whole > np.maximum(before[-1], 0)
    return Timings(stages, years[pays], whole[pays])


def _values(site: Site, stages: Stages, years: Array, served: dict[Stages, None]) -> list[Array]:
    """Each timing's NPV with no stage, one, and so on. Notes the sets of stages that it meets."""
    discount, nothing = discounting(site), site.outcome(()).cost
    codes = np.zeros((len(years), len(site.years)), dtype=int)  # a bit for each stage in service
    values, charges = [np.zeros(len(years))], np.zeros(len(years))
    for at, stage in enumerate(stages):
        age = site.years - years[:, at, None]
        works = (age >= 0) & (age < stage.years_in_service)
        codes += works.astype(int) << at
        charges += stage.annualised_cost(site.economics.discount_rate) * (works @ discount)
        avoided = np.zeros(codes.shape)
        for code in np.unique(codes).tolist():
            serving = tuple(compress(stages, _bits(code)))
            served[serving] = None
            avoided += (codes == code) * (nothing - site.outcome(serving).cost)
        values.append(avoided @ discount - charges)
    return values


def _bits(code: int) -> Iterator[int]:
    return (code >> at & 1 for at in range(code.bit_length()))


def _state(site: Site, stages: Stages, received: Sequence[float]) -> State:
    spills = {name: _spill(site, name, size) for name, size in site.moved(stages).items()}
    each = [site.outcome(stages, load) if load else site.outcome(stages) for load in received]
    cost = np.array([one.cost for one in each]) - sum(one.cost for one in spills.values())
    energy = np.array([one.unserved for one in each]) - sum(s.unserved for s in spills.values())
    failing = np.array([site.failing(one.normal, one.firm) for one in each])
    return State(np.maximum(cost, 0), np.maximum(energy, 0), failing, spills)


def _spill(site: Site, name: str, size: float) -> Spill:
    other = site.neighbour(name)
    loaded, alone, at = other.outcome((), size), other.outcome(()), site.years - other.years[0]
    return Spill(size, (loaded.cost - alone.cost)[at], (loaded.unserved - alone.unserved)[at])
