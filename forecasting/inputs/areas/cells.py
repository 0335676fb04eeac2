"""Cells from a table with a row for each cell and class, and columns for each year."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.inputs import ReadOptions, Source, Table
from forecasting.inputs.areas import columns
from forecasting.inputs.areas.columns import refuse
from forecasting.inputs.reading.by_hand.kinds import (
    NOT_READ,
    OF_AMOUNTS,
    SUBSTATION,
    FileKind,
    Role,
)
from forecasting.inputs.reading.by_hand.plain_table import read_plain
from forecasting.inputs.reading.cells import words
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import MOST_PAIRS, Cells, overfull
from forecasting.peaks.names import fold
from forecasting.peaks.units import APPARENT_POWER, ENERGY, UNITS

_ROLES = {
    "cell": Role(Message("Cell"), "cell, cell id, id, celda, microarea, cuadricula, celula"),
    **columns.POSITIONS,
    "class": Role(Message("Class"), "class, land use, sector, clase, uso, classe"),
    "area": Role(Message("Area (ha)"), "area_ha, area now ha, area actual ha, area atual ha"),
    "planned": Role(
        Message("Planned (ha)"), "planned_ha, planned area ha, area planned ha, area futura ha"
    ),
    "customers": Role(Message("Customers")),
    "demand": Role(Message("Demand")),
    "substation": SUBSTATION,
    "load_factor": Role(Message("Load factor"), "load_factor, factor de carga, fator de carga"),
    "suitability": Role(
        Message("Suitability"), "suitability, land suitability, adecuacion, aptitud, adequacao"
    ),
    **NOT_READ,
}
_NEEDED = ("cell", "class", "area", "planned")
_YEAR = re.compile(r"(19|20)\d\d")
_HOURS_A_YEAR = 8760


def read_cells(source: Source, options: ReadOptions | None = None) -> Cells:
    r"""Read the cells of a district, from a row for each cell and class.

    Parameters
    ----------
    source : str, path or Upload
        A CSV or Excel file with the columns cell, x_km, y_km, class, area_ha and planned_ha.
        For two years or more it has columns such as customers_2024 and demand_2024_kW.
    options : ReadOptions, optional
        Corrections to how the file is understood.

    Returns
    -------
    Cells
        Demand is in MW or MVA. A year's energy becomes a peak through the column load_factor.

    Raises
    ------
    InputError
        If a column is missing, or a row cannot be used.

    Examples
    --------
    >>> from forecasting import Upload
    >>> file = Upload(
    ...     "cells.csv",
    ...     b"cell,x_km,y_km,class,area_ha,planned_ha,"
    ...     b"customers_2020,customers_2025,demand_2020_kW,demand_2025_kW\n"
    ...     b"A1,0.5,0.5,residential,12,14,200,240,200,250",
    ... )
    >>> cells = read_cells(file)
    >>> cells.unit, cells.demand.ravel().tolist()
    ('MW', [0.2, 0.25])
    """
    table = read_plain(source, options, CELLS)
    found = {role: columns.required(table, CELLS, role) for role in _NEEDED}
    positions, axes = columns.positions(table)
    years, counted, metered = _yearly_columns(table)
    area, planned = columns.amounts(table, [found["area"], found["planned"]]).T
    customers = columns.amounts(table, counted, area == 0)
    demand, unit = _demand(table, metered, area == 0)
    cell, names = pd.factorize(np.array(columns.labels(table, found["cell"]), object))
    kind, classes = _classes(columns.labels(table, found["class"]))
    _check_layout(table, cell, kind, positions)
    _check_loads(table, kind, area, planned, customers[:, -1], demand[:, -1])

    def gridded(values: Array) -> Array:
        grid = np.zeros((*values.shape[1:], len(names), len(classes)))
        grid[..., cell, kind] = values.T
        return grid

    substation, suitability = CELLS.column(table, "substation"), CELLS.column(table, "suitability")
    used = [*found.values(), *axes, *counted, *metered, substation, suitability]
    used += [CELLS.column(table, "load_factor")] if unit in ENERGY else []
    cells = Cells(
        tuple(names),
        positions[~columns.repeated(cell)],
        classes,
        years,
        gridded(area),
        gridded(planned),
        gridded(customers),
        gridded(demand),
        unit="MVA" if unit in APPARENT_POWER else "MW",
        served_by=_served_by(table, substation, cell) if substation else (),
        suitability=gridded(_suitability(table, suitability)) if suitability else None,
    )
    return replace(cells, notices=columns.notices(table, used) + overfull(cells))


def _suitability(table: Table, column: str) -> Array:
    values = np.nan_to_num(table.numbers(column), nan=1)
    problem = Message("Suitability goes from 0, for none, to 1. A blank is 1.")
    refuse(table, (values < 0) | (values > 1), problem)
    return values


def _yearly_roles(table: Table) -> dict[str, str]:
    """The columns of customers and of demand, each of which has a year in its heading."""
    found = {}
    for column in table.columns:
        said = set(words.without_unit(column))
        if year := next(filter(_YEAR.fullmatch, sorted(said)), None):
            if said & words.CUSTOMERS and not words.unit_in(column):
                found[column] = "customers"
            elif said - {year} <= words.LOAD | {"annual", "anual"}:
                found[column] = "demand"
    return found | dict(table.options.roles)


CELLS = FileKind("cells", _ROLES, OF_AMOUNTS, _yearly_roles)


def _yearly_columns(table: Table) -> tuple[Array, list[str], list[str]]:
    """The years that have both customers and demand, and the columns of each."""
    counted: dict[int, str] = {}
    metered: dict[int, str] = {}
    for column, role in _yearly_roles(table).items():
        values = {"place": table.place, "column": column}
        if not (year := _YEAR.search(column)):
            raise InputError(
                Message("{place}: '{column}' names no year. Add one to the heading.", **values)
            )
        if (counted if role == "customers" else metered).setdefault(int(year[0]), column) != column:
            raise InputError(Message("{place}: '{column}' repeats a year. Keep one.", **values))
    years = sorted(counted.keys() & metered.keys())
    if len(years) < 2:
        raise InputError(
            Message(
                "{place} needs customers and demand for two years or more, in columns such as "
                "customers_2024 and demand_2024_kW.",
                place=table.place,
            )
        )
    return np.array(years), [counted[year] for year in years], [metered[year] for year in years]


def _demand(table: Table, metered: list[str], vacant: Array) -> tuple[Array, str]:
    """Peaks in MW or MVA, and the file's unit. A year's energy becomes a peak by equation 3.33."""
    units = {table.options.unit or table.unit_of(column) for column in metered}
    unit = units.pop()
    if units or not unit:
        raise InputError(
            Message(
                "{place}: name the same unit in every demand column, as in demand_2024_kW.",
                place=table.place,
            )
        )
    demand = table.scaled(columns.amounts(table, metered, vacant)) * UNITS[unit]
    if unit not in ENERGY:
        return demand, unit
    factor = columns.amounts(table, [columns.required(table, CELLS, "load_factor")], vacant)
    bad = (factor[:, 0] > 1) | ((factor[:, 0] == 0) & demand.any(1))
    refuse(table, bad, Message("The load factor must be above 0 and at most 1, such as 0.55."))
    return demand / (_HOURS_A_YEAR * np.where(factor > 0, factor, 1)), unit


def _classes(labels: list[str]) -> tuple[Array, tuple[str, ...]]:
    """Spellings that differ only in case or accents are one class."""
    kind, _ = pd.factorize(np.array([fold(label) for label in labels], object))
    return kind, tuple(labels[row] for row in np.flatnonzero(~columns.repeated(kind)))


def _check_layout(table: Table, cell: Array, kind: Array, positions: Array) -> None:
    if (cell.max() + 1) * (kind.max() + 1) > MOST_PAIRS:
        raise InputError(
            Message(
                "The number of cells times the number of classes must not exceed {most:,}. "
                "Merge some.",
                most=MOST_PAIRS,
            )
        )
    again = columns.repeated(np.column_stack([cell, kind]))
    refuse(table, again, Message("This cell already has a row for that class. Keep one."))
    first = ~columns.repeated(cell)
    moved = (positions != positions[first][cell]).any(1)
    shared = first & columns.repeated(positions)
    refuse(table, moved | shared, Message("Give each cell one position, which no other cell has."))


def _check_loads(
    table: Table, kind: Array, area: Array, planned: Array, customers: Array, demand: Array
) -> None:
    stray = ((demand > 0) & (customers == 0)) | ((customers > 0) & (area == 0))
    problem = Message(
        "A cell with demand must have customers, and a cell with customers must have land. "
        "Correct the latest year."
    )
    refuse(table, stray, problem)
    unknown = (np.bincount(kind, demand) == 0)[kind] & ((planned > 0) | (not demand.any()))
    problem = Message("No cell has demand in this class yet. Add one, or use a similar class.")
    refuse(table, unknown, problem)


def _served_by(table: Table, column: str, cell: Array) -> tuple[str, ...]:
    texts = np.array(table.text(column), object)
    named = np.full(cell.max() + 1, "", object)
    named[cell[texts != ""]] = texts[texts != ""]
    differs = (texts != "") & (texts != named[cell])
    refuse(table, differs, Message("This cell has two substations. Keep one."))
    return tuple(named)
