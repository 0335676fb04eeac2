"""Find where a table without months keeps its years, its seasons and its substations."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.contents import is_numeric
from forecasting.inputs.reading.cells.dates import NONE, is_date, month_named, parse_month
from forecasting.inputs.reading.cells.period_labels import (
    SEASON_WORDS,
    Period,
    parse_period,
    period_in_cell,
)
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning import roles
from forecasting.inputs.reading.meaning.axes import column_named
from forecasting.inputs.reading.meaning.rating_columns import rating_kind
from forecasting.inputs.reading.meaning.time_columns import mostly
from forecasting.inputs.reading.meaning.titles import year_in_title
from forecasting.numerics.arrays import Array

# Columns that stand for the options of the same names, as `peakplan read` writes them.
CALENDAR_COLUMNS = ("year_start", "summer_start")
_LEAST_YEARS = 3
_BUILT = frozenset({"built", "commissioned", "commissioning", "installed", "construccion"})
_GROUPS = words.PLACES[2] | words.COMPANY
_SEARCHED = 12  # columns from the left, unless they have a telling name


@dataclass(frozen=True)
class PeriodAxes:
    """The columns that give each row's year, season, substation, group (company) and unit.

    `headings` has the columns that name a year or a season themselves. `title` is what the tab or
    title says of the whole sheet. `dates` only tell when each peak fell. `measure` says which rows
    are peaks and which are ratings.
    """

    year: str | None
    season: str | None
    headings: dict[str, Period]
    title: Period
    label: str | None
    group: str | None
    unit: str | None
    dates: tuple[str, ...]
    measure: str | None


def is_plainly_yearly(table: Table) -> bool:
    """Whether a table that could pass for monthly has one row for each substation and year.

    Its dates are then those of the peaks, and 2010-11 is a year and not November.
    """
    months = [c for c in _searched(table) if _holds_months(table, c)]
    if any(not words.says(column, words.PEAK) for column in months):
        return False
    if sum(parse_month(words.owner(column)) != NONE for column in table.columns[:30]) > 2:
        return False
    if (axes := find_period_axes(table, titled=False)) is None:
        return False
    if not (
        axes.dates or table.options.date_column or (axes.year and _holds_dates(table, axes.year))
    ):
        return False
    if table.options.date_column and table.find(table.options.date_column) != axes.year:
        return False
    if axes.year:
        periods = [period_in_cell(text) for text in table.cells[axes.year].distinct()[0]]
        years = {period.year for period in periods} - {NONE}
        if not axes.dates and len(years) > 1:
            return True
    else:
        years = {period.year for period in axes.headings.values()} - {NONE}
    names = len(table.cells[axes.label].encoded()[0]) if axes.label else 1
    named = axes.label and words.says(axes.label, words.NAME.union(*words.PLACES))
    if len(years) < _LEAST_YEARS or not (named or (axes.year and 2 * names <= len(table))):
        return False
    keys = row_keys(table, axes.year, axes.season, axes.label, axes.group, axes.measure)
    return len(pd.unique(keys)) > 0.9 * len(table)


def row_keys(table: Table, *columns: str | None) -> Array:
    """A number for each row, equal where these columns are."""
    keys = np.zeros(len(table), np.int64)
    for column in filter(None, columns):
        keys = pd.factorize(keys * len(table) + table.cells[column].encoded()[1])[0]
    return keys


def find_period_axes(table: Table, *, titled: bool = True) -> PeriodAxes | None:
    """`titled` admits a sheet of one year, which only its tab or title names."""
    year = _year_column(table)
    headings = _headings(table, year)
    across = any(period.year != NONE for period in headings.values())
    if not (year or across or titled):
        return None
    free = [c for c in table.columns if c not in headings and c not in (year, *CALENDAR_COLUMNS)]
    season = _season_column(table, [c for c in _searched(table) if c in free])
    dates = tuple(c for c in _searched(table) if c != year and _holds_dates(table, c))
    headings = {column: period for column, period in headings.items() if column not in dates}
    chosen = {table.find(name) for name in table.options.load_columns}
    measure = next((c for c in free[:_SEARCHED] if _names_ratings(table, c)), None)
    free = [column for column in free if column not in (season, measure, *dates, *chosen)]
    unit = roles.unit_column(table, free)
    label, group = _names(table, [c for c in free if c != unit], row_keys(table, year, season))
    title = Period(season=_season_in_title(table))
    if not (year or across):
        listed = label and words.says(label, words.NAME.union(*words.PLACES))
        if not (listed and (written := year_in_title(table))):
            return None
        period = parse_period(written)
        title = Period(period.year, period.kind, title.season, written)
    return PeriodAxes(year, season, headings, title, label, group, unit, dates, measure)


def _names_ratings(table: Table, column: str) -> bool:
    return any(rating_kind(cell) in ("normal", "firm") for cell in table.sample(column))


def _searched(table: Table) -> list[str]:
    telling = words.TIME | SEASON_WORDS
    return [c for at, c in enumerate(table.columns) if at < _SEARCHED or words.says(c, telling)]


def _holds_months(table: Table, column: str) -> bool:
    if column in CALENDAR_COLUMNS or any(words.says(column, place) for place in words.PLACES):
        return False
    parse = parse_month if words.says(column, words.MONTH | words.PERIOD) else month_named
    return mostly(table, column, lambda cell: parse(cell) != NONE)


def _holds_dates(table: Table, column: str) -> bool:
    serials = words.says(column, words.DATE) and not words.unit_in(column)
    dated = mostly(table, column, lambda cell: is_date(cell, serials=serials))
    return dated or _holds_months(table, column)


def _year_column(table: Table) -> str | None:
    def holds_years(column: str) -> bool:
        least = 0 if words.says(column, words.YEAR) else 1900
        periods = [period_in_cell(cell) for cell in table.sample(column)]
        # Among months, 2010-11 is November.
        months = sum(
            is_date(cell) and period.year == NONE
            for cell, period in zip(table.sample(column), periods, strict=True)
        )
        return 4 * months < len(periods) <= 2 * sum(period.year >= least for period in periods)

    def is_named(column: str) -> bool:
        said = set(words.words(column))
        measure = words.unit_in(column) or said & (words.LOAD - words.PEAK)
        return bool(said & (words.TIME | SEASON_WORDS)) and not measure

    if table.options.date_column:
        chosen = column_named(table, table.options.date_column, "date_column")
        return chosen if holds_years(chosen) else None
    columns = [
        column
        for column in _searched(table)
        if column not in CALENDAR_COLUMNS
        and not words.says(column, _BUILT)
        and parse_period(column).year == NONE
    ]
    found = [column for column in columns if is_named(column) and holds_years(column)]
    if found:  # the plainest: "Year", not "Year of last upgrade"
        return min(found, key=lambda column: len(words.words(column)))
    if sum(parse_period(column).year >= 1900 for column in table.columns[:60]) > 1:
        return None
    others = words.LOAD.union(words.NOT_LOAD, words.CODE - {"unnamed", "index"}, *words.PLACES)
    plain = [c for c in columns[:3] if not (words.says(c, others) or words.unit_in(c))]
    return next((c for c in plain if c != table.columns[-1] and holds_years(c)), None)


def _season_column(table: Table, free: list[str]) -> str | None:
    def holds_seasons(column: str) -> bool:
        return any(period_in_cell(text).season for text in table.cells[column].distinct()[0][:20])

    for column in free:
        placed = any(words.says(column, place - SEASON_WORDS) for place in words.PLACES)
        if placed or words.says(column, words.PEAK) or is_numeric(table, column):
            continue  # a "peak season" only says when the year's peak fell
        named = words.says(column, SEASON_WORDS - words.PLACES[1]) and table.sample(column)
        if named or mostly(table, column, lambda cell: period_in_cell(cell).season):
            return column
        if words.says(column, words.PERIOD | SEASON_WORDS) and holds_seasons(column):
            return column
    return None


def _headings(table: Table, year: str | None) -> dict[str, Period]:
    """Summer Hill is a substation, unless a "Winter Hill" beside it makes Hill one."""
    periods = {c: parse_period(c) for c in table.columns if c not in table.unnamed and c != year}
    seasons = defaultdict(set)
    for period in periods.values():
        seasons[words.words(words.owner(period.rest))].add(period.season)
    found = {}
    for column, period in periods.items():
        owner = words.words(words.owner(period.rest))
        plain = set(owner) <= SEASON_WORDS or words.says(column, words.LIKE_LOAD)
        seasonal = period.season and (plain or len(seasons[owner] - {""}) > 1)
        dated = period.year >= (0 if words.says(column, words.YEAR) else 1900)
        if (year is None and dated) or (seasonal and period.year == NONE):
            found[column] = period
    if sum(period.year != NONE for period in found.values()) == 1:  # "Peak 2024" among others
        found = {c: p for c, p in found.items() if p.year == NONE or not words.owner(p.rest)}
    return found


def _season_in_title(table: Table) -> str:
    titles = [cell for row in table.header.titles for cell in row[:_SEARCHED] if cell]
    for text in (table.grid.sheet or "", *titles, table.grid.source.rpartition(".")[0]):
        period = parse_period(text)
        generic = words.LOAD | words.QUALIFIERS | words.YEAR | SEASON_WORDS | {"by", "por"}
        if period.season and set(words.without_unit(period.rest)) <= generic.union(*words.PLACES):
            return period.season
    return ""


def _names(table: Table, free: list[str], times: Array) -> tuple[str | None, str | None]:
    """The substations' column, and the company's or region's beside it."""
    wide = not times.any()
    free = [column for column in free if not _is_status(table, column)]
    groups = [
        column
        for column in free
        if words.says(column, _GROUPS)
        and not words.says(column, words.PLACES[0] | words.PLACES[1])
        and table.sample(column)
        and not is_numeric(table, column)
    ]
    label = roles.substation_column(table, [c for c in free if c not in groups], times, wide)
    if label is None and groups:
        label = max(groups, key=lambda column: len(table.cells[column].encoded()[0]))
    if label is None and wide and free[:1] == [table.columns[0]] and len(table) > 1:
        label = None if is_numeric(table, free[0]) else free[0]  # a corner cell such as MW
    return label, next((column for column in groups if column != label), None)


def _is_status(table: Table, column: str) -> bool:
    said = [set(words.words(cell)) for cell in table.sample(column)]
    return bool(said) and all(cell <= words.FORECAST | words.RECORDED for cell in said)
