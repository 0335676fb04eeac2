"""Peak demand forecasts and capacity risk. docs/command-line.md says what is public."""

from forecasting.forecast import Forecast
from forecasting.inputs import Ambiguous, ReadOptions, Upload, read_peaks
from forecasting.inputs.quality.checks import check
from forecasting.inputs.quality.edits import Edit
from forecasting.messages import FitError, InputError
from forecasting.methods import METHODS, fit
from forecasting.numerics.parallel import Workers
from forecasting.peaks.history import PeakHistory, month_number
from forecasting.peaks.seasons import Season, parse_seasons
from forecasting.settings import Growth, GrowthRate, Settings

__all__ = [
    "METHODS",
    "Ambiguous",
    "Edit",
    "FitError",
    "Forecast",
    "Growth",
    "GrowthRate",
    "InputError",
    "PeakHistory",
    "ReadOptions",
    "Season",
    "Settings",
    "Upload",
    "Workers",
    "check",
    "fit",
    "month_number",
    "parse_seasons",
    "read_peaks",
]
