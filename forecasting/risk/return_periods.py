"""One year's peak against how seldom it is passed, with the ratings and the recorded peaks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.distributions.swing import range_note
from forecasting.forecast import Forecast
from forecasting.inputs.options import listing
from forecasting.messages import InputError, Message, unknown_choice
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import is_counted, year_label
from forecasting.peaks.seasons import WHOLE_YEAR, Season, in_season
from forecasting.risk.assessment import Risk, assess_risk
from forecasting.risk.case import Case
from forecasting.risk.forecast import forecast_case
from forecasting.risk.past_peaks import PastPeaks, brought_to
from forecasting.risk.verdict import Verdict

PERIODS = (1.02, 1.05, 1.1, 1.25, 1.5, 2, 3, 5, 7, 10, 20, 50, 100, 200)
POES = tuple(100 / period for period in PERIODS)
_WIDER = 1.3  # the curve's rise over the recorded peaks', from which it needs explaining


class Crossing(NamedTuple):
    """`risk` is the chance of passing a rating, and `accepted` the criterion's, for a whole year.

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
        if crossing.period < PERIODS[0]:
            return Message("almost every month") if monthly else Message("almost every year")
        rare = crossing.period > PERIODS[-1]
        period = min(crossing.period, PERIODS[-1])
        period = float(f"{period:.{3 if period < 1.1 else 2}g}")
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
        said = [self._passed(crossing) for crossing in self.crossings if crossing.size]
        if len(said) == 2:
            return Message(
                "At the load of {year}, {one}, and {other}.",
                year=when,
                one=said[0],
                other=said[1],
            )
        if said:
            return Message("At the load of {year}, {one}.", year=when, one=said[0])
        if self.case.poe_range == "swing":
            return Message(
                "On the central forecast of {year}, the swing alone takes the peak above "
                "{typical} one time in two, and above {high} one time in ten.",
                year=when,
                typical=self.amount(self.level(2)),
                high=self.amount(self.level(10)),
            )
        return Message(
            "At the load of {year}, the peak passes {typical} one time in two, and {high} one "
            "time in ten.",
            year=when,
            typical=self.amount(self.level(2)),
            high=self.amount(self.level(10)),
        )

    def notes(self) -> tuple[Message, ...]:
        """How to read the plot."""
        band = (
            Message("The band is how far the curve itself could be out, with 95% confidence.")
            if self.has_band
            else Message("This method cannot say how far its curve could be out, so has no band.")
        )
        return range_note(self.case.poe_range), *self._about_peaks(), *self._about_ratings(), band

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
        passed = Message(
            "{rating} is passed {often}", rating=rating, often=self.how_often(crossing)
        )
        if not crossing.on_curve:
            return passed
        return Message("{passed} (risk {chance})", passed=passed, chance=crossing.chance())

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
                "Years in which the whole load stepped, as in a transfer or a commissioning, are "
                "left out: {years}.",
                years=listing(y if is_counted(y) else year_label(y, first) for y in self.stepped),
            )
        ends = self.observed["return_period"].quantile([0.9, 0.1], interpolation="nearest")
        high, low = self.observed.set_index("return_period")["peak"][ends]
        if self.level(ends.iloc[0]) - self.level(ends.iloc[1]) <= _WIDER * (high - low):
            return
        if self.case.poe_range == "swing":
            yield Message("The curve spreads more widely than these peaks did.")
        elif self.case.settings.method == "gev":
            yield Message("The fixed curve spreads more widely than these peaks did.")
        else:
            yield Message(
                "They show only the swing from year to year. The curve is steeper because it "
                "also allows for the load growing more or less than expected by then."
            )

    def _about_ratings(self) -> Iterator[Message]:
        if self.crossings and self.case.poe_range == "swing":
            yield Message("The mark on a rating is its risk, so it may lie off this curve.")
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
    """The year that the verdict speaks of: the first at risk, or else the riskiest.

    Where that is part recorded, or no year has a risk to speak of, it is the first whole one.
    """
    years = whole_years(forecast) or [int(forecast.years[0])]
    if not case.ratings:
        return years[0]
    result = assess_risk(case, forecast)
    year = result.first_year_at_risk
    if year is None:
        firm = result.firm if Verdict.of(result).rating == "firm" else None
        risks = (firm or result.normal).each_year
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
        A planning year. By default it is the first at risk, or else the riskiest.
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
    return ReturnLevels(case, year, basis, chosen, curve, past.table, rated, begun, past.stepped)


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
