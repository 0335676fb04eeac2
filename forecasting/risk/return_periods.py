"""One year's peak against how seldom it is exceeded, with the ratings and the recorded peaks."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.distributions.swing import range_note
from forecasting.forecast import Forecast
from forecasting.inputs.options import listing
from forecasting.messages import FitError, InputError, Message, unknown_choice
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import is_counted, year_label
from forecasting.peaks.seasons import WHOLE_YEAR, Season, in_season
from forecasting.risk.assessment import Risk, assess_risk
from forecasting.risk.case import Case
from forecasting.risk.forecast import forecast_case
from forecasting.risk.need import tested_through
from forecasting.risk.past_peaks import PastPeaks, brought_to
from forecasting.risk.verdict import Verdict

PERIODS = (1.02, 1.05, 1.1, 1.25, 1.5, 2, 3, 5, 7, 10, 20, 50, 100, 200)
POES = tuple(100 / period for period in PERIODS)


class Crossing(NamedTuple):
    """`risk` is the chance of exceeding a rating, and `accepted` the criterion's, for a whole year.

    If `seasonal`, `size` is the tightest season's.
    """

    rating: str
    size: float
    risk: float
    seasonal: bool
    accepted: float = math.nan

    @property
    def period(self) -> float:
        return 1 / self.risk if self.risk else math.inf

    @property
    def on_curve(self) -> bool:
        return PERIODS[0] <= self.period <= PERIODS[-1]

    def chance(self) -> Message:
        """In whole percents, unless that would hide on which side of the criterion it lies."""
        close = abs(self.risk - self.accepted) <= 0.005
        return Message("{percent:g}%", percent=round(100 * self.risk, 1 if close else 0))


@dataclass(frozen=True, eq=False)
class ReturnLevels:
    """`curve` has return_period, peak, lower and upper; `observed` has year, recorded, peak and
    return_period. On the monthly basis, periods are counted in months of the `season`.

    `by_range` has the peak at each of `PERIODS`, at the expected load ("swing") and allowing for
    uncertain growth ("all"). It has one curve if the method does not tell them apart.
    On the annual basis, `by_season` has each season's peak, in the case's range.
    """

    case: Case
    year: int
    basis: str
    season: Season
    curve: pd.DataFrame
    observed: pd.DataFrame
    crossings: tuple[Crossing, ...]
    part_recorded: bool
    stepped: tuple[int, ...] = ()
    by_range: Mapping[str, Array] = field(default_factory=dict)
    by_season: Mapping[Season, Array] = field(default_factory=dict)

    @property
    def year_name(self) -> str:
        return year_label(self.year, self.case.settings.first_month)

    @property
    def has_band(self) -> bool:
        """Whether `lower` and `upper` are the curve's own error, and not the range of the peak."""
        return bool(self.curve["std_error"].notna().all())

    def level(self, period: float) -> float:
        return float(np.interp(np.log(period), np.log(PERIODS), self.curve["peak"]))

    def how_often(self, crossing: Crossing) -> Message:
        """No rarer than the curve reaches: the simulation does not support more."""
        monthly = self.basis == "month"
        if self.part_recorded and crossing.risk == 1:
            return Message("for certain")
        if crossing.risk >= 0.95:
            return Message("almost every month") if monthly else Message("almost every year")
        if crossing.period < 1.95:
            times = round(10 * crossing.risk)
            if monthly:
                return Message("about {times} months in 10", times=times)
            return Message("about {times} years in 10", times=times)
        period = int(float(f"{round(min(crossing.period, PERIODS[-1])):.2g}"))
        often = (
            Message("one month in {period}", period=period)
            if monthly
            else Message("one year in {period}", period=period)
        )
        if crossing.period > PERIODS[-1]:
            return Message("less than {often}", often=often)
        return Message("about {often}", often=often)

    def sentence(self) -> Message:
        """The plot's answer: how often each rating is exceeded or, with none, two levels."""
        when: str = self.year_name
        if self.basis != "annual":
            when = Message("{year} ({season})", year=when, season=self.season.name)
        said = [self._exceeded(crossing) for crossing in self.crossings if crossing.size]
        if len(said) == 2:
            return Message(
                "At the load of {year}, the peak exceeds {one}, and {other}.",
                year=when,
                one=said[0],
                other=said[1],
            )
        if said:
            return Message("At the load of {year}, the peak exceeds {one}.", year=when, one=said[0])
        levels = {"typical": self.amount(self.level(2)), "high": self.amount(self.level(10))}
        if self.case.poe_range == "swing":
            return Message(
                "At the expected load of {year}, the peak exceeds {typical} one time in two, and "
                "{high} one time in ten.",
                year=when,
                **levels,
            )
        return Message(
            "In {year}, the peak exceeds {typical} one time in two, and {high} one time in ten.",
            year=when,
            **levels,
        )

    def notes(self) -> tuple[Message, ...]:
        """How to read the plot."""
        band = (
            Message("The band is how far the curve inside it could be out, with 95% confidence.")
            if self.has_band
            else Message("This method cannot say how far its curve could be out, so has no band.")
        )
        return *self._about_curves(), *self._about_peaks(), *self._about_ratings(), band

    def origin(self, row: int) -> Message:
        """Where a row of `observed` came from."""
        year, recorded, peak = (self.observed.at[row, at] for at in ("year", "recorded", "peak"))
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

    def table(self, all_curves: bool = False) -> pd.DataFrame:
        """The plot's points. `point` is curve, observed, normal or firm.

        With `all_curves`, the further ones come last. Their `point` is other_range or season.
        """
        rated = [(x.rating, x.period, x.size, x.risk, x.accepted) for x in self.crossings]
        named = ["point", "return_period", "peak", "p_exceed", "accepted_risk"]
        parts = [
            self.curve.assign(point="curve"),
            self.observed.rename(columns={"year": "recorded_year"}).assign(point="observed"),
            pd.DataFrame(rated, columns=named),
        ]
        columns = "substation year season point return_period peak lower upper p_exceed"
        columns += " accepted_risk recorded_year recorded unit band basis method poe_range"
        table = pd.concat([part for part in parts if len(part)], ignore_index=True).assign(
            substation=self.case.history.substation,
            year=self.year,
            season=self.season.name,
            unit=self.case.history.unit,
            basis=self.basis,
            method=self.case.settings.method,
            poe_range=self.case.poe_range,
        )
        if all_curves:
            table = pd.concat([table, *self._further_curves(table)], ignore_index=True)
        return table.reindex(columns=columns.split()).astype({"recorded_year": "Int64"})

    def _further_curves(self, table: pd.DataFrame) -> Iterator[pd.DataFrame]:
        curve = table[table["point"] == "curve"].drop(columns=["lower", "upper", "band"])
        for name, peaks in self.by_range.items():
            if name != self.case.poe_range and len(self.by_range) > 1:
                yield curve.assign(point="other_range", peak=peaks, poe_range=name)
        for season, peaks in self.by_season.items():
            yield curve.assign(point="season", peak=peaks, season=season.name, basis="season")

    def _exceeded(self, crossing: Crossing) -> Message:
        if crossing.seasonal:
            rating = (
                Message("the season's firm capacity")
                if crossing.rating == "firm"
                else Message("the season's capacity")
            )
        elif crossing.rating == "firm":
            rating = Message("the {size} firm capacity", size=self.amount(crossing.size))
        else:
            rating = Message("the {size} capacity", size=self.amount(crossing.size))
        return Message("{rating} {often}", rating=rating, often=self.how_often(crossing))

    def _about_curves(self) -> Iterator[Message]:
        if len(self.by_range) > 1:
            yield Message(
                "The curve at the expected load shows only the swing from one year to the next. "
                "The past peaks should lie along it."
            )
            yield Message(
                "The curve with uncertain growth also allows for the load growing more or less "
                "than expected. Risk and decisions use it."
            )
        elif "swing" in self.by_range:
            yield Message("This method takes its trend as certain, so the year has one curve.")
        else:
            yield range_note("all")
        if self.by_season and "all" in self.by_range and self.case.poe_range == "all":
            yield Message("Each season's curve is of its own peak, with uncertain growth.")
        elif self.by_season:
            yield Message("Each season's curve is of its own peak, at the expected load.")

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
        if self.stepped:
            first = self.case.settings.first_month
            yield Message(
                "A step in the load, such as a transfer, took some years off their trend. They "
                "are left out: {years}.",
                years=listing(y if is_counted(y) else year_label(y, first) for y in self.stepped),
            )

    def _about_ratings(self) -> Iterator[Message]:
        if self.crossings and self.case.poe_range == "swing":
            yield Message("The mark on a rating is its risk, which allows for uncertain growth.")
        if any(crossing.seasonal for crossing in self.crossings):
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
    """The year that the verdict speaks of: the first at risk, or else the riskiest of ten.

    Where that is part recorded, or no year has a risk to speak of, it is the first whole one.
    """
    years = whole_years(forecast) or [int(forecast.years[0])]
    if not case.ratings:
        return years[0]
    result = assess_risk(case, forecast)
    year = result.first_year_at_risk
    if year is None:
        firm = result.firm if Verdict.of(result).rating == "firm" else None
        risks = (firm or result.normal).each_year[forecast.years <= tested_through(forecast)]
        year = int(forecast.years[risks.argmax()]) if risks.max() >= 1 / PERIODS[-1] else None
    return year if year is not None and year in years else years[0]


