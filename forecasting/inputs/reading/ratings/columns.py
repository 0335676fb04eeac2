"""Settle each column's role from the user's word, its heading and its values, or ask."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.ratings.amounts import rough_totals
from forecasting.inputs.reading.ratings.by_values import has_amounts
from forecasting.inputs.reading.ratings.candidates import NO_COLUMN, Columns, lacking
from forecasting.inputs.reading.ratings.cooling import differ_in_cooling
from forecasting.inputs.reading.ratings.doubts import (
    doubt_firm,
    doubt_numbers,
    require_capacity,
    shares_of,
)
from forecasting.inputs.reading.ratings.fields import (
    BASIC_FIELDS,
    NAMED,
    PLAINLY_RATED,
    TRANSFORMER,
    UNUSED,
    Fields,
)
from forecasting.inputs.reading.ratings.headings import Heading, heading_of, says_load
from forecasting.messages import InputError, Message, unknown_choice

_LEAST_UPGRADE = 0.1  # as a share of the capacity
_OF_A_MACHINE = frozenset({"rating", "rated", "size", "nameplate", "power", "potencia", "nominal"})


def settle(
    table: Table, taken: Collection[str] = (), *, rated: bool = True, fields: Fields = BASIC_FIELDS
) -> dict[str, Heading]:
    """Unless `rated`, capacities are optional, and no unknown column is taken for one."""
    columns = Columns(table, fields, taken)
    _obey(columns)
    _find_substation(columns)
    _set_loads_aside(columns)
    _pair_count_and_size(columns)
    if columns.filled("firm"):
        columns.give(UNUSED, set(columns.having("kind")) - columns.chosen)
    for field in columns.fields:
        if field.role not in ("substation", "transformer", "unit"):
            _keep_surest(columns, field.role)
    if rated:
        require_capacity(columns)
        doubt_firm(columns)
        doubt_numbers(columns)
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
    for name, role in options.given_roles.items():
        if role not in columns.fields.labels:
            raise unknown_choice(role, columns.fields.labels)
        column = _named(columns, name)
        columns.give(role, [column])
        columns.chosen.add(column)
    for field in columns.fields:
        if not (name := field.spelling.option and getattr(options, field.spelling.option)):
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
    heading, other = columns.headings[first], columns.headings[second]
    same = heading.said == other.said and words.unit_in(first) == words.unit_in(second)
    dated = bool(heading.seasons or heading.year) and bool(other.seasons or other.year)
    return same and dated and (heading.seasons, heading.year) != (other.seasons, other.year)


def _find_substation(columns: Columns) -> None:
    table, named = columns.table, columns.filled("substation")

    def rank(column: str) -> tuple[int, ...]:
        heading = columns.headings[column]
        coded, place = heading.said & words.CODE, heading.said & words.PLACES[0]
        own = column in columns.chosen, not heading.said & words.GROUPS
        return *own, heading.sure == NAMED, not coded, bool(place), len(set(table.text(column)))

    if named:
        best = max(named, key=rank)
        if best not in columns.chosen and (rivals := _other_names(columns, best)):
            raise columns.ask("substation", [*rivals, best])
    else:
        texts = [c for c in columns.filled("") if not has_amounts(table, c)]
        texts = texts or [c for c in columns.filled(UNUSED) if words.says(c, words.CODE)]
        texts = texts or columns.filled("transformer_name")
        if not texts:
            raise lacking(table)
        if len(texts) > 1:
            raise columns.ask("substation", texts)
        best = texts[0]
    columns.give(UNUSED, columns.having("substation"))
    columns.give("substation", [best])


def _other_names(columns: Columns, best: str) -> list[str]:
    """Columns that may name the substations, where the best heading may be that of their group."""
    table, heading = columns.table, columns.headings[best]
    names = table.text(best)
    others = [
        c for c in columns.filled("", "substation") if c != best and not has_amounts(table, c)
    ]
    others = [c for c in others if not words.says(c, words.GROUPS) and table.text(c) != names]
    if heading.said & words.GROUPS:
        return [c for c in others if len(set(table.text(c))) >= len(set(names))]
    # Two columns that draw on the same names: one says which substation feeds the other.
    shared = [c for c in others if len(set(table.text(c)) & set(names) - {""}) > 1]
    if heading.sure != NAMED:
        return shared
    sites = [c for c in others if columns.headings[c].role == "substation"]
    sites = [c for c in sites if not words.says(c, words.NAME | words.CODE)]
    return [column for column in sites if len(set(table.text(column))) > len(set(names))]


def _set_loads_aside(columns: Columns) -> None:
    """Under bare years, values that creep year after year are demand. Capacity moves in steps."""
    table = columns.table
    bare = [c for c in columns.filled("normal") if not columns.headings[c].said]
    years = [c for c in bare if columns.headings[c].year and c not in columns.chosen]
    if not years or columns.filled("kind"):
        return
    titles = [" ".join(row) for row in table.header.titles] + [table.grid.sheet or ""]
    rated = any(heading_of(title).said & PLAINLY_RATED for title in titles)
    values = np.array([rough_totals(table, column) for column in years])
    with np.errstate(divide="ignore", invalid="ignore"):
        steps = np.abs(np.diff(values, axis=0) / values[:-1])
    steps = steps[np.isfinite(steps)]
    creeping = steps.size >= 2 and ((steps > 0) & (steps < _LEAST_UPGRADE)).mean() > 0.5
    shares = [shares_of(columns, firm, years[:1]) for firm in columns.filled("firm")]
    below_firm = any(2 * (own > 1).sum() > own.size for own in shares)
    if creeping or below_firm or (any(map(says_load, titles)) and not rated):
        columns.give(UNUSED, years)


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
        each = [c for c in normals if columns.headings[c].said & TRANSFORMER]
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
    if not (said & TRANSFORMER or said <= _OF_A_MACHINE):
        return False
    shares = [shares_of(columns, firm, [column]) for firm in columns.filled("firm")]
    above_firm = bool(shares) and shares[0].size > 0 and shares[0].min() < 1
    return not above_firm and bool((rough_totals(columns.table, count) > 1).any())


def _top_stage(table: Table, stages: list[str]) -> list[str]:
    """All of them, to be asked about, unless one column is the highest in every row."""
    values = np.nan_to_num([rough_totals(table, column) for column in stages])
    for column, own in zip(stages, values, strict=True):
        if (own >= values).all():
            said = Message(
                "{place}: of the cooling stages, the highest was used: '{column}'.",
                place=table.place,
                column=column,
            )
            table.notices.append(said)
            return [column]
    return stages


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
        if len(rivals) > 1 and differ_in_cooling(rivals) and columns.chosen.isdisjoint(rivals):
            rivals[:] = _top_stage(table, rivals)
        rivals = [column for column in rivals if column in columns.chosen] or rivals
        if len({(table.unit_of(column), *table.text(column)) for column in rivals}) > 1:
            if columns.fields[role].spelling.option:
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
