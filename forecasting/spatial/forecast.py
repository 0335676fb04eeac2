"""A district's load in each cell, class and year, in three scenarios."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import HECTARES_PER_KM2, Cells, Site, ratio
from forecasting.spatial.load_curves import class_curves, coincident_peak
from forecasting.spatial.service import ServiceAreas, service_areas
from forecasting.spatial.settings import AreaSettings
from forecasting.spatial.techniques import MOST_USAGE_GROWTH, Development, past_usage_growth

_SIGNS = {"low": -1, "base": 0, "high": 1}
BAND = Message("Low and high are scenarios, not probabilities.")


def in_scenario(base: Array, now: Array, spread: float, scenario: str) -> Array:
    return np.maximum(base + _SIGNS[scenario] * spread / 100 * np.abs(base - now), 0)


@dataclass(frozen=True, eq=False)
class AreaForecast:
    """The loads of cells and service areas in each year, from `forecast_areas`.

    Peaks are in the unit of the cells. The methods take a `year` and a `scenario`, which is
    "low", "base" or "high". A `year` of None means saturation: all planned land is built, at the
    horizon's demand per customer.

    Attributes
    ----------
    development : Development
        The growth of customers and demand, with its cells and settings.
    areas : ServiceAreas
        Which substation serves each cell.
    curves : array of (classes, 24)
        Each class's load through the peak day, as a share of its peak.
    capacities : array of (areas,)
        Each service area's capacity.
    base : array of (years, cells, classes)
        Class peaks in the base scenario, from the last year with data.
    saturated : array of (cells, classes)
        Class peaks at saturation.
    warnings : tuple of Message
        Reasons to doubt the forecast.
    """

    development: Development
    areas: ServiceAreas
    curves: Array
    capacities: Array
    base: Array
    saturated: Array
    warnings: tuple[Message, ...]

    @property
    def cells(self) -> Cells:
        return self.development.cells

    @property
    def years(self) -> list[int]:
        return [int(self.cells.years[-1]) + ahead for ahead in range(len(self.base))]

    def ahead(self, year: int) -> int:
        if year not in self.years:
            values = {"first": self.years[0], "last": self.years[-1]}
            raise InputError(Message("Choose a year from {first} to {last}.", **values))
        return year - self.years[0]

    def loads(self, year: int | None, scenario: str = "base") -> Array:
        base = self.saturated if year is None else self.base[self.ahead(year)]
        return in_scenario(base, self.base[0], self.development.settings.spread, scenario)

    def cell_peaks(self, year: int | None, scenario: str = "base") -> Array:
        return coincident_peak(self.loads(year, scenario), self.curves)

    def densities(self, year: int | None, scenario: str = "base") -> Array:
        """Cell peaks in kW or kVA per hectare of cell. NaN where cells are not on a grid."""
        hectares = (self.cells.side or np.nan) ** 2 * HECTARES_PER_KM2
        return 1000 * self.cell_peaks(year, scenario) / hectares

    def area_peaks(self, year: int | None, scenario: str = "base") -> Array:
        return coincident_peak(self.areas.totals(self.loads(year, scenario)), self.curves)

    def total_peak(self, year: int | None, scenario: str = "base") -> float:
        return float(coincident_peak(self.loads(year, scenario).sum(0), self.curves))

    def contributions(self, year: int | None, scenario: str = "base") -> Array:
        """Each cell's load in its service area's peak hour. These add up to the area's peak."""
        loads = self.loads(year, scenario)
        hours = (self.areas.totals(loads) @ self.curves).argmax(1)
        return (loads * self.curves.T[hours[self.areas.of_cell]]).sum(1)

    def centres(self, year: int | None, scenario: str = "base") -> Array:
        """Each service area's centre of load (equations 5.1 and 5.2); NaN where it has none."""
        weights = self.contributions(year, scenario)[:, None]
        moments = self.areas.totals(weights * self.cells.positions)
        return ratio(moments, self.areas.totals(weights), np.nan)

    def first_years_over(self, scenario: str = "base") -> Array:
        """When each service area's peak first passes its capacity; NaN if it does not."""
        over = np.array([self.area_peaks(year, scenario) > self.capacities for year in self.years])
        return np.where(over.any(0), self.years[0] + over.argmax(0), np.nan)


def forecast_areas(
    cells: Cells,
    sites: Sequence[Site] = (),
    settings: AreaSettings | None = None,
    curves: Mapping[str, Array] | None = None,
) -> AreaForecast:
    """Forecast the load of each cell and service area, after Ariza Ramírez (2013), chapter 5.

    Parameters
    ----------
    cells : Cells
        From `read_cells`.
    sites : sequence of Site, optional
        The substations, from `read_sites`.
    settings : AreaSettings, optional
        The technique, the law of growth and the horizon.
    curves : mapping of str to array, optional
        24 hourly shares of each class's peak, from `read_curves`. Other classes get assumed ones.

    Returns
    -------
    AreaForecast
        Peaks are in the unit of the cells, MW or MVA.

    Examples
    --------
    >>> from forecasting.spatial import AreaSettings
    >>> from forecasting.spatial.synthetic import SYNTHETIC_SITES, synthetic_town
    >>> forecast = forecast_areas(synthetic_town(), SYNTHETIC_SITES, AreaSettings(years=10))
    >>> today, horizon = forecast.years[0], forecast.years[-1]
    >>> horizon - today, forecast.total_peak(horizon) > forecast.total_peak(today)
    (10, True)
    """
    settings = settings or AreaSettings()
    areas, development = service_areas(cells, sites), Development(cells, settings)
    shapes, assumed = class_curves(cells.classes, curves or {})
    future = [development.load(development.customers(n), n) for n in range(1, settings.years + 1)]
    return AreaForecast(
        development,
        areas,
        shapes,
        areas.capacities(cells.unit),
        np.array([cells.demand[-1], *future]),
        development.load(development.full, settings.years),
        (*_warnings(development), *assumed),
    )


def _warnings(development: Development) -> Iterator[Message]:
    cells, settings = development.cells, development.settings
    totals = np.array([development.class_customers(n) for n in range(1, settings.years + 1)])
    filled = (totals >= development.full.sum(0)) & (totals > 0)
    for name, full, rate in zip(cells.classes, filled.T, past_usage_growth(cells), strict=True):
        if full.any():
            yield Message(
                "The land planned for '{name}' is full by {year}, so its customers stop growing.",
                name=name,
                year=int(cells.years[-1] + 1 + full.argmax()),
            )
        if settings.usage_growth is None and abs(rate) > MOST_USAGE_GROWTH:
            yield Message(
                "Demand per customer in '{name}' changed by {rate:.1f}% a year. The forecast "
                "holds it to {most:g}%, unless you give a rate.",
                name=name,
                rate=rate,
                most=np.copysign(MOST_USAGE_GROWTH, rate),
            )
