"""From the roles that a user gave to a table with the headings that its reader knows."""

from dataclasses import replace

from forecasting.inputs.options import ReadOptions, listing, not_a_choice
from forecasting.inputs.reading.by_hand.kinds import IGNORED, FileKind
from forecasting.inputs.reading.by_hand.times import month_headings, with_plain_dates
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.header import distinct_names
from forecasting.inputs.reading.cells.table import Table, read_table
from forecasting.inputs.reading.files.sources import Source
from forecasting.messages import Control, InputError, Message

_LEFT_OUT = (IGNORED, "unused")


def read_plain(source: Source, options: ReadOptions | None, kind: FileKind) -> Table:
    return plain_table(prepared(read_table(source, options), kind), kind)


def prepared(table: Table, kind: FileKind) -> Table:
    return kind.prepare(table) if kind.prepare else table


def plain_table(table: Table, kind: FileKind, *, one_of_several: bool = False) -> Table:
    """The roles that are left in its options are those that the reader must heed itself.

    A sheet that is `one_of_several` need not have every column that was given a role.
    """
    if not (table.options.given_roles or table.options.date_format):
        return table
    given = _given(table, kind, one_of_several)
    table, given = with_plain_dates(table, given)
    headings = _headings(table, given, kind) | month_headings(table, given)
    dropped = _rivals(table, given, headings, kind)
    if not one_of_several and IGNORED in kind.roles:
        dropped |= {column for column, role in given.items() if role == IGNORED}
    if dropped >= set(table.columns):
        raise InputError(
            Message("{place}: every column is ignored. Give some a role.", place=table.place)
        )
    left = {
        headings.get(column, column): role
        for column, role in given.items()
        if not (column in dropped or kind.roles[role].names or role == "january")
    }
    left |= {column: role for column, role in given.items() if column not in table.cells}
    options = replace(table.options, roles=tuple(left.items()), rating_roles=())
    names = zip(distinct_names(table.header.names), table.header.names, strict=True)
    return replace(
        table,
        header=replace(table.header, names=tuple(headings.get(*pair) for pair in names)),
        cells={headings.get(c, c): cells for c, cells in table.cells.items() if c not in dropped},
        options=options,
        unnamed=table.unnamed - headings.keys() - dropped,
        written={heading: column for column, heading in headings.items()},
        _samples={},
    )


def _given(table: Table, kind: FileKind, lenient: bool) -> dict[str, str]:
    """Under the table's own spelling of each column."""
    given = {}
    for name, role in table.options.given_roles.items():
        if role in _LEFT_OUT:
            role = next(own for own in _LEFT_OUT if own in kind.roles)
        if role not in kind.roles:
            raise not_a_choice("roles", role, kind.roles)
        if not ((column := table.find(name)) or lenient):
            raise InputError(
                Message(
                    "{place} has no column '{name}'. Choose from: {columns}.",
                    place=table.place,
                    name=name,
                    columns=listing(table.columns, 30),
                )
            )
        given[column or name] = role
    return given


def _headings(table: Table, given: dict[str, str], kind: FileKind) -> dict[str, str]:
    """The new heading keeps the unit that the old one stated."""
    headings: dict[str, str] = {}
    holders: dict[str, str] = {}
    for column, role in given.items():
        if not (column in table.cells and kind.roles[role].names):
            continue
        if holders.setdefault(role, column) != column:
            raise InputError(
                Message(
                    "{place}: both '{first}' and '{second}' were given the role '{role}'. Change "
                    "one of them with {control}.",
                    place=table.place,
                    first=holders[role],
                    second=column,
                    role=kind.roles[role].label,
                    control=Control("roles"),
                )
            )
        heading, unit = kind.roles[role].headings[0], words.unit_in(column)
        headings[column] = f"{heading} ({unit})" if unit else heading
    # A column with another role may already have such a heading.
    kept = {column: f"{column} (2)" for column in given if column not in headings}
    return headings | {c: new for c, new in kept.items() if c in headings.values()}


def _rivals(
    table: Table, given: dict[str, str], headings: dict[str, str], kind: FileKind
) -> set[str]:
    """The columns whose own headings claim a role that the user gave to another."""
    claimed = [*headings.values(), *(h for r in given.values() for h in kind.roles[r].headings[:1])]
    keys = {"".join(words.without_unit(heading)) for heading in claimed}
    others = (column for column in table.columns if column not in given and column not in headings)
    return {column for column in others if "".join(words.without_unit(column)) in keys}
