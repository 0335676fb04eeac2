"""Count the substations of a large table before the slow work of understanding it."""

from forecasting.inputs import limits
from forecasting.inputs.options import ReadOptions
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE, is_date, parse_clock
from forecasting.inputs.reading.cells.header import find_header
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.files.grid import Grid

_LABELS = words.PLACES[0] | words.PLACES[1] | words.NAME | words.CODE
_NO_SUBSTATION = words.TIME | words.NOT_LOAD | words.SUMS | words.DIFFERENCES


def check_size(grid: Grid, options: ReadOptions) -> None:
    """Refuses only what is plainly past the limit; the exact count comes with the series."""
    most = limits.MAX_SUBSTATIONS
    if not grid.columns or max(len(grid.columns), len(grid.columns[0])) <= most:
        return
    header = find_header(grid, options.header_row)
    if len(header.names) > most and not options.load_columns:
        some = header.names[1 :: max(len(header.names) // 20, 1)]
        if not header.tiered and not any(is_date(c) or parse_clock(c) != NONE for c in some):
            names = (name for name in header.names if not words.says(name, _NO_SUBSTATION))
            limits.check_substations(len({words.owner(name) for name in names} - {""}))
    for name, cells in zip(header.names[:12], grid.columns, strict=False):
        said = set(words.words(name))
        listed = said & words.PLACES[0] and said <= _LABELS and not options.substation_column
        if listed or name == options.substation_column:
            texts = cells.after(header.last).encoded()[0]
            if len(texts) > most and not all(map(is_number, cells.sample()[1:])):
                found = (text for text in texts.to_pylist() if text and text != name)
                limits.check_substations(
                    sum(not (words.is_total(t) or words.is_note(t)) for t in found)
                )
