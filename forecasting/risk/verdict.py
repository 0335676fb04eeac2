"""A substation's one verdict: the facts of its need, and the words of its decision.

Pages, reports and commands all print `Verdict.of(assessment).sentences()`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from forecasting.distributions import Target
from forecasting.forecast import Forecast
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import year_label
from forecasting.risk.assessment import Assessment, Risk
from forecasting.risk.override.wording import attribution

RATINGS = {"normal": Message("Normal"), "firm": Message("Firm")}
ORDER_NOW = Message("Order now")
_OTHER = {"normal": "firm", "firm": "normal"}
_SOON_YEARS = 5
URGENCIES = {
    "now": ORDER_NOW,
    "soon": Message("Order within {count} years", count=_SOON_YEARS),
    "later": Message("Order later"),
    "no-firm": Message("No firm capacity"),
    "within": Message("Not at risk"),
    "stale": Message("Stale data"),
}


class Recorded(NamedTuple):
    """A peak on record, and the rating that it is set against. `month` is a month number."""

    month: int
    peak: float
    limit: float


@dataclass(frozen=True, eq=False)
class Verdict:
    """`rating` is the one that fails first or, if none does, the one that comes nearest to it.

    `size` and `risk` are that rating's in the year at risk, or else in its riskiest year. `risk`
    and `accepted` are yearly chances from 0 to 1. `latest` is the highest peak of the last twelve
    months to which that size applies. `recorded` is a peak of the unfinished year that is over the
    rating. Where only that puts the year at risk, `forecast_alone` is the verdict without it.
    """

    year: int | None
    rating: str
    size: float
    risk: float
    accepted: float
    shortfall: float
    shortfall_at_horizon: float
    latest: Recorded
    result: Assessment = field(repr=False)
    recorded: Recorded | None = None
    forecast_alone: "Verdict | None" = None

    @classmethod
    def of(cls, result: Assessment) -> "Verdict":
        """The verdict on an `Assessment`."""
        year, years = result.first_year_at_risk, result.forecast.years
        rating, risk = _deciding(result)
        at = int(risk.each_year.argmax() if year is None else year - years[0])
        recorded = _recorded(risk) if year == years[0] else None
        size = recorded.limit if recorded else float(risk.capacity[at])
        short = np.zeros(1) if year is None else _lacking(risk, year, int(years[-1]))
        alone = _without_record(result) if recorded else None
        return cls(
            year,
            rating,
            size,
            float(risk.each_year[at]),
            risk.accepted / 100,
            float(short[0]),
            float(short[-1]),
            _latest(risk, at, size),
            result,
            recorded,
            cls.of(alone) if alone and alone.first_year_at_risk != year else None,
        )

    @property
    def never_firm(self) -> bool:
        """Its only rating is a firm one of zero, which no order date can be had from."""
        return self.result.firm_only and not self.result.normal.limits.any()

    @property
    def order_by(self) -> int | None:
        """The year in which the decision says to order, if it foresees an order."""
        return self.result.decision.order_by

    @property
    def order_now(self) -> bool:
        """Whether a project must be ordered before next year's review."""
        return self.result.decision.action == "order"

    @property
    def status(self) -> str:
        """A fact of the criterion: "at-risk", "within" or "stale"."""
        if self.result.case.stale:
            return "stale"
        return "within" if self.year is None else "at-risk"

    @property
    def urgency(self) -> str:
        """A key of `URGENCIES`."""
        if self.order_now:
            return "now"
        if self.year is None or self.result.case.stale:
            return self.status
        if not self.size:
            return "no-firm"
        service = self.result.decision.service_year
        soon = (
            service is not None and service < self.result.case.earliest_service_year + _SOON_YEARS
        )
        return "soon" if soon else "later"

    @property
    def latest_peak(self) -> float:
        """The highest peak of the last twelve months to which the deciding rating applies."""
        return self.latest.peak

    @property
    def loading(self) -> float:
        """The latest peak over the rating that decides. A rating of zero has none."""
        return self.latest_peak / self.size if self.size else math.nan

    @property
    def deciding(self) -> Risk:
        """The risk against the rating that decides."""
        return (
            self.result.firm if self.rating == "firm" and self.result.firm else self.result.normal
        )

    @property
    def months(self) -> Array:
        """True for the months of the planning year in which the rating that decides applies."""
        risk, years = self.deciding, self.result.forecast.years
        at = int(risk.each_year.argmax() if self.year is None else self.year - years[0])
        return np.asarray(risk.limits[at] == self.size)

    @property
    def season(self) -> str:
        """The name of the season whose rating decides. It is blank where one holds all year."""
        if (months := self.months).all():
            return ""
        forecast = self.result.forecast
        rated = set((forecast.horizon.months[0][months] % 12 + 1).tolist())
        names = [season.name for season in forecast.settings.seasons if rated & set(season.months)]
        return reduce(lambda a, b: Message("{first} and {second}", first=a, second=b), names)

    def columns(self) -> dict[str, Any]:
        """For a table's row."""
        return {
            "decided_by": self.rating,
            "deciding_capacity": self.size,
            "deciding_risk": self.risk,
            "accepted_risk": self.accepted,
            "shortfall": self.shortfall,
            "shortfall_at_horizon": self.shortfall_at_horizon,
            "order_now": self.order_now,
        }

    def each_year(self) -> dict[str, Array]:
        """The risk of the rating that decides, or of the other in a year when only that fails."""
        own, other = self.result.normal, self.result.firm or self.result.normal
        if self.rating == "firm":
            own, other = other, own
        swap = other.failing & ~own.failing
        return {
            "decided_by": np.where(swap, _OTHER[self.rating], self.rating).astype(object),
            "deciding_risk": np.where(swap, other.each_year, own.each_year),
            "accepted_risk": np.where(swap, other.accepted, own.accepted) / 100,
        }

    def label(self, year: int) -> str:
        """A planning year as it is shown, such as 2026/27."""
        return year_label(year, self.result.forecast.settings.first_month)

    def amount(self, load: float, *, down: bool = False) -> Message:
        """To the rating's three digits, but never rounded away to nothing.

        A load that is said to fit is rounded `down`.
        """
        scale = self.size if 0 < self.size < math.inf else load or 1
        places = max(2 - math.floor(math.log10(scale)), 0)
        rounded = math.floor(load * 10**places) / 10**places if down else round(load, places)
        size, unit = rounded or float(f"{load:.1g}"), self.result.case.history.unit
        if not unit:
            return Message("{size:,.10g}", size=size)
        return Message("{size:,.10g} {unit}", size=size, unit=unit)

    def sentences(self) -> tuple[Message, ...]:
        """The `headline`, and then the `details`."""
        return self.headline(), *self.details()

    def headline(self) -> Message:
        """The need, if there is one within ten years, and the action."""
        from forecasting.risk.verdict_wording import headline

        return headline(self)

    def details(self) -> tuple[Message, ...]:
        """The rating that decides and its shortfall, to go under the headline."""
        from forecasting.risk.verdict_wording import details

        return *details(self), *attribution(self.result.case)


