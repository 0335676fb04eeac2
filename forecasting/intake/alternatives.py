"""Alternatives and a catalogue from CSV or Excel files."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from forecasting.inputs import Source, Table, read_table
from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.messages import InputError, Message
from forecasting.peaks.units import APPARENT_POWER
from forecasting.study.alternatives import Alternative
from forecasting.study.catalogue import CatalogueItem
from forecasting.study.study import Study

Record = TypeVar("Record")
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


def with_alternatives(study: Study, source: Source) -> Study:
    """In place of the alternatives of each substation that the file names."""
    table = read_table(source)
    needed = ("name", "size", "cost", *["substation"] * (len(study.histories) > 1))
    columns = _columns(table, _ALTERNATIVES, needed)
    headed = table.unit_of(columns["size"])

    def build(
        substation: str = "", kind: str = "capacity", **cells: Any
    ) -> tuple[str, Alternative]:
        name = study.original(substation or study.histories[0].substation).substation
        key = "-".join(words.words(kind))
        cells = {"year": None, "unit": headed, **cells}
        return name, Alternative(kind=_SPANISH_KINDS.get(key, key), **cells)

    own: dict[str, tuple[Alternative, ...]] = {}
    for name, alternative in _records(table, columns, needed, build):
        own[name] = (*own.get(name, ()), alternative)
    changed = {name: replace(study.of(name), alternatives=found) for name, found in own.items()}
    return replace(study, assumptions={**study.assumptions, **changed})


def read_catalogue(source: Source) -> tuple[CatalogueItem, ...]:
    table, needed = read_table(source), ("mva", "cost")
    columns = _columns(table, _CATALOGUE, needed)
    if (scale := APPARENT_POWER.get(table.unit_of(columns["mva"]) or "MVA")) is None:
        raise InputError(Message("Give the catalogue's sizes in MVA or kVA."))

    def build(mva: float, **costs: float) -> CatalogueItem:
        return CatalogueItem(round(mva * scale, 9), **costs)

    return tuple(_records(table, columns, needed, build))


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


def _records(
    table: Table, columns: Mapping[str, str], needed: tuple[str, ...], build: Callable[..., Record]
) -> Iterator[Record]:
    values = {
        field: table.text(column) if field in _TEXTS else table.numbers(column).tolist()
        for field, column in columns.items()
    }
    for at, row in enumerate(table.rows.tolist()):
        try:
            cells = {field: _cell(field, own[at]) for field, own in values.items()}
            if blank := [columns[field] for field in needed if cells[field] is None]:
                raise InputError(Message("'{column}' is blank. Fill it in.", column=blank[0]))
            yield build(**{field: cell for field, cell in cells.items() if cell is not None})
        except InputError as error:
            place = {"place": table.place, "row": row, "problem": error.message}
            raise InputError(Message("{place}, row {row}: {problem}", **place)) from error


def _cell(field: str, value: Any) -> Any:
    if isinstance(value, str):
        return value or None
    if math.isnan(value):
        return None
    if field in _WHOLE and not value.is_integer():
        raise InputError(Message("'{column}' must be a whole number.", column=field))
    return int(value) if field in _WHOLE else value
