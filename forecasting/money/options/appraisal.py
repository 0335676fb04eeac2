"""A substation's alternatives side by side, the one to choose, and how firmly."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.forecast import Forecast
from forecasting.messages import Message
from forecasting.money.options import wording
from forecasting.money.options.outcomes import Site, Stages
from forecasting.money.options.sizing import suggest_alternatives
from forecasting.money.options.timing import AS_GIVEN, Factors, Option, discounting, options_of
from forecasting.review.results import assess
from forecasting.risk.assessment import Assessment
from forecasting.risk.case import Case
from forecasting.risk.forecast import forecast_case
from forecasting.study.alternatives import Alternative, stages_of
from forecasting.study.study import Study

ForecastOf = Callable[[Case], Forecast]
DO_NOTHING = Message("Do nothing")
_PRICES = {
    Message("Costs 30% lower"): Factors(cost=0.7),
    Message("Costs 30% higher"): Factors(cost=1.3),
    Message("Lost load at half the value"): Factors(value=0.5),
    Message("Lost load at twice the value"): Factors(value=2),
}
_YEARS = ["year", "best_year", "at_risk_again", "neighbour_at_risk"]


class Variant(NamedTuple):
    """The `best` option under another assumption, and the NPV there of the one recommended."""

    name: Message
    best: Option | None
    kept: float


@dataclass(frozen=True, eq=False)
class Appraisal:
    """`grown` gives the site under low (0) or high (2) growth, which takes a fit of its own."""

    site: Site
    plans: tuple[Stages, ...]
    grown: Callable[[int], Site]

    @cached_property
    def options(self) -> list[Option]:
        return options_of(self.site, self.plans)

    @cached_property
    def nothing(self) -> Option:
        return Option(self.site)

    @cached_property
    def recommended(self) -> Option | None:
        """The highest net present value, if any is above that of doing nothing."""
        return _best(self.options)

    def sentences(self) -> tuple[Message, ...]:
        """The recommendation, and then how it stands with the planning criterion."""
        return tuple(wording.recommendation(self.nothing, self.options, self.recommended))

    def notes(self) -> tuple[Message, ...]:
        return tuple(dict.fromkeys(wording.cautions(self.site, self.options)))

    def table(self) -> pd.DataFrame:
        """Doing nothing, then each option. The years of a plan's later stages are in its name.

        `cost_avoided` and `present_cost` (annualised) are discounted sums over the horizon, and
        `npv` is their difference.
        """
        site, discount, rows = self.site, discounting(self.site), []
        for option in (self.nothing, *self.options):
            steps = option.steps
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
                    "cost_avoided": option.avoided @ discount if site.priced else np.nan,
                    "present_cost": option.charges @ discount,
                    "placeholder": any(stage.placeholder for stage in option.stages),
                    "estimate": site.estimate,
                    "currency": site.economics.currency,
                }
            )
        return pd.DataFrame(rows).astype(dict.fromkeys(_YEARS, "Int64"))

    def by_year(self) -> pd.DataFrame:
        """The working: for each option and year, what is left at risk, avoided and paid."""
        site = self.site
        parts = (
            pd.DataFrame(
                {
                    "substation": site.case.history.substation,
                    "alternative": [wording.dated(option) if option.steps else DO_NOTHING]
                    * len(site.years),
                    "year": site.years,
                    "unserved_energy": option.outcome.unserved,
                    "cost_avoided": option.avoided,
                    "annualised_cost": option.charges,
                    "npv": (option.avoided - option.charges) * discounting(site),
                }
            )
            for option in (self.nothing, *self.options)
        )
        return pd.concat(parts, ignore_index=True)

    def sensitivity(self) -> pd.DataFrame:
        """The best option under each assumption. `npv_recommended` keeps the plan and its years."""
        rows = [
            {
                "substation": self.site.case.history.substation,
                "assumption": name,
                "alternative": wording.titled(best) if best else DO_NOTHING,
                "year": best.year if best else None,
                "npv": best.npv if best else 0.0,
                "npv_recommended": kept,
            }
            for name, best, kept in self._variants
        ]
        return pd.DataFrame(rows).astype({"year": "Int64"})

    def sensitivity_sentence(self) -> Message:
        return wording.firmness(self.recommended, self._variants[1:])

    @cached_property
    def _variants(self) -> list[Variant]:
        steps = self.recommended.steps if self.recommended else ()
        return [
            Variant(name, _best(options_of(site, self.plans, by)), Option(site, steps, by).npv)
            for name, site, by in self._assumptions()
        ]

    def _assumptions(self) -> Iterator[tuple[Message, Site, Factors]]:
        yield Message("As entered"), self.site, AS_GIVEN
        yield Message("Low growth"), self.grown(0), AS_GIVEN
        yield Message("High growth"), self.grown(2), AS_GIVEN
        yield from ((name, self.site, factors) for name, factors in _PRICES.items())
        if self.site.lost_load_value:
            yield Message("Without the rarest peaks"), self.site.without_extremes(), AS_GIVEN


def _best(options: Sequence[Option]) -> Option | None:
    return max((one for one in options if one.npv > 0), key=lambda one: one.npv, default=None)


def appraise(study: Study, name: str, forecast_of: ForecastOf = forecast_case) -> Appraisal:
    """Of the substation's own alternatives or, if it has none, of the catalogue's suggestions."""
    site_under = cache(partial(_site, study, name, forecast_of))
    site = site_under(1)
    alternatives: Sequence[Alternative] = study.of(name).alternatives or suggest_alternatives(
        site.result, study.catalogue
    )
    plans = tuple(stages_of(last, alternatives) for last in alternatives)
    for stages in plans:
        site.check(stages)
    return Appraisal(site, plans, site_under)


def _site(study: Study, name: str, forecast_of: ForecastOf, scenario: int) -> Site:
    def assessed(name: str) -> Assessment:
        case = list(study.case(name).scenarios(study.scenario_spread).values())[scenario]
        return assess(case, forecast_of(case))

    return Site(assessed(name), study.economics, assessed)
