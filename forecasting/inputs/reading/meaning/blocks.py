"""Split a table whose headings give both a period and a name, as "2019 North" does."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from forecasting.inputs.options import Ambiguous, listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE, is_date, parse_month
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.cells.period_labels import split_month, split_year
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.time_columns import is_month, is_year, mostly
from forecasting.messages import Message

_ASIDES = words.NOT_LOAD | words.TIME | words.SUMS | words.DIFFERENCES | words.LESSER


@dataclass(frozen=True)
class Block:
    """One substation's `columns`, as a table that has only their periods for headings."""

    name: str
    columns: tuple[str, ...]
    table: Table


def split_blocks(table: Table) -> list[Block]:
    """Empty for any other kind of table."""
    headings = _headings(table)
    groups: defaultdict[str, dict[str, str]] = defaultdict(dict)
    roles = dict(table.options.roles)
    for column, (period, rest) in headings.items():
        if roles.get(column, "load") == "load":
            groups[rest][column] = period
    if not any(len(group) > 1 for group in groups.values()):
        return []
    if len(groups) == 1 and not words.owner(next(iter(groups))):
        return []
    rests = _loads(table, groups)
    if left := [rest for rest in groups if rest not in rests]:
        table.notices.append(
            Message(
                "{place}: the load is {loads}. These columns were not taken as loads: {others}.",
                place=table.place,
                loads=listing(filter(None, rests), 4),
                others=listing((rest or listing(groups[rest], 2) for rest in left), 4),
            )
        )
    leading = {column: cells for column, cells in table.cells.items() if column not in headings}
    options = replace(
        table.options,
        load_columns=(),
        roles=tuple(pair for pair in roles.items() if pair[0] not in headings),
    )
    blocks = []
    for rest, name in zip(rests, words.owners(rests), strict=True):
        unit = f" ({words.unit_in(rest)})" if words.unit_in(rest) else ""
        own = {period + unit: table.cells[column] for column, period in groups[rest].items()}
        part = replace(table, cells=leading | own, options=options, _samples={})
        blocks.append(Block(name, tuple(groups[rest]), part))
    return blocks


def _headings(table: Table) -> dict[str, tuple[str, str]]:
    """The period and the rest of each heading that has the parts of time which the rows lack."""
    first = [c for c in table.columns[:4] if not (split_year(c)[0] or words.says(c, words.PEAK))]
    if any(mostly(table, c, lambda cell: is_date(cell) and not is_year(cell)) for c in first):
        return {}
    months_down = any(_holds_months(table, column) for column in first)
    years_down = any(mostly(table, c, is_year) and not split_month(c)[0] for c in first)
    if months_down and years_down:
        return {}
    found = {}
    for column in table.columns:
        year, rest = ("", column) if years_down else split_year(column)
        month, rest = ("", rest) if months_down else split_month(rest)
        if (year or years_down) and (month or months_down):
            found[column] = f"{year} {month}".strip(), rest
    # "1 Jan 2019" is a date, and "2019 (2)" a repeat that the plain reading reports.
    dated = any(is_date(column) and rest for column, (_, rest) in found.items())
    return {} if dated or any(re.search(r"\(\d+\)$", column) for column in found) else found


def _holds_months(table: Table, column: str) -> bool:
    if any(words.says(column, place) for place in words.PLACES):
        return False
    if words.says(column, words.MONTH):
        return mostly(table, column, lambda cell: parse_month(cell) != NONE)
    return mostly(table, column, is_month)


def _loads(table: Table, groups: dict[str, dict[str, str]]) -> list[str]:
    if chosen := table.options.load_columns:
        found = [rest for rest, group in groups.items() if {rest, *group} & set(chosen)]
        if found:
            return found
    rests = [
        rest
        for rest, group in groups.items()
        if not _is_aside(rest) and any(mostly(table, column, is_number) for column in group)
    ]
    owners = dict(zip(rests, words.owners(rests), strict=True))
    cells = [(owners[rest], period) for rest in rests for period in set(groups[rest].values())]
    repeats = any(len(set(groups[rest].values())) < len(groups[rest]) for rest in rests)
    unnamed = len(set(owners.values())) > 1 and "" in owners.values()
    if chosen or not rests or repeats or unnamed or len(set(cells)) < len(cells):
        question = Message("{place}: it is not clear which column is the load.", place=table.place)
        raise Ambiguous(question, "load_columns", rests or list(groups))
    return rests


def _is_aside(rest: str) -> bool:
    said = set(words.without_unit(rest))
    only = bool(said & _ASIDES) and said <= _ASIDES | words.LOAD | words.QUALIFIERS
    return only or words.says(rest, words.LIKE_LOAD | words.FORECAST)
