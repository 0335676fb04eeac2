"""Ties between substations from a file, through the column recognition of the ratings."""

from dataclasses import replace
from typing import NamedTuple

from forecasting.inputs import Table
from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.ratings import amounts
from forecasting.inputs.reading.ratings.by_values import has_amounts
from forecasting.inputs.reading.ratings.columns import settle
from forecasting.inputs.reading.ratings.entries import unused_notice
from forecasting.inputs.reading.ratings.fields import SITE_WORDS, Field, Fields, Spelling
from forecasting.inputs.reading.ratings.kind import kind_of
from forecasting.inputs.records import Record, in_row
from forecasting.messages import InputError, Message

TIE_FIELDS = Fields(
    (
        Field(
            "neighbour",
            Message("Neighbour"),
            "text",
            Spelling(
                "neighbour, neighbor, neighbouring, adjacent, other, tied, target, destination, "
                "receiving, vecina, vecino, vizinha, destino",
                f"{SITE_WORDS} name nombre",
            ),
        ),
        Field(
            "size",
            Message("Size"),
            "power",
            Spelling(
                "size, capacity, limit, rating, transfer, load, tamano, capacidad, limite, "
                "transferencia, carga, potencia",
                "tie max maximum transferable enlace maxima maximo",
            ),
        ),
    ),
    rated=False,
)
# The two ends, where their headings differ only in words that the recognition passes over.
_ENDS = (
    ("from", "to"),
    ("source", "target"),
    ("first", "second"),
    ("a", "b"),
    ("1", "2"),
    ("origen", "destino"),
    ("desde", "hasta"),
    ("de", "a"),
)
_NEEDED = ("substation", "neighbour", "size")


class TieRows(NamedTuple):
    """A record has `substation`, `neighbour`, `size` and `unit`, which may be blank."""

    records: tuple[Record, ...]
    notices: tuple[Message, ...]


def tie_rows(table: Table) -> TieRows:
    columns = _columns(table)
    names = {role: table.text(columns[role]) for role in ("substation", "neighbour")}
    units = table.text(columns["unit"]) if "unit" in columns else [""] * len(table)
    usual, records = table.options.unit or words.unit_in(columns["size"]), []
    for at, amount in enumerate(amounts.read_amounts(table, columns["size"])):
        cells = {role: own[at] for role, own in names.items()}
        with in_row(table.place, row := int(table.rows[at])):
            if blank := [role for role in _NEEDED if not cells.get(role, amount.sizes)]:
                raise InputError(
                    Message("'{column}' is blank. Fill it in.", column=columns[blank[0]])
                )
            if len(typed := {unit for _, unit in amount.sizes}) > 1:
                raise InputError(Message("Give the size as one number, in one unit."))
        size, unit = sum(size for size, _ in amount.sizes), typed.pop() or units[at] or usual
        records.append(Record(table.place, row, {**cells, "size": size, "unit": unit}))
    unused = [c for c in table.columns if c not in columns.values() and table.sample(c)]
    return TieRows(tuple(records), (*dict.fromkeys(table.notices), *unused_notice(table, unused)))


def _columns(table: Table) -> dict[str, str]:
    """The user's word wins over the headings."""
    chosen = {table.find(name) or name: role for name, role in table.options.roles}
    plain = {c: role for c, role in _plainly_named(table).items() if role not in chosen.values()}
    options = replace(table.options, roles=tuple((plain | chosen).items()))
    headings = settle(replace(table, options=options), rated=False, fields=TIE_FIELDS)
    roles = {field.role for field in TIE_FIELDS}
    columns = {own.role: column for column, own in headings.items() if own.role in roles}
    if not set(_NEEDED) <= columns.keys():
        raise InputError(
            Message(
                "{place} needs the columns substation, neighbour and size, but has: {columns}.",
                place=table.place,
                columns=listing(table.columns, 30),
            )
        )
    return columns


TIES = kind_of("ties", TIE_FIELDS, _columns)


def _plainly_named(table: Table) -> dict[str, str]:
    """The ends as a pair, such as From and To, and a size that is headed by its unit alone."""
    sites = {*SITE_WORDS.split(), "name", "end", "nombre", "extremo"}
    rest = {
        " ".join(word for word in words.words(column) if word not in sites): column
        for column in table.columns
    }
    found: dict[str, str] = {}
    for first, second in (*_ENDS, ("", "to"), ("", "2")):
        if not found and first in rest and second in rest:
            found = {rest[first]: "substation", rest[second]: "neighbour"}
    sized = [c for c in table.columns if words.unit_in(c) and has_amounts(table, c)]
    return found | dict.fromkeys(sized if len(sized) == 1 else (), "size")
