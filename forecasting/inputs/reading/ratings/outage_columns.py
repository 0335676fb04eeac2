"""Outage rates, repair times and values of lost load, in whichever unit a column gives them."""

import re

import numpy as np

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.ratings.amounts import parsed
from forecasting.inputs.reading.ratings.fields import Field
from forecasting.messages import Message
from forecasting.peaks.units import ENERGY

SCALED_UNITS = ("% a year", "months", "per MWh")
_MONTHS = {
    word: months
    for names, months in (
        ("h hr hrs hour hours hora horas", 1 / 730),
        ("d day days dia dias", 12 / 365),
        ("wk wks week weeks semana semanas", 84 / 365),
        ("mo mth mths month months mes meses", 1),
        ("yr yrs year years ano anos", 12),
    )
    for word in names.split()
}
_THOUSANDS = re.compile(r"(?i)(?<![a-z])k(?![a-z])|000|thousand|\bmil(es)?\b")
# What may stand around the number: a currency before it, and a unit after it.
_CELL = re.compile(r"(?i)(?:[a-z]{0,3} ?[$€£] ?)?(-?\d(?:[\d.,' ]*\d)?) ?([^\d]*)")
_LEAST_PERCENT = 0.1  # of transformers failing in a year; a rate under it is a fraction


def _months_in(text: str) -> float | None:
    said = re.findall(r"[a-z]+", " ".join(words.words(text)))
    return next((_MONTHS[word] for word in said if word in _MONTHS), None)


def states_time_unit(table: Table, column: str) -> bool:
    """A repair time of 8 is as likely to be in hours as in months."""
    return bool(_months_in(column)) or all(map(_months_in, table.sample(column)))


def read_scaled(table: Table, column: str, field: Field) -> list[float | None]:
    """In percent a year, in months, or for each MWh. A cell's unit overrides the heading's."""
    cells = table.text(column)
    parts = [found.groups() if (found := _CELL.fullmatch(cell)) else (cell, "") for cell in cells]
    values = parsed(table, column, [number for number, _ in parts], list(range(len(cells))))
    units = [unit for _, unit in parts]
    if field.unit == "months":
        values = values * [_months_in(unit) or _months_in(column) or 1 for unit in units]
    elif field.unit == "per MWh":
        values = values * [_to_mwh(unit, column) for unit in units]
    elif 0 < np.nanmax(values, initial=0) < _LEAST_PERCENT and "%" not in "".join(units):
        values = values * _rate_scale(table, column, field)
    return [None if np.isnan(value) else float(f"{value:.12g}") for value in values]


def _to_mwh(unit: str, column: str) -> float:
    thousands = 1000 if _THOUSANDS.search(unit) or _THOUSANDS.search(column) else 1
    return thousands / ENERGY.get(words.unit_in(unit) or words.unit_in(column), 1)


def _rate_scale(table: Table, column: str, field: Field) -> float:
    values = {"place": table.place, "column": column}
    if "%" in column or {"percent", "pct"} & set(words.words(column)) or column == field.role:
        low = Message(
            "{place}: '{column}' was read in percent a year, and is very low. If 0.01 means 1%, "
            "write 1.",
            **values,
        )
        table.notices.append(low)
        return 1
    table.notices.append(
        Message("{place}: '{column}' was read as outages a year, so 0.01 is 1%.", **values)
    )
    return 100
