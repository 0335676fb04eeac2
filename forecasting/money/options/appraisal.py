"""A substation's alternatives side by side, the one to choose, and how firmly."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.forecast import Forecast
from forecasting.messages import InputError, Message
from forecasting.money.discounting import discounted, present_value
from forecasting.money.options import recommendation, wording
from forecasting.money.options.choice import Choice, choose
from forecasting.money.options.site import Site, Stages
from forecasting.money.options.sizing import suggest_alternatives
from forecasting.money.options.timing import AS_GIVEN, Option, PriceFactors
from forecasting.risk.assessment import Assessment, assess_risk
from forecasting.risk.case import Case
from forecasting.risk.decision import Decision
from forecasting.risk.forecast import forecast_case
from forecasting.study.alternatives import Alternative, stages_of
from forecasting.study.catalogue import CatalogueItem

ForecastOf = Callable[[Case], Forecast]
DO_NOTHING = Message("Do nothing")
_NO_REMEDY = Message("None is enough")
_PRICES = {
    Message("Costs 30% lower"): PriceFactors(cost=0.7),
    Message("Costs 30% higher"): PriceFactors(cost=1.3),
    Message("Lost load at half the value"): PriceFactors(value=0.5),
    Message("Lost load at twice the value"): PriceFactors(value=2),
}
_HORIZONS = (10, 30, 20)  # years; the first two that are not the study's own are tried
_YEARS = ["year", "best_year", "at_risk_again", "neighbour_at_risk"]


class SensitivityCase(NamedTuple):
    """The `best` option under another assumption, and the NPV there of the one recommended.

    It is `short` if a remedy is required there and no alternative is enough.
    """

    name: Message
    best: Option | None
    npv_recommended: float
    short: bool


@dataclass(frozen=True, eq=False)
class Appraisal:
    """A substation's alternatives, judged by the study's standard. `appraise` makes it.

    Money is in the study's currency, and present values are those of the first forecast year.

    Attributes
    ----------
    site : Site
        The substation under its central forecast.
    plans : tuple of tuple of Alternative
        The stages of each plan, in order.
    grown : callable
        Gives the site under low (0) or high (2) growth, which takes a fit of its own.
    decision : Decision, optional
        The substation's decision, which says when to order.
    over : callable, optional
        Gives the site with a horizon of so many years.
    """

    site: Site
    plans: tuple[Stages, ...]
    grown: Callable[[int], Site]
    decision: Decision | None = None
    over: Callable[[int], Site] | None = None

    @cached_property
    def _choice(self) -> Choice:
        return choose(self.site, self.plans)

    @property
    def options(self) -> list[Option]:
        """Each plan as it was dated, and again in the years that the standard gives it."""
        return self._choice.options

    @cached_property
    def nothing(self) -> Option:
        """The option of building nothing."""
        return Option(self.site)

    @property
    def recommended(self) -> Option | None:
        """The least-cost remedy where the standard requires one, or else the one that pays best.

        It is None if none meets a need that must be met, or if there is no such need and none pays.
        """
        return self._choice.best

    @cached_property
    def set_aside(self) -> tuple[Message, ...]:
        """Why each alternative that cannot be carried out was left out of the comparison."""
        problems = _checked(self.site, self.site.case.alternatives)[1]
        return tuple(Message("Set aside: {problem}", problem=problem) for problem in problems)

    def sentences(self) -> tuple[Message, ...]:
        """What to build, its cost, when to order, the cost of waiting, and the next best."""
        return tuple(recommendation.sentences(self.nothing, self._choice, self.decision))

    def notes(self) -> tuple[Message, ...]:
        """Sentences on what was set aside or assumed, and on what could mislead."""
        return (*self.set_aside, *dict.fromkeys(wording.cautions(self.site, self.options)))

    def table(self) -> pd.DataFrame:
        """Compare the options.

        Returns
        -------
        pandas.DataFrame
            A row for doing nothing, then one for each option. ``cost_avoided`` and ``present_cost``
            (of the annualised cost) are discounted sums over the horizon, and ``npv`` is their
            difference. The years of a plan's later stages are in its name. ``compared_cost`` is
            what the choice goes by: ``present_cost`` and, under the economic standard, the cost of
            the risk that is left.
        """
        site, rows = self.site, []
        chosen = self.recommended or (self.nothing if site.required_year is None else None)
        for option in (self.nothing, *self.options):
            steps, benefit = option.steps, present_value(option.avoided, site.discount_rate)
            rows.append(
                {
                    "substation": site.case.history.substation,
                    "alternative": wording.titled(option) if steps else DO_NOTHING,
                    "year": option.year if steps else None,
                    "npv": option.npv if site.priced else np.nan,
                    "recommended": option is chosen,
                    "best_year": steps[0].best_year if steps else None,
                    "at_risk_again": option.year_at_risk,
                    "neighbour_at_risk": option.neighbour_year_at_risk,
                    "capital_cost": option.capital,
                    "annualised_cost": sum(map(option.annualised, option.stages), 0.0),
                    "cost_avoided": benefit if site.priced else np.nan,
                    "present_cost": option.present_cost,
                    "placeholder": option.placeholder,
                    "estimate": site.estimate,
                    "currency": site.economics.currency,
                    "compared_cost": option.compared_cost,
                }
            )
        return pd.DataFrame(rows).astype(dict.fromkeys(_YEARS, "Int64"))

    def by_year(self) -> pd.DataFrame:
        """Show the working behind `table`.

        Returns
        -------
        pandas.DataFrame
            For each option and year: the ``unserved_energy`` left [MWh], the ``cost_avoided``, the
            ``annualised_cost``, and that year's discounted part of the ``npv``.
        """
        site = self.site
        parts = (
            pd.DataFrame(
                {
                    "substation": site.case.history.substation,
                    "alternative": [wording.dated(option) if option.steps else DO_NOTHING]
                    * len(site.years),
                    "year": site.years,
                    "unserved_energy": option.residual_risk.unserved,
                    "cost_avoided": option.avoided,
                    "annualised_cost": option.charges,
                    "npv": discounted(option.avoided - option.charges, site.discount_rate),
                }
            )
            for option in (self.nothing, *self.options)
        )
        return pd.concat(parts, ignore_index=True)

    def sensitivity(self) -> pd.DataFrame:
        """Choose again under other growth, costs, values of lost load and horizons.

        Returns
        -------
        pandas.DataFrame
            The best option under each ``assumption``. ``npv_recommended`` is the value there of
            the recommended plan, built in its recommended years.
        """
        priced = self.site.priced
        rows = [
            {
                "substation": self.site.case.history.substation,
                "assumption": name,
                "alternative": wording.titled(best)
                if best
                else _NO_REMEDY
                if short
                else DO_NOTHING,
                "year": best.year if best else None,
                "npv": (best.npv if best else 0.0) if priced else np.nan,
                "npv_recommended": npv_recommended if priced else np.nan,
            }
            for name, best, npv_recommended, short in self._sensitivity_cases
        ]
        return pd.DataFrame(rows).astype({"year": "Int64"})

    def sensitivity_sentence(self) -> Message:
        """A sentence that says whether the recommendation holds under the `sensitivity` cases."""
        return wording.robustness(self.site, self.recommended, self._sensitivity_cases[1:])

    @cached_property
    def _sensitivity_cases(self) -> list[SensitivityCase]:
        steps = self.recommended.steps if self.recommended else ()
        cases = []
        for name, site, factors in self._assumptions():
            best = choose(site, self.plans, factors).best
            short = best is None and site.required_year is not None
            cases.append(SensitivityCase(name, best, Option(site, steps, factors).npv, short))
        return cases

    def _assumptions(self) -> Iterator[tuple[Message, Site, PriceFactors]]:
        yield Message("As entered"), self.site, AS_GIVEN
        yield Message("Low growth"), self.grown(0), AS_GIVEN
        yield Message("High growth"), self.grown(2), AS_GIVEN
        if self.site.economic:
            yield from ((name, self.site, factors) for name, factors in _PRICES.items())
        yield from self._other_horizons()
        if self.site.economic and self.site.prices_lost_load:
            yield Message("Without the rarest peaks"), self.site.without_extremes(), AS_GIVEN

    def _other_horizons(self) -> Iterator[tuple[Message, Site, PriceFactors]]:
        if self.over is None:
            return
        others = [years for years in _HORIZONS if years != self.site.case.settings.years]
        for years in sorted(others[:2]):
            with suppress(InputError):  # as where a driver's projection stops short of it
                site = self.over(years)
                if site.earliest <= site.years[-1]:
                    yield Message("A horizon of {years} years", years=years), site, AS_GIVEN


def plans_for(
    site: Site, alternatives: Sequence[Alternative], catalogue: Sequence[CatalogueItem]
) -> tuple[Stages, ...]:
    """A plan that ends in each usable alternative or, if there are none, in each suggestion.

    Transfers over ties come first: alone, and then followed by each plan that builds something.
    """
    usable = _checked(site, alternatives)[0]
    plans = usable or _checked(site, suggest_alternatives(site.result, catalogue))[0]
    if (ties := site.case.ties) not in _checked(site, ties)[0]:
        return plans
    left = site.residual_risk(ties)
    if (
        not site.economic
        and not site.unmet(left.normal, left.firm)[site.years >= site.earliest].any()
    ):
        return ties, *plans
    later = (ties + plan for plan in plans if not any(stage.target for stage in plan))
    return ties, *later, *plans


def _checked(
    site: Site, alternatives: Sequence[Alternative]
) -> tuple[tuple[Stages, ...], tuple[Message, ...]]:
    """The plans that can be carried out, and what is wrong with the rest."""
    plans, problems = [], []
    for last in alternatives:
        try:
            site.check(stages := stages_of(last, alternatives))
        except InputError as error:
            problems.append(error.message)
        else:
            plans.append(stages)
    return tuple(plans), tuple(dict.fromkeys(problems))


def appraisal_of(
    result: Assessment, forecast_of: ForecastOf = forecast_case, scenario_spread: float = 1.0
) -> Appraisal:
    """Of the alternatives in the assessment's case or, if it has none, of the catalogue's."""
    case = result.case
    site_under = cache(partial(_site, result, forecast_of, scenario_spread))
    site = site_under(1)
    plans = plans_for(site, case.alternatives, case.catalogue)
    return Appraisal(site, plans, site_under, over=partial(site_under, 1))


def _site(
    result: Assessment, forecast_of: ForecastOf, spread: float, scenario: int, years: int = 0
) -> Site:
    """`years` is another horizon than the study's."""

    def assessed(case: Case | Message) -> Assessment:
        if isinstance(case, Message):
            raise InputError(case)
        case = list(case.scenarios(spread).values())[scenario]
        if years:
            case = replace(case, settings=replace(case.settings, years=years))
        return assess_risk(case, forecast_of(case))

    neighbours = dict(result.case.neighbours)
    own = result if scenario == 1 and not years else assessed(result.case)
    return Site(own, result.case.economics, lambda name: assessed(neighbours[name]))
