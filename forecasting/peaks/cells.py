"""The cells of a district, and its substations. Positions are in km and land in hectares."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.messages import Message
from forecasting.numerics.arrays import Array

HECTARES_PER_KM2 = 100
HOURS = np.arange(24)
MOST_PAIRS = 500_000  # cells times classes: a forecast holds a number for each, in each year
_MOST_GRID_PLACES = 1_000_000


def ratio(top: Array, bottom: Array, otherwise: Array | float = 0.0) -> Array:
    """`top / bottom`, or `otherwise` where there is nothing to divide by."""
    return np.where(bottom > 0, top / np.where(bottom > 0, bottom, 1), otherwise)


@dataclass(frozen=True)
class Site:
    """A substation on the map of cells.

    Parameters
    ----------
    name : str
        The substation's name.
    x, y : float
        Its position. [km]
    capacity : float, optional
        Its capacity, in `unit`.
    unit : str, optional
        Such as "MW" or "MVA". A blank is the unit of the cells.
    power_factor : float, optional
        Converts the capacity between real and apparent power. [unitless]
    """

    name: str
    x: float
    y: float
    capacity: float | None = None
    unit: str = ""
    power_factor: float | None = None


@dataclass(frozen=True, eq=False)
class Cells:
    """The land, customers and demand of the cells of a district. `read_cells` gives them.

    Parameters
    ----------
    names : tuple of str
        The cells' names.
    positions : array of (cells, 2)
        Each cell's x and y. [km]
    classes : tuple of str
        The classes of land use, such as residential.
    years : array of int
        The years that have data, in order.
    area, planned : array of (cells, classes)
        The land in use today, and the land that is planned. [ha]
    customers : array of (years, cells, classes)
        The number of customers.
    demand : array of (years, cells, classes)
        Each class's own annual peak, in `unit`.
    unit : {"MW", "MVA"}, default "MW"
        The unit of `demand`.
    served_by : tuple of str, optional
        Each cell's substation, or a blank for the nearest.
    notices : tuple of Message, optional
        What the reader assumed or doubted.
    suitability : array of (cells, classes), optional
        How well the free land suits each class, from 0 (not at all) to 1.
    """

    names: tuple[str, ...]
    positions: Array
    classes: tuple[str, ...]
    years: Array
    area: Array
    planned: Array
    customers: Array
    demand: Array
    unit: str = "MW"
    served_by: tuple[str, ...] = ()
    notices: tuple[Message, ...] = ()
    suitability: Array | None = None

    @cached_property
    def occupied(self) -> Array:
        """Land with no customers on it is still to be served, whatever stands there."""
        return np.where(self.customers[-1] > 0, self.area, 0)

    @cached_property
    def free(self) -> Array:
        return np.maximum(self.planned - self.occupied, 0) * (self.suited > 0)

    @property
    def suited(self) -> Array:
        return np.ones_like(self.area) if self.suitability is None else self.suitability

    @cached_property
    def indices(self) -> Array:
        """Each class's demand per hectare (Ariza Ramírez, 2013, equation 5.13)."""
        return ratio(self.demand[-1].sum(0), self.occupied.sum(0))

    @cached_property
    def side(self) -> float | None:
        """Of a cell, in km. None unless the cells lie on a square grid."""
        from scipy.spatial import KDTree

        if len(self.names) < 2:
            return None
        side = float(np.median(KDTree(self.positions).query(self.positions, k=[2])[0]))
        steps = (self.positions - self.positions.min(0)) / side
        regular = np.abs(steps - steps.round()).max() < 0.05
        return side if regular and np.prod(steps.max(0) + 1) <= _MOST_GRID_PLACES else None

    def first_years(self, count: int) -> "Cells":
        """The cells as they were. Past land use is not recorded, so it follows the customers."""
        then = np.minimum(ratio(self.customers[count - 1], self.customers[-1]), 1)
        return replace(
            self,
            years=self.years[:count],
            area=self.area * then,
            customers=self.customers[:count],
            demand=self.demand[:count],
        )


def overfull(cells: Cells) -> tuple[Message, ...]:
    """The sign of a wrong unit, in the positions or in the land."""
    size = (cells.side or np.inf) ** 2 * HECTARES_PER_KM2
    over = np.maximum(cells.area.sum(1), cells.planned.sum(1)) > 1.02 * size
    if not over.any():
        return ()
    values = {"name": cells.names[over.argmax()], "size": size}
    return (Message("Cell {name} uses more than its {size:g} ha. Check the units.", **values),)
