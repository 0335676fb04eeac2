"""Substations' positions and capacities from a table."""

from typing import NamedTuple

import numpy as np

from forecasting.inputs import ReadOptions, Source, Table
from forecasting.inputs.areas import columns
from forecasting.inputs.reading.by_hand.kinds import (
    NOT_READ,
    OF_AMOUNTS,
    FileKind,
)
from forecasting.inputs.reading.by_hand.plain_table import read_plain
from forecasting.inputs.reading.ratings.columns import settle
from forecasting.inputs.reading.ratings.entries import Entries, Entry
from forecasting.inputs.reading.ratings.fields import BASIC_FIELDS, UNUSED
from forecasting.inputs.reading.ratings.kind import roles_of
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import Site
from forecasting.peaks.units import POWER, convert_power

_NOT_OF_A_SITE = (UNUSED, "firm", "season", "year", "transformer_name")


def _roles(table: Table) -> dict[str, str]:
    settled = settle(table, columns.positions(table)[1], rated=False)
    return {c: heading.role for c, heading in settled.items() if heading.role not in _NOT_OF_A_SITE}


_OF_CAPACITY = {
    key: role for key, role in roles_of(BASIC_FIELDS).items() if key not in _NOT_OF_A_SITE
}
SITES = FileKind(
    "sites",
    {"substation": _OF_CAPACITY["substation"], **columns.POSITIONS, **_OF_CAPACITY, **NOT_READ},
    (*OF_AMOUNTS, "substation_column", "capacity_column", "firm_column", "power_factor_column"),
    _roles,
)


class Sites(NamedTuple):
    sites: tuple[Site, ...]
    notices: tuple[Message, ...] = ()


def read_sites(source: Source, options: ReadOptions | None = None) -> Sites:
    """Read the substations' positions and capacities.

    Parameters
    ----------
    source : str, path or Upload
        A CSV or Excel file with the columns substation, x_km and y_km (or x_m and y_m).
        Capacities are known as in a file of ratings. Of several, a site has its lowest.
    options : ReadOptions, optional
        Corrections to how the file is understood.

    Returns
    -------
    sites : tuple of Site
        One for each row, with its position in km.
    notices : tuple of Message
        What was assumed, and which columns were not used.
    """
    table = read_plain(source, options, SITES)
    positions, axes = columns.positions(table)
    settled = settle(table, axes, rated=False)
    used = {
        column: meaning for column, meaning in settled.items() if meaning.role not in _NOT_OF_A_SITE
    }
    names = columns.labels(table, next(c for c in used if used[c].role == "substation"))
    again = columns.repeated(np.array(names)) | columns.repeated(positions)
    columns.refuse(table, again, Message("Give each substation a name and a position of its own."))
    entries: list[list[Entry]] = [[] for _ in names]
    for entry in Entries(table, used, borrow=False).found:
        entries[entry.at].append(entry)
    sites = []
    for at, row in enumerate(zip(names, positions, entries, strict=True)):
        try:
            sites.append(_site(*row))
        except InputError as error:
            columns.refuse(table, np.arange(len(table)) == at, error.message)
    return Sites(tuple(sites), columns.notices(table, [*axes, *used]))


def _site(name: str, position: Array, entries: list[Entry]) -> Site:
    x, y = map(float, position)
    sites = []
    for values in (entry.values for entry in entries):
        capacity = values.get("normal", sum(values.get("transformers", ())))
        if not (0 < capacity < np.inf and values["unit"]):
            raise InputError(Message("Give a capacity above zero and its unit, or leave it blank."))
        convert_power(1, values["unit"], values["unit"], values.get("power_factor"))
        sites.append(Site(name, x, y, capacity, values["unit"], values.get("power_factor")))
    unrated = Site(name, x, y)
    return min(sites, key=lambda site: (site.capacity or 0) * POWER[site.unit], default=unrated)
