"""From the files engineers have to peak histories. See docs/input-formats.md."""

from forecasting.inputs.layout import Layout
from forecasting.inputs.options import CHOICES, Ambiguous, ReadOptions
from forecasting.inputs.reader import Reading, read_peaks
from forecasting.inputs.sources import Source, Upload
from forecasting.inputs.table import Table, read_table

__all__ = [
    "CHOICES",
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
