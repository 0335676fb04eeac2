"""Alternatives and a catalogue from CSV or Excel files."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from forecasting.inputs import Source, Table, read_table
from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.records import Record, in_row
from forecasting.messages import InputError, Message
from forecasting.peaks.units import APPARENT_POWER

_ALTERNATIVES = {
    "substation": ("subestacion",),
    "name": ("alternative", "nombre", "alternativa"),
    "kind": ("type", "tipo"),
    "size": ("tamano",),
    "unit": ("unidad",),
    "count": ("cantidad",),
    "year": ("ano",),
    "cost": ("capital_cost", "coste", "costo"),
    "yearly_cost": ("coste_anual", "costo_anual"),
    "life": ("vida",),
    "hours": ("horas",),
    "target": ("to", "destino"),
    "after": ("despues_de",),
}
_CATALOGUE = {
    "mva": ("size", "tamano", "kva"),
    "cost": ("coste", "costo"),
    "replacement_cost": ("coste_de_sustitucion", "costo_de_sustitucion"),
}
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


def alternative_records(source: Source, *, needs_substation: bool) -> Iterator[Record]:
    """Each has a `kind`, in English, and a `unit`, which may be that of the size's heading."""
    table = read_table(source)
    needed = ("name", "size", "cost", *["substation"] * needs_substation)
    columns = _columns(table, _ALTERNATIVES, needed)
    headed = table.unit_of(columns["size"])
    for record in _records(table, columns, needed):
        kind = "-".join(words.words(record.cells.get("kind", "capacity")))
        cells = {"unit": headed, **record.cells, "kind": _SPANISH_KINDS.get(kind, kind)}
        yield record._replace(cells=cells)


def catalogue_records(source: Source) -> Iterator[Record]:
    """Each has its size, `mva`, in MVA whatever the file's unit."""
    table, needed = read_table(source), ("mva", "cost")
    columns = _columns(table, _CATALOGUE, needed)
    if (scale := APPARENT_POWER.get(table.unit_of(columns["mva"]) or "MVA")) is None:
        raise InputError(Message("Give the catalogue's sizes in MVA or kVA."))
    for record in _records(table, columns, needed):
        yield record._replace(cells={**record.cells, "mva": round(record.cells["mva"] * scale, 9)})


def _columns(
    table: Table, known: Mapping[str, tuple[str, ...]], needed: tuple[str, ...]
) -> dict[str, str]:
    """Any other column is refused: one that is misspelt would change the sums in silence."""
    found = {field: table.find(field, *others) for field, others in known.items()}
    columns = {field: column for field, column in found.items() if column}
    unknown = set(table.columns) - {*columns.values(), table.find("notes", "notas")}
    if unknown or not set(needed) <= columns.keys():
        raise InputError(
            Message(
                "{place} has the columns {columns}. It needs {needed}, and may also have {others}.",
                place=table.place,
                columns=listing(table.columns),
                needed=", ".join(needed),
                others=", ".join([*(field for field in known if field not in needed), "notes"]),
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
