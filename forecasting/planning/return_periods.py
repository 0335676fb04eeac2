"""One year's peak against how seldom it is passed, with the ratings and the recorded peaks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.arrays import Array
from forecasting.forecast import Forecast
from forecasting.history import year_label
from forecasting.messages import InputError, Message, unknown_choice
from forecasting.planning.assessment import Risk, assess
from forecasting.planning.case import Case
from forecasting.planning.past_peaks import brought_to
from forecasting.seasons import WHOLE_YEAR, Season, in_season

PERIODS = (1.02, 1.05, 1.1, 1.25, 1.5, 2, 3, 5, 7, 10, 20, 50, 100, 200)
POES = tuple(100 / period for period in PERIODS)
_WIDER = 1.3  # the curve's rise over the recorded peaks', from which it needs explaining


class Crossing(NamedTuple):
    """`risk` is the chance of passing a rating. If `seasonal`, `size` is the tightest season's."""

    rating: str
    size: float
    risk: float
    seasonal: bool

    @property
    def period(self) -> float:
        return 1 / self.risk if self.risk else math.inf


@dataclass(frozen=True, eq=False)
class ReturnLevels:
    """`curve` has return_period, peak, lower and upper; `observed` has year, recorded, peak and
    return_period. On the monthly basis, periods are counted in months of the `season`.
    """

    case: Case
    year: int
    basis: str
    season: Season
    curve: pd.DataFrame
    observed: pd.DataFrame
    crossings: tuple[Crossing, ...]
    part_recorded: bool

    @property
    def year_name(self) -> str:
        return year_label(self.year, self.case.settings.first_month)

    @property
    def band(self) -> Message:
        name: Message = self.curve["band"].iloc[0]
        return name

    def level(self, period: float) -> float:
        return float(np.interp(np.log(period), np.log(PERIODS), self.curve["peak"]))

    def how_often(self, crossing: Crossing) -> Message:
        """No rarer than the curve reaches: the simulation does not support more."""
        monthly = self.basis == "month"
        if crossing.risk >= 0.98:
            return Message("almost every month") if monthly else Message("almost every year")
        rare = crossing.period > PERIODS[-1]
        period = min(crossing.period, PERIODS[-1])
        period = round(period, 2 if period < 1.1 else 1 if period < 20 else 0)
        often = (
            Message("1 month in {period:g}", period=period)
            if monthly
            else Message("1 year in {period:g}", period=period)
        )
        return Message("less than {often}", often=often) if rare else often

    def sentence(self) -> Message:
        """The plot's answer: how often each rating is passed or, with none, two levels."""
        when: str = self.year_name
        if self.basis != "annual":
            when = Message("{year} ({season})", year=when, season=self.season.name)
        said = [self._passed(one) for one in self.crossings]
        if len(said) == 2:
            return Message(
                "At the load of {year}, {one}, and {other}.", year=when, one=said[0], other=said[1]
            )
        if said:
            return Message("At the load of {year}, {one}.", year=when, one=said[0])
        return Message(
            "At the load of {year}, the peak passes {typical} one time in two, and {high} one "
            "time in ten.",
            year=when,
            typical=self.amount(self.level(2)),
            high=self.amount(self.level(10)),
        )

    def notes(self) -> tuple[Message, ...]:
        """How to read the plot."""
        return (
            *self._about_peaks(),
            *self._about_ratings(),
            Message("Band: {name}.", name=self.band),
        )

    def origin(self, row: int) -> Message:
        """Where a row of `observed` came from."""
        year, recorded, peak = self.observed.loc[row, ["year", "recorded", "peak"]]
        return Message(
            "{year}: {recorded}, scaled to {peak}",
            year=year_label(int(year), self.case.settings.first_month),
            recorded=self.amount(recorded),
            peak=self.amount(peak),
        )

    def amount(self, load: float) -> Message:
        size = float(round(load)) if load >= 100 else float(f"{load:.3g}")
        if unit := self.case.history.unit:
            return Message("{size:,.10g} {unit}", size=size, unit=unit)
        return Message("{size:,.10g}", size=size)

    def table(self) -> pd.DataFrame:
        """Every point of the plot. `point` is curve, observed, normal or firm."""
        rated = [(one.rating, one.period, one.size, one.risk) for one in self.crossings]
        parts = [
            self.curve.assign(point="curve"),
            self.observed.rename(columns={"year": "recorded_year"}).assign(point="observed"),
            pd.DataFrame(rated, columns=["point", "return_period", "peak", "p_exceed"]),
        ]
        columns = "substation year season point return_period peak lower upper p_exceed"
        columns += " recorded_year recorded unit band basis method"
        table = pd.concat([part for part in parts if len(part)], ignore_index=True).assign(
            substation=self.case.history.substation,
            year=self.year,
            season=self.season.name,
            unit=self.case.history.unit,
            basis=self.basis,
            method=self.case.settings.method,
        )
        return table.reindex(columns=columns.split()).astype({"recorded_year": "Int64"})

    def _passed(self, crossing: Crossing) -> Message:
        if crossing.seasonal:
            rating = (
                Message("the season's firm capacity")
                if crossing.rating == "firm"
                else Message("the season's capacity")
            )
        elif crossing.rating == "firm":
            rating = Message("the firm capacity of {size}", size=self.amount(crossing.size))
        else:
            rating = Message("the capacity of {size}", size=self.amount(crossing.size))
        if self.part_recorded and crossing.risk == 1:
            return Message("{rating} is passed for certain", rating=rating)
        return Message("{rating} is passed {often}", rating=rating, often=self.how_often(crossing))

    def _about_peaks(self) -> Iterator[Message]:
        if self.part_recorded:
            yield Message(
                "Part of this year is already recorded, so the curve starts at its peak so far "
                "and past years are not drawn."
            )
            return
        if self.observed.empty:
            yield Message("Past peaks are not drawn, as there are fewer than three whole years.")
            return
        yield Message(
            "Dots are the corrected peaks of whole years, each scaled from the trend of its time "
            "to the typical peak of {year}.",
            year=self.year_name,
        )
        ends = self.observed["return_period"].quantile([0.9, 0.1], interpolation="nearest")
        high, low = self.observed.set_index("return_period")["peak"][ends]
        if self.level(ends.iloc[0]) - self.level(ends.iloc[1]) <= _WIDER * (high - low):
            return
        if self.case.settings.method == "gev":
            yield Message("The fixed curve spreads more widely than these peaks did.")
        else:
            yield Message(
                "They show only the swing from year to year. The curve is steeper because it "
                "also allows for the load growing more or less than expected by then."
            )

    def _about_ratings(self) -> Iterator[Message]:
        if any(one.seasonal for one in self.crossings):
            yield Message(
                "Ratings differ by season. A line is at the tightest, and its return period "
                "counts every season against its own rating, so its mark may lie off the curve."
            )
        if self.crossings and self.basis != "annual":
            yield Message(
                "These return periods are of part of a year. Plan on those of the annual peak."
            )


