"""A substation's candidate projects and their values, small enough to keep for a whole fleet."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations_with_replacement, compress
from math import comb
from typing import NamedTuple

import numpy as np

from forecasting.forecast import Forecast
from forecasting.messages import InputError, Message
from forecasting.money.discounting import net_present_value, present_value
from forecasting.money.options.appraisal import Appraisal, plans_for
from forecasting.money.options.site import Site, Stages, TransferRisk
from forecasting.money.options.timing import Option, Step, annual_charges, stages_by_year
from forecasting.money.programme.obligation import Obligation
from forecasting.numerics.arrays import Array
from forecasting.review.credibility import mended
from forecasting.review.results import with_data_warnings
from forecasting.risk.assessment import Assessment, assess_risk
from forecasting.risk.case import Case
from forecasting.risk.decision import Decision
from forecasting.risk.verdict import Verdict

Steps = tuple[Step, ...]
_MOST_TIMINGS = 6000  # of one plan
_KEPT_APART = Message(
    "A plan has too many stages to try in all years, so the budget moves its stages together."
)


class AppraisalJob(NamedTuple):
    """`received` are the loads, rising from none, that neighbours' transfers may bring."""

    case: Case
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
    """The ways in which one plan is of use: `years` is (ways, stages).

    `value` is the net present value or, under the criterion, the present cost with a minus sign.
    `relief` is the discounted shortfall against the site's `Obligation` that each way removes.
    """

    stages: Stages
    years: Array
    value: Array
    relief: Array


@dataclass(frozen=True, eq=False)
class Candidates:
    """The first of the `timings` is the `recommended` one. With no project, there are none.

    `this_year` is that of the planning date, and `last_year` the last that the `decision` sees.
    """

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
    decision: Decision
    priced: bool
    this_year: int
    last_year: int
    lead_years: int
    ties: Stages = ()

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

    def failing(self, steps: Steps) -> Array:
        """The years from the planning date on in which the criterion fails with these steps."""
        fails = [state.failing[0, at] for at, state in enumerate(self.serving(steps))]
        return self.years[np.array(fails) & (self.years >= self.this_year)]

    def order_by(self, step: Step) -> int | None:
        """By the rule of a `Decision`, which dates no order for a project over ten years off."""
        if step.stage in self.ties:
            return None
        if step.year == self.decision.service_year:
            return self.decision.order_by
        if step.year <= self.earliest:
            return self.this_year
        return step.year - self.lead_years if step.year <= self.last_year else None


def candidates_of(
    job: AppraisalJob, forecast_of: Callable[[Case], Forecast]
) -> Candidates | Message:
    """Or, for a substation whose data must be checked, what cannot be believed."""
    result = assess_risk(job.case, with_data_warnings(job.case, forecast_of(job.case)))
    decision, warnings = result.decision, list(result.warnings)
    if decision.problem:
        return decision.problem
    advice = Verdict.of(result).sentences()
    if decision.set_aside:
        case = mended(job.case, decision.set_aside)
        result = assess_risk(case, forecast_of(case))
    site = Site(result, job.case.economics, partial(_neighbour, job, forecast_of))
    duty = Obligation(site)
    plans = plans_for(site, job.case.alternatives, job.case.catalogue)
    appraisal = Appraisal(site, plans, lambda _: site, decision)
    best, timings = _wanted(appraisal, duty), []
    served: dict[Stages, None] = {(): None}
    if best:
        years = np.array([[step.year for step in best.steps]])
        most = duty.lacking(()) - duty.left_by(best)
        timings.append(_by_stage_count(duty, most, best.stages, years, served)[-1])
        for stages in dict.fromkeys(plans):
            years, every = _possible_years(site, stages, appraisal.options)
            for at, step in enumerate(best.steps[: len(stages)]):
                if step.stage == stages[at] and step.year < site.earliest:  # a tie needs no budget
                    years[:, at] = step.year
            timings.append(_useful_timings(duty, most, stages, np.unique(years, axis=0), served))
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
        appraisal.sentences() if site.earliest > site.years[-1] else advice,
        tuple(dict.fromkeys(warnings)),
        appraisal.notes() if best else (*appraisal.set_aside, *site.notes()),
        decision,
        site.priced,
        site.need.this_year,
        site.need.last_year,
        job.case.criterion.lead_years,
        job.case.ties,
    )


def _wanted(appraisal: Appraisal, duty: Obligation) -> Option | None:
    """The recommended option, with any later stage that the standard needs by the horizon."""
    if (best := appraisal.recommended) is None:
        return None
    longer = (
        option for option in appraisal.options if option.steps[: len(best.steps)] == best.steps
    )
    return min((best, *longer), key=lambda option: duty.left_by(option).sum())


def _neighbour(job: AppraisalJob, forecast_of: Callable[[Case], Forecast], name: str) -> Assessment:
    if isinstance(case := dict(job.case.neighbours)[name], Message):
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


def _useful_timings(
    duty: Obligation, most: Array, stages: Stages, years: Array, served: dict[Stages, None]
) -> Timings:
    """A last stage that adds nothing to those before it would only use up the budget."""
    *_, before, whole = _by_stage_count(duty, most, stages, years, served)
    useful = (whole.value > np.maximum(before.value, 0)) | (whole.relief > before.relief)
    return Timings(stages, years[useful], whole.value[useful], whole.relief[useful])


def _by_stage_count(
    duty: Obligation, most: Array, stages: Stages, years: Array, served: dict[Stages, None]
) -> list[Timings]:
    """The timings with no stage, one, and so on. Notes the sets of stages that it meets.

    Relief counts up to the `most` that is wanted in each year, so a larger plan gains nothing.
    """
    site = duty.site
    rate, nothing = site.discount_rate, site.residual_risk(()).cost
    codes = np.zeros((len(years), len(site.years)), dtype=int)  # a bit for each stage in service
    charges, zeros = np.zeros(codes.shape), np.zeros(len(years))
    found = [Timings((), years[:, :0], zeros, zeros)]
    for at, stage in enumerate(stages):
        age = site.years - years[:, at, None]
        works = (age >= 0) & (age < stage.years_in_service)
        codes += works.astype(int) << at
        charges += stage.annualised_cost(rate) * works
        avoided, relief = np.zeros((2, *codes.shape))
        for code in np.unique(codes).tolist():
            serving = tuple(compress(stages, _bits(code)))
            served[serving] = None
            relief += (codes == code) * (duty.lacking(()) - duty.lacking(serving))
            if site.economic:
                avoided += (codes == code) * (nothing - site.residual_risk(serving).cost)
        relief = np.minimum(relief, most)
        worth = net_present_value(avoided, charges, rate), present_value(relief, rate)
        found.append(Timings(stages[: at + 1], years[:, : at + 1], *worth))
    return found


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
