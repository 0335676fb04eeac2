"""Errors on the last third of the years, forecast from the years before."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import ratio
from forecasting.spatial.forecast import AreaForecast, in_scenario
from forecasting.spatial.load_curves import coincident_peak
from forecasting.spatial.settings import LAWS, TECHNIQUES
from forecasting.spatial.techniques import Development

TOO_SHORT = Message("Errors on held-out years need three years of data or more.")
COLUMNS = ["technique", "law", "origin", "year", "cell_error", "area_error", "total_error"]
COLUMNS += ["areas_in_range"]


def held_out_errors(forecast: AreaForecast) -> pd.DataFrame:
    """Score each technique and law, and no growth at all, on the last year with data.

    The last third of the years is held out. An error is the sum of absolute errors over the sum
    of peaks, as a vacant cell has no percentage of its own.

    Parameters
    ----------
    forecast : AreaForecast
        From `forecast_areas`.

    Returns
    -------
    pandas.DataFrame
        A row for each `technique` and `law`, with `cell_error`, `area_error`, `total_error`, and
        `areas_in_range`, the share of areas between low and high. [%] It is empty with fewer than
        three years of data.
    """
    cells = forecast.cells
    if len(cells.years) < 3:
        return pd.DataFrame(columns=COLUMNS)
    past = cells.first_years(len(cells.years) - len(cells.years) // 3)
    span = int(past.years[-1]), int(cells.years[-1])
    ahead, now, rows = span[1] - span[0], past.demand[-1], []
    for technique, law in product(TECHNIQUES, LAWS):
        settings = replace(forecast.development.settings, technique=technique, law=law)
        development = Development(past, settings)
        loads = development.load(development.customers(ahead), ahead)
        inside = _in_range(forecast, loads, now)
        rows.append((technique, law, *span, *_errors(forecast, loads), inside))
    rows.append(("none", "", *span, *_errors(forecast, now), np.nan))
    return pd.DataFrame(rows, columns=COLUMNS)


def _peaks(forecast: AreaForecast, loads: Array) -> list[Array]:
    levels = loads, forecast.areas.totals(loads), loads.sum(0)
    return [coincident_peak(level, forecast.curves) for level in levels]


def _errors(forecast: AreaForecast, loads: Array) -> list[float]:
    pairs = zip(_peaks(forecast, loads), _peaks(forecast, forecast.base[0]), strict=True)
    return [100 * float(ratio(np.abs(f - true).sum(), true.sum(), np.nan)) for f, true in pairs]


def _in_range(forecast: AreaForecast, loads: Array, now: Array) -> float:
    spread = forecast.development.settings.spread
    low, high = (_peaks(forecast, in_scenario(loads, now, spread, s))[1] for s in ("low", "high"))
    actual = forecast.area_peaks(forecast.years[0])
    return 100 * float(((low <= actual) & (actual <= high))[actual > 0].mean())
