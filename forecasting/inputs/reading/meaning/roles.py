"""Decide which columns name the substation, hold the load, or hold something else."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forecasting.arrays import Array
from forecasting.inputs.options import Ambiguous, NoPeaks, listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import whole_number
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.axes import column_named
from forecasting.messages import Message
from forecasting.units import ENERGY, POWER

_UNIT_COLUMN = frozenset({"unit", "units", "uom", "unidad", "unidades", "unidade"})
_TIME_ZONE = frozenset({"time", "timezone", "tz", "horaria", "horario", "fuso", "dst"})
FLAGS = dict.fromkeys(("true", "yes", "y", "si", "sim", "verdadero", "verdadeiro"), 1.0)
FLAGS |= dict.fromkeys(("false", "no", "n", "nao", "falso"), 0.0)


def is_numeric(table: Table, column: str) -> bool:
    sample = table.sample(column)
    return bool(sample) and (
        all(map(is_number, sample[:5])) or 3 * sum(map(is_number, sample)) >= len(sample)
    )


def is_flag(table: Table, column: str) -> bool:
    sample = table.sample(column)
    return bool(sample) and all(words.fold(cell) in FLAGS for cell in sample)


def _names_load(table: Table, column: str) -> bool:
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
    free = [column for column in free if not words.says(column, _TIME_ZONE)]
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
        and not _names_load(table, column)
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
            words.says(column, words.NAME),
            not words.says(column, words.CODE),
        ),
    )


def is_counter(table: Table, column: str) -> bool:
    """Row numbers, as pandas and R write them."""
    counts = [whole_number(cell) for cell in table.sample(column)[:20]]
    return len(counts) > 1 and counts[0] in (0, 1) and bool((np.diff(counts) == 1).all())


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
        if words.says(column, words.TIME) and not _names_load(table, column):
            return is_numeric(table, column) and not words.says(column, words.DATE)
        # A column called the load is one even if it is all text, so that the text is reported.
        plain_load = _names_load(table, column) and not words.owner(column)
        return is_numeric(table, column) or is_flag(table, column) or plain_load

    return [column for column in free if is_measure(column)]


def load_columns(table: Table, columns: list[str], *, one: bool) -> list[str]:
    """One column, or one for each substation. `one` says the rows already name the substations."""
    if table.options.load_columns:
        chosen = (column_named(table, c, "load_columns") for c in table.options.load_columns)
        return list(dict.fromkeys(chosen))
    columns = [column for column in columns if not is_flag(table, column)]
    found = [column for column in columns if not is_other(column)]
    found = [column for column in found if table.sample(column)] or found
    if not columns:
        raise NoPeaks(
            Message(
                "{place}: no column of numbers was found among {columns}. "
                "Add the load, or name its column with --load-column.",
                place=table.place,
                columns=listing(table.columns),
            )
        )
    parts = [c for c in found if not words.says(c, words.SUMS | words.DIFFERENCES)]
    if len(parts) > 1 and not one:
        found = parts
    if len(found) == 1:
        return found
    chosen_loads = _among(table, found, one)
    if not chosen_loads:
        question = Message("{place}: it is not clear which column is the load.", place=table.place)
        raise Ambiguous(question, "load_columns", found or columns)
    return chosen_loads


def is_other(column: str) -> bool:
    timing = words.says(column, words.HOUR | words.DAY | words.DATE) and not words.unit_in(column)
    if timing and not words.says(column, words.LOAD - words.PEAK):
        return True  # "hour of peak"
    # With a unit of power, "Fuente Alamo (MW)" is a substation and not a column of sources.
    vocabulary = words.LIKE_LOAD if words.unit_in(column) in POWER else words.NOT_LOAD
    return words.says(column, vocabulary) or any(sign in column for sign in "%°$€")


def _without_lesser(loads: list[str]) -> list[str]:
    """The mean of a substation gives way to its peak, but "Media Luna" is a name."""
    generic = words.LOAD | words.QUALIFIERS
    whose = {column: frozenset(words.without_unit(column)) - generic for column in loads}
    lesser = {column for column in loads if words.says(column, words.LESSER)}
    covered = {frozenset(), *(whose[column] for column in loads if column not in lesser)}
    return [c for c in loads if c not in lesser or whose[c] not in covered] or loads


def _are_quantities(columns: list[str]) -> bool:
    """P, Q and S, or Value1 and Value2, measure one thing and do not name substations."""
    rests = [set(words.without_unit(column)) - words.LOAD for column in columns]
    numbered = all(
        words.says(column, words.LOAD) and all(map(str.isdigit, rest))
        for column, rest in zip(columns, rests, strict=True)
    )
    return numbered or ({"p"} in rests and ({"q"} in rests or {"s"} in rests))


def _among(table: Table, found: list[str], one: bool) -> list[str]:
    loads = [column for column in found if _names_load(table, column)]
    plain = [column for column in found if not _names_load(table, column)]
    if len(loads) > 1:  # peaks before energy, and before the mean or minimum
        loads = [c for c in loads if table.unit_of(c) not in ENERGY] or loads
        loads = _without_lesser(loads)
    owners = [words.owner(column) for column in loads]
    if len(loads) == 1 and (one or not owners[0]):
        rivals = [column for column in plain if not words.says(column, words.LESSER)]
        row_maximum = len(rivals) > 1 and set(words.words(loads[0])) <= {"max", "maximo", "maximum"}
        return [] if row_maximum else loads
    if one or any(column in table.unnamed for column in found) or _are_quantities(found):
        return []
    if not loads:
        return [column for column in plain if not set(words.words(column)) <= words.SUMMARIES]
    if len(set(owners)) < len(owners) or not all(any(map(str.isalpha, o)) for o in owners):
        return []
    if not plain or all(table.unit_of(column) for column in loads):
        return loads
    return [column for column in found if column in {*loads, *plain}] if len(plain) > 2 else []
