"""A substation's one verdict: the year, the rating that decides, the shortfall, when to order.

Pages, reports and commands all print `Verdict.of(assessment).sentences()`.
"""

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from forecasting.history import PeakHistory, is_counted, year_and_month, year_label
from forecasting.messages import Message

if TYPE_CHECKING:
    from forecasting.planning.assessment import Assessment, Risk

RATINGS = {"normal": Message("Normal"), "firm": Message("Firm")}
ORDER_NOW = Message("Order now")
_MONTHS = (
    *(Message("January"), Message("February"), Message("March"), Message("April")),
    *(Message("May"), Message("June"), Message("July"), Message("August")),
    *(Message("September"), Message("October"), Message("November"), Message("December")),
)


class Recorded(NamedTuple):
    """A peak of the unfinished year that is over its rating. `month` is a month number."""

    month: int
    peak: float
    limit: float


@dataclass(frozen=True, eq=False)
class Verdict:
    """`rating` is the one that fails first or, if none does, the one that comes nearest to it.

    `size` and `risk` are that rating's in the year at risk, or else in its riskiest year. `risk`
    and `accepted` are yearly chances from 0 to 1. `latest_peak` is the highest of the last twelve
    months to which that size applies. Where a `recorded` peak is what puts the year at risk,
    `forecast_alone` is the verdict without it.
    """

    year: int | None
    rating: str
    size: float
    risk: float
    accepted: float
    shortfall: float
    shortfall_at_horizon: float
    latest_peak: float
    order_by: int | None
    order_now: bool
    result: "Assessment" = field(repr=False)
    recorded: Recorded | None = None
    forecast_alone: "Verdict | None" = None

    @classmethod
    def of(cls, result: "Assessment") -> "Verdict":
        year, years, case = result.first_year_at_risk, result.forecast.years, result.case
        rating, risk = _deciding(result)
        at = int(risk.each_year.argmax() if year is None else year - years[0])
        recorded = _recorded(risk) if year == years[0] else None
        size = recorded.limit if recorded else float(risk.capacity[at])
        short = np.zeros(1)
        if year is not None:
            wanted = np.unique([year, years[-1]])
            short = np.fmax(risk.needed(wanted.tolist()) - risk.capacity[wanted - years[0]], 0)
        alone = _without_record(result) if recorded else None
        return cls(
            year,
            rating,
            size,
            float(risk.each_year[at]),
            risk.accepted / 100,
            float(short[0]),
            float(short[-1]),
            _latest_peak(risk, at, size),
            result.order_by_year,
            year is not None and year < case.earliest_service_year,
            result,
            recorded,
            cls.of(alone) if alone and alone.first_year_at_risk != year else None,
        )

    @property
    def status(self) -> str:
        if self.result.case.stale:
            return "stale"
        return "within" if self.year is None else "at-risk"

    @property
    def loading(self) -> float:
        """The latest peak over the rating that decides. A rating of zero has none."""
        return self.latest_peak / self.size if self.size else math.nan

    def columns(self) -> dict[str, Any]:
        """For a table's row. `order_now` says that its `order_by_year` is too late."""
        return {
            "decided_by": self.rating,
            "deciding_capacity": self.size,
            "deciding_risk": self.risk,
            "accepted_risk": self.accepted,
            "shortfall": self.shortfall,
            "shortfall_at_horizon": self.shortfall_at_horizon,
            "order_now": self.order_now,
        }

    def rating_name(self) -> Message:
        return Message("Firm capacity") if self.rating == "firm" else Message("Capacity")

    def order_text(self) -> str:
        """For a cell under the heading "Order by"."""
        if self.order_by is None:
            return ""
        return ORDER_NOW if self.order_now else self._label(self.order_by)

    def amount(self, load: float) -> Message:
        """To the rating's three digits, but never rounded away to nothing."""
        scale = self.size if 0 < self.size < math.inf else load or 1
        places = max(2 - math.floor(math.log10(scale)), 0)
        size, unit = round(load, places) or float(f"{load:.1g}"), self.result.case.history.unit
        if not unit:
            return Message("{size:,.10g}", size=size)
        return Message("{size:,.10g} {unit}", size=size, unit=unit)

    def sentences(self) -> tuple[Message, ...]:
        return self.headline(), *self.details()

    def headline(self) -> Message:
        if not self.result.case.stale:
            return self._headline()
        if self.year is None:
            return self.result.case.stale_warning()
        return Message("The data are stale. On what there is: {verdict}", verdict=self._headline())

    def details(self) -> tuple[Message, ...]:
        """The rating that decides and its shortfall, to go under the headline."""
        if self.year is None:
            return () if self.result.case.stale else (self._nearest(),)
        if not self.size:
            unsaid = Message("There is no firm capacity, so one outage drops the load.")
            return () if self._never_firm else (unsaid, *self._other_rating())
        if self.recorded and self.forecast_alone:
            return (
                Message(
                    "That peak was {peak}, against {size}.",
                    peak=self.amount(self.recorded.peak),
                    size=self.amount(self.size),
                ),
                Message(
                    "On the forecast alone: {verdict}", verdict=self.forecast_alone._headline()
                ),
            )
        return self._short(self.year), *self._other_rating()

    def _label(self, year: int) -> str:
        return year_label(year, self.result.forecast.settings.first_month)

    @property
    def _never_firm(self) -> bool:
        return self.result.firm_only and not self.result.normal.limits.any()

    def _headline(self) -> Message:
        if self.year is None or self.order_by is None:
            return self._holds()
        if self._never_firm:
            return Message(
                "There is no firm capacity, so one outage drops the load. If that is accepted "
                "here, give the normal rating in its place."
            )
        if self.recorded and self.forecast_alone and self.size:
            return self._passed(self.recorded, again=self.forecast_alone.order_now)
        risk = self._passes(self.rating, self.accepted * 100, self.year)
        if self.order_now:
            return Message("{risk} Order now: that is within the lead time.", risk=risk)
        return Message("{risk} Order by {year}.", risk=risk, year=self._label(self.order_by))

    def _passes(self, rating: str, accepted: float, year: int) -> Message:
        values = {"risk": accepted, "year": self._label(year)}
        if rating == "normal":
            return Message("Risk passes {risk:g}% in {year}.", **values)
        return Message("Risk on the firm rating passes {risk:g}% in {year}.", **values)

    def _holds(self) -> Message:
        last = self._label(self.result.forecast.years[-1])
        if self.result.firm_only:
            return Message("The firm rating holds through {year}.", year=last)
        if self.result.firm:
            return Message("Both ratings hold through {year}.", year=last)
        return Message(
            "Risk stays within {risk:g}% through {year}.", risk=self.accepted * 100, year=last
        )

    def _passed(self, recorded: Recorded, *, again: bool) -> Message:
        when = _period_text(self.result.case.history, recorded.month)
        if self.rating == "normal":
            passed = Message("The capacity was passed in {month}.", month=when)
        else:
            passed = Message("The firm rating was passed in {month}.", month=when)
        if again:
            return Message("{passed} Order now.", passed=passed)
        return Message("{passed} Order now, unless that was a one-off.", passed=passed)

    def _subject(self) -> Message:
        if self.rating == "firm":
            return Message("The firm capacity of {size}", size=self.amount(self.size))
        return Message("The capacity of {size}", size=self.amount(self.size))

    def _nearest(self) -> Message:
        values = {"rating": self._subject(), "accepted": self.accepted * 100}
        if self.risk < 0.005:
            return Message(
                "{rating} has a yearly risk under 1%, where {accepted:g}% is accepted.", **values
            )
        return Message(
            "{rating} has a yearly risk of at most {risk:.0f}%, where {accepted:g}% is accepted.",
            risk=self.risk * 100,
            **values,
        )

    def _short(self, year: int) -> Message:
        last = int(self.result.forecast.years[-1])
        values = {"rating": self._subject(), "short": self.amount(self.shortfall)}
        if year == last or not self.shortfall_at_horizon:
            return Message("{rating} is {short} short that year.", **values)
        return Message(
            "{rating} is {short} short that year, and {later} short in {last}.",
            later=self.amount(self.shortfall_at_horizon),
            last=self._label(last),
            **values,
        )

    def _other_rating(self) -> tuple[Message, ...]:
        result = self.result
        other = result.firm if self.rating == "normal" else result.normal
        if result.firm_only or other is None or other.first_year is None:
            return ()
        year = self._label(other.first_year)
        if self.rating == "normal":
            return (Message("The firm capacity is at risk too, from {year}.", year=year),)
        return (Message("The normal capacity is at risk too, from {year}.", year=year),)


