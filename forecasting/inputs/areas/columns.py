"""Columns that the tables of cells, sites and curves have in common, and their checks."""

from collections.abc import Iterable

import numpy as np

from forecasting.inputs import Table
from forecasting.inputs.options import listing
from forecasting.inputs.reading.by_hand.kinds import (
    FileKind,
    Role,
)
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array

_KM = {"km": 1.0, "m": 1e-3}
POSITIONS = {
    "x_km": Role(Message("x (km)"), "x_km, easting_km, este_km"),
    "y_km": Role(Message("y (km)"), "y_km, northing_km, norte_km"),
    "x_m": Role(Message("x (m)"), "x_m, easting_m, este_m"),
    "y_m": Role(Message("y (m)"), "y_m, northing_m, norte_m"),
}
_LARGEST = 1e12


def required(table: Table, kind: FileKind, role: str) -> str:
    if column := kind.column(table, role):
        return column
    raise missing(table, kind.roles[role].headings[0])


def missing(table: Table, column: str) -> InputError:
    return InputError(
        Message(
            "{place} needs a column such as {column}, but has: {columns}. See the template.",
            place=table.place,
            column=column,
            columns=listing(table.columns),
        )
    )


def refuse(table: Table, bad: Array, problem: Message) -> None:
    """Raises for the first row that is `bad`."""
    if bad.any():
        values = {"place": table.place, "row": int(table.rows[bad.argmax()]), "problem": problem}
        raise InputError(Message("{place}, row {row}: {problem}", **values))


def _refuse_blank(table: Table, blank: Array, column: str) -> None:
    refuse(table, blank, Message("'{column}' is blank. Fill it in.", column=column))


def labels(table: Table, column: str) -> list[str]:
    texts = table.text(column)
    _refuse_blank(table, np.array(texts) == "", column)
    return texts


def amounts(table: Table, columns: list[str], blank_is_zero: Array | bool = False) -> Array:
    """(rows, columns), none of them negative."""
    values = table.matrix(columns)[0]
    for column, cells in zip(columns, values.T, strict=True):
        blank = np.isnan(cells) & np.logical_not(blank_is_zero)
        problem = Message("'{column}' is blank. Type its value, or 0 for none.", column=column)
        refuse(table, blank, problem)
        problem = Message("'{column}' is negative or too large. Correct it.", column=column)
        refuse(table, (cells < 0) | (cells > _LARGEST), problem)
    return np.nan_to_num(values)


def positions(table: Table) -> tuple[Array, list[str]]:
    """(rows, 2) in km, and their columns. A bare x could be km, metres or degrees: it won't do."""
    found = [_axis(table, axis) for axis in "xy"]
    values = np.column_stack([table.numbers(column) * scale for column, scale in found])
    for (column, _), cells in zip(found, values.T, strict=True):
        _refuse_blank(table, ~np.isfinite(cells), column)
    return values, [column for column, _ in found]


def _axis(table: Table, axis: str) -> tuple[str, float]:
    for unit, scale in _KM.items():
        if column := table.find(*POSITIONS[f"{axis}_{unit}"].headings):
            return column, scale
    raise missing(table, f"{axis}_km / {axis}_m")


def repeated(keys: Array) -> Array:
    """True for each row that an earlier one equals."""
    again = np.ones(len(keys), bool)
    again[np.unique(keys, axis=0, return_index=True)[1]] = False
    return again


def notices(table: Table, used: Iterable[str | None]) -> tuple[Message, ...]:
    known = set(used)
    if unused := [column for column in table.columns if column not in known]:
        values = {"place": table.place, "columns": listing(unused)}
        return (
            *table.notices,
            Message("{place}: these columns are not used: {columns}.", **values),
        )
    return tuple(table.notices)
