"""Where load will grow, after Ariza Ramírez (2013), chapter 5. See docs/small-areas.md."""

from forecasting.spatial.backtest import held_out_errors
from forecasting.spatial.cells import Cells, Site
from forecasting.spatial.cells_file import read_cells
from forecasting.spatial.forecast import AreaForecast, forecast_areas
from forecasting.spatial.load_curves import read_curves
from forecasting.spatial.poles import Pole, Road
from forecasting.spatial.relief import new_substations
from forecasting.spatial.settings import AreaSettings
from forecasting.spatial.sites_file import read_sites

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
