"""Place one substation's annual or seasonal peaks in the calendar, as a history."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from forecasting.inputs.options import ReadOptions, listing
from forecasting.inputs.reading.cells.period_labels import SEASONS, Period
from forecasting.inputs.reading.meaning.period_cells import KIND_CODES, SEASON_CODES, Labelling
from forecasting.inputs.reading.meaning.stated_units import unit_factor
from forecasting.inputs.reading.series.monthly import Remarks, repeat_question
from forecasting.inputs.reading.series.period_series import PeriodSeries
from forecasting.inputs.reading.series.series import Series
from forecasting.messages import Control, InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import (
    PeakHistory,
    Periods,
    Season,
    month_label,
    month_number,
    year_label,
)

_LONGEST_GAP = 30  # years; beyond it, a year was mistyped
_JULY = 7
_APRIL, _OCTOBER = 4, 10
_MONTHS_AFTER_SUMMER = {"summer": 0, "autumn": 3, "winter": 6, "spring": 9}


@dataclass(frozen=True)
class _Calendar:
    """`starts` has each season's first month. `shifts`, by the codes of season and kind of label,
    turn a year as labelled into the year of the data."""

    first_month: int
    starts: dict[str, int]
    shifts: Array
    notices: tuple[Message, ...]

    def periods(self, names: list[str]) -> Periods:
        """Each season runs until the next that has data begins."""
        seasons = []
        for name in names:
            start = self.starts[name]
            length = min((self.starts[other] - start - 1) % 12 + 1 for other in names)
            months = tuple((start + step - 1) % 12 + 1 for step in range(length))
            seasons.append(Season(SEASONS[name], months))
        return Periods(tuple(seasons), self.first_month)


def reduce_to_periods(
    name: str, series: list[Series], options: ReadOptions, remarks: Remarks
) -> PeakHistory | None:
    parts = [part for part in series if isinstance(part, PeriodSeries)]
    if len(parts) < len(series):
        raise InputError(
            Message(
                "{name} has annual or seasonal peaks in {place}, and monthly ones elsewhere. "
                "They cannot be joined: use one kind.",
                name=name,
                place=parts[0].place,
            )
        )
    unit = next((part.unit for part in parts if part.unit), "")
    factors = [unit_factor(part.unit, unit, name) for part in parts]
    remarks.converted += [f"{name} ({p.unit} → {unit})" for p in parts if p.unit not in ("", unit)]
    load = np.concatenate([part.load * by for part, by in zip(parts, factors, strict=True)])
    year, season, kind, row = (
        np.concatenate([getattr(part, field) for part in parts])
        for field in ("time", "season", "kind", "row")
    )
    origin = np.repeat(np.arange(len(parts)), [len(part.load) for part in parts])
    known = ~np.isnan(load)
    if not known.any():
        return None
    if season[known].any() and not season[known].all():
        remarks.also_annual.append(name)
        known &= season > 0
    calendar = _calendar(tuple(dict.fromkeys(part.labelling for part in parts)), options)
    remarks.calendars += [notice for notice in calendar.notices if notice not in remarks.calendars]
    year = year + calendar.shifts[season, kind]
    year, season, load, row, origin = (a[known] for a in (year, season, load, row, origin))
    codes = np.unique(season)
    periods = calendar.periods([SEASON_CODES[code] for code in codes if code])
    if len(periods.seasons) == 1:
        remarks.one_season.append(name)
    slot = np.searchsorted(codes, season)
    peaks = _Peaks(name, periods, year, slot, load, row, [parts[at].place for at in origin])
    peaks.check_not_negative()
    peaks.check_years()
    grid = peaks.by_year(origin, options, remarks)
    start = month_number(int(year.min()), periods.first_month)
    summed, unit = any(part.non_coincident for part in parts), options.unit or unit
    monthly = periods.spread(grid)
    return PeakHistory(name, start, monthly, unit, periods=periods, non_coincident=summed)


@dataclass(frozen=True)
class _Peaks:
    """One entry for each peak that was written. `slot` is its season's place in `periods`."""

    name: str
    periods: Periods
    year: Array
    slot: Array
    load: Array
    row: Array
    places: list[str]

    def label(self, at: int) -> str:
        months = self.periods.months_of(self.year[at], self.year[at])
        return self.periods.label(*months, self.periods.name(self.slot[at]))

    def check_not_negative(self) -> None:
        if self.load[at := int(self.load.argmin())] < 0:
            raise InputError(
                Message(
                    "{place}, row {row}: the peak of {name} in {month} is negative ({value:g}). "
                    "Correct it or leave the cell blank.",
                    place=self.places[at],
                    row=int(self.row[at]),
                    name=self.name,
                    month=self.label(at),
                    value=float(self.load[at]),
                )
            )

    def check_years(self) -> None:
        apart = np.abs(self.year - np.median(self.year))
        if np.diff(np.unique(self.year)).max(initial=0) > _LONGEST_GAP:
            raise InputError(
                Message(
                    "{place}, row {row}: {year} is decades from the other years of {name}. "
                    "Correct it, or delete the row.",
                    place=self.places[at := int(apart.argmax())],
                    row=int(self.row[at]),
                    year=self.label(at),
                    name=self.name,
                )
            )

    def by_year(self, origin: Array, options: ReadOptions, remarks: Remarks) -> Array:
        """(years, seasons). Two files may repeat a peak, but in one table a repeat is a slip."""
        width = len(self.periods.seasons) or 1
        key, load = (self.year - self.year.min()) * width + self.slot, self.load
        order = np.argsort(key, kind="stable")
        same = np.diff(key[order]) == 0
        earlier, later = order[:-1][same], order[1:][same]
        if later.size:
            clash = (load[earlier] != load[later]) | (origin[earlier] == origin[later])
            if clash.any() and not options.duplicates:
                pair = [earlier[clash.argmax()], later[clash.argmax()]]
                places = [self.places[at] for at in pair]
                when = self.label(pair[0])
                raise repeat_question(self.name, when, places, self.row[pair], load[pair])
            remarks.repeats.append(f"{self.name} {self.label(later[0])}")
            merged = pd.Series(load).groupby(key).agg(options.duplicates or "max")
            key, load = merged.index.to_numpy(), merged.to_numpy()
        grid = np.full((np.ptp(self.year) + 1) * width, np.nan)
        grid[key] = load
        return grid.reshape(-1, width)


