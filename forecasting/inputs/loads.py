"""A register of loads from a file, through the column recognition of the ratings."""

from dataclasses import replace
from typing import Any, NamedTuple

from forecasting.inputs import ReadOptions, Source, Table
from forecasting.inputs.options import Ambiguous, listing
from forecasting.inputs.reading.by_hand.plain_table import read_plain
from forecasting.inputs.reading.cells import dates, numbers, words
from forecasting.inputs.reading.ratings import amounts
from forecasting.inputs.reading.ratings.columns import settle
from forecasting.inputs.reading.ratings.entries import unused_notice
from forecasting.inputs.reading.ratings.fields import Field, Fields, Spelling
from forecasting.inputs.reading.ratings.kind import kind_of
from forecasting.inputs.records import Record, in_row
from forecasting.messages import InputError, Message

_OF_LOAD = "load carga connection conexion request solicitud"
_EXPECTED = "expected planned requested prevista previsto solicitada solicitado"
_STATUS_WORDS = {
    "enquiry": "inquiry, application, applied, requested, consulta, solicitud, solicitada",
    "offered": "offer, offer made, quoted, oferta, ofertada, ofertado, ofrecida, ofrecido",
    "committed": "accepted, contracted, comprometida, comprometido, aceptada, aceptado, "
    "contratada, contratado",
    "connected": "energised, energized, in service, conectada, conectado, energizada, en servicio",
    "lapsed": "expired, withdrawn, cancelled, canceled, caducada, caducado, vencida, vencido, "
    "cancelada, cancelado, desistida",
}
_PERCENT = 2, 100
LOAD_FIELDS = Fields(
    (
        Field(
            "name",
            Message("Name"),
            "text",
            Spelling(
                "name, nombre, customer, applicant, project, cliente, solicitante, proyecto",
                _OF_LOAD,
            ),
        ),
        Field(
            "size",
            Message("Size"),
            "power",
            Spelling(
                "size, load, demand, capacity, power, tamano, carga, demanda, potencia, capacidad",
                f"{_OF_LOAD} {_EXPECTED} block new peak max maximum import maxima contratada",
            ),
        ),
        Field(
            "year",
            Message("Calendar year"),
            "text",
            Spelling(
                "year, date, from, start, ano, anio, fecha, desde, inicio",
                f"connection conexion {_EXPECTED} calendar natural calendario first service "
                "servicio entrada energisation energization",
            ),
        ),
        Field("month", Message("Month"), "text", Spelling("month, mes", "start connection inicio")),
        Field(
            "status",
            Message("Status"),
            "choice",
            Spelling(
                "status, stage, estado, estatus, situacion, etapa",
                f"{_OF_LOAD} project proyecto",
                synonyms=tuple(_STATUS_WORDS.items()),
            ),
            choices=tuple((status, status) for status in _STATUS_WORDS),
        ),
        Field(
            "ramp_years",
            Message("Ramp (years)"),
            "number",
            Spelling("ramp, rampa", "up years year anos"),
        ),
        Field(
            "coincidence",
            Message("Coincidence"),
            "number",
            Spelling(
                "coincidence, coincidencia, simultaneidad", "factor percent pct", percent=_PERCENT
            ),
        ),
        Field(
            "probability",
            Message("Probability"),
            "number",
            Spelling(
                "probability, likelihood, chance, probabilidad", "percent pct", percent=_PERCENT
            ),
        ),
    ),
    rated=False,
)
_NEEDED = ("substation", "name", "size", "year")


class StatedLoads(NamedTuple):
    """Each record has a `unit`, which may be blank. `fields` are those that the file has.

    A record with `planning_year` was dated like 2027/28, and has no month of its own.
    """

    records: tuple[Record, ...]
    fields: frozenset[str]
    notices: tuple[Message, ...]


def read_loads(source: Source, options: ReadOptions | None = None) -> StatedLoads:
    table = read_plain(source, options, LOADS)
    columns = _columns(table)
    cells = {role: _cells(table, role, column) for role, column in columns.items()}
    order = _date_order(table, cells["year"])
    usual = table.options.unit or words.unit_in(columns["size"])
    records = []
    for at, row in enumerate(table.rows.tolist()):
        filled = {role: own[at] for role, own in cells.items() if own[at] not in (None, "", ())}
        with in_row(table.place, row):
            if blank := [columns[role] for role in _NEEDED if role not in filled]:
                raise InputError(Message("'{column}' is blank. Fill it in.", column=blank[0]))
            filled |= _size(filled, usual) | _start(filled, order)
        records.append(Record(table.place, row, filled))
    unused = [c for c in table.columns if c not in columns.values() and table.sample(c)]
    notices = (*dict.fromkeys(table.notices), *unused_notice(table, unused))
    return StatedLoads(tuple(records), frozenset(columns), notices)


