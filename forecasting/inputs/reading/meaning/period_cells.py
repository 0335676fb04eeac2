"""Give every cell of a table without months its year and its season."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE, month_named, parse_month
from forecasting.inputs.reading.cells.merged import carried_down
from forecasting.inputs.reading.cells.period_labels import (
    SEASONS,
    Period,
    parse_period,
    period_in_cell,
)
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.period_axes import CALENDAR_COLUMNS, PeriodAxes
from forecasting.inputs.reading.meaning.rating_columns import rating_kind
from forecasting.inputs.reading.meaning.timeline import Resolution
from forecasting.inputs.reading.meaning.years import label_years
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array

SEASON_CODES = ("", *SEASONS)
KIND_CODES = ("plain", "span", "financial")
_WHOLE_YEAR = frozenset({"", "all", "annual", "year", "anual", "ano", "todo", "todas"})


@dataclass(frozen=True)
class Labelling:
    """How a table labels its periods: the first year of each season and kind of label.

    The months are those that the table itself states.
    """

    place: str
    firsts: tuple[Period, ...]
    year_start: int | None
    summer_start: int | None

    @property
    def resolution(self) -> Resolution:
        return "seasonal" if any(period.season for period in self.firsts) else "annual"


@dataclass(frozen=True)
class PeriodCells:
    """Arrays of (rows, columns): the year as labelled or NONE, and indexes into the codes."""

    year: Array
    season: Array
    kind: Array
    labelling: Labelling


def read_period_cells(
    table: Table, axes: PeriodAxes, columns: list[str], keep: Array | None = None
) -> PeriodCells:
    """A row's own cells come before the heading, and the heading before the title."""
    headings = [axes.headings.get(column, Period()) for column in columns]
    coded = np.broadcast_to(_coded([axes.title]), (len(table), len(columns), 3))
    layers = [_coded(headings)[None, :]]
    if axes.year:
        layers.append(_years(table, axes.year, merged=bool(axes.season))[:, None])
    unknown = np.zeros(len(table), bool)
    if axes.season:
        seasons, unknown = _seasons(table, axes.season)
        layers.append(seasons[:, None])
    for layer in layers:
        coded = np.where(layer > (NONE, 0, 0), layer, coded)
    coded[unknown, :, 0] = NONE
    year, season, kind = np.moveaxis(coded if keep is None else coded[keep], 2, 0)
    stated = [_stated_month(table, column) for column in CALENDAR_COLUMNS]
    stated[0] = stated[0] or _start_in_heading(axes.year or "")
    firsts = tuple(
        Period(int(year[own].min()), KIND_CODES[code % 3], SEASON_CODES[code // 3])
        for code in np.unique((3 * season + kind)[year != NONE])
        if (own := (3 * season + kind == code) & (year != NONE)).any()
    )
    return PeriodCells(year, season, kind, Labelling(table.place, firsts, *stated))


def _coded(periods: list[Period]) -> Array:
    return np.array(
        [
            (
                period.year,
                SEASON_CODES.index(period.season),
                KIND_CODES.index(period.kind or "plain"),
            )
            for period in periods
        ],
        np.int32,
    )


def _years(table: Table, column: str, *, merged: bool) -> Array:
    """`merged` allows a year to be written once for all its seasons."""
    texts, codes = table.cells[column].distinct()
    periods = [period_in_cell(text) for text in texts]
    said = set(words.words(column))
    ending = said & (words.FINANCIAL | words.ENDING) and not said & words.STARTING
    if ending:
        periods = [replace(p, kind="financial") if p.kind == "plain" else p for p in periods]
    coded = _coded(periods)
    bare = label_years(texts)
    years = coded[:, 0] = np.where(bare == NONE, coded[:, 0], bare)
    # A counted year among calendar years is a slip, and the other way round.
    calendar = (years[codes] >= 1900).sum() >= ((years[codes] >= 0) & (years[codes] < 1900)).sum()
    coded[(years >= 1900) != calendar, 0] = NONE
    return coded[carried_down(codes, ~table.cells[column].filled()) if merged else codes]


def _seasons(table: Table, column: str) -> tuple[Array, Array]:
    """The rows' codes, and which rows name no season."""
    texts, codes = table.cells[column].distinct()
    periods = [parse_period(t) if rating_kind(t) else period_in_cell(t) for t in texts]
    whole = [set(words.words(t)) <= _WHOLE_YEAR | words.PEAK or bool(rating_kind(t)) for t in texts]
    unknown = ~np.array(whole) & np.array([not period.season for period in periods])
    return _coded(periods)[codes], unknown[codes]


def _stated_month(table: Table, column: str) -> int | None:
    texts = (
        [text for text in table.cells[column].distinct()[0] if text]
        if column in table.cells
        else []
    )
    months = set(map(parse_month, texts))
    if months and column == "year_start" and not table.cells[column].filled().all():
        months.add(1)
    if len(months) > 1 or NONE in months:
        raise InputError(
            Message(
                "{place}: column '{column}' must hold one month, from 1 to 12, for the whole "
                "table. Correct it, or split the table.",
                place=table.place,
                column=column,
            )
        )
    return months.pop() if months else None


def _start_in_heading(column: str) -> int | None:
    """April, for "Year ending 31 March" or "Year from April"."""
    months = [month for word in words.words(column) if (month := month_named(word)) != NONE]
    if len(months) == 1 and words.says(column, words.ENDING | {"to"}):
        return months[0] % 12 + 1
    return months[0] if months else None
