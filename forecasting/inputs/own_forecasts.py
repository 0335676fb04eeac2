"""The utility's own forecasts from a file: a row for each year, or a column for each."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from forecasting.inputs import ReadOptions, Source, Table, read_table
from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.period_labels import parse_period
from forecasting.messages import Aside, InputError, Message

_NAME = ("substation", "subestacion", "name", "nombre", "site", "station", "zone substation")
_MADE = ("made", "year made", "issued", "vintage", "elaborado", "ano de elaboracion")
_YEAR = ("year", "ano", "financial year", "fy", "period")
_PEAK = ["poe50", "50 poe", "forecast", "pronostico", "prevision", "peak", "demand", "demanda"]
_PEAK += ["load", "carga"]
_OF_SYSTEM = words.SUMS | {"system", "sistema", "network", "red"}


class StatedPeak(NamedTuple):
    """One forecast peak. The substation and both years are as the file writes them."""

    row: int
    substation: str
    made: str
    year: str
    peak: float
    unit: str


class StatedForecasts(NamedTuple):
    """`substations` is None where the file has no column of names. Blank peaks are left out."""

    place: str
    substations: tuple[str, ...] | None
    peaks: tuple[StatedPeak, ...]
    notices: tuple[Message, ...]


def read_own_forecasts(
    source: Source, made: int | None = None, options: ReadOptions | None = None
) -> StatedForecasts:
    """`made` is the last planning year that the forecast knew, for a file with no such column."""
    table = read_table(source, options)
    if table.unnamed >= set(table.columns):  # headings that are years pass for data
        table = read_table(source, replace(table.options, header_row=int(table.rows[0])))
    column = table.find(*_NAME)
    names = table.text(column) if column else [""] * len(table)
    peaks = tuple(_peaks(table, names, _issued(table, made)))
    substations = tuple(dict.fromkeys(names)) if column else None
    return StatedForecasts(table.place, substations, peaks, tuple(table.notices))


def means_system(name: str) -> bool:
    """Whether a row's name, such as "Total" or "Sistema", stands for all the substations."""
    said = set(words.words(name))
    return bool(said) and said <= _OF_SYSTEM


def _issued(table: Table, made: int | None) -> list[str]:
    if column := table.find(*_MADE):
        return table.text(column)
    if made is None:
        raise InputError(
            Message(
                "Give the year in which the forecast was made{aside}, or add a column made.",
                aside=Aside("made"),
            )
        )
    return [str(made)] * len(table)


def _peaks(table: Table, names: list[str], issued: list[str]) -> Iterator[StatedPeak]:
    """An annual peak's heading has a year and no season."""
    headed = [c for c in table.columns if (period := parse_period(c)).kind and not period.season]
    year, peak = table.find(*_YEAR), table.find(*_PEAK)
    if not (headed or (year and peak)):
        raise InputError(
            Message(
                "{place} has the columns {columns}. It needs year and peak, or a column for each "
                "year.",
                place=table.place,
                columns=listing(table.columns),
            )
        )
    columns = [peak] if year and peak else headed
    stated = table.find("unit", "unidad")
    units = table.text(stated) if stated else [""] * len(table)
    values = table.matrix(columns, strict=True)[0]
    for column, peaks in zip(columns, values.T, strict=True):
        years = table.text(year) if year and peak else [column] * len(table)
        usual = table.options.unit or table.unit_of(column)
        for at, cell in enumerate(peaks):
            if not np.isnan(cell):
                row, unit = int(table.rows[at]), words.unit_alone(units[at]) or usual
                yield StatedPeak(row, names[at], issued[at], years[at], float(cell), unit)
