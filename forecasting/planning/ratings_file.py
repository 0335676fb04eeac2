"""A fleet's ratings from a table, and their match to the substations of a study."""

import unicodedata
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from forecasting.inputs import ReadOptions, Source, Table, read_table
from forecasting.messages import InputError, Message
from forecasting.planning.overrides import merged
from forecasting.planning.ratings import Rating
from forecasting.planning.stated_ratings import in_seasons_of
from forecasting.planning.study import Study

_NAMES = {
    "substation": "substation, name, station, site, subestacion, subestacao, nombre, nome",
    "normal": "capacity, normal capacity, installed capacity, normal, rating, normal rating, "
    "capacidad, capacidad instalada, capacidad normal, capacidade, capacidade instalada",
    "firm": "firm capacity, firm, firm rating, n-1, n-1 capacity, n-1 rating, capacidad firme, "
    "capacidade firme, firme",
    "unit": "unit, units, capacity unit, unidad, unidade",
    "power_factor": "power factor, pf, factor de potencia, fator de potencia, fp",
    "season": "season, temporada, estacion, estacao",
    "year": "year, from year, ano",
}


@dataclass(frozen=True)
class Ratings:
    """`notices` say how doubtful cells were read, and which rows were left out.

    `columns` are the fields of a rating that the file has.
    """

    by_name: Mapping[str, tuple[Rating, ...]]
    notices: tuple[Message, ...] = ()
    columns: tuple[str, ...] = tuple(_NAMES)


def read_ratings(source: Source, options: ReadOptions | None = None) -> Ratings:
    table = read_table(source, options)
    found = {role: table.find(*names.split(", ")) for role, names in _NAMES.items()}
    if not (found["substation"] and found["normal"]):
        raise InputError(
            Message(
                "{place} needs the columns substation and capacity, but has: {columns}.",
                place=table.place,
                columns=", ".join(table.columns[:12]),
            )
        )
    unknown = [column for column in table.columns if column not in found.values()]
    if doubtful := [c for c in unknown if any(word in c.casefold() for word in ("firm", "factor"))]:
        raise InputError(
            Message(
                "{place}: column '{column}' is not understood. Name it firm capacity or "
                "power factor, or remove it.",
                place=table.place,
                column=doubtful[0],
            )
        )
    ratings: dict[str, tuple[Rating, ...]] = {}
    names = table.text(found["substation"])
    for row, name, values in zip(table.rows, names, _rows(table, found), strict=True):
        try:
            ratings[name] = _added(ratings.get(name, ()), values)
        except InputError as error:
            values = {"place": table.place, "row": int(row), "problem": error.message}
            raise InputError(Message("{place}, row {row}: {problem}", **values)) from error
    return Ratings(ratings, tuple(table.notices), tuple(role for role in found if found[role]))


def _rows(table: Table, found: Mapping[str, str | None]) -> list[dict]:
    def numbers(role: str) -> list[float | None]:
        values = table.numbers(c) if (c := found[role]) else np.full(len(table), np.nan)
        return [None if np.isnan(value) else float(value) for value in values]

    def texts(role: str) -> list[str]:
        return table.text(column) if (column := found[role]) else [""] * len(table)

    units = {table.unit_of(column) for role in ("normal", "firm") if (column := found[role])} - {""}
    if len(units) > 1:
        raise InputError(Message("Give the normal and the firm capacity in the same unit."))
    columns: dict[str, list] = {role: numbers(role) for role in ("normal", "firm", "power_factor")}
    columns["unit"] = [unit or next(iter(units), "") for unit in texts("unit")]
    columns["season"] = texts("season")
    columns["year"] = [None if year is None else int(year) for year in numbers("year")]
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _added(ratings: tuple[Rating, ...], values: dict) -> tuple[Rating, ...]:
    """A row with no capacity leaves its substation unrated, which the plan then lists."""
    if values["normal"] is None and values["firm"] is None:
        return ratings
    new = Rating(**values)
    if any((old.season, old.year) == (new.season, new.year) and old != new for old in ratings):
        raise InputError(
            Message("This substation already has a rating for that season and year. Keep one.")
        )
    return (*ratings, new)


def _loosely(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def with_ratings(study: Study, ratings: Ratings) -> Study:
    """Names match exactly, or else apart from case, accents and spacing where that is unambiguous.

    A name that matches nothing is kept, and `plan_fleet` lists it. What the file does not name
    of a rating stays as it was.
    """
    free = [name for name in study.originals if name not in ratings.by_name]
    spare = [name for name in ratings.by_name if name not in study.originals]
    counts = Counter(map(_loosely, free)), Counter(map(_loosely, spare))
    loose = {key: name for name in free if all(n[key := _loosely(name)] == 1 for n in counts)}
    assumptions = dict(study.assumptions)
    for written, own in ratings.by_name.items():
        name = written if written in study.originals else loose.get(_loosely(written), written)
        if history := study.originals.get(name):
            suited = in_seasons_of(history, own)
            rated = merged(study.of(name).ratings, suited, history, ratings.columns)
        else:
            rated = own
        assumptions[name] = replace(study.of(name), ratings=rated)
    return replace(study, assumptions=assumptions)
