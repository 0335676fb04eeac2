"""Dates that weather records have and loads do not: days of the year, and years before 1900."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from forecasting.inputs import Table
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE, whole_number
from forecasting.inputs.reading.files.grid import Cells
from forecasting.inputs.reading.meaning.time_columns import is_year, mostly, named_column
from forecasting.numerics.arrays import Array

DAYS_IN_CENTURY = 36_524  # from any day of the 1800s to the same day of the 1900s
_DAY_OF_YEAR = words.vocabulary(
    "doy yday jday ddd dayofyear dayofyr yearday julian julianday julday diajuliano diadelano"
)
_TIME_OF_EXTREME = re.compile(r"(?i)(hora|time|hour|heure).{0,20}(m[aá]x|m[ií]n\b|racha|gust)")
_MONTH = "(?:0[1-9]|1[0-2])"
# Each has a group before the 18 and a group after it.
_EARLY_YEAR = r"^()18(\d\d(?:\.0)?)$"
_EARLY_PACKED = rf"^()18(\d\d{_MONTH}(?:[0-3]\d(?:[0-2]\d(?:[0-5]\d)?)?)?)$"
_EARLY_WRITTEN = (
    r"^()18(\d\d[-/.](?:\d\d?|\pL+)(?:[-/.]\d.*)?)$",
    r"^((?:\d\d?[-/. ]?\pL+|\pL+(?: \d\d?,)?|\d\d?(?:[-/.]\d\d?)?)[-/. ])18(\d\d(?:[ T].*)?)$",
)


def with_usual_dates(table: Table) -> tuple[Table, Array]:
    """The table with dates that the common reader takes, and the rows that were moved 100 years on.

    That reader stops at 1900, because a load of 1850 MW must not pass for a year. The 1800s have
    the same leap years as the 1900s, so their dates can be read a century late and moved back.
    """
    chosen = {*dict(table.options.roles), table.find(table.options.date_column or "")}
    # The hour at which the day's maximum fell is not the time of the row.
    cells = {
        column: own
        for column, own in table.cells.items()
        if column in chosen or not (_TIME_OF_EXTREME.match(column) and _holds_clocks(table, column))
    }
    early = np.zeros(len(table), bool)
    for column in cells:
        for pattern in _early_patterns(table, column, chosen=column in chosen):
            if (found := cells[column].matches(pattern)).any():
                later = pc.replace_substring_regex(cells[column].text, pattern, r"\119\2")
                cells[column], early = Cells(later, cells[column].typed), early | found
    return _with_days_of_year(replace(table, cells=cells, _samples={})), early


def _holds_clocks(table: Table, column: str) -> bool:
    return any(":" in cell for cell in table.sample(column))


def _early_patterns(table: Table, column: str, *, chosen: bool) -> tuple[str, ...]:
    if words.says(column, words.YEAR) and set(words.words(column)).isdisjoint(words.MONTH):
        return (_EARLY_YEAR,)
    if not (chosen or words.says(column, words.TIME) or column == table.columns[0]):
        return ()
    if words.says(column, words.CODE.union(*words.PLACES)):
        return ()
    cells = table.cells[column]
    # 180131 and Unix times also begin with 18, but few of those would make a date of the 1800s.
    packed = cells.matches(_EARLY_PACKED).sum() > 0.9 * cells.matches(r"^18\d+$").sum()
    return (*_EARLY_WRITTEN, *[_EARLY_PACKED] * int(packed))


def _with_days_of_year(table: Table) -> Table:
    day = next((column for column in table.columns if _counts_days(table, column)), None)
    if day is None:
        return table
    cells = {column: own for column, own in table.cells.items() if column != day}
    year = named_column(table, list(cells), words.YEAR, is_year)
    dated = any(words.says(c, words.DATE) or set(words.words(c)) <= words.DAY for c in cells)
    if dated or not year:
        return replace(table, cells=cells)
    years, days = (_counts(table.cells[column]) for column in (year, day))
    starts = (years - 1970).astype("M8[Y]")
    dates = starts.astype("M8[D]") + (days - 1)
    real = (years != NONE) & (dates.astype("M8[Y]") == starts)
    del cells[year]
    cells[day] = Cells.of(np.where(real, dates.astype(str), "").tolist())
    return replace(table, cells=cells, options=replace(table.options, date_column=day), _samples={})


def _counts_days(table: Table, column: str) -> bool:
    said = words.words(column)
    if not mostly(table, column, lambda cell: 1 <= whole_number(cell) <= 366):
        return False
    if "".join(said) in _DAY_OF_YEAR:
        return True
    plain = bool(said) and set(said) <= words.DAY
    return plain and (_counts(table.cells[column]) > 31).mean() > 0.5


def _counts(cells: Cells) -> Array:
    texts, codes = cells.distinct()
    return np.array([whole_number(text) for text in texts])[codes]
