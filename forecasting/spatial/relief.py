"""Where and when a new substation would relieve a service area that outgrows its capacity."""

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.spatial.forecast import AreaForecast
from forecasting.spatial.load_curves import coincident_peak

COLUMNS = ["substation", "year", "x_km", "y_km", "new_peak", "peak_left", "capacity", "relieved_to"]
_MOST_CANDIDATES = 400


def new_substations(forecast: AreaForecast, scenario: str = "base") -> pd.DataFrame:
    """Place a new substation in each service area that outgrows its capacity.

    The new substation stands in one of the area's cells, and takes those that are nearer to it than
    to the old one. Of the places that relieve the old one for longest, it has the least sum of
    load times distance.

    Parameters
    ----------
    forecast : AreaForecast
        From `forecast_areas`.
    scenario : {"low", "base", "high"}, default "base"
        The scenario of growth.

    Returns
    -------
    pandas.DataFrame
        A row for each such area, the soonest `year` first. `x_km` and `y_km` are the place.
        `new_peak` and `peak_left` are at the horizon, in `unit`. `relieved_to` is the last year
        within capacity, and is blank if no place is enough even in the first year.
    """
    first = forecast.first_years_over(scenario)
    loads = np.array([forecast.loads(year, scenario) for year in forecast.years])
    rows = [
        row
        for area in np.argsort(first)[: np.isfinite(first).sum()]
        if (row := _relief(forecast, loads, area, int(first[area])))
    ]
    table = pd.DataFrame(rows, columns=COLUMNS).astype({"relieved_to": "Int64"})
    return table.assign(scenario=scenario, unit=forecast.cells.unit)


def _relief(forecast: AreaForecast, loads: Array, area: int, year: int) -> tuple | None:
    own, site = forecast.areas.of_cell == area, forecast.areas.sites[area]
    positions, loads = forecast.cells.positions[own], loads[forecast.ahead(year) :, own]
    weights, total = coincident_peak(loads[-1], forecast.curves), loads.sum(axis=1)
    old, options = np.hypot(*(positions - (site.x, site.y)).T), []
    for place in positions[:: -(-len(positions) // _MOST_CANDIDATES)]:
        distances = np.hypot(*(positions - place).T)
        if (moved := distances < old).any() and not moved.all():
            taken = moved @ loads
            left = coincident_peak(total - taken, forecast.curves)
            lasts = int(np.cumprod(left <= forecast.capacities[area]).sum())
            peaks = float(coincident_peak(taken[-1], forecast.curves)), float(left[-1])
            options.append((-lasts, weights @ np.minimum(distances, old), *place, *peaks))
    if not options:
        return None
    short, _, *found = min(options)
    return site.name, year, *found, forecast.capacities[area], year - short - 1 if short else None


def relief_verdict(table: pd.DataFrame) -> Message | None:
    if table.empty:
        return None
    row = table.iloc[0]
    if pd.isna(row["relieved_to"]):
        return Message("One new substation would not be enough for {name}.", name=row["substation"])
    return Message(
        "A new substation at ({x:.2f}; {y:.2f}) km from {year} would relieve {name} through "
        "{last}.",
        x=row["x_km"],
        y=row["y_km"],
        year=int(row["year"]),
        name=row["substation"],
        last=int(row["relieved_to"]),
    )
