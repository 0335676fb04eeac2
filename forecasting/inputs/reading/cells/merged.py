"""Labels that are written once for several rows, as merged cells leave them."""

from dataclasses import replace

import numpy as np

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.files.grid import Cells
from forecasting.numerics.arrays import Array

_NAMES = words.NAME.union(*words.PLACES)


def carried_down(codes: Array, blank: Array) -> Array:
    """Fill blanks left by merged cells. A label that is written on row after row was not merged."""
    written = codes[~blank]
    if not blank.any() or ((codes[1:] == codes[:-1]) & ~blank[1:]).sum() > 0.1 * len(written):
        return codes
    return codes[np.maximum.accumulate(np.where(blank, 0, np.arange(len(codes))))]


def carried_rows(cells: Cells, rows: Array) -> Array:
    """For each row, the row that holds its label: a day's date may be written only once."""
    blank, codes = ~cells.filled(), cells.encoded()[1]
    if (carried_down(codes, blank) == codes).all():
        return rows
    return carried_down(rows, blank)


def with_merged_labels(table: Table) -> Table:
    """With the names of merged cells in each of their rows, so that some rows can be left out."""
    cells = dict(table.cells)
    for column in table.columns[:4]:
        if words.says(column, _NAMES) or (column == table.columns[0] and len(table) > 1):
            rows = carried_rows(own := cells[column], np.arange(len(table)))
            cells[column] = Cells(
                own.text.take(rows), None if own.typed is None else own.typed[rows]
            )
    return replace(table, cells=cells, _samples={})
