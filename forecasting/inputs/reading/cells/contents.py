"""What a column's cells look like: numbers, yes and no, or the numbers of the rows."""

import numpy as np

from forecasting.inputs.reading.cells.dates import whole_number
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.cells.table import Table
from forecasting.peaks.names import fold

FLAGS = dict.fromkeys(("true", "yes", "y", "si", "sim", "verdadero", "verdadeiro"), 1.0)
FLAGS |= dict.fromkeys(("false", "no", "n", "nao", "falso"), 0.0)


def is_numeric(table: Table, column: str) -> bool:
    sample = table.sample(column)
    return bool(sample) and (
        all(map(is_number, sample[:5])) or 3 * sum(map(is_number, sample)) >= len(sample)
    )


def is_flag(table: Table, column: str) -> bool:
    sample = table.sample(column)
    return bool(sample) and all(fold(cell) in FLAGS for cell in sample)


def is_counter(table: Table, column: str) -> bool:
    """Row numbers, as pandas and R write them."""
    counts = [whole_number(cell) for cell in table.sample(column)[:20]]
    return len(counts) > 1 and counts[0] in (0, 1) and bool((np.diff(counts) == 1).all())