def _deciding(result: "Assessment") -> tuple[str, "Risk"]:
    normal, firm, year = result.normal, result.firm, result.first_year_at_risk
    if firm is None or result.firm_only:
        return "firm" if firm else "normal", normal
    if year is not None:
        return ("normal", normal) if normal.first_year == year else ("firm", firm)

    def nearness(risk: "Risk") -> tuple[float, float]:
        return risk.each_year.max() / risk.accepted, -risk.limits.min()

    return ("firm", firm) if nearness(firm) > nearness(normal) else ("normal", normal)


def _recorded(risk: "Risk") -> Recorded | None:
    horizon = risk.forecast.horizon
    excess = np.where(horizon.open[0], -np.inf, horizon.observed[0] - risk.limits[0])
    if excess[at := excess.argmax()] <= 0:
        return None
    peak, limit = horizon.observed[0, at], risk.limits[0, at]
    return Recorded(int(horizon.months[0, at]), float(peak), float(limit))


def _without_record(result: "Assessment") -> "Assessment":
    """With the chances of the months still to come."""

    def ahead(risk: "Risk") -> "Risk":
        limits = np.where(risk.forecast.horizon.open, risk.limits, np.inf)
        each_year, by_year = risk.forecast.distribution.exceedance(limits)
        return replace(risk, each_year=each_year, by_year=by_year)

    normal = ahead(result.normal)
    firm = normal if result.firm_only else result.firm and ahead(result.firm)
    return replace(result, normal=normal, firm=firm)


def _latest_peak(risk: "Risk", at: int, size: float) -> float:
    history = risk.forecast.history
    rated = risk.forecast.horizon.months[at][risk.limits[at] == size] % 12
    peaks = history.peaks[-12:][np.isin(history.months[-12:] % 12, rated)]
    return float(np.fmax.reduce(peaks, initial=np.nan))


def _period_text(history: PeakHistory, number: int) -> str:
    if history.periods:
        return history.periods.label(number, number)
    year, month = year_and_month(number)
    if is_counted(year):
        return Message("{month}, year {year}", month=_MONTHS[month - 1], year=year)
    return Message("{month} {year}", month=_MONTHS[month - 1], year=year)
