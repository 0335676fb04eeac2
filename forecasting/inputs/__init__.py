"""From the files engineers have to peak histories. See docs/input-formats.md."""

from forecasting.inputs.options import CHOICES, ROLES, Ambiguous, ReadOptions
from forecasting.inputs.reading.cells.table import Table, read_table
from forecasting.inputs.reading.files.sources import Source, Upload
from forecasting.inputs.reading.layout import Layout
from forecasting.inputs.reading.reader import Reading, read_peaks

__all__ = [
    "CHOICES",
    "ROLES",
    "Ambiguous",
    "Layout",
    "ReadOptions",
    "Reading",
    "Source",
    "Table",
    "Upload",
    "read_peaks",
    "read_table",
]
