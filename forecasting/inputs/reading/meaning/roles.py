"""Decide which column names the substation, and which hold numbers that were measured."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.contents import is_counter, is_flag, is_numeric
from forecasting.inputs.reading.cells.quantities import STREETS, quantity_named
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.axes import column_named
from forecasting.numerics.arrays import Array

_UNIT_COLUMN = frozenset(
    {"unit", "units", "uom", "unidad", "unidades", "unidade", "unite", "einheit"}
)
_TIME_ZONE = frozenset({"time", "timezone", "tz", "horaria", "horario", "fuso", "dst"})


def names_load(table: Table, column: str) -> bool:
    return bool(table.unit_of(column)) or words.says(column, words.LOAD)


def unit_column(table: Table, free: Sequence[str]) -> str | None:
    for column in free:
        sample = table.sample(column)
        units = [cell for cell in sample if words.unit_alone(cell)]
        if units and words.says(column, _UNIT_COLUMN):
            return column
        if units == sample != [] and not any(words.says(column, p) for p in words.PLACES):
            return column
    return None


def substation_column(table: Table, free: Sequence[str], times: Array, wide: bool) -> str | None:
    """`times` has one entry for each row; where they repeat, something must tell the rows apart."""
    if table.options.substation_column:
        return column_named(table, table.options.substation_column, "substation_column")
    free = [c for c in free if table.cells[c].filled().any() and not table.unit_of(c)]
    free = [c for c in free if not (words.says(c, _TIME_ZONE) or _is_stray(table, c))]
    labels = words.NAME | words.CODE | words.QUALIFIERS
    for place in words.PLACES:
        everywhere = labels.union(*words.PLACES)
        found = [
            column
            for column in free
            if words.says(column, place)
            and not words.says(column, words.NOT_LOAD | words.SUMS)
            # "Zone 1" and "Feeder A" over numbers are loads; "zone_id" is not.
            and (
                not is_numeric(table, column)
                or (set(words.words(column)) <= everywhere and _can_label(table, column, times))
            )
        ]
        if found:
            return _best_label(table, found)
    found = [
        column
        for column in free
        if not words.says(column, words.NOT_LOAD | words.TIME | _UNIT_COLUMN)
        and not is_flag(table, column)
        and (words.says(column, words.NAME | words.CODE) or not is_numeric(table, column))
        and not names_load(table, column)
    ]
    distinct = len(pd.unique(times)) if found else 0
    if found and distinct < 0.9 * len(times):
        splits = {
            c: len(pd.unique(times * len(times) + table.cells[c].encoded()[1])) for c in found
        }
        found = [c for c in found if splits[c] == max(splits.values()) > distinct]
        found = [c for c in found if not is_counter(table, c) or wide]
        return _best_label(table, found) if found else None
    named = (c for c in found if words.says(c, words.NAME) or c in table.unnamed or wide)
    if found[:1] == [table.columns[0]] and _in_blocks(table, found[0]):
        return found[0]
    return next((c for c in named if len(set(table.sample(c))) == 1), None)


def _is_stray(table: Table, column: str) -> bool:
    """A lone remark beside the table. A name that was merged down would stand in the first row."""
    filled = table.cells[column].filled()
    return column in table.unnamed and filled.sum() == 1 and not filled[0]


def _can_label(table: Table, column: str, times: Array) -> bool:
    """Numbers that change on every row of a single series are its loads, as under "Zone N"."""
    rows = len(times)
    return len(pd.unique(times)) < rows or 2 * len(table.cells[column].encoded()[0]) <= max(rows, 6)


def _in_blocks(table: Table, column: str) -> bool:
    """Names that follow one another, as when one substation's record ends before the next's."""
    texts, codes = table.cells[column].distinct()
    blocks = (np.diff(codes) >= 0).all() and 1 < len(texts) <= len(codes) / 6
    return bool(blocks) and all(any(map(str.isalpha, text)) for text in texts)


def _best_label(table: Table, columns: list[str]) -> str:
    """The one that tells most series apart, and a name sooner than a code."""
    if len(columns) == 1:
        return columns[0]
    return max(
        columns,
        key=lambda column: (
            len(table.cells[column].encoded()[0]),
            not words.says(column, words.GROUPS),
            words.says(column, words.NAME),
            not words.says(column, words.CODE),
        ),
    )


def measures(table: Table, free: Sequence[str]) -> list[str]:
    """The columns that could be a load or a driver."""
    labels = words.TIME | words.CODE | words.STARTING | words.ENDING | words.FINANCIAL
    labels = labels.union({"of", "de", "del", "calendar"}, *words.PLACES)

    def is_measure(column: str) -> bool:
        said = set(words.words(column))
        compass = "n" in said and len(said) > 1  # "Zone N" is north; "N" alone is a row number
        if (said <= labels and not compass) or words.says(column, frozenset({"id", "unnamed"})):
            return False
        if column in table.unnamed and is_counter(table, column):
            return False
        timed = words.says(column, words.TIME) and not words.says(column, STREETS)
        if timed and not names_load(table, column):
            return is_numeric(table, column) and not words.says(column, words.DATE)
        # A column called the load is one even if it is all text, so that the text is reported.
        plain_load = names_load(table, column) and not words.owner(column)
        return is_numeric(table, column) or is_flag(table, column) or plain_load

    return [column for column in free if is_measure(column)]


def is_other(column: str) -> bool:
    """Whether a name alone rules out a load. Those that only values can settle are let through."""
    quantity = quantity_named(column)
    if (
        quantity.is_load
        or quantity.letter
        or quantity.is_street
        or quantity.role in ("spread", "generation")
    ):
        return False
    return not (quantity.unit and quantity.whose and quantity.role == "quality")