def _columns(table: Table) -> dict[str, str]:
    """A field's own name wins over its synonyms, and the user's word over both."""
    chosen = {table.find(name) or name: role for name, role in table.options.roles}
    exact = {
        column: role
        for role in LOAD_FIELDS.optional
        if role not in chosen.values() and (column := table.find(role))
    }
    options = replace(table.options, roles=tuple((exact | chosen).items()))
    headings = settle(replace(table, options=options), rated=False, fields=LOAD_FIELDS)
    found = {
        field.role: [column for column, heading in headings.items() if heading.role == field.role]
        for field in LOAD_FIELDS
    }
    found["size"] = found["size"] or [c for c in table.columns if words.unit_alone(c)]
    for rivals in found.values():
        if len(rivals) > 1:
            raise InputError(
                Message(
                    "{place}: columns {columns} give the same thing. Remove or rename all but one.",
                    place=table.place,
                    columns=listing(rivals),
                )
            )
    if not all(found[role] for role in _NEEDED) or not (found["status"] or found["probability"]):
        raise InputError(
            Message(
                "{place} needs the columns substation, name, size, year and status, but has: "
                "{columns}.",
                place=table.place,
                columns=listing(table.columns, 30),
            )
        )
    return {role: rivals[0] for role, rivals in found.items() if rivals}


LOADS = kind_of("loads", LOAD_FIELDS, _columns, ["date_order"])


def _cells(table: Table, role: str, column: str) -> list[Any]:
    field = LOAD_FIELDS[role]
    if field.holds == "power":
        return [amount.sizes for amount in amounts.read_amounts(table, column)]
    if field.holds == "choice":
        return amounts.read_choices(table, column, field)
    texts = table.text(column)
    if field.holds == "text":
        named = role in ("substation", "name")
        return [text if named or not numbers.is_missing(text) else "" for text in texts]
    if not field.spelling.percent:
        return amounts.read_numbers(table, column, field)
    # Beside 50, or under a percent sign, 1 is 1%.
    plain = replace(field, spelling=replace(field.spelling, percent=(1, 0)))
    shares = amounts.read_numbers(table, column, plain)
    bare = [share or 0 for share, text in zip(shares, texts, strict=True) if "%" not in text]
    percent = max(bare, default=0) >= field.spelling.percent[0]
    return [
        share and share / 100 if percent or "%" in text else share
        for share, text in zip(shares, texts, strict=True)
    ]


def _size(cells: dict[str, Any], usual: str) -> dict[str, Any]:
    typed = {unit for _, unit in cells["size"]}
    if len(typed) > 1:
        raise InputError(Message("Give the size as one number, in one unit."))
    beside = cells.get("unit", "")
    unit = typed.pop() or words.unit_alone(beside) or beside or usual
    return {"size": sum(size for size, _ in cells["size"]), "unit": unit}


def _date_order(table: Table, texts: list[str]) -> str:
    """Asks only where the day and the month could change places in every date."""
    if table.options.date_order:
        return table.options.date_order
    dated = [text for text in texts if text and not dates.parse_year(text)[1]]
    read = {order: [dates.parse_date(text, order) for text in dated] for order in ("dmy", "mdy")}
    if all(read["dmy"]) and all(read["mdy"]) and read["dmy"] != read["mdy"]:
        question = Message(
            "{place}: it is not clear whether the day or the month comes first in the dates.",
            place=table.place,
        )
        raise Ambiguous(question, "date_order", tuple(read))
    return min(read, key=lambda order: read[order].count(None))


def _start(cells: dict[str, Any], order: str) -> dict[str, Any]:
    """From 2027, 2027/28 or a whole date. FY27 is refused, as it may start in either year."""
    year, kind = dates.parse_year(text := cells["year"])
    start: dict[str, Any] = {"year": year}
    if kind == "span":
        start["planning_year"] = True
    elif kind != "plain":
        if kind or not (parts := dates.parse_date(text, order, serials=True)):
            raise InputError(
                Message("'{text}' is not a year. Write it like 2027, or 2027-06.", text=text[:60])
            )
        start = {"year": parts[0], "month": parts[1]}
    if "month" in cells:
        if (month := dates.parse_month(cells["month"])) == dates.NONE:
            raise InputError(Message("Give the date as a year and a month from 1 to 12."))
        start["month"] = month
    return start
