"""A synthetic town, made by a seeded simulation. It is no real place."""

import numpy as np

from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import Cells, Site

_WIDTH_KM, _HEIGHT_KM = 14, 9
_CLASSES = ("residential", "commercial", "industrial")
_CUSTOMERS_PER_HA = np.array([28, 10, 2.0])
_MW_PER_CUSTOMER = np.array([1.5, 10, 60]) / 1000
_YEARS_LATER = np.array([0, 0, -15])
_YEARS = np.arange(2017, 2026)

SYNTHETIC_SITES = (
    Site("Synthetic West", 3.4, 4.1, 30, "MVA", 0.95),
    Site("Synthetic North", 6.2, 6.1, 45, "MVA", 0.95),
    Site("Synthetic South", 6.4, 2.8, 45, "MVA", 0.95),
    Site("Synthetic East", 8.9, 4.6, 40, "MVA", 0.95),
)


def synthetic_town(side: float = 0.5, seed: int = 7) -> Cells:
    """Cells `side` km across. Each fills along its own S-curve, later the farther out it lies."""
    random = np.random.default_rng(seed)
    x, y = np.meshgrid(np.arange(side / 2, _WIDTH_KM, side), np.arange(side / 2, _HEIGHT_KM, side))
    positions = np.column_stack([x.ravel(), y.ravel()])
    positions = positions[_distance(positions, 7, 4.5, 1.5) < random.normal(4.7, 0.15, x.size)]
    planned = 100 * side**2 * _zoning(positions, random)
    half_built = 1998 + 10 * _distance(positions, 5.5, 4.4, 1.15)[:, None]
    half_built = half_built + random.normal(_YEARS_LATER, 3, planned.shape)
    built = 1 / (1 + np.exp(-0.22 * (_YEARS[:, None, None] - half_built)))
    density = _CUSTOMERS_PER_HA * random.lognormal(0, 0.12, planned.shape)
    customers = np.round(np.where(built > 0.1, built, 0) * planned * density)
    usage = _MW_PER_CUSTOMER * random.lognormal(0, 0.1, planned.shape)
    weather = 1.005 ** (_YEARS - _YEARS[-1]) * random.lognormal(0, 0.01, len(_YEARS))
    demand = customers * usage * weather[:, None, None] * random.lognormal(0, 0.03, built.shape)
    area = np.minimum(customers[-1] / density, planned)
    names = tuple(f"S{number + 1:03d}" for number in range(len(positions)))
    return Cells(names, positions, _CLASSES, _YEARS, area, planned, customers, demand)


def _distance(positions: Array, x: float, y: float, stretch: float = 1.0) -> Array:
    return np.hypot((positions[:, 0] - x) / stretch, positions[:, 1] - y)


def _zoning(positions: Array, random: np.random.Generator) -> Array:
    """Each class's share of a cell: shops in the centre, an estate in the east, homes elsewhere."""
    shops = 0.02 + 0.6 * np.exp(-(_distance(positions, 5.5, 4.4) ** 2) / 1.5)
    industry = 0.6 * (_distance(positions, 10, 3.2) < 1.2)
    homes = (0.8 - shops - industry) * (0.15 + 0.7 * np.exp(-_distance(positions, 6, 4.5) / 4))
    return np.column_stack([homes, shops, industry]) * random.uniform(0.7, 1, (len(positions), 3))