def whole_years(forecast: Forecast) -> list[int]:
    """The forecast's years, less one that is part recorded."""
    return [int(year) for year in forecast.years[forecast.horizon.open.all(axis=1)]]


def usual_year(case: Case, forecast: Forecast) -> int:
    """The first year at risk or, if there is none or it is part recorded, the first whole one."""
    at_risk = assess(case, forecast).first_year_at_risk if case.ratings else None
    years = whole_years(forecast) or [int(forecast.years[0])]
    return at_risk if at_risk is not None and at_risk in years else years[0]


def return_levels(
    case: Case,
    forecast: Forecast | None = None,
    year: int | None = None,
    basis: str = "annual",
    season: str = "",
    levels: pd.DataFrame | None = None,
) -> ReturnLevels:
    """`season` is by default the first. For a caller that already has them, `forecast` is the
    case's own, and `levels` is its `levels(POES, basis, [year])`.
    """
    forecast = forecast or case.forecast()
    year = usual_year(case, forecast) if year is None else year
    levels = forecast.levels(POES, basis, [year]) if levels is None else levels
    if levels.empty:
        raise InputError(Message("A month's peak needs a whole year ahead. Choose a later year."))
    seasons = {one.name: one for one in forecast.settings.seasons}
    if basis != "annual" and season and season not in seasons:
        raise unknown_choice(season, seasons)
    chosen = WHOLE_YEAR if basis == "annual" else seasons[season or next(iter(seasons))]
    curve = levels[levels["season"] == chosen.name].assign(return_period=PERIODS)
    at = int(year - forecast.years[0])
    months = in_season(chosen, forecast.horizon.months)
    begun = not forecast.horizon.open[at][months[at]].all()
    typical = float(curve["peak"].iloc[PERIODS.index(2)])
    first_month = case.settings.first_month
    observed = brought_to(typical, case.underlying, first_month, chosen, monthly=basis == "month")
    crossings = []
    if case.ratings:
        result = assess(case, forecast)
        risks = {"normal": None if result.firm_only else result.normal, "firm": result.firm}
        crossings = [_crossing(k, risk, at, months, basis) for k, risk in risks.items() if risk]
    rated = tuple(one for one in crossings if math.isfinite(one.size))
    return ReturnLevels(
        case, year, basis, chosen, curve, observed[:0] if begun else observed, rated, begun
    )


def _crossing(rating: str, risk: Risk, at: int, months: Array, basis: str) -> Crossing:
    limits = risk.limits[at][months[at]]
    seasonal = bool((limits != limits[0]).any())
    if basis == "annual":
        return Crossing(rating, float(risk.capacity[at]), float(risk.each_year[at]), seasonal)
    parts = [months]
    if basis == "month":
        parts = [np.arange(12) == month for month in np.flatnonzero(months[at])]
    chances = [risk.forecast.exceedance(np.where(p, risk.limits, np.inf))[0][at] for p in parts]
    return Crossing(rating, float(limits.min()), float(np.mean(chances)), seasonal)
