"""Everything that a user gives for the small areas, as a study holds it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.packed import Packed
from forecasting.peaks.cells import HOURS, MOST_PAIRS, Cells, Site, overfull
from forecasting.spatial.forecast import AreaForecast, forecast_areas
from forecasting.spatial.settings import AreaSettings
from forecasting.spatial.synthetic import SYNTHETIC_SITES, synthetic_town


@dataclass(frozen=True)
class StoredCells:
    """`Cells`, with their arrays packed."""

    names: tuple[str, ...]
    classes: tuple[str, ...]
    years: tuple[int, ...]
    unit: str
    served_by: tuple[str, ...]
    positions: Packed
    area: Packed
    planned: Packed
    customers: Packed
    demand: Packed
    suitability: Packed | None = None

    def __post_init__(self) -> None:
        count, land = len(self.names), (len(self.names), len(self.classes))
        yearly = (len(self.years), *land)
        shapes = [(count, 2), land, land, yearly, yearly, *[land] * bool(self.suitability)]
        if not (
            [packed.shape for packed in self.arrays()] == shapes
            and self.area.size <= MOST_PAIRS
            and len(self.served_by) in (0, count)
            and len(self.years) > 1
            and list(self.years) == sorted(set(self.years))
            and self.unit in ("MW", "MVA")
        ):
            raise ValueError("cells")

    @classmethod
    def of(cls, cells: Cells) -> Self:
        arrays = cells.positions, cells.area, cells.planned, cells.customers, cells.demand
        years = tuple(map(int, cells.years))
        packed = [Packed.of(array) for array in (*arrays, cells.suitability) if array is not None]
        return cls(cells.names, cells.classes, years, cells.unit, cells.served_by, *packed)

    def arrays(self) -> tuple[Packed, ...]:
        always = self.positions, self.area, self.planned, self.customers, self.demand
        return (*always, self.suitability) if self.suitability else always

    @cached_property
    def is_sound(self) -> bool:
        return all(
            packed.is_whole and np.isfinite(packed.unpack()).all() for packed in self.arrays()
        )

    def unpack(self) -> Cells:
        positions, area, planned, customers, demand, *suited = (
            packed.unpack() for packed in self.arrays()
        )
        amounts = np.array(self.years), area, planned, customers, demand
        cells = Cells(self.names, positions, self.classes, *amounts, self.unit, self.served_by)
        return replace(cells, notices=overfull(cells), suitability=suited[0] if suited else None)


@dataclass(frozen=True)
class AreaInputs:
    """`curves` has 24 loads for each class named. `synthetic` marks the example's cells."""

    cells: StoredCells | None = None
    sites: tuple[Site, ...] = ()
    curves: tuple[tuple[str, tuple[float, ...]], ...] = ()
    settings: AreaSettings = field(default_factory=AreaSettings)
    synthetic: bool = False

    def __post_init__(self) -> None:
        for _, loads in self.curves:
            if len(loads) != len(HOURS) or not all(0 <= load <= 1 for load in loads):
                raise ValueError("curves")
        for site in self.sites:
            if not np.isfinite([site.x, site.y, site.capacity or 0, site.power_factor or 0]).all():
                raise ValueError("sites")

    @property
    def has_own_sites(self) -> bool:
        return bool(self.sites) and not (self.synthetic and self.sites == SYNTHETIC_SITES)

    def with_cells(self, cells: StoredCells) -> "AreaInputs":
        """The example's sites and settings never serve a user's cells."""
        settings = AreaSettings() if self.synthetic else self.settings
        return AreaInputs(cells, self.sites if self.has_own_sites else (), self.curves, settings)

    def with_curves(self, by_class: Mapping[str, Array]) -> "AreaInputs":
        curves = tuple((name, tuple(loads.tolist())) for name, loads in by_class.items())
        return replace(self, curves=curves)

    def curves_by_class(self) -> dict[str, Array]:
        return {name: np.array(loads) for name, loads in self.curves}

    def unpacked_cells(self) -> Cells:
        if self.cells is None:
            raise InputError(Message("This study has no cells. Give a file of them instead."))
        return self.cells.unpack()

    def forecast(self) -> AreaForecast:
        cells = self.unpacked_cells()
        return forecast_areas(cells, self.sites, self.settings, self.curves_by_class())


def synthetic_inputs() -> AreaInputs:
    return AreaInputs(StoredCells.of(synthetic_town()), SYNTHETIC_SITES, synthetic=True)
