"""Part a table's recorded peaks from the rows and columns that it marks as forecasts."""

import re
from dataclasses import replace

import numpy as np

from forecasting.inputs.options import NoPeaks, listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import is_date
from forecasting.inputs.reading.cells.forecast_marks import (
    OTHER_CASE,
    RECORDED,
    TYPICAL,
    case_of,
    mark_of,
    says_forecast,
    unmarked,
)
from forecasting.inputs.reading.cells.merged import carried_rows, with_merged_labels
from forecasting.inputs.reading.cells.period_labels import parse_period
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.files.grid import Cells
from forecasting.inputs.reading.meaning.recognition import given_roles
from forecasting.messages import Message, setting
from forecasting.numerics.arrays import Array

_SEARCHED_COLUMNS = 30
_LARGE = 20_000  # rows, past which only columns of a few kinds of text are searched
_MOST_KINDS = 50
_PERCENTILE = re.compile(r"(?i)p?([159]0) ?%?")
_MAY_BE_MARK = r"(?i)poe|f|pr[eoó]|pl|exp|esp|^p?[159]0 ?%?$"


def only_forecasts(place: str) -> NoPeaks:
    return NoPeaks(
        Message(
            "{place} holds only forecasts, and no recorded peaks. Give the recorded ones. To read "
            "these as recorded, {setting}.",
            place=place,
            setting=setting("doubtful_readings", "keep"),
        )
    )


def split_forecasts(table: Table) -> tuple[Table, Table | None]:
    """The recorded peaks, and the typical (POE50) forecast as a table that has no marks."""
    if table.options.doubtful_readings == "keep":
        return table, None
    columns, rows = _column_marks(table), _row_marks(table)
    ahead = [column for column, mark in columns.items() if mark]
    if not (ahead or rows):
        return table, None
    marks = np.max([np.zeros(len(table), int), *rows.values()], axis=0)
    if marks.all() or (ahead and len(ahead) == len(columns)):
        raise only_forecasts(table.place)
    if marks.any():
        table = with_merged_labels(table)
        said = Message(
            "{place}: these rows are marked as forecasts, and were left out: {rows}.",
            place=table.place,
            rows=listing(table.rows[marks > RECORDED]),
        )
        table.notices.append(said)
    if ahead:
        said = Message(
            "{place}: these columns are marked as forecasts, and were left out: {columns}.",
            place=table.place,
            columns=listing(ahead),
        )
        table.notices.append(said)
    roles = (*table.options.roles, *((column, "ignored") for column in ahead))
    recorded = replace(table, options=replace(table.options, roles=roles)).where(marks == RECORDED)
    typical = marks == TYPICAL if (marks == TYPICAL).any() else marks == RECORDED
    if TYPICAL not in (*columns.values(), *np.unique(marks)):
        return recorded, None
    cells = {
        unmarked(column) if columns.get(column) else column: (
            _without_marks(own) if column in rows else own
        )
        for column, own in table.cells.items()
        if not ahead or columns.get(column, TYPICAL) == TYPICAL
    }
    return recorded, replace(table, cells=cells, notices=[], _samples={}).where(typical)


def _without_marks(cells: Cells) -> Cells:
    texts, codes = cells.distinct()
    plain = ["" if _PERCENTILE.fullmatch(text) else unmarked(text) for text in texts]
    return Cells.of([plain[code] for code in codes])


def _column_marks(table: Table) -> dict[str, int]:
    """For each column under a period, by its heading or by a merged one above it."""
    above = table.header.titles[-1] if table.header.titles else ()
    over, heading = {}, ""
    for at, (top, name) in enumerate(zip(above, table.header.names, strict=False)):
        over[name] = heading = top if top and at else heading
    if not any(says_forecast(text) for text in {*table.columns[:500], *over.values()}):
        return {}
    chosen = {table.find(name) for name in table.options.load_columns}
    chosen |= {column for column, role in given_roles(table).items() if role == "load"}
    marks = {}
    for column in table.columns:
        if parse_period(column).year >= 1900 or is_date(unmarked(column)):
            texts = [text for text in (column, over.get(column, "")) if says_forecast(text)]
            marks[column] = RECORDED if column in chosen else max(map(case_of, texts), default=0)
    return marks


def _row_marks(table: Table) -> dict[str, Array]:
    """The marks that each column gives the rows, for the columns that have any."""
    found, given = {}, given_roles(table)
    for column in table.columns[:_SEARCHED_COLUMNS]:
        cells, levels = table.cells[column], words.words(column) == ("poe",)
        if given.get(column) in ("substation", "load"):
            continue
        if len(table) > _LARGE and not (levels or _has_few_kinds(table, column)):
            continue
        if not cells.matches(_MAY_BE_MARK).any():
            continue
        texts, codes = cells.distinct()
        recorded = len(texts) <= _MOST_KINDS and any(map(_says_recorded, texts))
        marks = np.array([_cell_mark(text, levels or recorded) for text in texts])[codes]
        if marks.any():
            marks = (
                marks[carried_rows(cells, np.arange(len(cells)))]
                if recorded and cells[0]
                else marks
            )
            found[column] = _under_headings(table, marks)
    return found


def _has_few_kinds(table: Table, column: str) -> bool:
    if words.says(column, words.NAME.union(words.TIME, words.LOAD, *words.PLACES)):
        return False
    worded = all(any(map(str.isalpha, text)) for text in table.sample(column)[:5])
    return worded and len(table.cells[column].encoded()[0]) <= _MOST_KINDS


def _says_recorded(text: str) -> bool:
    said = set(words.without_unit(text))
    return bool(said & words.RECORDED) and said <= words.RECORDED | words.LOAD


def _cell_mark(text: str, percentiles: bool) -> int:
    """P50 is a forecast only under "POE" or beside "Actual", since it may count periods."""
    if percentiles and (level := _PERCENTILE.fullmatch(text)):
        return TYPICAL if level[1] == "50" else OTHER_CASE
    return mark_of(text) if any(map(str.isalpha, text)) else RECORDED


def _under_headings(table: Table, marks: Array) -> Array:
    """A row that says only "Forecast" heads the rows below it, up to the next such heading."""
    alone = np.sum([cells.filled() for cells in table.cells.values()], axis=0) == 1
    if not (alone & (marks > RECORDED)).any():
        return marks
    heading = np.maximum.accumulate(np.where(alone, np.arange(len(marks)), -1))
    return np.maximum(marks, np.where(heading < 0, RECORDED, marks[heading]))
