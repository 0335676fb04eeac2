"""A substation's candidate projects and their values, small enough to keep for a whole fleet."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations_with_replacement, compress
from math import comb
from typing import NamedTuple

import numpy as np

from forecasting.forecast import Forecast
from forecasting.messages import Aside, InputError, Message
from forecasting.money.discounting import net_present_value
from forecasting.money.options.appraisal import Appraisal, plans_for
from forecasting.money.options.site import Site, Stages, TransferRisk
from forecasting.money.options.timing import Option, Step, annual_charges, stages_by_year
from forecasting.numerics.arrays import Array
from forecasting.review.results import with_data_warnings
from forecasting.risk.assessment import Assessment, assess_risk
from forecasting.risk.case import Case
from forecasting.study.alternatives import Alternative
from forecasting.study.catalogue import CatalogueItem

Steps = tuple[Step, ...]
_MOST_TIMINGS = 6000  # of one plan
_KEPT_APART = Message(
    "A plan has too many stages to try in all years, so the budget moves its stages together."
)


class AppraisalJob(NamedTuple):
    """`received` are the loads, rising from none, that neighbours' transfers may bring."""

    case: Case
    alternatives: tuple[Alternative, ...]
    catalogue: tuple[CatalogueItem, ...]
    neighbours: Mapping[str, Case | Message]
    received: tuple[float, ...] = (0.0,)


class SiteState(NamedTuple):
    """With some stages in service. The arrays are the site's alone, as (received loads, years)."""

    cost: Array
    unserved: Array
    failing: Array
    transfers: Mapping[str, TransferRisk]

    @property
    def appraised_cost(self) -> Array:
        return self.cost[0] + sum(transfer.cost for transfer in self.transfers.values())


class Timings(NamedTuple):
    """The ways in which one plan pays: `years` is (ways, stages)."""

    stages: Stages
    years: Array
    npv: Array


@dataclass(frozen=True, eq=False)
class Candidates:
    """The first of the `timings` is the `recommended` one. There are none if nothing pays."""

    years: Array
    earliest: int
    discount_rate: float
    recommended: Steps
    timings: tuple[Timings, ...]
    received: tuple[float, ...]
    states: Mapping[Stages, SiteState]
    estimate: bool
    advice: tuple[Message, ...]
    warnings: tuple[Message, ...]
    assumptions: tuple[Message, ...]

    @property
    def do_nothing(self) -> SiteState:
        return self.states[()]

    def serving(self, steps: Steps) -> list[SiteState]:
        return [self.states[stages] for stages in stages_by_year(steps, self.years)]

    def avoided(self, steps: Steps) -> Array:
        """The cost avoided in each year, as the substation's own appraisal counts it."""
        left = [state.appraised_cost[at] for at, state in enumerate(self.serving(steps))]
        return self.do_nothing.appraised_cost - left

    def charges(self, steps: Steps) -> Array:
        return annual_charges(steps, self.years, self.discount_rate)


def candidates_of(job: AppraisalJob, forecast_of: Callable[[Case], Forecast]) -> Candidates:
    result = assess_risk(job.case, with_data_warnings(job.case, forecast_of(job.case)))
    site = Site(result, job.case.economics, partial(_neighbour, job, forecast_of))
    if not site.priced:
        raise InputError(
            Message("It has no value of lost load{aside}.", aside=Aside("lost_load_value"))
        )
    plans = plans_for(site, job.alternatives, job.catalogue)
    appraisal = Appraisal(site, plans, lambda _: site)
    best, timings, warnings = appraisal.recommended, [], list(result.warnings)
    served: dict[Stages, None] = {(): None}
    if best:
        years = np.array([[step.year for step in best.steps]])
        timings.append(Timings(best.stages, years, np.array([best.npv])))
        _npv_by_stage_count(site, best.stages, years, served)
        for stages in dict.fromkeys(plans):
            years, every = _possible_years(site, stages, appraisal.options)
            timings.append(_paying_timings(site, stages, years, served))
            warnings += [] if every else [_KEPT_APART]
    return Candidates(
        site.years,
        site.earliest,
        site.discount_rate,
        best.steps if best else (),
        tuple(timings),
        job.received,
        {stages: _state(site, stages, job.received) for stages in served},
        site.estimate,
        appraisal.sentences(),
        tuple(dict.fromkeys(warnings)),
        appraisal.notes() if best else site.notes(),
    )


def _neighbour(job: AppraisalJob, forecast_of: Callable[[Case], Forecast], name: str) -> Assessment:
    if isinstance(case := job.neighbours[name], Message):
        raise InputError(case)
    return assess_risk(case, forecast_of(case))


def _possible_years(site: Site, stages: Stages, options: Sequence[Option]) -> tuple[Array, bool]:
    """The years that the stages may have, in order, and whether those are all that there are."""
    open_years = site.years[site.years >= site.earliest].tolist()
    if comb(len(open_years) + len(stages) - 1, len(stages)) <= _MOST_TIMINGS:
        return np.array(list(combinations_with_replacement(open_years, len(stages)))), True
    own = np.array(
        [[step.year for step in option.steps] for option in options if option.stages == stages]
    )
    moved = np.concatenate([own - own[:, :1] + year for year in open_years])
    return moved[moved[:, -1] <= open_years[-1]], False


def _paying_timings(
    site: Site, stages: Stages, years: Array, served: dict[Stages, None]
) -> Timings:
    """A last stage that adds nothing to those before it would only use up the budget."""
    *before, whole = _npv_by_stage_count(site, stages, years, served)
    pays = whole > np.maximum(before[-1], 0)
    return Timings(stages, years[pays], whole[pays])


def _npv_by_stage_count(
    site: Site, stages: Stages, years: Array, served: dict[Stages, None]
) -> list[Array]:
    """Each timing's NPV with no stage, one, and so on. Notes the sets of stages that it meets."""
    rate, nothing = site.discount_rate, site.residual_risk(()).cost
    codes = np.zeros((len(years), len(site.years)), dtype=int)  # a bit for each stage in service
    values, charges = [np.zeros(len(years))], np.zeros(codes.shape)
    for at, stage in enumerate(stages):
        age = site.years - years[:, at, None]
        works = (age >= 0) & (age < stage.years_in_service)
        codes += works.astype(int) << at
        charges += stage.annualised_cost(rate) * works
        avoided = np.zeros(codes.shape)
        for code in np.unique(codes).tolist():
            serving = tuple(compress(stages, _bits(code)))
            served[serving] = None
            avoided += (codes == code) * (nothing - site.residual_risk(serving).cost)
        values.append(net_present_value(avoided, charges, rate))
    return values


def _bits(code: int) -> Iterator[int]:
    return (code >> at & 1 for at in range(code.bit_length()))


def _state(site: Site, stages: Stages, received: Sequence[float]) -> SiteState:
    transfers = {name: site.transfer_risk(name, size) for name, size in site.moved(stages).items()}
    each = [
        site.residual_risk(stages, load) if load else site.residual_risk(stages)
        for load in received
    ]
    cost = np.array([risk.cost for risk in each]) - sum(sent.cost for sent in transfers.values())
    energy = np.array([risk.unserved for risk in each]) - sum(
        sent.unserved for sent in transfers.values()
    )
    failing = np.array([site.failing(risk.normal, risk.firm) for risk in each])
    return SiteState(np.maximum(cost, 0), np.maximum(energy, 0), failing, transfers)
