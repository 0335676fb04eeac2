"""When each stage of a plan is built, and what the plan is then worth."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from forecasting.money.discounting import net_present_value, present_value
from forecasting.money.options.site import ResidualRisk, Site, Stages
from forecasting.money.options.sizing import first_failing, limits_with
from forecasting.numerics.arrays import Array
from forecasting.study.alternatives import Alternative, title_of


class PriceFactors(NamedTuple):
    """Multiples of every stage's `cost`, and of the `value` put on lost load and overload."""

    cost: float = 1.0
    value: float = 1.0


AS_GIVEN = PriceFactors()


class Step(NamedTuple):
    """A stage in service from `year`. `best_year` is None if it pays in no year."""

    stage: Alternative
    year: int
    best_year: int | None = None

    def in_service(self, years: Array) -> Array:
        return (years >= self.year) & (years < self.year + self.stage.years_in_service)


def annual_charges(steps: Sequence[Step], years: Array, discount_rate: float) -> Array:
    """The annualised cost of whatever is in service in each year."""
    each = (step.stage.annualised_cost(discount_rate) * step.in_service(years) for step in steps)
    return sum(each, np.zeros(len(years)))


def stages_by_year(steps: Sequence[Step], years: Array) -> list[Stages]:
    """The stages that are in service in each year."""
    return [tuple(step.stage for step in steps if step.in_service(year)) for year in years]


@dataclass(frozen=True, eq=False)
class Option:
    """A plan whose stages have their years. With no steps, it is doing nothing."""

    site: Site
    steps: tuple[Step, ...] = ()
    factors: PriceFactors = AS_GIVEN

    @property
    def stages(self) -> Stages:
        return tuple(step.stage for step in self.steps)

    @property
    def title(self) -> str:
        return title_of(self.stages)

    @property
    def year(self) -> int:
        return self.steps[0].year

    @property
    def first_to_build(self) -> int:
        """Its `year`, or the first in which a project could serve if a transfer comes sooner."""
        return max(self.year, self.site.earliest)

    @property
    def project_year(self) -> int | None:
        """When something must first be built, which transfers over ties put off."""
        built = (step.year for step in self.steps if step.stage not in self.site.case.ties)
        return next(built, None) or first_failing(self.site.years, self.unmet, self.first_to_build)

    @property
    def capital(self) -> float:
        return self.factors.cost * sum(stage.cost for stage in self.stages)

    @cached_property
    def _serving(self) -> list[Stages]:
        return stages_by_year(self.steps, self.site.years)

    @cached_property
    def residual_risk(self) -> ResidualRisk:
        return _spliced(self.site, self._serving)

    @property
    def avoided(self) -> Array:
        return self.factors.value * (self.site.residual_risk(()).cost - self.residual_risk.cost)

    @property
    def charges(self) -> Array:
        site = self.site
        return self.factors.cost * annual_charges(self.steps, site.years, site.discount_rate)

    @property
    def npv(self) -> float:
        return float(net_present_value(self.avoided, self.charges, self.site.discount_rate))

    @property
    def present_cost(self) -> float:
        return float(present_value(self.charges, self.site.discount_rate))

    @property
    def compared_cost(self) -> float:
        """Its present cost and, under the economic standard, that of the risk that it leaves."""
        left = self.factors.value * self.residual_risk.cost * self.site.economic
        return self.present_cost + float(present_value(left, self.site.discount_rate))

    @property
    def placeholder(self) -> bool:
        return any(stage.placeholder for stage in self.stages)

    @cached_property
    def unmet(self) -> Array:
        return self.site.unmet(self.residual_risk.normal, self.residual_risk.firm)

    @cached_property
    def failing(self) -> Array:
        return self.site.failing(self.residual_risk.normal, self.residual_risk.firm)

    @property
    def year_at_risk(self) -> int | None:
        """The first in which the criterion fails once the last stage is in service."""
        since = self.steps[-1].year if self.steps else self.site.years[0]
        return first_failing(self.site.years, self.failing, since)

    @cached_property
    def neighbour_year_at_risk(self) -> int | None:
        failing = self.site.neighbours_failing(
            [self.site.moved(stages) for stages in self._serving]
        )
        return first_failing(self.site.years, failing, self.site.years[0])

    @property
    def next_start(self) -> int:
        """The first year in which a further stage can be in service."""
        return max([self.site.earliest, *(step.year for step in self.steps)])

    def annualised(self, stage: Alternative) -> float:
        return self.factors.cost * stage.annualised_cost(self.site.discount_rate)

    def with_stage(self, stage: Alternative) -> ResidualRisk:
        """Each year as it would be with a further stage in service in it."""
        return _spliced(self.site, [(*serving, stage) for serving in self._serving])

    def best_year(self, stage: Alternative) -> int | None:
        """The first in which a further stage avoids more than its annualised cost.

        A passing need does not count: it must also pay from that year on, taken as a whole.
        """
        years, rate, charge = self.site.years, self.site.discount_rate, self.annualised(stage)
        avoided = self.factors.value * (self.residual_risk.cost - self.with_stage(stage).cost)
        for year in years[(avoided > charge) & (years >= self.next_start)].tolist():
            serves = Step(stage, year).in_service(years)
            if net_present_value(avoided * serves, charge * serves, rate) > 0:
                return int(year)
        return None

    @property
    def _wanting(self) -> Array:
        """The years in which the criterion would need a further stage."""
        need, risk = self.site.need, self.residual_risk
        unmet = need.fails(limits_with(need, risk.normal, risk.firm))
        return unmet if unmet.any() else self.failing

    def then(self, stage: Alternative, year: int | None) -> "Option":
        """With no `year`, in the one that the standard gives or else when the criterion fails."""
        site, best, start = self.site, self.best_year(stage), self.next_start
        if year is None:
            required = first_failing(site.years, self.unmet, start)
            due = [due for due in (required, best if site.economic else None) if due is not None]
            year = min(due) if due else first_failing(site.years, self._wanting, start)
        year = start if year is None else max(year, start)
        if stage in site.case.ties and year == site.earliest:
            year = self._needed_since(year)
        return Option(self.site, (*self.steps, Step(stage, year, best)), self.factors)

    def _needed_since(self, year: int) -> int:
        """The start of the need that runs up to `year`. A tie has no lead time."""
        first = int(self.site.years[0])
        soonest = max(first, self.site.need.this_year, *(step.year for step in self.steps))
        while year > soonest and self.unmet[year - 1 - first]:
            year -= 1
        return year


