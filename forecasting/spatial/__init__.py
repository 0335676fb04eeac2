"""Where load will grow, after Ariza Ramírez (2013), chapter 5. See docs/small-areas.md."""

from forecasting.inputs.areas.cells import read_cells
from forecasting.inputs.areas.curves import read_curves
from forecasting.inputs.areas.sites import read_sites
from forecasting.peaks.cells import Cells, Site
from forecasting.spatial.backtest import held_out_errors
from forecasting.spatial.forecast import AreaForecast, forecast_areas
from forecasting.spatial.poles import Pole, Road
from forecasting.spatial.relief import new_substations
from forecasting.spatial.settings import AreaSettings

__all__ = [
    "AreaForecast",
    "AreaSettings",
    "Cells",
    "Pole",
    "Road",
    "Site",
    "forecast_areas",
    "held_out_errors",
    "new_substations",
    "read_cells",
    "read_curves",
    "read_sites",
]
