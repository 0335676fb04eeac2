"""Which substation serves each cell."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import Cells, Site
from forecasting.peaks.units import REAL_POWER, convert_power
from forecasting.spatial.poles import far_away

WHOLE = Message("All cells")
_NEAR_KM = 20


@dataclass(frozen=True, eq=False)
class ServiceAreas:
    """`of_cell` indexes `sites`. A substation known only by its name has NaN for a position."""

    sites: tuple[Site, ...]
    of_cell: Array

    @property
    def names(self) -> list[str]:
        return [site.name for site in self.sites]

    @property
    def positions(self) -> Array:
        return np.array([(site.x, site.y) for site in self.sites])

    def totals(self, values: Array) -> Array:
        """From (cells, columns) to (areas, columns)."""
        return np.column_stack([np.bincount(self.of_cell, v, len(self.sites)) for v in values.T])

    def capacities(self, unit: str) -> Array:
        return np.array([_capacity(site, unit) for site in self.sites])


def _capacity(site: Site, unit: str) -> float:
    if site.capacity is None:
        return np.nan
    if site.unit and not site.power_factor and (site.unit in REAL_POWER) != (unit in REAL_POWER):
        raise needs_power_factor(site.name, site.unit, unit)
    return convert_power(site.capacity, site.unit, unit, site.power_factor)


def needs_power_factor(name: str, unit: str, of_cells: str) -> InputError:
    return InputError(
        Message(
            "'{name}' is in {unit} and the cells are in {other}. Give its power factor.",
            name=name,
            unit=unit,
            other=of_cells,
        )
    )


def service_areas(cells: Cells, sites: Sequence[Site]) -> ServiceAreas:
    """A cell belongs to the substation it names, or else to the nearest."""
    named = cells.served_by or ("",) * len(cells.names)
    if sites:
        nearest = _nearest(cells, sites)
    else:
        named = tuple(name or (Message("Other cells") if any(named) else WHOLE) for name in named)
        sites = [Site(name, np.nan, np.nan) for name in dict.fromkeys(named)]
        nearest = np.zeros(len(named), int)
    index = {site.name: at for at, site in enumerate(sites)}
    for cell, name in zip(cells.names, named, strict=True):
        if name and name not in index:
            raise InputError(
                Message(
                    "Cell {cell} is served by '{name}', which has no site. Check the spelling.",
                    cell=cell,
                    name=name,
                )
            )
    chosen = [index[name] if name else at for name, at in zip(named, nearest, strict=True)]
    return ServiceAreas(tuple(sites), np.array(chosen))


def _nearest(cells: Cells, sites: Sequence[Site]) -> Array:
    from scipy.spatial import KDTree

    positions = [(site.x, site.y) for site in sites]
    gaps = KDTree(cells.positions).query(positions)[0]
    if gaps.max() > max(_NEAR_KM, np.ptp(cells.positions, axis=0).max()):
        raise InputError(far_away(sites[gaps.argmax()].name))
    return KDTree(positions).query(cells.positions)[1]