def _spliced(site: Site, serving: Sequence[Stages]) -> ResidualRisk:
    """A year's risk depends on what is in service in it, and not on when that was built."""
    each = [site.residual_risk(stages) for stages in serving]
    parts = zip(*each, strict=True)
    return ResidualRisk(*(np.array([own[at] for at, own in enumerate(part)]) for part in parts))


def timed(site: Site, stages: Stages, factors: PriceFactors = AS_GIVEN, *, dated: bool) -> Option:
    """Each stage on top of those before it. Unless `dated`, the years entered are set aside."""
    option = Option(site, (), factors)
    for stage in stages:
        option = option.then(stage, stage.year if dated else None)
    return option


def options_of(
    site: Site, plans: Sequence[Stages], factors: PriceFactors = AS_GIVEN
) -> list[Option]:
    """Each plan as it was dated, and again in the standard's years where that could be chosen."""
    options: list[Option] = []
    for stages in plans if site.earliest <= site.years[-1] else ():
        over_ties = stages[0] in site.case.ties
        entered = timed(site, stages, factors, dated=not over_ties)
        if over_ties:  # they are worth making only if they put off a project
            options += [entered] * (entered.project_year != entered.first_to_build)
            continue
        options.append(entered)
        if all(stage.year is None for stage in stages):
            continue
        retimed = timed(site, stages, factors, dated=False)
        pays = site.economic and retimed.npv > max(entered.npv, 0)
        if retimed.steps != entered.steps and (pays or site.required_year is not None):
            options.append(retimed)
    return options
