"""Each site's parent, region and position, from a CSV file or a workbook."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import numpy as np

from forecasting.inputs import Table
from forecasting.inputs.options import listing
from forecasting.inputs.reading.by_hand.kinds import (
    NOT_READ,
    OF_ANY_FILE,
    SUBSTATION,
    FileKind,
    Role,
    without_given,
)
from forecasting.inputs.reading.cells import numbers, words
from forecasting.inputs.reading.ratings.columns import settle
from forecasting.inputs.reading.ratings.rows import row_names
from forecasting.inputs.records import Record, in_row
from forecasting.messages import InputError, Message
from forecasting.peaks.names import loosely

_PARENT: tuple[str, ...] = (
    "parent",
    "fed_from",
    "fed_by",
    "supplied_from",
    "supplied_by",
    "upstream",
    "padre",
)
_PARENT += ("parent_substation", "parent_name", "alimentada_desde", "subestacion_padre")
# From the lowest level up, which settles the order wherever the cells do not.
_LEVELS: tuple[str, ...] = (
    "supply_point",
    "bulk_supply_point",
    "bsp",
    "punto_de_suministro",
    "ponto_de_suprimento",
)
_LEVELS += ("subtransmission_substation", "grandparent", "grid_supply_point", "gsp")
_LEVELS += ("terminal_station", "transmission_substation", "connection_point", "punto_frontera")
_NUMBERED = re.compile(r"(level|parent|nivel|supplypoint)\d+")
_ROLES = {
    "substation": Role(SUBSTATION.label),
    "parent": Role(Message("Supplied from"), ", ".join(_PARENT)),
    "grandparent": Role(Message("The level above that"), "grandparent"),
    "region": Role(Message("Region"), "region, regiao, area, district, zone, zona, distrito"),
    "latitude": Role(Message("Latitude"), "latitude, lat, latitud"),
    "longitude": Role(Message("Longitude"), "longitude, lon, long, lng, longitud"),
    **NOT_READ,
}
_FIELDS = ("region", "latitude", "longitude")


class NetworkRows(NamedTuple):
    """A record has a `name`, and any of `parent`, `region`, `latitude` and `longitude`.

    A row with several levels gives a record for each.
    """

    records: tuple[Record, ...]
    notices: tuple[Message, ...]


def network_rows(table: Table) -> NetworkRows:
    """Other columns are passed over, so that the file of ratings can serve."""
    columns = {role: column for role, column in NETWORK.columns(table).items() if role in _FIELDS}
    levels = _level_columns(table)
    if not (columns or levels):
        raise InputError(
            Message(
                "{place} has the columns {columns}. A network needs substation, and at least one "
                "of parent, region, or latitude and longitude.",
                place=table.place,
                columns=listing(table.columns),
            )
        )
    headings = settle(table, [*columns.values(), *levels], rated=False)
    table = table.where(np.array([not words.is_total(n) for n in row_names(table, headings)]))
    own = {
        field: _names(table, column) if field == "region" else _degrees(table, column)
        for field, column in columns.items()
    }
    above = _lowest_first({column: _names(table, column) for column in levels})
    names = row_names(table, headings)
    notices = _tell_apart(names, above, table.find(*_PARENT))
    records = []
    for at, row in enumerate(table.rows.tolist()):
        cells: dict[str, Any] = {f: own[f][at] for f in own if own[f][at] not in ("", None)}
        chain = [names[at], *(level[at] for level in above.values() if level[at])]
        if not names[at] and (cells or chain[1:]):
            with in_row(table.place, row):
                raise InputError(Message("The substation has no name. Fill it in."))
        if names[at]:
            records.append(Record(table.place, row, {"name": names[at], **cells}))
        records += [
            Record(table.place, row, {"name": name, "parent": parent})
            for name, parent in pairwise(chain)
        ]
    return NetworkRows(tuple(records), (*dict.fromkeys(table.notices), *notices))


def _roles(table: Table) -> dict[str, str]:
    levels = _lowest_first({column: _names(table, column) for column in _level_columns(table)})
    found = {column: "grandparent" if at else "parent" for at, column in enumerate(levels)}
    headings = settle(table, [*NETWORK.columns(table).values(), *levels], rated=False)
    return found | {c: "substation" for c, own in headings.items() if own.role == "substation"}


NETWORK: FileKind = FileKind("network", _ROLES, (*OF_ANY_FILE, "substation_column"), _roles)


def _level_columns(table: Table) -> list[str]:
    table = without_given(table)
    named = (table.find(alias, f"{alias}_name") for alias in (*_PARENT, *_LEVELS))
    numbered = (c for c in table.columns if _NUMBERED.fullmatch("".join(words.words(c))))
    return list(dict.fromkeys([*filter(None, named), *numbered]))


def _names(table: Table, column: str) -> list[str]:
    """Each under its first spelling. A dash or "n/a" is a blank."""
    texts = ["" if numbers.is_missing(text) else text for text in table.text(column)]
    spelt = {loosely(text): text for text in reversed(texts)}
    return [spelt[loosely(text)] for text in texts]


def _degrees(table: Table, column: str) -> list[float | None]:
    """Degrees never run to thousands, so a comma in them is a decimal mark."""
    mark = "comma" if any("," in cell for cell in table.text(column)) else "point"
    table = replace(table, options=replace(table.options, decimal=mark))
    return [None if math.isnan(value) else value for value in table.numbers(column).tolist()]


def _lowest_first(levels: Mapping[str, list[str]]) -> dict[str, list[str]]:
    """Of two levels, the lower has more names. Only the rows that have every level can show it."""
    filled = {column: cells for column, cells in levels.items() if any(cells)}
    whole = [row for row in zip(*filled.values(), strict=True) if all(row)]
    counts = {column: len({row[at] for row in whole}) for at, column in enumerate(filled)}
    return {column: filled[column] for column in sorted(filled, key=lambda name: -counts[name])}


def _tell_apart(
    names: Sequence[str], levels: dict[str, list[str]], parent: str | None
) -> tuple[Message, ...]:
    """Sites at two levels are often named after one place. The upper gets its heading too.

    In a column of plain parents, the same name is a loop.
    """
    written = {"": names} | {column: list(cells) for column, cells in levels.items()}
    renamed: dict[str, None] = {}
    for lower, upper in combinations(written, 2):
        pairs = zip(written[lower], written[upper], strict=True)
        shared = {high for low, high in pairs if high and loosely(low) == loosely(high)}
        for at, name in enumerate(written[upper]):
            if name in shared and upper != parent:
                levels[upper][at] = f"{name} ({upper})"
                renamed[levels[upper][at]] = None
    if not renamed:
        return ()
    return (
        Message(
            "Some sites have the same name as a site that they feed. They are told apart by "
            "their level: {names}.",
            names=listing(renamed, 3),
        ),
    )