@lru_cache(maxsize=64)
def _calendar(tables: tuple[Labelling, ...], options: ReadOptions) -> _Calendar:
    firsts = [period for table in tables for period in table.firsts]
    seasons = {period.season for period in firsts} - {""}
    spanning = {period.season for period in firsts if period.kind == "span"} - {""}
    # Summer 2019/20 beside Winter 2020: each season carries its own calendar years.
    own_years = bool(spanning) and spanning < seasons
    first_month = options.year_start or next((t.year_start for t in tables if t.year_start), None)
    summer = options.summer_start or next((t.summer_start for t in tables if t.summer_start), None)
    if summer is None:
        southern = "summer" in spanning if own_years else first_month in (6, 7, 8)
        summer = (_OCTOBER if southern else _APRIL) + 2 * (not seasons <= {"summer", "winter"})
    starts = {name: (summer + _MONTHS_AFTER_SUMMER[name] - 1) % 12 + 1 for name in seasons}
    if first_month is None and own_years:
        first_month = min((p.year, starts[p.season]) for p in firsts if p.season)[1]
    elif first_month is None and any(period.kind != "plain" for period in firsts):
        first_month = min(starts.values()) if len(seasons) > 1 else _JULY  # cuts no season
    first_month = first_month or 1

    shifts = np.zeros((len(SEASON_CODES), len(KIND_CODES)), int)
    for period in firsts:
        if own_years and period.season:
            back = starts[period.season] < first_month
        else:
            named_by = options.year_label or ("end" if period.kind == "financial" else "start")
            back = named_by == "end" and period.kind != "span" and first_month > 1
        shifts[SEASON_CODES.index(period.season), KIND_CODES.index(period.kind)] = -int(back)
    place = listing(dict.fromkeys(table.place for table in tables), 3)
    examples = {period.kind: period for period in reversed(firsts)}
    notices = [
        _tell_years(place, period, shifts, first_month)
        for period in examples.values()
        if first_month > 1 and not (own_years and period.kind == "plain")
    ]
    if len(seasons) > 1:
        notices.append(
            Message(
                "{place}: summer was taken to start in month {month}. Ratings go by the season's "
                "name, so this only places new loads and transfers. Change it with {control}.",
                place=place,
                month=summer,
                control=Control("summer_start"),
            )
        )
    return _Calendar(first_month, starts, shifts, tuple(notices))


def _tell_years(place: str, period: Period, shifts: Array, first_month: int) -> Message:
    shift = shifts[SEASON_CODES.index(period.season), KIND_CODES.index(period.kind)]
    start = month_label(month_number(period.year + int(shift), first_month))
    if period.kind == "span":
        return Message(
            "{place}: {label} was read as the twelve months from {start}. "
            "Change that with {control}.",
            place=place,
            label=year_label(period.year, _JULY),
            start=start,
            control=Control("year_start"),
        )
    return Message(
        "{place}: the year {label} was read as the twelve months from {start}. "
        "Change that with {control} and {other_control}.",
        place=place,
        label=period.year,
        start=start,
        control=Control("year_start"),
        other_control=Control("year_label"),
    )
