"""When a substation needs relief, allowing for the tolerance, transfers and what is planned."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from forecasting.forecast import Forecast
from forecasting.horizon import planning_year
from forecasting.numerics.arrays import Array
from forecasting.risk.assessment import Assessment
from forecasting.risk.margin import load_margin
from forecasting.risk.schedule import RatingSchedule, rating_schedule, ratings_in_force
from forecasting.risk.security import secure_capacity, taken_as_n

DECISION_YEARS = 10  # as far as the forecast has been tested
NEAR_YEARS, NEAR_RISK = 6, 0.3
SERVICE_YEARS = 3  # of a project's life, in which it is judged to have been needed


def tested_through(forecast: Forecast) -> int:
    """The tenth whole year of a forecast, or its last. The years after it are a scenario."""
    before = int(forecast.years[0]) - 1 + forecast.horizon.starts_midyear
    return min(before + DECISION_YEARS, int(forecast.years[-1]))


class Limits(NamedTuple):
    """The load that each part of the criterion allows, as (years, 12), with inf for no limit."""

    normal: Array
    firm: Array


class PlannedRelief(NamedTuple):
    """An entered `upgrade`, or else a transfer or reduction, that meets a need from `year`."""

    year: int
    upgrade: bool


@dataclass(frozen=True, eq=False)
class Need:
    """Arrays have a value for each forecast year."""

    result: Assessment

    @property
    def years(self) -> Array:
        return self.result.forecast.years

    @cached_property
    def schedule(self) -> RatingSchedule:
        return rating_schedule(self.result.case.ratings, self.result.forecast)

    @property
    def this_year(self) -> int:
        """The planning year of the planning date."""
        case = self.result.case
        return planning_year(case.planning_month, case.settings.first_month)

    @property
    def last_year(self) -> int:
        """The last that a decision looks at."""
        return min(self.year_before + DECISION_YEARS, int(self.years[-1]))

    @property
    def earliest(self) -> int:
        """The first year in which a project could serve, or the last if the forecast is shorter."""
        return min(self.result.case.earliest_service_year, int(self.years[-1]))

    def limits(
        self,
        normal: Array | None = None,
        firm: Array | None = None,
        *,
        tolerant: bool = False,
        transfers: bool = False,
    ) -> Limits:
        """From these ratings, or the site's own.

        If `tolerant`, the firm one is raised by the tolerance. With `transfers`, both are raised by
        the load that can be switched away, where the security class has not counted it already.
        """
        schedule = self.schedule
        if normal is None and firm is None:
            normal, secure = self._own_limits
        else:
            normal, secure = self._secure_limits(normal, firm)
        if tolerant:
            secure = secure * (1 + self.result.case.criterion.tolerance / 100)
        if not transfers:
            return Limits(normal, secure)
        movable = schedule.transfer_capacity
        counted = schedule.values("security") == "N-1 switched"
        return Limits(normal + movable, secure + np.where(counted, 0, movable))

    def _secure_limits(self, normal: Array | None, firm: Array | None) -> Limits:
        schedule = self.schedule
        normal = schedule.normal if normal is None else normal
        firm = schedule.firm if firm is None else firm
        secure = secure_capacity(schedule, normal, firm)
        return Limits(normal, np.where(taken_as_n(schedule, firm), np.inf, secure))

    @cached_property
    def _own_limits(self) -> Limits:
        limits = self._secure_limits(None, None)
        limits.firm.flags.writeable = False
        return limits

    def fails(self, limits: Limits) -> Array:
        """Whether the chance of exceeding either limit is over the accepted one."""
        normal, firm = (self._chance(limit) for limit in limits)
        criterion = self.result.case.criterion
        return (normal > criterion.normal_risk / 100) | (firm > criterion.firm_risk / 100)

    def unmet_with(self, normal: Array | None = None, firm: Array | None = None) -> Array:
        """The years that need a project: beyond the tolerance, and after possible transfers."""
        return self.fails(self.limits(normal, firm, tolerant=True, transfers=True))

    @cached_property
    def failing(self) -> Array:
        return self.fails(self.limits())

    @cached_property
    def beyond_tolerance(self) -> Array:
        return self.fails(self.limits(tolerant=True)) if self.failing.any() else self.failing

    @cached_property
    def unmet(self) -> Array:
        movable = self.beyond_tolerance.any() and self.schedule.transfer_capacity.any()
        return self.unmet_with() if movable else self.beyond_tolerance

    def first(self, flagged: Array, since: int | None = None) -> int | None:
        """The first flagged year from `since`, which by default is that of the planning date."""
        years = self.years[flagged & (self.years >= (self.this_year if since is None else since))]
        return int(years[0]) if years.size else None

    @property
    def year(self) -> int | None:
        """The first in which the criterion fails."""
        return self.first(self.failing)

    @property
    def service_year(self) -> int | None:
        """The first in which the criterion needs a project, and one could serve."""
        return self.first(self.unmet, self.earliest)

    @property
    def overload_year(self) -> int | None:
        """From when doing nothing is no option, as the typical peak exceeds the normal rating."""
        typical = self._chance(self.limits(transfers=True).normal) > 0.5
        return self.first(typical, self.earliest)

    @cached_property
    def planned(self) -> PlannedRelief | None:
        """What is already entered, if the criterion would fail without it and holds with it."""
        case, forecast, schedule = self.result.case, self.result.forecast, self.schedule
        today = rating_schedule(ratings_in_force(case.ratings, self.year_before), forecast)
        normal, firm = (
            np.minimum(schedule.normal, today.normal),
            np.minimum(schedule.firm, today.firm),
        )
        upgraded = ((normal != schedule.normal) | (firm != schedule.firm)).any(axis=1)
        relief = np.zeros(normal.shape)
        for change in case.split_history.changes:
            if change.size < 0 and change.probability == 1:
                relief -= change.since(case.planning_month - 1, forecast.horizon.months)
        changed = upgraded | relief.any(axis=1)
        if not changed.any():
            return None
        without = Limits(*(limit - relief for limit in self.limits(normal, firm)))
        met = self.first(changed & self.fails(without) & ~self.unmet)
        if met is None or met > self.last_year:
            return None
        at = met - int(self.years[0])
        steps = np.hstack([np.nan_to_num(schedule.normal), np.nan_to_num(schedule.firm), relief])
        arrives = changed & np.r_[True, (steps[1:] != steps[:-1]).any(axis=1)]
        return PlannedRelief(int(self.years[: at + 1][arrives[: at + 1]][-1]), bool(upgraded[at]))

    @property
    def transfer_year(self) -> int | None:
        """The first that fails while load can be switched away, if it comes too soon to wait."""
        gains = [
            new != old for new, old in zip(self.limits(transfers=True), self.limits(), strict=True)
        ]
        normal_fails = (
            self._chance(self.limits().normal) > self.result.case.criterion.normal_risk / 100
        )
        helped = (gains[0].any(axis=1) & normal_fails) | (gains[1].any(axis=1) & self.failing)
        year = self.first(helped)
        return year if year is not None and year <= self.earliest else None

    @property
    def near_miss(self) -> tuple[int, float] | None:
        """The firm rating's riskiest of the next few years, if its chance is worth watching."""
        soon = (self.years >= self.this_year) & (self.years <= self.year_before + NEAR_YEARS)
        chances = np.where(soon, self._chance(self.limits().firm), 0)
        at = int(chances.argmax())
        return (int(self.years[at]), float(chances[at])) if chances[at] > NEAR_RISK else None

    def margins(
        self,
        limits: Limits,
        accepted: tuple[float, float] | None = None,
        months: Array | None = None,
        at_most: Array | None = None,
    ) -> Array:
        """The load that could be added in `months` within the limits, at the accepted risks [%]."""
        criterion, forecast = self.result.case.criterion, self.result.forecast
        normal_risk, firm_risk = accepted or (criterion.normal_risk, criterion.firm_risk)
        within_firm = load_margin(forecast, limits.firm, firm_risk, months, at_most)
        return load_margin(forecast, limits.normal, normal_risk, months, within_firm)

    @property
    def recent_margins(self) -> Array:
        """What each year's limits, with the tolerance, leave over the last twelve months' peaks."""
        history, limits = self.result.case.history, np.minimum(*self.limits(tolerant=True))
        if history.periods:  # the month of such a peak is not known
            limits = limits.max(axis=1, keepdims=True).repeat(12, axis=1)
        columns = (history.months[-12:] - self.result.forecast.horizon.months[0, 0]) % 12
        return np.fmin.reduce(limits[:, columns] - history.peaks[-12:], axis=1, initial=np.inf)

    @property
    def exceeded_lately(self) -> bool:
        return bool(self.recent_margins[0] < 0)

    def margin(
        self, year: int, limits: Limits, accepted: tuple[float, float] | None = None
    ) -> float:
        """One year's of the `margins`."""
        alone = np.where(self.years == year, np.inf, -np.inf)
        return float(self.margins(limits, accepted, at_most=alone)[year - int(self.years[0])])

    def chance_needed(self, year: int) -> float:
        """That a project which serves from `year` turns out to be needed in its first years.

        It is, if without it the peak would exceed the firm rating in most of them, or the normal
        rating in any.
        """
        forecast = self.result.forecast
        serving = (self.years >= year) & (self.years < year + SERVICE_YEARS)
        normal, firm = (
            forecast.distribution.paths_over(np.where(forecast.horizon.open, limit, np.inf))[
                serving
            ]
            for limit in self.limits()
        )
        needed = normal.any(axis=0) | (firm.sum(axis=0, dtype=np.int8) > int(serving.sum()) // 2)
        return np.count_nonzero(needed) / len(needed)

    @property
    def year_before(self) -> int:
        """The planning year of the month before the planning date."""
        case = self.result.case
        return planning_year(case.planning_month - 1, case.settings.first_month)

    def _chance(self, limit: Array) -> Array:
        for risk in (self.result.normal, self.result.firm):
            if risk and np.array_equal(risk.limits, limit):
                return risk.each_year
        if np.isinf(limit).all():
            return np.zeros(len(limit))
        return self.result.forecast.exceedance(limit)[0]
