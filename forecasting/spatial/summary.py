"""A small-area forecast as tables and sentences. Low and high always refer to the scenarios."""

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.peaks.cells import ratio
from forecasting.spatial.backtest import TOO_SHORT
from forecasting.spatial.forecast import AreaForecast


def area_table(forecast: AreaForecast, year: int, scenario: str = "base") -> pd.DataFrame:
    """Each service area's coincident peak, and its centre of load against its site."""
    centres = forecast.centres(year, scenario)
    return pd.DataFrame(
        {
            "substation": pd.Series(forecast.areas.names, dtype=object),
            "year": year,
            "scenario": scenario,
            "peak": forecast.area_peaks(year, scenario),
            "low": forecast.area_peaks(year, "low"),
            "high": forecast.area_peaks(year, "high"),
            "saturation": forecast.area_peaks(None, scenario),
            "capacity": forecast.capacities,
            "first_year_over": forecast.first_years_over(scenario),
            "centre_x_km": centres[:, 0],
            "centre_y_km": centres[:, 1],
            "offset_km": np.hypot(*(centres - forecast.areas.positions).T),
            "unit": forecast.cells.unit,
        }
    )


def yearly_table(forecast: AreaForecast, scenario: str = "base") -> pd.DataFrame:
    table = pd.concat([area_table(forecast, year, scenario) for year in forecast.years])
    return table.sort_index(kind="stable").reset_index(drop=True)


def cell_table(forecast: AreaForecast, year: int, scenario: str = "base") -> pd.DataFrame:
    """Customers and saturation factors are those of the base scenario."""
    cells, development = forecast.cells, forecast.development
    customers = development.customers(forecast.ahead(year)).sum(1)
    return pd.DataFrame(
        {
            "cell": cells.names,
            "x_km": cells.positions[:, 0],
            "y_km": cells.positions[:, 1],
            "substation": np.array(forecast.areas.names, object)[forecast.areas.of_cell],
            "year": year,
            "scenario": scenario,
            "peak": forecast.cell_peaks(year, scenario),
            "low": forecast.cell_peaks(year, "low"),
            "high": forecast.cell_peaks(year, "high"),
            "at_area_peak": forecast.contributions(year, scenario),
            "saturation": forecast.cell_peaks(None, scenario),
            "customers": customers,
            "saturation_factor": ratio(customers, development.full.sum(1), np.nan),
            "unit": cells.unit,
        }
    )


def class_table(forecast: AreaForecast, year: int, scenario: str = "base") -> pd.DataFrame:
    """`demand_index` is today's, in kW or kVA per hectare. `peak` is the class's own."""
    cells, development = forecast.cells, forecast.development
    customers = development.class_customers(forecast.ahead(year))
    return pd.DataFrame(
        {
            "class": cells.classes,
            "area_ha": cells.occupied.sum(0),
            "planned_ha": cells.planned.sum(0),
            "demand_index": 1000 * cells.indices,
            "usage_growth": development.usage_growth,
            "year": year,
            "scenario": scenario,
            "customers": customers,
            "saturation_factor": ratio(customers, development.full.sum(0), np.nan),
            "peak": forecast.loads(year, scenario).sum(0),
            "low": forecast.loads(year, "low").sum(0),
            "high": forecast.loads(year, "high").sum(0),
            "unit": cells.unit,
        }
    )


def capacity_verdict(forecast: AreaForecast, scenario: str = "base") -> Message | None:
    """None where no capacity is known."""
    if np.isnan(forecast.capacities).all():
        return None
    years = forecast.first_years_over(scenario)
    if np.isnan(years).all():
        return Message("No service area exceeds its capacity by {year}.", year=forecast.years[-1])
    first = int(np.nanargmin(years))
    values = {"name": forecast.areas.names[first], "year": int(years[first])}
    if years[first] == forecast.years[0]:
        return Message("{name} is already over its capacity in {year}.", **values)
    return Message("{name} is the first to exceed its capacity, in {year}.", **values)


def high_verdict(forecast: AreaForecast) -> Message | None:
    """None unless the high scenario passes a capacity sooner than the base."""
    base, high = (np.fmin.reduce(forecast.first_years_over(name)) for name in ("base", "high"))
    if np.isnan(high) or high == base:
        return None
    return Message("The high scenario exceeds a capacity in {year}.", year=int(high))


def error_verdict(forecast: AreaForecast, errors: pd.DataFrame) -> Message:
    if errors.empty:
        return TOO_SHORT
    settings = forecast.development.settings
    row = errors[(errors["technique"] == settings.technique) & (errors["law"] == settings.law)]
    return Message(
        "Forecasting {year} from {origin} missed by {area_error:.1f}% for service areas and "
        "{cell_error:.1f}% for cells.",
        **row[["year", "origin", "area_error", "cell_error"]].to_dict("records")[0],
    )
