"""A fleet's ratings from a table, with an account of how it was read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Generic

import numpy as np

from forecasting.inputs.reading.by_hand.plain_table import plain_table, prepared
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.ratings.amendments import amended
from forecasting.inputs.reading.ratings.amounts import in_row
from forecasting.inputs.reading.ratings.columns import settle
from forecasting.inputs.reading.ratings.cooling import with_top_stages
from forecasting.inputs.reading.ratings.entries import Entries, unused_notice
from forecasting.inputs.reading.ratings.fields import UNUSED, Fields
from forecasting.inputs.reading.ratings.headings import Heading
from forecasting.inputs.reading.ratings.kind import ratings_kind
from forecasting.inputs.reading.ratings.rows import Built, ratings_by_name, row_names
from forecasting.inputs.reading.ratings.service import in_service, without_loads
from forecasting.messages import InputError, Message
from forecasting.peaks.names import loosely

_PREVIEW_ROWS = 8


@dataclass(frozen=True)
class ColumnRole:
    """A column as it was read: `role` is a field's name, and `cells` are its first ones."""

    name: str
    role: str
    seasons: tuple[str, ...] = ()
    year: int | None = None
    cells: tuple[str, ...] = ()


@dataclass(frozen=True)
class RatingsFile(Generic[Built]):
    """`notices` say how doubtful cells were read, and which rows and columns were left out.

    `columns` are the fields of a rating that the file has, and `roles` are its own columns.
    `spellings` are all the ways it writes each name. With `implied_unit`, it states no unit, and
    its power factors imply MVA.
    """

    by_name: Mapping[str, tuple[Built, ...]]
    notices: tuple[Message, ...]
    columns: tuple[str, ...]
    roles: tuple[ColumnRole, ...] = ()
    spellings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    implied_unit: bool = False


def read_ratings_file(
    table: Table, fields: Fields, build: Callable[..., Built]
) -> RatingsFile[Built]:
    """`build` makes a rating from its fields, as keywords.

    Raises Ambiguous where a column, a unit or a repeated row can be read in two ways.
    """
    kind = ratings_kind(fields)
    table = plain_table(prepared(table, kind), kind)
    table = with_top_stages(without_loads(table, fields), fields)
    headings = settle(table, fields=fields)
    table = in_service(table, headings)
    totals = np.array([words.is_total(name) for name in row_names(table, headings)])
    if not totals.all():
        table.tell_left_out(np.flatnonzero(totals))
        table = table.where(~totals)
    names, entries = row_names(table, headings), Entries(table, headings, fields)
    by_name = ratings_by_name(table, headings, names, entries.found, build)
    _amend(by_name, entries, names)
    spellings: dict[str, tuple[str, ...]] = {}
    for name in dict.fromkeys(names):
        spellings[loosely(name)] = (*spellings.get(loosely(name), ()), name)
    unused = [c for c in table.columns if headings[c].role == UNUSED and table.sample(c)]
    heeded = {notice.values.get("column") for notice in table.notices}  # such as a status
    unused = [column for column in unused if column not in heeded]
    given = {heading.role for heading in headings.values()}
    given |= {"season" for entry in entries.found if entry.season}
    given |= {"year" for entry in entries.found if entry.year}
    return RatingsFile(
        by_name,
        (*dict.fromkeys(table.notices), *unused_notice(table, unused)),
        tuple(known.role for known in fields if known.role in given),
        tuple(_role(table, column, heading) for column, heading in headings.items()),
        {name: spellings[loosely(name)] for name in by_name},
        bool(entries.implied),
    )


def _amend(by_name: dict[str, tuple[Built, ...]], entries: Entries, names: list[str]) -> None:
    """A substation that has no capacity in any row stays unrated."""
    rated = {loosely(name): name for name, ratings in by_name.items() if ratings}
    for entry in sorted(entries.amendments, key=lambda entry: (entry.year or 0, entry.season)):
        if name := rated.get(loosely(names[entry.at])):
            try:
                by_name[name] = amended(by_name[name], entry, entries.fields)
            except InputError as error:
                raise InputError(in_row(entries.table, entry.at, error.message)) from error


def _role(table: Table, column: str, heading: Heading) -> ColumnRole:
    cells = tuple(table.text(column)[:_PREVIEW_ROWS])
    if heading.role == UNUSED:
        return ColumnRole(column, UNUSED, cells=cells)
    return ColumnRole(column, heading.role, heading.seasons, heading.year, cells)
