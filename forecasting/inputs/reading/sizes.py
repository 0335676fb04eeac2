"""Count the substations of a large table before the slow work of understanding it.

Only what is plainly past the limit is refused here. The exact count comes with the series.
"""

from collections.abc import Sequence

import pyarrow.compute as pc

from forecasting.inputs import limits
from forecasting.inputs.options import ReadOptions
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE, is_date, parse_clock
from forecasting.inputs.reading.cells.header import find_header
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.files.grid import Grid

_LABELS = words.PLACES[0] | words.PLACES[1] | words.NAME | words.CODE
_NO_SUBSTATION = words.TIME | words.NOT_LOAD | words.SUMS | words.DIFFERENCES
_GENERIC = words.LOAD | words.QUALIFIERS
_ASIDE = rf"(?i)^$|^[#(©*]|\b({'|'.join(sorted(words.SUMS | words.NOTES))})\b"


def check_headings(row: Sequence[str], options: ReadOptions) -> None:
    """For a row that may have a substation's name in each cell."""
    if len(row) <= limits.MAX_SUBSTATIONS or options.load_columns:
        return
    some = row[1 :: max(len(row) // 20, 1)]
    if any(is_date(cell) or parse_clock(cell) != NONE for cell in some):
        return
    if not words.says(row[0], words.TIME) and any(map(is_number, some)):
        return
    said = (words.without_unit(cell) for cell in row)
    names = {tuple(w for w in s if w not in _GENERIC) for s in said if _NO_SUBSTATION.isdisjoint(s)}
    limits.check_substations(len(names - {()}))


def check_size(grid: Grid, options: ReadOptions) -> None:
    most = limits.MAX_SUBSTATIONS
    if not grid.columns or max(len(grid.columns), len(grid.columns[0])) <= most:
        return
    header = find_header(grid, options.header_row)
    if not header.tiered:
        check_headings(header.names, options)
    for name, cells in zip(header.names[:12], grid.columns, strict=False):
        said = set(words.words(name))
        listed = said & words.PLACES[0] and said <= _LABELS and not options.substation_column
        if listed or name == options.substation_column:
            texts = pc.unique(cells.after(header.last).text)
            if len(texts) > most and not all(map(is_number, cells.sample()[1:])):
                asides = pc.or_(pc.match_substring_regex(texts, _ASIDE), pc.equal(texts, name))
                limits.check_substations(len(texts) - asides.true_count)
