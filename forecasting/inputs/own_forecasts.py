"""The utility's own forecasts from a file: a row for each year, or a column for each."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from forecasting.inputs import ReadOptions, Source, Table
from forecasting.inputs.options import listing
from forecasting.inputs.reading.by_hand.kinds import (
    NOT_READ,
    OF_AMOUNTS,
    SUBSTATION,
    FileKind,
    Role,
)
from forecasting.inputs.reading.by_hand.plain_table import read_plain
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.numbers import without_suffix
from forecasting.inputs.reading.cells.period_labels import parse_period
from forecasting.inputs.reading.cells.table import table_of, without_asides
from forecasting.messages import Aside, InputError, Message
from forecasting.numerics.arrays import Array


def _with_header(table: Table) -> Table:
    """Headings that are years pass for data."""
    if table.unnamed >= set(table.columns) and table.options.header_row is None:
        return without_asides(
            table_of(table.grid, replace(table.options, header_row=int(table.rows[0])))
        )
    return table


OWN_FORECASTS = FileKind(
    "own forecasts",
    {
        "substation": Role(
            SUBSTATION.label, f"{SUBSTATION.names}, name, nombre, site, station, zone substation"
        ),
        "year": Role(Message("Year"), "year, ano, financial year, fy, period"),
        "peak": Role(
            Message("Peak"),
            "own_peak, poe50, 50 poe, forecast, pronostico, prevision, peak, demand, demanda, "
            "load, carga",
        ),
        "growth": Role(Message("Growth"), "growth, growth rate, crecimiento"),
        "made": Role(
            Message("Made in"), "made, year made, issued, vintage, elaborado, ano de elaboracion"
        ),
        "data_to": Role(
            Message("Last month known"), "data_to, data up to, last month, datos hasta"
        ),
        "unit": Role(Message("Unit"), "unit, unidad"),
        "poe": Role(Message("POE level"), "poe"),
        "reason": Role(Message("Reason"), "reason, motivo, razon"),
        **NOT_READ,
    },
    OF_AMOUNTS,
    lambda table: dict.fromkeys(_years_across(table), "peak"),
    _with_header,
)
_WHOLE_YEAR = {"", "all", "annual", "year", "anual", "todo el ano"}
_OF_SYSTEM = words.SUMS | {"system", "sistema", "network", "red"}


class StatedPeak(NamedTuple):
    """One forecast peak. The substation and the dates are as the file writes them."""

    row: int
    substation: str
    made: str
    year: str
    peak: float
    unit: str
    data_to: str = ""
    reason: str = ""


class StatedForecasts(NamedTuple):
    """`substations` is None where the file has no column of names. Blank peaks are left out.

    `growth` holds a rate in percent a year in the place of each peak.
    """

    place: str
    substations: tuple[str, ...] | None
    peaks: tuple[StatedPeak, ...]
    notices: tuple[Message, ...]
    growth: tuple[StatedPeak, ...] = ()


def read_own_forecasts(
    source: Source,
    made: int | None = None,
    options: ReadOptions | None = None,
    data_to: str = "",
    *,
    with_growth: bool = False,
) -> StatedForecasts:
    """`made` is the last planning year that the forecast knew, and `data_to` the last month.

    Each serves for a file with no such column.
    """
    table = read_plain(source, options, OWN_FORECASTS)
    column = OWN_FORECASTS.column(table, "substation")
    names = table.text(column) if column else [""] * len(table)
    months = (
        table.text(stated)
        if (stated := OWN_FORECASTS.column(table, "data_to"))
        else [data_to] * len(table)
    )
    growth = tuple(_growth(table, names)) if with_growth else ()
    issued = _issued(table, made, dated=all(months))
    only_growth = growth and not OWN_FORECASTS.column(table, "peak")
    peaks = () if only_growth else tuple(_peaks(table, names, issued, months))
    substations = tuple(dict.fromkeys(names)) if column else None
    return StatedForecasts(table.place, substations, peaks, tuple(table.notices), growth)


def means_system(name: str) -> bool:
    """Whether a row's name, such as "Total" or "Sistema", stands for all the substations."""
    said = set(words.words(name))
    return bool(said) and said <= _OF_SYSTEM


def _issued(table: Table, made: int | None, *, dated: bool) -> list[str]:
    if column := OWN_FORECASTS.column(table, "made"):
        return table.text(column)
    if made is None and not dated:
        raise InputError(
            Message(
                "Give the year in which the forecast was made{aside}, or add a column made.",
                aside=Aside("made"),
            )
        )
    return [str(made or "")] * len(table)


def _typical_annual(table: Table) -> Array:
    """The rows to take. Peakplan's export has one for each POE level, and may have seasons."""
    wanted = np.ones(len(table), dtype=bool)
    if column := OWN_FORECASTS.column(table, "poe"):
        wanted &= np.array(
            [re.findall(r"[1-9]\d*", cell)[:1] == ["50"] for cell in table.text(column)]
        )
    for column in filter(None, (table.find("basis"), table.find("season", "temporada"))):
        said = np.array([" ".join(words.words(cell)) for cell in table.text(column)])
        # A season that only says when the annual peak falls is no reason to refuse it.
        if (annual := np.isin(said, list(_WHOLE_YEAR))).any():
            wanted &= annual
        elif np.isin(said, ("season", "month")).any():
            wanted[:] = False
    if len(table) and not wanted.any():
        raise InputError(
            Message(
                "{place} has no typical (POE50) annual peaks. Export the forecast on the annual "
                "basis, with POE50 among its levels.",
                place=table.place,
            )
        )
    return wanted


def _reasons(table: Table) -> list[str]:
    return (
        table.text(column)
        if (column := OWN_FORECASTS.column(table, "reason"))
        else [""] * len(table)
    )


def _growth(table: Table, names: list[str]) -> Iterator[StatedPeak]:
    year, growth = OWN_FORECASTS.column(table, "year"), OWN_FORECASTS.column(table, "growth")
    if year and growth:
        years, reasons = table.text(year), _reasons(table)
        bare = replace(table, cells={growth: without_suffix(table.cells[growth], "%")})
        rates = bare.matrix([growth], strict=True)[0][:, 0]
        for at in np.flatnonzero(_typical_annual(table) & ~np.isnan(rates)):
            row, rate = int(table.rows[at]), float(rates[at])
            yield StatedPeak(row, names[at], "", years[at], rate, "", reason=reasons[at])


def _years_across(table: Table) -> list[str]:
    """An annual peak's heading has a year and no season."""
    return [c for c in table.columns if (period := parse_period(c)).kind and not period.season]


def _peaks(
    table: Table, names: list[str], issued: list[str], months: list[str]
) -> Iterator[StatedPeak]:
    headed = _years_across(table)
    year, peak = OWN_FORECASTS.column(table, "year"), OWN_FORECASTS.column(table, "peak")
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
    stated = OWN_FORECASTS.column(table, "unit")
    units = table.text(stated) if stated else [""] * len(table)
    values = np.where(
        _typical_annual(table)[:, None], table.scaled(table.matrix(columns, strict=True)[0]), np.nan
    )
    reasons = _reasons(table)
    for column, peaks in zip(columns, values.T, strict=True):
        years = table.text(year) if year and peak else [column] * len(table)
        usual = table.options.unit or table.unit_of(column)
        for at, cell in enumerate(peaks):
            if not np.isnan(cell):
                row, unit = int(table.rows[at]), words.unit_alone(units[at]) or usual
                yield StatedPeak(
                    row,
                    names[at],
                    issued[at],
                    years[at],
                    float(cell),
                    unit,
                    months[at],
                    reasons[at],
                )
