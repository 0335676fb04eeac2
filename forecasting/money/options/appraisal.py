"""A substation's alternatives side by side, the one to choose, and how firmly."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.forecast import Forecast
from forecasting.messages import InputError, Message
from forecasting.money.discounting import discounted, present_value
from forecasting.money.options import wording
from forecasting.money.options.site import Site, Stages
from forecasting.money.options.sizing import suggest_alternatives
from forecasting.money.options.timing import AS_GIVEN, Option, PriceFactors, options_of
from forecasting.risk.assessment import Assessment, assess_risk
from forecasting.risk.case import Case
from forecasting.risk.decision import Decision
from forecasting.risk.forecast import forecast_case
from forecasting.study.alternatives import Alternative, stages_of
from forecasting.study.catalogue import CatalogueItem

ForecastOf = Callable[[Case], Forecast]
DO_NOTHING = Message("Do nothing")
_PRICES = {
    Message("Costs 30% lower"): PriceFactors(cost=0.7),
    Message("Costs 30% higher"): PriceFactors(cost=1.3),
    Message("Lost load at half the value"): PriceFactors(value=0.5),
    Message("Lost load at twice the value"): PriceFactors(value=2),
}
_YEARS = ["year", "best_year", "at_risk_again", "neighbour_at_risk"]


class SensitivityCase(NamedTuple):
    """The `best` option under another assumption, and the NPV there of the one recommended."""

    name: Message
    best: Option | None
    npv_recommended: float


@dataclass(frozen=True, eq=False)
class Appraisal:
    """A substation's alternatives, valued against doing nothing. `appraise` makes it.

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
    """

    site: Site
    plans: tuple[Stages, ...]
    grown: Callable[[int], Site]
    decision: Decision | None = None

    @cached_property
    def options(self) -> list[Option]:
        """Each plan as it was dated, and again in its best years where that pays better."""
        return options_of(self.site, self.plans)

    @cached_property
    def nothing(self) -> Option:
        """The option of building nothing."""
        return Option(self.site)

    @cached_property
    def recommended(self) -> Option | None:
        """The option with the highest net present value, or None if none is above zero."""
        return _best(self.options)

    def sentences(self) -> tuple[Message, ...]:
        """The recommendation, and then how it stands with the planning criterion."""
        return tuple(wording.recommendation(self.nothing, self.options, self.recommended))

    def notes(self) -> tuple[Message, ...]:
        """Sentences on what was assumed, and on what could mislead."""
        return tuple(dict.fromkeys(wording.cautions(self.site, self.options)))

    def table(self) -> pd.DataFrame:
        """Compare the options.

        Returns
        -------
        pandas.DataFrame
            A row for doing nothing, then one for each option. ``cost_avoided`` and ``present_cost``
            (of the annualised cost) are discounted sums over the horizon, and ``npv`` is their
            difference. The years of a plan's later stages are in its name.
        """
        site, rows = self.site, []
        for option in (self.nothing, *self.options):
            steps, benefit = option.steps, present_value(option.avoided, site.discount_rate)
            rows.append(
                {
                    "substation": site.case.history.substation,
                    "alternative": wording.titled(option) if steps else DO_NOTHING,
                    "year": option.year if steps else None,
                    "npv": option.npv if site.priced else np.nan,
                    "recommended": site.priced and option is (self.recommended or self.nothing),
                    "best_year": steps[0].best_year if steps else None,
                    "at_risk_again": option.year_at_risk,
                    "neighbour_at_risk": option.neighbour_year_at_risk,
                    "capital_cost": option.capital,
                    "annualised_cost": sum(map(option.annualised, option.stages), 0.0),
                    "cost_avoided": benefit if site.priced else np.nan,
                    "present_cost": present_value(option.charges, site.discount_rate),
                    "placeholder": any(stage.placeholder for stage in option.stages),
                    "estimate": site.estimate,
                    "currency": site.economics.currency,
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
        """Choose again under other growth, costs and values of lost load.

        Returns
        -------
        pandas.DataFrame
            The best option under each ``assumption``. ``npv_recommended`` is the value there of
            the recommended plan, built in its recommended years.
        """
        rows = [
            {
                "substation": self.site.case.history.substation,
                "assumption": name,
                "alternative": wording.titled(best) if best else DO_NOTHING,
                "year": best.year if best else None,
                "npv": best.npv if best else 0.0,
                "npv_recommended": npv_recommended,
            }
            for name, best, npv_recommended in self._sensitivity_cases
        ]
        return pd.DataFrame(rows).astype({"year": "Int64"})

    def sensitivity_sentence(self) -> Message:
        """A sentence that says whether the recommendation holds under the `sensitivity` cases."""
        return wording.robustness(self.recommended, self._sensitivity_cases[1:])

    @cached_property
    def _sensitivity_cases(self) -> list[SensitivityCase]:
        steps = self.recommended.steps if self.recommended else ()
        return [
            SensitivityCase(
                name, _best(options_of(site, self.plans, by)), Option(site, steps, by).npv
            )
            for name, site, by in self._assumptions()
        ]

    def _assumptions(self) -> Iterator[tuple[Message, Site, PriceFactors]]:
        yield Message("As entered"), self.site, AS_GIVEN
        yield Message("Low growth"), self.grown(0), AS_GIVEN
        yield Message("High growth"), self.grown(2), AS_GIVEN
        yield from ((name, self.site, factors) for name, factors in _PRICES.items())
        if self.site.prices_lost_load:
            yield Message("Without the rarest peaks"), self.site.without_extremes(), AS_GIVEN


def _best(options: Sequence[Option]) -> Option | None:
    paying = (option for option in options if option.npv > 0)
    return max(paying, key=lambda option: option.npv, default=None)


def plans_for(
    site: Site, alternatives: Sequence[Alternative], catalogue: Sequence[CatalogueItem]
) -> tuple[Stages, ...]:
    """A checked plan that ends in each alternative or, if there are none, in each suggestion."""
    alternatives = alternatives or suggest_alternatives(site.result, catalogue)
    plans = tuple(stages_of(last, alternatives) for last in alternatives)
    for stages in plans:
        site.check(stages)
    return plans


def appraisal_of(
    result: Assessment, forecast_of: ForecastOf = forecast_case, scenario_spread: float = 1.0
) -> Appraisal:
    """Of the alternatives in the assessment's case or, if it has none, of the catalogue's."""
    case = result.case
    site_under = cache(partial(_site, result, forecast_of, scenario_spread))
    site = site_under(1)
    return Appraisal(site, plans_for(site, case.alternatives, case.catalogue), site_under)


def _site(result: Assessment, forecast_of: ForecastOf, spread: float, scenario: int) -> Site:
    def assessed(case: Case | Message) -> Assessment:
        if isinstance(case, Message):
            raise InputError(case)
        case = list(case.scenarios(spread).values())[scenario]
        return assess_risk(case, forecast_of(case))

    neighbours = dict(result.case.neighbours)
    own = result if scenario == 1 else assessed(result.case)
    return Site(own, result.case.economics, lambda name: assessed(neighbours[name]))