def peak_levels(
    forecast: Forecast, months: Array, poe: Sequence[float], poe_range: str = "all"
) -> Array:
    """Of each year's peak in the `months` of the planning year, as (years, levels)."""
    if months.all():
        return forecast.annual(poe, poe_range=poe_range)
    horizon = forecast.horizon
    ahead = forecast.in_range(poe_range).levels(Target(np.divide(poe, 100), horizon.open & months))
    seen = np.fmax.reduce(np.where(months, horizon.observed, np.nan), axis=1, initial=0)
    return np.fmax(ahead, seen[:, None])


def _deciding(result: Assessment) -> tuple[str, Risk]:
    """Of two that fail in the same year, the one that lacks more, unless it is a rating of zero."""
    normal, firm, year = result.normal, result.firm, result.first_year_at_risk
    if firm is None or result.firm_only:
        return "firm" if firm else "normal", normal
    if year is None:
        by_firm = _nearness(firm) > _nearness(normal)
    elif normal.first_year == firm.first_year:
        backed = firm.capacity[year - result.forecast.years[0]] > 0
        by_firm = backed and _lacking(firm, year)[0] > _lacking(normal, year)[0]
    else:
        by_firm = firm.first_year == year
    return ("firm", firm) if by_firm else ("normal", normal)


def _nearness(risk: Risk) -> tuple[float, float]:
    return risk.each_year.max() / risk.accepted, -risk.limits.min()


def _lacking(risk: Risk, *years: int) -> Array:
    wanted = np.unique(years)
    capacity = risk.capacity[wanted - risk.forecast.years[0]]
    return np.fmax(risk.needed(wanted.tolist()) - capacity, 0)


def _recorded(risk: Risk) -> Recorded | None:
    horizon = risk.forecast.horizon
    excess = np.where(horizon.open[0], -np.inf, horizon.observed[0] - risk.limits[0])
    if excess[at := excess.argmax()] <= 0:
        return None
    peak, limit = horizon.observed[0, at], risk.limits[0, at]
    return Recorded(int(horizon.months[0, at]), float(peak), float(limit))


def _without_record(result: Assessment) -> Assessment:
    """With the chances of the months still to come."""

    def ahead(risk: Risk) -> Risk:
        limits = np.where(risk.forecast.horizon.open, risk.limits, np.inf)
        each_year, by_year = risk.forecast.distribution.exceedance(limits)
        return replace(risk, each_year=each_year, by_year=by_year)

    normal = ahead(result.normal)
    firm = normal if result.firm_only else result.firm and ahead(result.firm)
    return replace(result, normal=normal, firm=firm)


def _latest(risk: Risk, at: int, size: float) -> Recorded:
    history = risk.forecast.history
    rated = risk.forecast.horizon.months[at][risk.limits[at] == size] % 12
    months = history.months[-12:]
    peaks = np.where(np.isin(months % 12, rated), history.peaks[-12:], np.nan)
    highest = np.nan_to_num(peaks, nan=-np.inf).argmax()
    return Recorded(int(months[highest]), float(peaks[highest]), size)