def return_levels(
    case: Case,
    forecast: Forecast | None = None,
    year: int | None = None,
    basis: str = "annual",
    season: str = "",
    levels: pd.DataFrame | None = None,
) -> ReturnLevels:
    """One year's peak against its return period, with the ratings and the recorded peaks.

    Parameters
    ----------
    case : Case
        From `Study.case`. It needs no rating. The curve is in its `poe_range`.
    forecast : Forecast, optional
        The case's own, for a caller that already has it.
    year : int, optional
        A planning year. By default it is the first at risk, or else the riskiest of the first ten.
    basis : {"annual", "season", "month"}
        The period of which the peak is taken.
    season : str
        For a basis other than annual. By default it is the first season.
    levels : pandas.DataFrame, optional
        The forecast's ``levels(POES, basis, [year], case.poe_range)``, if the caller has them.

    Returns
    -------
    ReturnLevels
        The curve, in the unit of the peaks, and how often each rating is exceeded.
    """
    if basis == "annual" and season not in ("", WHOLE_YEAR.name):
        raise InputError(
            Message("The annual peak has no season. Choose another basis, or name no season.")
        )
    forecast = forecast or forecast_case(case)
    year = usual_year(case, forecast) if year is None else year
    levels = forecast.levels(POES, basis, [year], case.poe_range) if levels is None else levels
    if levels.empty:
        raise InputError(Message("A month's peak needs a whole year ahead. Choose a later year."))
    seasons = {known.name: known for known in forecast.settings.seasons}
    if basis != "annual" and season and season not in seasons:
        raise unknown_choice(season, seasons)
    chosen = WHOLE_YEAR if basis == "annual" else seasons[season or next(iter(seasons))]
    curve = levels[levels["season"] == chosen.name].assign(return_period=PERIODS)
    at = int(year - forecast.years[0])
    months = in_season(chosen, forecast.horizon.months)
    begun = not forecast.horizon.open[at][months[at]].all()
    typical = float(curve["peak"].iloc[PERIODS.index(2)])
    monthly = basis == "month"
    past = PastPeaks.none() if begun else brought_to(typical, case, year, chosen, monthly=monthly)
    crossings = []
    if case.ratings:
        result = assess_risk(case, forecast)
        risks = {"normal": None if result.firm_only else result.normal, "firm": result.firm}
        crossings = [_crossing(k, risk, at, months, basis) for k, risk in risks.items() if risk]
    rated = tuple(crossing for crossing in crossings if math.isfinite(crossing.size))
    ranges = _by_range(forecast, year, chosen, monthly, {case.poe_range: curve["peak"].to_numpy()})
    parts = _by_season(forecast, year, case.poe_range) if basis == "annual" else {}
    return ReturnLevels(
        case, year, basis, chosen, curve, past.table, rated, begun, past.stepped, ranges, parts
    )


