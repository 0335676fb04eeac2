"""Substations' positions and capacities from a table."""

from typing import NamedTuple

import numpy as np

from forecasting.arrays import Array
from forecasting.inputs import ReadOptions, Source, Table, read_table
from forecasting.messages import InputError, Message
from forecasting.spatial import columns
from forecasting.spatial.cells import Site
from forecasting.units import convert_power, unit_named

_OPTIONAL = (
    "capacity, installed capacity, capacidad, capacidad instalada, capacidade",
    "unit, capacity unit, unidad, unidade",
    "power factor, pf, factor de potencia, fator de potencia, fp",
)


class Sites(NamedTuple):
    sites: tuple[Site, ...]
    notices: tuple[Message, ...] = ()


def read_sites(source: Source, options: ReadOptions | None = None) -> Sites:
    table = read_table(source, options)
    name = columns.required(table, columns.SUBSTATION + ", name, site, nombre, nome")
    names = columns.labels(table, name)
    positions, axes = columns.positions(table)
    again = columns.repeated(np.array(names)) | columns.repeated(positions)
    columns.refuse(table, again, Message("Give each substation a name and a position of its own."))
    capacity, unit, factor = (columns.optional(table, aliases) for aliases in _OPTIONAL)
    stated = table.unit_of(capacity) if capacity else ""
    units = [text or stated for text in (table.text(unit) if unit else [""] * len(table))]
    rows = zip(
        names, positions, _numbers(table, capacity), units, _numbers(table, factor), strict=True
    )
    sites = []
    for at, row in enumerate(rows):
        try:
            sites.append(_site(*row))
        except InputError as error:
            columns.refuse(table, np.arange(len(table)) == at, error.message)
    return Sites(tuple(sites), columns.notices(table, [name, *axes, capacity, unit, factor]))


def _numbers(table: Table, column: str | None) -> list[float | None]:
    values = table.numbers(column) if column else np.full(len(table), np.nan)
    return [None if np.isnan(value) else float(value) for value in values]


def _site(
    name: str, position: Array, capacity: float | None, unit: str, power_factor: float | None
) -> Site:
    if capacity is not None and not (0 < capacity < np.inf and unit):
        raise InputError(Message("Give a capacity above zero and its unit, or leave it blank."))
    unit = unit and unit_named(unit)
    convert_power(1, unit, unit, power_factor)
    return Site(name, float(position[0]), float(position[1]), capacity, unit, power_factor)
