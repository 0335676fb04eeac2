"""A forecast set against a substation's ratings."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from forecasting.distributions import Target
from forecasting.distributions.base import upper_quantiles
from forecasting.forecast import Forecast
from forecasting.horizon import planning_year
from forecasting.messages import FitError, InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.seasons import monthly_profile
from forecasting.risk.case import Case
from forecasting.risk.forecast import forecast_case
from forecasting.risk.schedule import rating_schedule
from forecasting.risk.security import secure_capacity
from forecasting.study.catalogue import STARTING_CATALOGUE, CatalogueItem

if TYPE_CHECKING:
    from forecasting.money.options.sizing import Addition
    from forecasting.risk.decision import Decision

_FIRM_ONLY = Message(
    "Only a firm rating is given, so the capacity, utilisation, overload and every risk refer to "
    "it."
)


@dataclass(frozen=True, eq=False)
class Risk:
    """Against one rating. `limits` is (years, 12); `accepted` is in percent."""

    forecast: Forecast
    limits: Array
    accepted: float
    each_year: Array
    by_year: Array

    @property
    def failing(self) -> Array:
        """True for each year whose own chance of passing the rating is over the accepted risk."""
        return self.each_year > self.accepted / 100

    @property
    def first_year(self) -> int | None:
        over = self.forecast.years[self.failing]
        return int(over[0]) if over.size else None

    @property
    def seasonal(self) -> bool:
        return bool((self.limits != self.limits[:, :1]).any())

    @cached_property
    def capacity(self) -> Array:
        """Each year's rating in the month that usually comes nearest to it."""
        if not self.seasonal:
            return self.limits[:, 0]
        usual = np.nan_to_num(monthly_profile(self.forecast.history), nan=1.0)
        headroom = self.limits / usual[self.forecast.horizon.months % 12]
        return self.limits[np.arange(len(self.limits)), headroom.argmin(axis=1)]

    def loading(self) -> Array:
        """Each year's highest ratio of a POE50 to the rating of the same months."""
        horizon, ratios = self.forecast.horizon, []
        for limit in _ratings_by_rank(self.limits):
            months = self.limits == limit
            target = Target(np.array([0.5]), months & horizon.open)
            seen = np.fmax.reduce(np.where(months, horizon.observed, np.nan), axis=1, initial=0)
            peak = np.maximum(self.forecast.distribution.levels(target)[:, 0], seen)
            ratios.append(peak / np.where(limit > 0, limit, np.nan)[:, 0])
        return np.fmax.reduce(ratios)

    def needed(self, years: Sequence[int] | None = None) -> Array:
        """What `capacity` would have to be for just the accepted risk, in order of year.

        Ratings that differ by season all move by the same amount.
        """
        forecast, horizon = self.forecast, self.forecast.horizon
        if not self.seasonal:
            return forecast.annual((self.accepted,), years)[:, 0]
        future = forecast.distribution.overloads(np.where(horizon.open, self.limits, np.inf))
        past = np.fmax.reduce(horizon.observed - self.limits, axis=1, initial=-np.inf)
        lacking = np.maximum(upper_quantiles(future, np.array([self.accepted / 100]))[:, 0], past)
        needed = np.where(np.isfinite(lacking), self.capacity, np.nan) + lacking
        return needed if years is None else needed[np.isin(forecast.years, years)]

    @cached_property
    def shortfall(self) -> Array:
        """The capacity to add for each year to be within the accepted risk."""
        return self.forecast.shortfall(self.limits, self.accepted)

    @cached_property
    def expected_overload(self) -> Array:
        return self.forecast.expected_overload(self.limits)


def _ratings_by_rank(limits: Array) -> list[Array]:
    """Each year's lowest rating as (years, 1), then its next, and so on."""
    distinct = [np.unique(year) for year in limits]
    ranks = range(max(map(len, distinct)))
    return [np.array([[year[min(rank, len(year) - 1)]] for year in distinct]) for rank in ranks]


