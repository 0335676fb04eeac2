"""One substation's rows of the demand table: its seasons, with years across."""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np

from forecasting.fleet.published import season_levels, seasons_of
from forecasting.forecast import Forecast
from forecasting.messages import InputError, Message
from forecasting.money.options.site import Site, built
from forecasting.money.options.timing import Step, stages_by_year
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import Season
from forecasting.peaks.seasons import in_season
from forecasting.review.results import assess
from forecasting.risk.assessment import Assessment, assess_risk
from forecasting.risk.case import Case
from forecasting.risk.decision import Decision
from forecasting.risk.need import DECISION_YEARS, Limits, Need
from forecasting.risk.override.wording import attribution
from forecasting.risk.schedule import rating_schedule, ratings_in_force
from forecasting.risk.security import security_classes
from forecasting.study.ratings import zero_firm_alone


class DemandJob(NamedTuple):
    """`received` pairs a year with the load that neighbours' proposed transfers bring in it."""

    case: Case
    projects: str
    steps: tuple[Step, ...] = ()
    received: tuple[tuple[int, float], ...] = ()


class SeasonDemand(NamedTuple):
    """Arrays are by forecast year, in the unit of the peaks. A power factor not given is NaN."""

    loads: Mapping[str, Array]
    power_factor: Array
    security: str = ""


class SiteDemand(NamedTuple):
    """There is no `decision` without a rating to plan against."""

    years: Array
    seasons: Mapping[Season, SeasonDemand]
    caveats: tuple[Message, ...]
    decision: Decision | None = None
    need_year: int | None = None


def site_demand(job: DemandJob, forecast_of: Callable[[Case], Forecast]) -> SiteDemand:
    case = job.case
    forecast = forecast_of(case)
    months = {
        season: in_season(season, forecast.horizon.months)
        for season in seasons_of(case.history, forecast.settings)
    }
    levels = {season: season_levels(forecast, months[season], case.poe_range) for season in months}
    schedule = rating_schedule(case.ratings, forecast)
    factors = {
        season: np.fmin.reduce(np.where(held, schedule.given("power_factor"), np.nan), axis=1)
        for season, held in months.items()
    }
    if not case.ratings or zero_firm_alone(case.ratings):
        seasons = {
            season: SeasonDemand({"poe50": poe50, "poe10": poe10}, factors[season])
            for season, (poe50, poe10) in levels.items()
        }
        return SiteDemand(forecast.years, seasons, _caveats(case, forecast.warnings))
    result = assess(case, forecast)
    need, doubted = Need(result), result.decision.problem is not None
    normal, firm, relief = _supply(job, result, forecast_of)
    limits = Limits(*(limit + relief[:, None] for limit in need.limits(normal, firm)))
    available, classes = need.margins(limits), security_classes(schedule)
    seasons = {}
    for season, held in months.items():
        loads = {
            "capacity": _lowest(normal, held),
            "firm_capacity": _lowest(firm, held),
            "transfer_capacity": _lowest(schedule.transfer_capacity, held),
        }
        if not doubted:
            poe50, poe10 = (np.maximum(level - relief, 0) for level in levels[season])
            loads |= {"poe50": poe50, "poe10": poe10}
            loads["available"] = np.where(np.isfinite(available), available, np.nan)
        seasons[season] = SeasonDemand(loads, factors[season], str(classes[0, held[0].argmax()]))
    need_year = None if doubted else need.first(need.fails(limits))
    caveats = _caveats(case, result.warnings)
    return SiteDemand(forecast.years, seasons, caveats, result.decision, need_year)


def _caveats(case: Case, warnings: tuple[Message, ...]) -> tuple[Message, ...]:
    """Less what the definitions say of every row, and what is about years beyond the table."""
    general = ["The data end within"]
    general += ["The horizon of"] * (case.history.count >= 12 * DECISION_YEARS)
    own = (text for text in warnings if not text.startswith(tuple(general)))
    return *attribution(case), *own


def _lowest(ratings: Array, months: Array) -> Array:
    lowest = np.where(months, ratings, np.inf).min(axis=1)
    return np.where(np.isinf(lowest), np.nan, lowest)


def _supply(
    job: DemandJob, result: Assessment, forecast_of: Callable[[Case], Forecast]
) -> tuple[Array, Array, Array]:
    """The normal and firm ratings as (years, 12), and what projects take off each year's peak."""
    case, forecast, need = job.case, result.forecast, Need(result)
    schedule, years = need.schedule, forecast.years
    relief = -np.array([dict(job.received).get(year, 0.0) for year in years.tolist()])
    if job.projects == "none":
        today = rating_schedule(ratings_in_force(case.ratings, need.year_before), forecast)
        # A rating that is due to fall is no project, so it still falls.
        normal, firm = (
            np.minimum(schedule.normal, today.normal),
            np.minimum(schedule.firm, today.firm),
        )
        return normal, firm, relief
    if not job.steps:
        return schedule.normal, schedule.firm, relief

    def neighbour(name: str) -> Assessment:
        if isinstance(other := dict(case.neighbours)[name], Message):
            raise InputError(other)
        return assess_risk(other, forecast_of(other))

    site = Site(result, case.economics, neighbour)
    normal, firm = schedule.normal.copy(), schedule.firm.copy()
    for at, stages in enumerate(stages_by_year(job.steps, years)):
        bank, left = reduce(built, stages, site.bank), site.residual_risk(stages)
        normal[at], firm[at] = bank.normal[at], bank.firm[at]
        # The appraisal adds a transfer or a battery to the limits. Here it comes off the peak.
        rated, met = (
            np.fmin(normal[at], firm[at]).min(),
            np.fmin(left.normal[at], left.firm[at]).min(),
        )
        relief[at] += met - rated if np.isfinite(rated) else 0
    return normal, firm, relief
