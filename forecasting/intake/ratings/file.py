"""A fleet's ratings from a table, and their match to the substations of a study."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from forecasting.inputs import ReadOptions, Source, Table, read_table
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.ratings.columns import settle
from forecasting.inputs.reading.ratings.entries import Entries, unused_notice
from forecasting.inputs.reading.ratings.fields import UNUSED
from forecasting.inputs.reading.ratings.header_rows import with_joined_header
from forecasting.inputs.reading.ratings.headings import Heading
from forecasting.intake.ratings.overrides import merged
from forecasting.intake.ratings.rows import ratings_by_name, row_names
from forecasting.intake.ratings.stated import in_seasons_of
from forecasting.messages import InputError, Message
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.names import loosely
from forecasting.peaks.units import POWER
from forecasting.study.rating_fields import FILE_FIELDS
from forecasting.study.ratings import Rating
from forecasting.study.study import Study

_PREVIEW_ROWS = 8
_MOST_TIMES_THE_PEAK = 200  # a capacity taken as MVA that is further above the peak was in kVA


@dataclass(frozen=True)
class ColumnRole:
    """A column as it was read: `role` is a field's name, and `cells` are its first ones."""

    name: str
    role: str
    seasons: tuple[str, ...] = ()
    year: int | None = None
    cells: tuple[str, ...] = ()


@dataclass(frozen=True)
class Ratings:
    """`notices` say how doubtful cells were read, and which rows and columns were left out.

    `columns` are the fields of a rating that the file has, and `roles` are its own columns.
    `spellings` are all the ways it writes each name. With `implied_unit`, it states no unit, and
    its power factors imply MVA.
    """

    by_name: Mapping[str, tuple[Rating, ...]]
    notices: tuple[Message, ...] = ()
    columns: tuple[str, ...] = tuple(field.role for field in FILE_FIELDS)
    roles: tuple[ColumnRole, ...] = ()
    spellings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    implied_unit: bool = False


def read_ratings(source: Source, options: ReadOptions | None = None) -> Ratings:
    """Raises Ambiguous where a column, a unit or a repeated row can be read in two ways."""
    table = with_joined_header(read_table(source, options), FILE_FIELDS)
    headings = settle(table, fields=FILE_FIELDS)
    totals = np.array([words.is_total(name) for name in row_names(table, headings)])
    if not totals.all():
        table.tell_left_out(np.flatnonzero(totals))
        table = table.where(~totals)
    names, entries = row_names(table, headings), Entries(table, headings, FILE_FIELDS)
    by_name = ratings_by_name(table, headings, names, entries.found)
    spellings: dict[str, tuple[str, ...]] = {}
    for name in dict.fromkeys(names):
        spellings[loosely(name)] = (*spellings.get(loosely(name), ()), name)
    unused = [c for c in table.columns if headings[c].role == UNUSED and table.sample(c)]
    given = {heading.role for heading in headings.values()}
    given |= {"season" for entry in entries.found if entry.season}
    given |= {"year" for entry in entries.found if entry.year}
    return Ratings(
        by_name,
        (*dict.fromkeys(table.notices), *unused_notice(table, unused)),
        tuple(field.role for field in FILE_FIELDS if field.role in given),
        tuple(_role(table, column, heading) for column, heading in headings.items()),
        {name: spellings[loosely(name)] for name in by_name},
        bool(entries.implied),
    )


def _role(table: Table, column: str, heading: Heading) -> ColumnRole:
    cells = tuple(table.text(column)[:_PREVIEW_ROWS])
    if heading.role == UNUSED:
        return ColumnRole(column, UNUSED, cells=cells)
    return ColumnRole(column, heading.role, heading.seasons, heading.year, cells)


def with_ratings(study: Study, ratings: Ratings) -> Study:
    """Names match exactly, or else apart from case, accents and spacing where that is unambiguous.

    A name that matches nothing is kept, and `plan_fleet` lists it. What the file does not name
    of a rating stays as it was.
    """
    assumptions = dict(study.assumptions)
    for name, written in _matches(study, ratings).items():
        rated = ratings.by_name[written]
        if history := study.originals.get(name):
            if ratings.implied_unit:
                _check_scale(history, rated)
            suited = in_seasons_of(history, rated)
            rated = merged(study.of(name).ratings, suited, history, ratings.columns)
        assumptions[name] = replace(study.of(name), ratings=rated)
    return replace(study, assumptions=assumptions)


def _matches(study: Study, ratings: Ratings) -> dict[str, str]:
    """The file's name for each of the study's, and for itself where the study has none."""
    exact = {
        spelling: written
        for written in ratings.by_name
        for spelling in ratings.spellings.get(written, (written,))
        if spelling in study.originals
    }
    matched = set(exact.values())
    free = [name for name in study.originals if name not in exact]
    spare = [name for name in ratings.by_name if name not in matched]
    counts = Counter(map(loosely, free)), Counter(map(loosely, spare))
    loose = {loosely(name): name for name in free if all(n[loosely(name)] == 1 for n in counts)}
    return exact | {loose.get(loosely(written), written): written for written in spare}


def _check_scale(history: PeakHistory, ratings: tuple[Rating, ...]) -> None:
    if history.unit not in ("kW", "kVA"):
        return
    peak = np.nanmax(history.peaks, initial=0) * POWER[history.unit]
    sizes = [one.size("normal") or one.size("firm") or 0 for one in ratings]
    if 0 < peak * _MOST_TIMES_THE_PEAK < max(sizes, default=0):
        raise InputError(
            Message(
                "The ratings have no unit, and that of {name} is far above its peaks if it is in "
                "MVA. Put the unit in the heading, as in capacity (kVA).",
                name=history.substation,
            )
        )
