"""Settle each column's role from the user's word, its heading and its values, or ask."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from forecasting.arrays import Array
from forecasting.inputs.options import Ambiguous, listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.ratings import fields
from forecasting.inputs.reading.ratings.amounts import fraction, rough_totals
from forecasting.inputs.reading.ratings.by_values import has_amounts, tested_heading
from forecasting.inputs.reading.ratings.fields import FIELD, FIELDS, NAMED, PARTLY, UNUSED, Heading
from forecasting.messages import InputError, Message, unknown_choice
from forecasting.units import POWER

NO_COLUMN = "none"
CAPACITIES = tuple(field.role for field in FIELDS if field.holds == "power")
_OF_A_MACHINE = frozenset({"rating", "rated", "size", "nameplate", "power", "potencia", "nominal"})
_LEAST_FIRM_SHARE = 0.2  # of the normal capacity; under it, a column is hardly the firm one
_MOST_FIRM_SHARE = 1.001


class Columns:
    """The heading of each column that is not `taken`, with its role as far as it is settled."""

    def __init__(self, table: Table, taken: Collection[str] = ()) -> None:
        self.table = table
        self.headings = {c: tested_heading(table, c) for c in table.columns if c not in taken}
        self.chosen: set[str] = set()  # columns whose role the user gave
        self.answered: set[str] = set()  # roles likewise

    def having(self, *roles: str) -> list[str]:
        return [column for column, heading in self.headings.items() if heading.role in roles]

    def filled(self, *roles: str) -> list[str]:
        return [column for column in self.having(*roles) if self.table.sample(column)]

    def unknown_numbers(self) -> list[str]:
        return [column for column in self.having("") if has_amounts(self.table, column)]

    def give(self, role: str, columns: Iterable[str]) -> None:
        for column in columns:
            self.headings[column] = replace(self.headings[column], role=role)

    def ask(self, role: str, choices: Iterable[str]) -> Ambiguous:
        question = Message(
            "{place}: it is not clear which column, if any, gives this: {what}.",
            place=self.table.place,
            what=FIELD[role].label,
        )
        return Ambiguous(question, FIELD[role].option, choices)


def settle(table: Table, taken: Collection[str] = (), *, rated: bool = True) -> dict[str, Heading]:
    """Unless `rated`, capacities are optional, and no unknown column is taken for one."""
    columns = Columns(table, taken)
    _obey(columns)
    _find_substation(columns)
    _pair_count_and_size(columns)
    for field in FIELDS:
        if field.role not in ("substation", "transformer", "unit"):
            _keep_surest(columns, field.role)
    if rated:
        _require_capacity(columns)
        _doubt_firm(columns)
        _doubt_numbers(columns)
    columns.give(UNUSED, columns.having(""))
    return columns.headings


def _named(columns: Columns, name: str) -> str:
    column = columns.table.find(name)
    if column is None or column not in columns.headings:
        raise InputError(
            Message(
                "{place} has no column '{name}'. Choose from: {columns}.",
                place=columns.table.place,
                name=name,
                columns=listing(columns.headings, 30),
            )
        )
    return column


def _obey(columns: Columns) -> None:
    options, headings = columns.table.options, columns.headings
    for name, role in options.rating_roles:
        if role not in fields.ROLE_LABELS:
            raise unknown_choice(role, fields.ROLE_LABELS)
        column = _named(columns, name)
        columns.give(role, [column])
        columns.chosen.add(column)
    for field in FIELDS:
        if not (name := field.option and getattr(options, field.option)):
            continue
        columns.answered.add(field.role)
        rivals = [column for column in columns.having(field.role) if column not in columns.chosen]
        if name.casefold() == NO_COLUMN and name not in headings:
            columns.give(UNUSED, rivals)
            continue
        role, products = field.role, _products(columns)
        if role == "normal" and name in products:
            role, name = "transformer_size", products[name]
        column = _named(columns, name)
        own = [column, *(c for c in headings if _are_siblings(columns, column, c))]
        columns.give(UNUSED if column in rivals or field.holds == "text" else "", rivals)
        columns.give(role, own)
        columns.chosen.update(own)


def _are_siblings(columns: Columns, first: str, second: str) -> bool:
    """Headings that differ only in their season or year."""
    one, other = columns.headings[first], columns.headings[second]
    same = one.said == other.said and words.unit_in(first) == words.unit_in(second)
    dated = bool(one.seasons or one.year) and bool(other.seasons or other.year)
    return same and dated and (one.seasons, one.year) != (other.seasons, other.year)


def _find_substation(columns: Columns) -> None:
    table, named = columns.table, columns.filled("substation")

    def rank(column: str) -> tuple[bool, ...]:
        heading = columns.headings[column]
        coded, place = heading.said & words.CODE, heading.said & words.PLACES[0]
        return column in columns.chosen, heading.sure == NAMED, not coded, bool(place)

    if named:
        best = max(named, key=rank)
    else:
        texts = [c for c in columns.filled("") if not has_amounts(table, c)]
        texts = texts or [c for c in columns.filled(UNUSED) if words.says(c, words.CODE)]
        texts = texts or columns.filled("transformer_name")
        if not texts:
            raise _lacking(table)
        if len(texts) > 1:
            raise columns.ask("substation", texts)
        best = texts[0]
    columns.give(UNUSED, columns.having("substation"))
    columns.give("substation", [best])


def _lacking(table: Table) -> InputError:
    return InputError(
        Message(
            "{place} needs the columns substation and capacity, but has: {columns}.",
            place=table.place,
            columns=listing(table.columns),
        )
    )


def _products(columns: Columns) -> dict[str, str]:
    """Capacities that may be those of each transformer, under the answer that says so."""
    return {
        f"{count} x {column}": column
        for count in columns.filled("transformer_count")[:1]
        for column in columns.having("normal")
    }


def _pair_count_and_size(columns: Columns) -> None:
    """Beside a count of 2, "Transformer rating" may be that of each or of both."""
    counts, normals = columns.filled("transformer_count"), columns.filled("normal")
    if counts and not columns.having("transformer_size") and "normal" not in columns.answered:
        each = [c for c in normals if columns.headings[c].said & fields.TRANSFORMER]
        each = [c for c in each if not words.says(c, words.SUMS) and c not in columns.chosen]
        if each and len(each) < len(normals):
            columns.give("transformer_size", each)
        elif normals and _may_be_of_each(columns, normals[0], counts[0]):
            raise columns.ask("normal", [normals[0], f"{counts[0]} x {normals[0]}"])
    sizes = columns.filled("transformer_size")
    if not sizes:
        columns.give(UNUSED, columns.having("transformer_count"))
    elif not counts:
        by_row = columns.filled("transformer_name") and not normals
        columns.give("normal" if by_row else UNUSED if normals else "", sizes)


def _may_be_of_each(columns: Columns, column: str, count: str) -> bool:
    """Not if it is above the firm capacity, which is at least one whole transformer's."""
    said = columns.headings[column].said
    if column in columns.chosen or said & words.SUMS:
        return False
    if not (said & fields.TRANSFORMER or said <= _OF_A_MACHINE):
        return False
    shares = [_shares(columns, firm, [column]) for firm in columns.filled("firm")]
    above_firm = bool(shares) and shares[0].size > 0 and shares[0].min() < 1
    return not above_firm and bool((rough_totals(columns.table, count) > 1).any())


