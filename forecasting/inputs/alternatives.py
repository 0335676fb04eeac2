"""Alternatives and a catalogue from CSV or Excel files."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from forecasting.inputs import ReadOptions, Source, Table
from forecasting.inputs.options import listing
from forecasting.inputs.reading.by_hand.kinds import (
    NOT_READ,
    SUBSTATION,
    FileKind,
    Role,
)
from forecasting.inputs.reading.by_hand.plain_table import read_plain
from forecasting.inputs.reading.cells import words
from forecasting.inputs.records import Record, in_row
from forecasting.messages import InputError, Message
from forecasting.peaks.units import APPARENT_POWER

_NOTES = Role(Message("Notes"), "notes, notas")
ALTERNATIVES = FileKind(
    "alternatives",
    {
        "substation": SUBSTATION,
        "name": Role(Message("Name"), "name, alternative, nombre, alternativa"),
        "kind": Role(Message("Kind"), "kind, type, tipo"),
        "size": Role(Message("Size"), "size, tamano"),
        "unit": Role(Message("Unit"), "unit, unidad"),
        "count": Role(Message("Count"), "count, cantidad"),
        "year": Role(Message("Year"), "year, ano"),
        "cost": Role(Message("Cost"), "cost, capital_cost, coste, costo"),
        "yearly_cost": Role(Message("Yearly cost"), "yearly_cost, coste_anual, costo_anual"),
        "life": Role(Message("Life"), "life, vida"),
        "hours": Role(Message("Hours"), "hours, horas"),
        "target": Role(Message("To"), "target, to, destino"),
        "after": Role(Message("After"), "after, despues_de"),
        "notes": _NOTES,
        **NOT_READ,
    },
)
CATALOGUE = FileKind(
    "catalogue",
    {
        "mva": Role(Message("Size"), "size, mva, tamano, kva"),
        "cost": Role(Message("Cost"), "cost, coste, costo"),
        "replacement_cost": Role(
            Message("Replacement cost"),
            "replacement_cost, coste_de_sustitucion, costo_de_sustitucion",
        ),
        "notes": _NOTES,
        **NOT_READ,
    },
)
_TEXTS = ("substation", "name", "kind", "unit", "target", "after")
_WHOLE = ("count", "year", "life")
_SPANISH_KINDS = {
    "capacidad": "capacity",
    "transformador": "transformer",
    "sustitucion": "replacement",
    "transferencia": "transfer",
    "bateria": "battery",
    "respuesta-de-la-demanda": "demand-response",
}


def alternative_records(
    source: Source, options: ReadOptions | None = None, *, needs_substation: bool
) -> Iterator[Record]:
    """Each has a `kind`, in English, and a `unit`, which may be that of the size's heading."""
    table = read_plain(source, options, ALTERNATIVES)
    needed = ("name", "size", "cost", *["substation"] * needs_substation)
    columns = _columns(table, ALTERNATIVES, needed)
    headed = table.unit_of(columns["size"])
    for record in _records(table, columns, needed):
        kind = "-".join(words.words(record.cells.get("kind", "capacity")))
        cells = {"unit": headed, **record.cells, "kind": _SPANISH_KINDS.get(kind, kind)}
        yield record._replace(cells=cells)


def catalogue_records(source: Source, options: ReadOptions | None = None) -> Iterator[Record]:
    """Each has its size, `mva`, in MVA whatever the file's unit."""
    table, needed = read_plain(source, options, CATALOGUE), ("mva", "cost")
    columns = _columns(table, CATALOGUE, needed)
    if (scale := APPARENT_POWER.get(table.unit_of(columns["mva"]) or "MVA")) is None:
        raise InputError(Message("Give the catalogue's sizes in MVA or kVA."))
    for record in _records(table, columns, needed):
        yield record._replace(cells={**record.cells, "mva": round(record.cells["mva"] * scale, 9)})


def _columns(table: Table, kind: FileKind, needed: tuple[str, ...]) -> dict[str, str]:
    """Any other column is refused: one that is misspelt would change the sums in silence."""
    columns = kind.columns(table)
    unknown = set(table.columns) - set(columns.values())
    columns.pop("notes", None)
    if unknown or not set(needed) <= columns.keys():
        raise InputError(
            Message(
                "{place} has the columns {columns}. It needs {needed}, and may also have {others}.",
                place=table.place,
                columns=listing(table.columns),
                needed=", ".join(needed),
                others=", ".join(role for role in kind.roles if role not in (*needed, *NOT_READ)),
            )
        )
    return columns


def _records(table: Table, columns: Mapping[str, str], needed: tuple[str, ...]) -> Iterator[Record]:
    values = {
        field: table.text(column) if field in _TEXTS else table.numbers(column).tolist()
        for field, column in columns.items()
    }
    for at, row in enumerate(table.rows.tolist()):
        with in_row(table.place, row):
            cells = {field: _cell(field, own[at]) for field, own in values.items()}
            if blank := [columns[field] for field in needed if cells[field] is None]:
                raise InputError(Message("'{column}' is blank. Fill it in.", column=blank[0]))
        filled = {field: cell for field, cell in cells.items() if cell is not None}
        yield Record(table.place, row, filled)


def _cell(field: str, value: Any) -> Any:
    if isinstance(value, str):
        return value or None
    if math.isnan(value):
        return None
    if field in _WHOLE and not value.is_integer():
        raise InputError(Message("'{column}' must be a whole number.", column=field))
    return int(value) if field in _WHOLE else value