@dataclass(frozen=True, eq=False)
class Assessment:
    """A forecast set against a substation's ratings. Get one from `assess`.

    Parameters
    ----------
    case : Case
        What was assessed.
    forecast : Forecast
        With the known changes and end uses.
    normal, firm : Risk
        Each year's chance of exceeding that rating. `firm` is None without a firm rating.
        With a firm rating alone, both are the same: see `firm_only`.
    warnings : tuple of Message
        Whatever puts the result in doubt.
    """

    case: Case
    forecast: Forecast
    normal: Risk
    firm: Risk | None
    warnings: tuple[Message, ...]

    @property
    def firm_only(self) -> bool:
        """Whether the substation has a firm rating and no normal one."""
        return self.normal is self.firm

    def utilisation(self, poe50: Array) -> Array:
        """Of the first years, from their annual POE50. A firm rating of zero has none.

        Where ratings differ within a year, each season's peak is set over its own.
        """
        if self.normal.seasonal:
            return self.normal.loading()[: len(poe50)]
        capacity = self.normal.capacity[: len(poe50)]
        return poe50 / np.where(capacity > 0, capacity, np.nan)

    @property
    def first_year_at_risk(self) -> int | None:
        """The first year in which either part of the criterion fails."""
        years = [risk.first_year for risk in (self.normal, self.firm) if risk]
        return min((year for year in years if year is not None), default=None)

    @property
    def order_by_year(self) -> int | None:
        """The year in which the `decision` says to order, if it foresees an order."""
        return self.decision.order_by

    @cached_property
    def decision(self) -> "Decision":
        """What to do about the substation before next year's review."""
        from forecasting.money.advice import decide

        return decide(self)

    @cached_property
    def levels(self) -> Array:
        """POE50, POE10 and the level at the accepted risk, as (years, 3).

        POE10 is in the case's `poe_range`. The last level always allows for everything.
        """
        levels = self.forecast.annual((50, 10, self.normal.accepted))
        if self.case.poe_range != "all":
            levels[:, 1:2] = self.forecast.annual((10,), poe_range=self.case.poe_range)
        return levels

    def table(self) -> pd.DataFrame:
        """`p_first` is the need year's distribution: the chance of the first exceedance."""
        normal, firm = self.normal, self.firm
        poe50, poe10, needed = self.levels.T
        columns = {
            "substation": self.case.history.substation,
            "year": self.forecast.years,
            "p_exceed": normal.each_year,
            "p_exceed_by_year": normal.by_year,
            "p_first": np.diff(normal.by_year, prepend=0),
            "poe50": poe50,
            "poe10": poe10,
            "capacity": normal.capacity,
            "capacity_needed": normal.needed() if normal.seasonal else needed,
            "utilisation": self.utilisation(poe50),
            "expected_overload": normal.expected_overload,
        }
        if firm:
            columns["firm_capacity"] = firm.capacity
            columns["p_exceed_firm"] = firm.each_year
            columns["expected_overload_firm"] = firm.expected_overload
        return pd.DataFrame(columns | {"unit": self.case.history.unit})

    def addition(
        self, catalogue: Sequence[CatalogueItem] = STARTING_CATALOGUE
    ) -> "Addition | None":
        """The next stage and how long it lasts, if one is needed and the catalogue has one."""
        from forecasting.money.options.sizing import next_addition

        return next_addition(self, catalogue)

    def need_year_verdict(self) -> Message:
        """When the rating that decides will first be exceeded, as against when it is at risk."""
        from forecasting.risk.verdict import Verdict
        from forecasting.risk.verdict_wording import need_year

        return need_year(Verdict.of(self))

    def verdict(self) -> Message:
        """The headline of this assessment's `Verdict`."""
        from forecasting.risk.verdict import Verdict

        return Verdict.of(self).headline()


def assess_risk(case: Case, forecast: Forecast | None = None) -> Assessment:
    """`forecast` is the case's own, for a caller that already has it."""
    forecast = forecast or forecast_case(case)

    if planning_year(case.planning_month, case.settings.first_month) > forecast.years[-1]:
        raise FitError(
            Message(
                "The forecast ends before the planning date. Lengthen the horizon, move the "
                "planning date back, or load newer peaks."
            )
        )
    schedule = rating_schedule(case.ratings, forecast)

    def risk(limits: Array, accepted: float) -> Risk | None:
        if np.isinf(limits).all():
            return None
        return Risk(forecast, limits, accepted, *forecast.exceedance(limits))

    firm = risk(secure_capacity(schedule, schedule.normal, schedule.firm), case.criterion.firm_risk)
    normal = risk(schedule.normal, case.criterion.normal_risk) or firm
    if normal is None:
        raise InputError(
            Message("There is no capacity to compare with. Give the installed capacity.")
        )
    warnings = (
        *forecast.warnings,
        *schedule.warnings,
        *_scale_warning(normal),
        *([_FIRM_ONLY] if normal is firm else []),
    )
    return Assessment(case, forecast, normal, firm, warnings)


def _scale_warning(risk: Risk) -> list[Message]:
    ratio = risk.limits.min() / np.nanmax(risk.forecast.history.peaks)
    if ratio == 0 or 0.05 < ratio < 50:
        return []
    return [
        Message("The capacity is {ratio:.3g} times the highest peak. Check its unit.", ratio=ratio)
    ]