def _keep_surest(columns: Columns, role: str) -> None:
    """One column for each season and year. Of equals that differ, the user must choose."""
    table, found = columns.table, columns.filled(role)
    if not found:
        return
    columns.give(UNUSED, set(columns.having(role)) - set(found))
    sure = {c: NAMED if c in columns.chosen else columns.headings[c].sure for c in found}
    columns.give("", [column for column in found if sure[column] < max(sure.values())])
    slots = defaultdict(list)
    for column in columns.having(role):
        heading = columns.headings[column]
        for season in heading.seasons or ("",):
            slots[season, heading.year].append(column)
    for rivals in slots.values():
        rivals = [column for column in rivals if column in columns.chosen] or rivals
        if len({(table.unit_of(column), *table.text(column)) for column in rivals}) > 1:
            if FIELD[role].option:
                raise columns.ask(role, rivals)
            raise InputError(
                Message(
                    "{place}: columns {columns} give the same thing. Remove or rename all but one.",
                    place=table.place,
                    columns=listing(rivals),
                )
            )
    kept = {max(rivals, key=columns.chosen.__contains__) for rivals in slots.values()}
    columns.give(UNUSED, set(columns.having(role)) - kept)


def _require_capacity(columns: Columns) -> None:
    unknown, normals = columns.unknown_numbers(), columns.having("normal")
    if not columns.having(*CAPACITIES):
        raise columns.ask("normal", unknown) if unknown else _lacking(columns.table)
    if "normal" in columns.answered or columns.chosen.intersection(normals):
        return
    vague = [column for column in normals if columns.headings[column].sure == PARTLY]
    if vague and not columns.having("firm"):
        raise columns.ask("normal", [*vague, *unknown])
    # Beside a nameplate, bare Summer and Winter may be what the site can really carry.
    seasonal = [c for c in unknown if columns.headings[c].seasons and not columns.headings[c].said]
    if seasonal and not any(columns.headings[column].seasons for column in normals):
        raise columns.ask(
            "normal", [*normals[:1], *seasonal] if normals else [*seasonal, NO_COLUMN]
        )
    if columns.having(*CAPACITIES) == (firm := columns.having("firm")):
        larger = [c for c in unknown if _may_be_firm(_shares(columns, firm[0], [c]))]
        if larger:
            raise columns.ask("normal", [*larger, NO_COLUMN])


