"""Each cell's customers and load, by the two techniques of Ariza Ramírez (2013), 5.1.1.5."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import Cells, ratio
from forecasting.spatial.customers import projected
from forecasting.spatial.poles import Pole, allocate, attraction, central_pole
from forecasting.spatial.settings import AreaSettings

MOST_USAGE_GROWTH = 2.0  # percent a year: a few years' weather must not compound for decades
_LEAST_SUITED = 1e-3  # land of none has no room, and needs no pull


def past_usage_growth(cells: Cells) -> Array:
    """Of each class's demand per customer, in percent a year, by least squares on logarithms."""
    rates = []
    for usage in ratio(cells.demand.sum(1), cells.customers.sum(1)).T:
        known = usage > 0
        years = cells.years[known] - cells.years[-1]
        rates.append(np.polyfit(years, np.log(usage[known]), 1)[0] if known.sum() > 1 else 0)
    return 100 * np.expm1(rates)


@dataclass(frozen=True, eq=False)
class Development:
    """How a district fills up. Arrays are (cells, classes)."""

    cells: Cells
    settings: AreaSettings

    @property
    def now(self) -> Array:
        return self.cells.customers[-1]

    @cached_property
    def poles(self) -> tuple[Pole, ...]:
        return self.settings.poles or (central_pole(self.cells),)

    @cached_property
    def pull(self) -> Array:
        """The demand for land (5.1.1.1) times the suitability of what is on offer (5.1.1.2)."""
        wanted = attraction(self.cells.positions, (*self.poles, *self.settings.roads))
        return wanted[:, None] * np.maximum(self.cells.suited, _LEAST_SUITED)

    @cached_property
    def room(self) -> Array:
        """The further customers that the planned land holds."""
        return self.cells.free * self._rate(self.now, self.cells.occupied)

    @cached_property
    def full(self) -> Array:
        return self.now + self.room

    @cached_property
    def usage_growth(self) -> Array:
        if self.settings.usage_growth is not None:
            return np.full(len(self.cells.classes), self.settings.usage_growth)
        return np.clip(past_usage_growth(self.cells), -MOST_USAGE_GROWTH, MOST_USAGE_GROWTH)

    def _rate(self, top: Array, bottom: Array) -> Array:
        """The class's rate, or under the first technique the cell's own where it has one."""
        of_class = ratio(top.sum(0), bottom.sum(0))
        return ratio(top, bottom, of_class) if self.settings.technique == "saturation" else of_class

    def class_customers(self, ahead: int) -> Array:
        counts = self.cells.customers.sum(1)
        return projected(self.settings.law, self.cells.years, counts, ahead, self.full.sum(0))

    def customers(self, ahead: int) -> Array:
        """They add up to `class_customers`."""
        own = self.now
        if self.settings.technique == "saturation":
            cells = self.cells
            own = projected(self.settings.law, cells.years, cells.customers, ahead, self.full)
        classes = zip(
            self.class_customers(ahead), self.now.T, own.T, self.full.T, self.pull.T, strict=True
        )
        return np.column_stack([self._reconciled(*of_class) for of_class in classes])

    def _reconciled(self, total: float, now: Array, own: Array, full: Array, pull: Array) -> Array:
        """Vacant-area inference: growth that no cell's own trend explains goes to vacant land."""
        if own.sum() > total:
            return _trimmed(total, now, own)
        if self.settings.technique == "saturation":
            own = own + allocate(total - own.sum(), np.where(now > 0, 0, full - own), pull)
        return own + allocate(total - own.sum(), full - own, pull)

    def load(self, customers: Array, ahead: int) -> Array:
        """Class peaks with these customers, at the demand per customer of that year."""
        demand, added = self.cells.demand[-1], np.maximum(customers - self.now, 0)
        kept = np.minimum(ratio(customers, self.now), 1) * (1 - self._rezoned(added))
        load = demand * kept + added * self._rate(demand, self.now)
        return load * (1 + self.usage_growth / 100) ** ahead

    def _rezoned(self, added: Array) -> Array:
        """The share of a class's land that has made way, in step with its cell's new building."""
        cells = self.cells
        built = ratio((cells.free * ratio(added, self.room)).sum(1), cells.free.sum(1))
        return ratio(np.maximum(cells.occupied - cells.planned, 0), cells.occupied) * built[:, None]


def _trimmed(total: float, now: Array, own: Array) -> Array:
    """Cells' trends that outrun their class give up growth first, then shrink alike."""
    least = np.minimum(now, own)
    if least.sum() >= total:
        return least * ratio(np.array(total), least.sum())
    return least + (own - least) * (total - least.sum()) / (own - least).sum()
