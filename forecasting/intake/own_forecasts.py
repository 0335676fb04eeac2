"""The utility's own forecasts from a file: a row for each year, or a column for each."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from forecasting.inputs import ReadOptions, Source, Table, read_table
from forecasting.inputs.names import matcher
from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.period_labels import parse_period
from forecasting.messages import Aside, InputError, Message
from forecasting.peaks.history import is_counted
from forecasting.peaks.units import convert_power
from forecasting.study.own_forecasts import SYSTEM, OwnForecast
from forecasting.study.study import Study

_NAME = ("substation", "subestacion", "name", "nombre", "site", "station", "zone substation")
_MADE = ("made", "year made", "issued", "vintage", "elaborado", "ano de elaboracion")
_YEAR = ("year", "ano", "financial year", "fy", "period")
_PEAK = ["poe50", "50 poe", "forecast", "pronostico", "prevision", "peak", "demand", "demanda"]
_PEAK += ["load", "carga"]
_OF_SYSTEM = words.SUMS | {"system", "sistema", "network", "red"}
_PLAUSIBLE = 20  # times the highest peak on record, or that share of it


class _Cell(NamedTuple):
    at: int
    year: str
    peak: float
    unit: str


def with_own_forecasts(
    study: Study, source: Source, made: int | None = None, options: ReadOptions | None = None
) -> tuple[Study, tuple[Message, ...]]:
    """In place of those of the same substations and year. Also gives notices on the reading.

    `made` is the last planning year that the forecast knew, for a file with no such column.
    """
    table = read_table(source, options)
    if table.unnamed >= set(table.columns):  # headings that are years pass for data
        table = read_table(source, replace(table.options, header_row=int(table.rows[0])))
    names, notices = _owners(study, table)
    found: dict[tuple[str, int], dict[int, float]] = {}
    issued = _issued(table, made)
    for cell in _cells(table):
        if (name := names[cell.at]) is None or np.isnan(cell.peak):
            continue
        try:
            year, then = (_year(study, name, text) for text in (cell.year, issued[cell.at]))
            if year in (peaks := found.setdefault((name, then), {})):
                raise InputError(
                    Message("{year} comes twice. Keep the typical (POE50) annual peak.", year=year)
                )
            peaks[year] = _in_unit(study, name, cell)
        except InputError as error:
            place = {"place": table.place, "row": int(table.rows[cell.at])}
            text = Message("{place}, row {row}: {problem}", problem=error.message, **place)
            raise InputError(text) from error
    new = {
        (name, then): OwnForecast(name, then, later)
        for (name, then), peaks in found.items()
        if (later := tuple(sorted(pair for pair in peaks.items() if pair[0] > then)))
    }
    if not new:
        raise InputError(
            Message(
                "{place} forecasts no substation of this study for a year after the one in which "
                "it was made. Check the names and that year.",
                place=table.place,
            )
        )
    if any(min(peaks) <= then for (_, then), peaks in found.items()):
        notices += (Message("Years up to the one in which it was made are left out."),)
    held = {(one.substation, one.made): one for one in study.own_forecasts} | new
    forecasts = tuple(held[key] for key in sorted(held))
    return replace(study, own_forecasts=forecasts), (*table.notices, *notices)


def _owners(study: Study, table: Table) -> tuple[list[str | None], tuple[Message, ...]]:
    """Each row's substation. With no names, the forecast is of everything in the study."""
    whole = SYSTEM if len(study.histories) > 1 else study.histories[0].substation
    if (column := table.find(*_NAME)) is None:
        unnamed = Message(
            "The file names no substation, so it is taken as the forecast of the whole system. "
            "If it is not, add a column substation."
        )
        return [whole] * len(table), (unnamed,) * (whole == SYSTEM)
    written = table.text(column)
    owner, known = matcher(study.originals), {}
    for text in set(written):
        said = set(words.words(text))
        known[text] = owner(text) or (whole if said and said <= _OF_SYSTEM else None)
    strangers = [text for text in dict.fromkeys(written) if known[text] is None]
    notice = Message(
        "The study has no peaks for {names}. Check the spelling.", names=listing(strangers)
    )
    return [known[text] for text in written], (notice,) * bool(strangers)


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


def _cells(table: Table) -> Iterator[_Cell]:
    """An annual peak's heading has a year and no season."""
    headed = [c for c in table.columns if (one := parse_period(c)).kind and not one.season]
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
            yield _Cell(at, years[at], float(cell), words.unit_alone(units[at]) or usual)


def _year(study: Study, name: str, text: str) -> int:
    """As elsewhere, a plain year is the planning year that starts in it. FY26 ends in 2026."""
    history, period = study.original(name) if name else study.histories[0], parse_period(text)
    if not period.kind or period.season or is_counted(period.year) != is_counted(history.end // 12):
        raise InputError(Message("'{text}' is not a year like those of the peaks.", text=text[:60]))
    spans_two = study.settings.suited_to(history).first_month != 1
    if period.kind != "plain" and not spans_two:
        raise InputError(
            Message(
                "'{text}' spans two calendar years, and the study's years start in January. "
                "Change the first month of the planning year.",
                text=text[:60],
            )
        )
    return period.year - (period.kind == "financial")


def _in_unit(study: Study, name: str, cell: _Cell) -> float:
    histories = [study.original(name)] if name else study.histories
    if len({history.unit for history in histories}) > 1:
        raise InputError(Message("A system forecast needs all the peaks in one unit."))
    factor = next((one.power_factor for one in study.of(name).ratings if one.power_factor), None)
    peak = convert_power(cell.peak, cell.unit, histories[0].unit, factor)
    highest = sum(float(np.nanmax(history.peaks)) for history in histories)
    if not highest / _PLAUSIBLE <= peak <= highest * _PLAUSIBLE:
        raise InputError(
            Message("{peak:g} is far from the recorded peaks. Check its unit.", peak=cell.peak)
        )
    return peak