def _shares(columns: Columns, part: str, wholes: list[str]) -> Array:
    """A column over the largest of others, in the rows that have both."""
    table = columns.table

    def scaled(column: str) -> Array:
        unit = table.unit_of(column) if table.unit_of(part) and table.unit_of(wholes[0]) else ""
        return rough_totals(table, column) * POWER.get(unit, 1)

    with np.errstate(divide="ignore", invalid="ignore"):
        shares = scaled(part) / np.fmax.reduce([scaled(column) for column in wholes])
    return shares[np.isfinite(shares) & (shares != 0)]


def _may_be_firm(shares: Array) -> bool:
    return bool(shares.size) and _LEAST_FIRM_SHARE <= np.median(shares) <= _MOST_FIRM_SHARE


def _doubt_firm(columns: Columns) -> None:
    firms, normals = columns.filled("firm"), columns.filled("normal")
    if "firm" in columns.answered or columns.chosen.intersection(firms) or columns.having("kind"):
        return
    if firms and normals:
        shares = _shares(columns, firms[0], normals)
        if shares.size > 1 and (shares > _MOST_FIRM_SHARE).all():
            question = Message(
                "{place}: '{firm}' is above '{normal}' in every row, which a firm capacity cannot "
                "be. Which column is the firm one?",
                place=columns.table.place,
                firm=firms[0],
                normal=normals[0],
            )
            raise Ambiguous(question, "firm_column", [normals[0], NO_COLUMN])
        if shares.size and shares.max() < _LEAST_FIRM_SHARE / 4:
            raise columns.ask("firm", [*firms, NO_COLUMN])
    elif wholes := normals or columns.filled("transformers"):
        unknown = columns.unknown_numbers()
        likely = [column for column in unknown if _may_be_firm(_shares(columns, column, wholes))]
        if likely or (likely := _firm_by_title(columns, normals)):
            raise columns.ask("firm", [*likely, NO_COLUMN])


def _firm_by_title(columns: Columns, normals: list[str]) -> list[str]:
    """Under the title "Firm capacities", a plain "Capacity" may be firm."""
    table = columns.table
    titles = [" ".join(row) for row in table.header.titles] + [table.grid.sheet or ""]
    if not any(fields.heading_of(title).said & fields.PLAINLY_FIRM for title in titles):
        return []
    plain = (c for c in normals if not columns.headings[c].said & fields.PLAINLY_NORMAL)
    return [column for column in plain if column not in columns.chosen]


def _doubt_numbers(columns: Columns) -> None:
    for field in FIELDS:
        if field.usual is None or field.role in columns.answered or columns.filled(field.role):
            continue
        likely = []
        for column in columns.unknown_numbers():
            values = rough_totals(columns.table, column)
            if words.says(column, frozenset({"factor", "fator"})):
                values = np.array([fraction(value, field) for value in values])
            low, high = field.usual
            if not (columns.table.unit_of(column) or ((values < low) | (values > high)).any()):
                likely.append(column)
        if likely:
            raise columns.ask(field.role, [*likely, NO_COLUMN])
