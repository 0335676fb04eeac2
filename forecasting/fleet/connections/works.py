"""The project that would make room for a load, and what the load does to its year and cost."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from forecasting.fleet.connections.room import Level
from forecasting.money.discounting import present_value
from forecasting.money.options.appraisal import ForecastOf, appraisal_of
from forecasting.money.options.timing import Option
from forecasting.numerics.arrays import Array
from forecasting.risk.assessment import assess_risk
from forecasting.risk.case import Case
from forecasting.risk.load_changes.overlay import with_changes
from forecasting.study.load_changes import LoadChange


class Works(NamedTuple):
    """With this `option` at one level, the load `fits_from` a year. `planned` is without the load.

    `extra_cost` is the present value of the capital, less that of as many planned stages.
    """

    name: str
    option: Option
    fits_from: int
    planned: Option | None
    extra_cost: float

    @property
    def years_earlier(self) -> int | None:
        return None if self.planned is None else self.planned.year - self.option.year


def works_for(
    level: Level, load: LoadChange, years: Array, forecast_of: ForecastOf
) -> Works | None:
    """The soonest way, and of those the cheapest. None if nothing does within these `years`."""
    if (case := level.case) is None:
        return None
    forecast = forecast_of(case)
    added = replace(load, size=load.size * level.scale)
    loaded = with_changes(forecast, [added], added.date - 1)
    for strict in _strict_cases(case):
        options = appraisal_of(assess_risk(strict, loaded), forecast_of).options
        found = [(year, option) for option in options if (year := _fits_from(option, years))]
        if found:
            year, best = min(found, key=lambda pair: (pair[0], pair[1].present_cost))
            steps = tuple(step for step in best.steps if step.year <= years[-1])
            planned = appraisal_of(assess_risk(case, forecast), forecast_of).recommended
            cost = _present_capital(best, len(steps))
            saved = _present_capital(planned, len(steps)) if planned else 0.0
            return Works(level.name, replace(best, steps=steps), year, planned, cost - saved)
    return None


def _strict_cases(case: Case) -> Iterator[Case]:
    """With its own alternatives, and then with the catalogue's.

    A new load must meet the criterion itself. So it gets no tolerance, no test of whether the
    project pays, and no switching beyond what the security class counts.
    """
    ratings = case.ratings
    if not any(rating.security == "N-1 switched" for rating in ratings):
        ratings = tuple(rating.without(["transfer_capacity"]) for rating in ratings)
    criterion = replace(case.criterion, standard="criterion", tolerance=0.0)
    yield (strict := replace(case, ratings=ratings, criterion=criterion))
    if case.alternatives:
        yield replace(strict, alternatives=())


def _fits_from(option: Option, years: Array) -> int | None:
    """None also where the option only passes the shortfall on to a neighbour."""
    at_risk = option.neighbour_year_at_risk
    if option.year > years[-1] or (at_risk is not None and at_risk <= years[-1]):
        return None
    failing = years[np.isin(years, option.site.years[option.failing])]
    first = int(failing[-1] + 1 if failing.size else years[0])
    return first if first <= years[-1] else None


def _present_capital(option: Option, stages: int) -> float:
    years = option.site.years
    spent = sum(step.stage.cost * (years == step.year) for step in option.steps[:stages])
    return float(present_value(np.asarray(spent), option.site.discount_rate))
