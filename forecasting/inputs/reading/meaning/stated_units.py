"""The unit that a table states for its loads, in a header, a title or a column of its own."""

import numpy as np
import pandas as pd

from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.axes import Axes
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.units import APPARENT_POWER, ENERGY, REAL_POWER, UNITS


def column_unit(table: Table, column: str) -> str:
    if words.says(column, words.MULTIPLES):
        return ""
    titled = {words.unit_in_title(" ".join(row[:60])) for row in table.header.titles} - {""}
    return (
        table.unit_of(column)
        or (titled.pop() if len(titled) == 1 else "")
        or words.unit_in_title(table.columns[0])
        or words.unit_in_title(table.grid.sheet or "")
    )


def unit_factor(unit: str, to: str, name: str) -> float:
    """What a number in `unit` is multiplied by to join numbers in `to`."""
    if unit in ("", to):
        return 1.0
    if not any({unit, to} <= family.keys() for family in (REAL_POWER, APPARENT_POWER, ENERGY)):
        raise InputError(
            Message(
                "{name} has loads in both {first} and {second}. Keep one of the two.",
                name=name,
                first=to,
                second=unit,
            )
        )
    return UNITS[unit] / UNITS[to]


def row_units(
    table: Table,
    loads: list[str],
    column: str | None,
    values: Array,
    codes: Array,
    count: int,
    axes: Axes,
) -> tuple[list[str], Array]:
    """Each substation's unit where rows or periods state their own, and the values in that unit."""
    if axes.across and len({table.unit_of(load) for load in loads} - {""}) > 1:
        stated = [table.unit_of(load) for load in loads]
        first = next(filter(None, stated))
        return [first] * count, values * [unit_factor(u, first, table.place) for u in stated]
    units = [""] * count
    if column is None:
        return units, values
    texts, unit_codes = table.cells[column].distinct()
    pairs = codes.astype(np.int64) * len(texts) + unit_codes
    for pair in pd.unique(pairs):
        code, text = pair // len(texts), texts[pair % len(texts)]
        unit = words.unit_alone(text)
        if text and not unit:
            raise InputError(
                Message(
                    "{place}, row {row}: '{text}' is not a unit of load. "
                    "Remove such rows, or use one of {units}.",
                    place=table.place,
                    row=int(table.rows[(pairs == pair).argmax()]),
                    text=text,
                    units=listing(UNITS),
                )
            )
        units[code] = units[code] or unit
        if unit not in ("", units[code]):
            factor = unit_factor(unit, units[code], table.place)
            values = values * np.where(pairs == pair, factor, 1)[:, None]
    return units, values
