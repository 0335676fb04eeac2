"""Whose each row of a ratings file is, and the one rating that a substation's rows agree on."""

import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Generic, Literal, Protocol, TypeVar

from forecasting.inputs.options import Ambiguous, listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.ratings.amounts import in_row
from forecasting.inputs.reading.ratings.doubts import CAPACITIES
from forecasting.inputs.reading.ratings.entries import Entry
from forecasting.inputs.reading.ratings.fields import UNUSED
from forecasting.inputs.reading.ratings.headings import Heading, season_key
from forecasting.messages import InputError, Message
from forecasting.peaks.names import loosely
from forecasting.peaks.units import convert_power

_ROW_LABELS = ("season", "year", "kind", "transformer_name")
_OF_THE_SITE = words.SUMS | words.PLACES[0] | {"site", "station"}


class Sized(Protocol):
    """What the reader needs of the ratings that its caller builds."""

    @property
    def unit(self) -> str: ...
    def size(self, kind: Literal["normal", "firm"]) -> float | None: ...
    def convert(self, value: float, to: str) -> float: ...


Built = TypeVar("Built", bound=Sized)


def row_names(table: Table, headings: Mapping[str, Heading]) -> list[str]:
    """A name may be written once, over its rows for seasons, years or transformers."""
    (column,) = (column for column in headings if headings[column].role == "substation")
    grouped = any(heading.role in _ROW_LABELS for heading in headings.values())
    texts = (text if any(map(str.isalnum, text)) else "" for text in table.text(column))
    names = [unicodedata.normalize("NFC", text) for text in texts]
    for at in range(1, len(names) if grouped else 0):
        names[at] = names[at] or names[at - 1]
    return names


def ratings_by_name(
    table: Table,
    headings: Mapping[str, Heading],
    names: Sequence[str],
    entries: Sequence[Entry],
    build: Callable[..., Built],
) -> dict[str, tuple[Built, ...]]:
    """Under each name's first spelling. A row with no capacity leaves its substation unrated."""
    spelt = {loosely(name): name for name in reversed(names)}
    ratings: dict[str, tuple[Built, ...]] = {spelt[loosely(name)]: () for name in names if name}
    groups: dict[tuple[str, str, int | None], list[Entry]] = {}
    for entry in entries:
        if not names[entry.at]:
            raise InputError(in_row(table, entry.at, Message("Fill in the substation.")))
        key = spelt[loosely(names[entry.at])], season_key(entry.season), entry.year
        groups.setdefault(key, []).append(entry)
    joiner = _Joiner(table, headings, build, any(len(group) > 1 for group in groups.values()))
    for (name, _, _), group in groups.items():
        ratings[name] += (joiner.rating(group),)
    table.notices.extend(joiner.notices())
    return ratings


class _Joiner(Generic[Built]):
    """Joins the rows of one substation, season and year."""

    def __init__(
        self,
        table: Table,
        headings: Mapping[str, Heading],
        build: Callable[..., Built],
        repeats: bool,
    ) -> None:
        self.build = build
        self.table = table
        self.summed: list[int] = []
        self.dropped: list[int] = []
        roles = {column: heading.role for column, heading in headings.items()}
        self.labels = [table.text(c) for c in roles if repeats and roles[c] == "transformer_name"]
        self.others = [table.text(c) for c in roles if roles[c] == UNUSED] + self.labels
        # Beside a firm capacity or under "Total", each transformer's row may repeat the site's.
        self.of_each = "firm" not in roles.values() and not any(
            roles[c] == "normal" and headings[c].said & _OF_THE_SITE for c in roles
        )

    def rating(self, group: list[Entry]) -> Built:
        rule = self.table.options.duplicates
        labels = {tuple(own[entry.at] for own in self.labels) for entry in group}
        if self.labels and self.of_each and len(labels) == len(group):
            rule = rule or "sum"
        if rule == "sum" and (len(group) > 1 or self.labels):
            self.summed += [entry.at for entry in group]
            group = self._as_transformers(group)
        elif rule == "last":
            group = group[::-1]
        elif rule == "max":
            group = sorted(group, key=self._size, reverse=True)
        values: dict[str, Any] = {}
        for entry in group:
            own = {key: value for key, value in entry.values.items() if value != ""}
            if rule in (None, "sum") and self._clashes(values, own, group[0], entry):
                raise self._which(entry, group[0])
            if values and own.keys() <= values.keys() and rule != "sum":
                self.dropped.append(entry.at)
            elif values.get("unit", own.get("unit")) != own.get("unit", values.get("unit")):
                raise self._which(entry, group[0])
            values = own | values
        return self._built(replace(group[0], values=values))

    def _clashes(
        self, old: dict[str, Any], new: dict[str, Any], first: Entry, entry: Entry
    ) -> bool:
        """Rows of one capacity that differ elsewhere may be two transformers, or two sites."""
        shared = old.keys() & new.keys()
        if any(old[key] != new[key] for key in shared):
            return True
        repeats = bool(shared.intersection(CAPACITIES))
        differs = any(own[first.at] != own[entry.at] for own in self.others)
        return (
            repeats and differs and self.table.options.duplicates is None and "firm" not in shared
        )

    def _size(self, entry: Entry) -> float:
        rating = self._built(entry)
        size = rating.size("normal") or rating.size("firm") or 0
        return rating.convert(size, "MVA" if "VA" in rating.unit else "MW")

    def _as_transformers(self, group: list[Entry]) -> list[Entry]:
        unit, sizes, rests = group[0].values["unit"], [], []
        for entry in group:
            rest = dict(entry.values)
            own, normal = rest.pop("transformers", ()), rest.pop("normal", None)
            factor = rest.get("power_factor")
            for size in own if normal is None else (normal,):
                sizes.append(convert_power(size, rest["unit"], unit, factor))
            sized = rest.keys() & {"firm", "transfer_capacity"}
            rests.append(replace(entry, values=rest if sized else rest | {"unit": unit}))
        return [
            replace(rests[0], values={**rests[0].values, "transformers": tuple(sizes)}),
            *rests[1:],
        ]

    def _built(self, entry: Entry) -> Built:
        try:
            return self.build(**entry.values, season=entry.season, year=entry.year)
        except InputError as error:
            raise InputError(in_row(self.table, entry.at, error.message)) from error

    def _which(self, entry: Entry, first: Entry) -> InputError:
        problem = Message(
            "This substation already has a rating for that season and year, in row {row}. "
            "Keep one, or sum them if each is a transformer.",
            row=int(self.table.rows[first.at]),
        )
        question = in_row(self.table, entry.at, problem)
        if self.table.options.duplicates:
            return InputError(question)
        return Ambiguous(question, "duplicates", ("first", "last", "sum"))

    def notices(self) -> list[Message]:
        place, rows = self.table.place, self.table.rows
        summed = Message(
            "{place}: each of these rows was read as one transformer: {rows}.",
            place=place,
            rows=listing(rows[sorted(set(self.summed))]),
        )
        dropped = Message(
            "{place}: these rows repeat a rating and were left out: {rows}.",
            place=place,
            rows=listing(rows[sorted(set(self.dropped))]),
        )
        return [summed] * bool(self.summed) + [dropped] * bool(self.dropped)