def _by_range(
    forecast: Forecast, year: int, season: Season, one_month: bool, own: dict[str, Array]
) -> dict[str, Array]:
    ((name, peaks),) = own.items()
    other = "swing" if name == "all" else "all"
    with suppress(FitError):  # this method cannot tell the swing from its other doubts
        levels = forecast.in_year(POES, year, season, one_month=one_month, poe_range=other)
        return {"swing": peaks} if np.allclose(levels, peaks, rtol=1e-4) else own | {other: levels}
    return own


def _by_season(forecast: Forecast, year: int, poe_range: str) -> dict[Season, Array]:
    periods, seasons = forecast.history.periods, forecast.settings.seasons
    if len(seasons) < 2 or (periods and not periods.seasons):
        return {}
    return {season: forecast.in_year(POES, year, season, poe_range=poe_range) for season in seasons}


def _crossing(rating: str, risk: Risk, at: int, months: Array, basis: str) -> Crossing:
    limits = risk.limits[at][months[at]]
    seasonal = bool((limits != limits[0]).any())
    if basis == "annual":
        size, chance = float(risk.capacity[at]), float(risk.each_year[at])
        return Crossing(rating, size, chance, seasonal, risk.accepted / 100)
    parts = [months]
    if basis == "month":
        parts = [np.arange(12) == month for month in np.flatnonzero(months[at])]
    chances = [risk.forecast.exceedance(np.where(p, risk.limits, np.inf))[0][at] for p in parts]
    return Crossing(rating, float(limits.min()), float(np.mean(chances)), seasonal)
