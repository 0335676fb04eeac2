"""Each row's capacities, for each season and year that it speaks of, all in one unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from forecasting.inputs.options import Ambiguous, listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.numbers import is_missing
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.ratings import amounts
from forecasting.inputs.reading.ratings.amounts import Amount, in_row
from forecasting.inputs.reading.ratings.fields import (
    BASIC_FIELDS,
    PLAINLY_FIRM,
    UNUSED,
    Field,
    Fields,
)
from forecasting.inputs.reading.ratings.headings import Heading, heading_of, seasons_in
from forecasting.inputs.reading.ratings.outage_columns import SCALED_UNITS, read_scaled
from forecasting.messages import InputError, Message
from forecasting.peaks.units import POWER, convert_power, unit_named

_LARGEST_MVA = 2000  # an unlabelled rating past this is as likely to be in kVA
_EXAMPLE = re.compile(r"(?i)(?<![\d.,])(?!(19|20)\d\d )\d[\d.,]* ?[kmg](w|va)\b")
_NOT_OF_A_RATING = ("year", "transformer_count")
Slot = tuple[str, int | None]  # season and year
Sizes = list[tuple[float, str]]


@dataclass(frozen=True)
class Entry:
    """`values` are the fields of a rating that row `at` of the table gives."""

    at: int
    season: str
    year: int | None
    values: Mapping[str, Any]


@dataclass
class Entries:
    """With `borrow`, a capacity with no unit takes the one that all the others have.

    `implied` says that some unit was stated nowhere, and a power factor made it MVA.
    `amendments` are the rows that give a year or a season some other field, but no capacity.
    """

    table: Table
    headings: Mapping[str, Heading]
    fields: Fields = BASIC_FIELDS
    borrow: bool = True
    implied: bool = False
    found: list[Entry] = field(default_factory=list)
    amendments: list[Entry] = field(default_factory=list)

    def __post_init__(self) -> None:
        table = self.table
        self._amounts = {
            column: amounts.read_amounts(table, column, lists=role == "transformers")
            for column, role in self._holding("power").items()
        }
        self._scalars = {
            column: self._read(column, self.fields[role])
            for column, role in (self._holding("number") | self._holding("choice")).items()
        }
        self._texts = {column: table.text(column) for column in self._holding("text")}
        self._fallback: str | None = None
        for at in range(len(table)):
            try:
                self.found += self._of_row(at)
            except Ambiguous:
                raise
            except InputError as error:
                raise InputError(in_row(table, at, error.message)) from error

    def _read(self, column: str, described: Field) -> list[Any]:
        if described.choices:
            return amounts.read_choices(self.table, column, described)
        read = read_scaled if described.unit in SCALED_UNITS else amounts.read_numbers
        return read(self.table, column, described)

    def _holding(self, what: str) -> dict[str, str]:
        roles = {c: heading.role for c, heading in self.headings.items() if heading.role != UNUSED}
        return {column: role for column, role in roles.items() if self.fields[role].holds == what}

    def _cell(self, role: str, at: int) -> Any:
        columns: Mapping[str, list[Any]] = {**self._texts, **self._scalars}
        return next((own[at] for c, own in columns.items() if self.headings[c].role == role), None)

    def _of_row(self, at: int) -> list[Entry]:
        kind = heading_of(self._cell("kind", at) or "")
        written = self._cell("season", at) or ""
        written = "" if is_missing(written) else " ".join(written.split())
        seasons = kind.seasons or seasons_in(written) or (written,)
        year = self._cell("year", at)
        if year is not None and year % 1:
            raise InputError(Message("Give the year as a whole number, such as 2030."))
        slots: dict[Slot, dict[str, Sizes]] = {}
        for column, cells in self._amounts.items():
            heading = self.headings[column]
            if cells[at].sizes:
                role, sizes = self._sizes(column, cells[at], at, kind.role)
                for season in heading.seasons or seasons:
                    slot = season, heading.year or (None if year is None else int(year))
                    own = slots.setdefault(slot, {})
                    own[role] = (
                        own.get(role, []) + sizes if heading.role == "transformer" else sizes
                    )
        # A power factor for a season gives that season a rating of its own.
        apart = [season for column in self._scalars for season in self.headings[column].seasons]
        for season, begins in [(name, slot[1]) for slot in slots if not slot[0] for name in apart]:
            slots.setdefault((season, begins), {})
        # A capacity for the whole year completes the seasons that lack one.
        whole = {slot: slots.get(("", slot[1]), {}) | own for slot, own in slots.items()}
        rated = [slot for slot, own in whole.items() if own.keys() - self.fields.optional.keys()]
        if not rated:
            begins = None if year is None else int(year)
            for slot, own in (whole or {(season, begins): {} for season in seasons}).items():
                values = self._values(own, slot, at) if own else self._numbers(slot, at)
                if values and any(slot):
                    self.amendments.append(Entry(at, *slot, values))
        return [Entry(at, *slot, self._values(whole[slot], slot, at)) for slot in rated]

    def _sizes(self, column: str, amount: Amount, at: int, kind: str) -> tuple[str, Sizes]:
        role = self.headings[column].role
        typed = next((unit for _, unit in reversed(amount.sizes) if unit), "")
        stated = self._stated_unit(column, at)
        if typed and stated not in ("", typed):
            raise _two_units(column, typed, stated)
        sizes = [(size, unit or typed or stated) for size, unit in amount.sizes]
        if role in self.fields.optional:
            return role, sizes
        if role == "transformer_size":
            count = self._cell("transformer_count", at)
            if count not in range(1, amounts.MOST_TRANSFORMERS + 1):
                raise InputError(Message("Give the number of transformers, such as 2."))
            return "transformers", sizes * (1 if amount.listed else int(count))
        if role == "firm" or (role == "normal" and kind == "firm"):
            return "firm", sizes
        if role == "transformer":  # an empty bay may be written as 0
            return "transformers", [size for size in sizes if size[0]]
        return "transformers" if amount.listed else role, sizes

    def _stated_unit(self, column: str, at: int) -> str:
        """That of the heading, or of the unit column that belongs with it."""
        firm = self.headings[column].role == "firm"
        units = [c for c in self._texts if self.headings[c].role == "unit"]
        alike = [c for c in units if bool(self.headings[c].said & PLAINLY_FIRM) == firm] or units
        after = [c for c in alike if self.table.columns.index(c) > self.table.columns.index(column)]
        text = self._texts[(after or alike)[0]][at] if units else ""
        beside = "" if is_missing(text) else words.unit_alone(text) or unit_named(text)
        headed = words.unit_in(column) or words.unit_in(self._cell("kind", at) or "")
        if beside and headed not in ("", beside):
            raise _two_units(column, beside, headed)
        return beside or headed

    def _numbers(self, slot: Slot, at: int) -> dict[str, Any]:
        """The fields that are not powers."""
        values: dict[str, Any] = {}
        for column in sorted(self._scalars, key=lambda c: bool(self.headings[c].seasons)):
            heading, value = self.headings[column], self._scalars[column][at]
            if heading.role in _NOT_OF_A_RATING or value is None:
                continue
            if slot[0] in (heading.seasons or slot[:1]) and heading.year in (None, slot[1]):
                values[heading.role] = value
            elif not slot[0]:  # any that the row gives is better than none
                values.setdefault(heading.role, value)
        return values

    def _values(self, sizes: Mapping[str, Sizes], slot: Slot, at: int) -> dict[str, Any]:
        values = self._numbers(slot, at)
        roles = sorted(
            sizes, key=lambda role: (role not in self.fields.optional, role), reverse=True
        )
        stated = (unit for role in roles for _, unit in sizes[role] if unit)
        unit = values["unit"] = next(stated, "") or self._unstated_unit()
        for role, own in sizes.items():
            sized = tuple(convert_power(*size, unit, values.get("power_factor")) for size in own)
            values[role] = sized if role == "transformers" else sum(sized)
        return values

    def _unstated_unit(self) -> str:
        if self._fallback is None:
            self._fallback = self.table.options.unit or self._unit_elsewhere()
        return self._fallback

    def _unit_elsewhere(self) -> str:
        """In a title or a note, in the other rows, or implied by a power factor."""
        table = self.table
        sizes = [size for own in self._amounts.values() for cell in own for size in cell.sizes]
        cells = (
            t for c, own in self._texts.items() if self.headings[c].role == "unit" for t in own
        )
        units = {*map(words.unit_alone, cells), *map(words.unit_in, self._amounts)}
        units = (units | {unit for _, unit in sizes}) - {""}
        if units and not self.borrow:
            return ""
        units = units or _units_around(table)
        factors = [
            own for c, own in self._scalars.items() if self.headings[c].role == "power_factor"
        ]
        if not units and any(map(any, factors)):
            self.implied = np.median([size for size, _ in sizes]) <= _LARGEST_MVA
            units = {"MVA"} if self.implied else {"kVA", "MVA"}
        if len(units) > 1:
            question = Message("{place}: some capacities have no unit.", place=table.place)
            raise Ambiguous(question, "unit", sorted(units))
        if units and not self.implied:
            values = {"place": table.place, "unit": min(units)}
            table.notices.append(
                Message(
                    "{place}: capacities with no unit beside them were read as {unit}.", **values
                )
            )
        if self.implied:
            table.notices.append(
                Message(
                    "{place} gives power factors but no unit, so its capacities were read as MVA.",
                    place=table.place,
                )
            )
        return units.pop() if units else ""


def _two_units(column: str, first: str, second: str) -> InputError:
    values = {"column": column, "first": first, "second": second}
    return InputError(Message("'{column}' is in both {first} and {second}. Keep one.", **values))


def _units_around(table: Table) -> set[str]:
    """Those in the titles, the footnotes and the sheet's name. "Over 25 MVA" states none."""
    end = int(table.rows[-1])
    notes = [text for cells in table.grid.columns for text in cells.after(end).sample()]
    texts = [*(cell for row in table.header.titles for cell in row), *notes, table.grid.sheet or ""]
    said = {word for text in texts for word in words.words(_EXAMPLE.sub("", text))}
    return {words.unit_in(word) for word in said - {"w", "va"}} & POWER.keys()


def unused_notice(table: Table, unused: list[str]) -> tuple[Message, ...]:
    values = {"place": table.place, "columns": listing(unused, len(unused))}
    return (Message("{place}: these columns are not used: {columns}.", **values),) if unused else ()
