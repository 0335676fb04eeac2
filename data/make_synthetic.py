"""Writes the synthetic_*.csv files beside it: `python data/make_synthetic.py`.

Every name, load, position, temperature and price is made up. A day's peak follows its temperature,
which the whole fleet shares, around a level that grows and wanders. A month's peak is its
highest day's.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

SEED = 11
FIRST_WEATHER, FIRST_LOAD, LAST_DAY = "2007-01-01", "2012-01-01", "2026-12-31"
EMERGENCY = 1.2  # what the units left carry in an outage, over their nameplate
POWER_FACTOR = 0.95


class Customers(NamedTuple):
    """In logs: the load added by each degree of heat and of cold, a weekend's, and the noise."""

    heat: float
    cold: float
    weekend: float
    noise: float


HOMES = Customers(0.042, 0.025, -0.02, 0.040)
HEATED = Customers(0.031, 0.029, -0.02, 0.035)
MIXED = Customers(0.032, 0.017, -0.08, 0.035)
OFFICES = Customers(0.025, 0.005, -0.25, 0.030)
WORKS = Customers(0.010, 0.005, -0.30, 0.045)
FARMS = Customers(0.048, 0.014, 0.0, 0.055)


class Site(NamedTuple):
    """`peak` is that of a usual year at the end of the data, in MW. `growth` is in % a year."""

    name: str
    customers: Customers
    transformers: tuple[float, ...]
    peak: float
    growth: float


SITES = (
    Site("Alder Park", HOMES, (40, 40), 35, 0.2),
    Site("Aspen Hill", HEATED, (31.5, 31.5), 30, -0.8),
    Site("Beacon Point", MIXED, (40, 40, 40), 66, 0.3),
    Site("Birch Grove", HOMES, (25, 25), 22, 0.0),
    Site("Brickworks", WORKS, (40, 40), 38, -2.2),
    Site("Canal Street", OFFICES, (40, 40, 40), 74, -1.0),
    Site("Cedar Flats", HOMES, (31.5, 31.5), 43, 3.0),
    Site("Clover Field", FARMS, (10, 10), 7, 0.4),
    Site("Dockside", WORKS, (50, 50), 46, -1.4),
    Site("Elm Crossing", MIXED, (40, 40), 33, 0.1),
    Site("Fern Valley", HEATED, (20, 20), 14, 0.3),
    Site("Foundry Lane", WORKS, (31.5, 31.5), 22, -3.0),
    Site("Granite Ridge", HOMES, (50, 50), 45, -0.3),
    Site("Hazel Green", HOMES, (16, 16, 16, 16), 47, 2.2),
    Site("Heron Bay", HEATED, (40, 40), 36, -0.2),
    Site("Juniper Road", MIXED, (31.5, 31.5), 24, 0.4),
    Site("Kestrel Heights", HOMES, (31.5, 31.5), 17, 3.0),
    Site("Larch Common", MIXED, (50, 50), 44, -0.6),
    Site("Linden Square", OFFICES, (50, 50, 50), 84, 0.2),
    Site("Maple Junction", MIXED, (40, 40), 39.5, 2.2),
    Site("Market Cross", OFFICES, (63, 63), 60, -0.5),
    Site("Mill Race", MIXED, (25, 25), 25, -1.2),
    Site("Orchard End", FARMS, (16,), 11, 2.0),
    Site("Poplar Row", HOMES, (40, 40, 40), 55, -0.4),
    Site("Quarry Bank", WORKS, (16, 16), 14, 0.0),
    Site("Reed Marsh", FARMS, (16, 16), 11, 0.6),
    Site("Rowan Gate", MIXED, (50, 50), 40, 0.5),
    Site("Signal Yard", OFFICES, (31.5, 31.5, 31.5), 62, 2.0),
    Site("Tannery Bridge", MIXED, (40, 40, 40), 64, -0.7),
    Site("Willow Bend", HOMES, (40, 40), 27, 0.5),
)
COMMISSIONED = "Kestrel Heights", "2018-04"
TRANSFER = "Rowan Gate", "Elm Crossing", "2023-10", 0.2  # from, to, when, the share that moves
SWITCHED = (  # for three weeks of that month, the first carries a share of the second's load
    ("Maple Junction", "Larch Common", "2024-07", 0.6),
    ("Birch Grove", "Alder Park", "2016-08", 0.45),
    ("Mill Race", "Tannery Bridge", "2019-07", 0.3),
)
CATALOGUE = pd.DataFrame(
    {
        "mva": [10, 16, 20, 25, 31.5, 40, 50, 63],
        "cost": [1_900, 2_400, 2_750, 3_150, 3_600, 4_200, 4_900, 5_700],
        "replacement_cost": [1_250, 1_600, 1_850, 2_150, 2_500, 2_950, 3_450, 4_050],
    }
) * [1, 1000, 1000]
LOADS = """substation,name,size (MW),year,month,status,ramp_years
Cedar Flats,Bus depot,3,2028,1,enquiry,1
Elm Crossing,Data centre,12,2029,7,enquiry,3
Juniper Road,Housing estate,1,2027,4,offered,3
Poplar Row,Hospital wing,2,2027,9,committed,1
Quarry Bank,Crushing plant,4,2026,6,lapsed,1
"""
ALTERNATIVES = """substation,name,kind,size,unit,count,cost,yearly_cost,hours,target
Cedar Flats,Third transformer,transformer,31.5,MVA,1,3600000,20000,,
Cedar Flats,Two 50 MVA units,replacement,50,MVA,2,6900000,,,
Cedar Flats,Feeder to Willow Bend,transfer,5,MW,,1400000,,,Willow Bend
Cedar Flats,Battery,battery,5,MW,,5200000,60000,4,
Maple Junction,Third transformer,transformer,40,MVA,1,4200000,20000,,
Maple Junction,Feeder to Larch Common,transfer,6,MW,,1100000,,,Larch Common
Maple Junction,Demand response,demand-response,3,MW,,150000,120000,4,
Orchard End,Second transformer,transformer,16,MVA,1,2400000,15000,,
Orchard End,One 25 MVA unit,replacement,25,MVA,1,2150000,,,
"""


class SupplyPoint(NamedTuple):
    """`place` is in km east and north of the origin. Its `substations` stand round it, in order."""

    name: str
    region: str
    place: tuple[float, float]
    transformers: tuple[float, ...]
    substations: str


ORIGIN = 35.0, -40.0  # in the open Atlantic, so that no one takes the sites for real ones
SUPPLY_POINTS = (
    SupplyPoint(
        "Northgate Supply",
        "North",
        (-9, 8),
        (180, 180),
        "Alder Park, Birch Grove, Aspen Hill, Granite Ridge, Kestrel Heights, Fern Valley, "
        "Juniper Road",
    ),
    SupplyPoint(
        "Meadow Supply",
        "North",
        (10, 8),
        (100, 100, 100),
        "Clover Field, Orchard End, Reed Marsh, Willow Bend, Cedar Flats, Hazel Green, Poplar Row",
    ),
    SupplyPoint(
        "City Supply",
        "South",
        (-11, -7),
        (200, 200, 200),
        "Canal Street, Linden Square, Market Cross, Signal Yard, Tannery Bridge, Mill Race, "
        "Foundry Lane, Brickworks",
    ),
    SupplyPoint(
        "Harbour Supply",
        "South",
        (9, -7),
        (150, 150, 150),
        "Beacon Point, Dockside, Heron Bay, Quarry Bank, Rowan Gate, Elm Crossing, "
        "Larch Common, Maple Junction",
    ),
)
TIES = """substation,neighbour,size (MW)
Alder Park,Birch Grove,12
Aspen Hill,Granite Ridge,6
Beacon Point,Dockside,10
Brickworks,Quarry Bank,4
Canal Street,Linden Square,15
Cedar Flats,Hazel Green,3
Elm Crossing,Rowan Gate,12
Hazel Green,Poplar Row,10
Larch Common,Maple Junction,2
Market Cross,Signal Yard,2
Mill Race,Tannery Bridge,18
"""


def temperatures(random: np.random.Generator) -> pd.Series:
    """Daily maxima in °C, with hot spells and whole months that run warm or cool."""
    days = pd.date_range(FIRST_WEATHER, LAST_DAY)
    season = np.cos(2 * np.pi * (days.dayofyear.to_numpy() - 203) / 365.25)
    spells = np.convolve(random.normal(size=len(days)), 0.6 ** np.arange(12))
    months = 12 * (days.year - days.year[0]) + days.month - 1
    slow = random.normal(0, 1.0, months.max() + 1)[months]
    return pd.Series(20 + 8.5 * season + 2.7 * spells[: len(days)] + slow, days).round(1)


def daily_peaks(site: Site, tmax: pd.Series, random: np.random.Generator) -> pd.Series:
    felt = (0.7 * tmax + 0.3 * tmax.shift(1))[FIRST_LOAD:]
    days, kind = felt.index, site.customers
    months = 12 * (days.year - days.year[0]) + days.month - 1
    own = random.lognormal(0, 0.12, 2)
    shape = own[0] * kind.heat * (felt - 24).clip(0) + own[1] * kind.cold * (18 - felt).clip(0)
    shape += kind.weekend * (days.dayofweek > 4) + random.normal(0, kind.noise, len(days))
    shape += random.normal(0, kind.noise, months.max() + 1)[months]
    wander = np.cumsum(random.normal(0, 0.005, months.max() + 1))[months]
    level = site.growth / 100 * (days - days[-1]).days.to_numpy() / 365.25 + wander - wander[-1]
    return site.peak * np.exp(level + shape - shape.groupby(days.year).max().median())


def monthly_peaks(tmax: pd.Series, random: np.random.Generator) -> pd.DataFrame:
    daily = pd.DataFrame({site.name: daily_peaks(site, tmax, random) for site in SITES})
    source, target, since, share = TRANSFER
    earlier = daily.index < since
    moved = daily.loc[earlier, source] * share / (1 - share)
    daily.loc[earlier, source] += moved
    daily.loc[earlier, target] -= moved
    for carrier, neighbour, month, share in SWITCHED:
        days = slice(f"{month}-05", f"{month}-25")
        daily.loc[days, carrier] += share * daily.loc[days, neighbour]
        daily.loc[days, neighbour] *= 1 - share
    peaks = daily.resample("MS").max()
    name, month = COMMISSIONED
    age = (peaks.index - pd.Timestamp(month)).days.to_numpy() / 365.25
    peaks[name] *= np.where(age < 0, np.nan, np.minimum(0.25 + 0.25 * (age // 0.4), 1))
    rows = peaks.round(2).unstack().dropna()
    names, months = (rows.index.get_level_values(level) for level in (0, 1))
    table = {"substation": names, "year": months.year, "month": months.month, "peak": rows.array}
    return pd.DataFrame(table).assign(unit="MW")


def rating(site: Site) -> dict[str, object]:
    """A site with one transformer has no firm rating to be held to."""
    sizes, spare = site.transformers, len(site.transformers) > 1
    return {
        "substation": site.name,
        "capacity": sum(sizes),
        "unit": "MVA",
        "power_factor": POWER_FACTOR,
        "firm_capacity": round(EMERGENCY * (sum(sizes) - max(sizes))) if spare else None,
        "transformers": "+".join(f"{size:g}" for size in sizes) if spare else None,
        "outage_rate": 3 if site.customers in (WORKS, FARMS) else 2,
        "repair_months": 4,
    }


def network(random: np.random.Generator) -> pd.DataFrame:
    """With every rating, since those of the supply points mean nothing without the network."""
    rows = []
    for point in SUPPLY_POINTS:
        own = rating(Site(point.name, MIXED, point.transformers, 0, 0))
        rows.append(own | {"parent": None, "region": point.region, **position(*point.place)})
        names = point.substations.split(", ")
        for site in (site for site in SITES if site.name in names):
            angle = 2 * np.pi * (names.index(site.name) + random.uniform(0, 0.4)) / len(names)
            away = random.uniform(4, 6.5) * np.array([1.25 * np.cos(angle), np.sin(angle)])
            place = {"parent": point.name, "region": point.region, **position(*point.place + away)}
            rows.append(rating(site) | place)
    return pd.DataFrame(rows)


def position(east: float, north: float) -> dict[str, float]:
    latitude, longitude = ORIGIN
    degree = 111.2  # km
    return {
        "latitude": round(latitude + north / degree, 4),
        "longitude": round(longitude + east / degree / np.cos(np.radians(latitude)), 4),
    }


def files() -> dict[str, str]:
    """The text of each file, by its name."""
    random = np.random.default_rng(SEED)
    tmax = temperatures(random)
    tables = {
        "fleet": monthly_peaks(tmax, random),
        "ratings": pd.DataFrame(map(rating, SITES)),
        "temperatures": tmax.rename_axis("date").reset_index(name="tmax (°C)"),
        "catalogue": CATALOGUE,
        "network": network(random),
    }
    tables["last_year"] = tables["fleet"][tables["fleet"].year < pd.Timestamp(LAST_DAY).year]
    texts = {
        name: table.to_csv(index=False, float_format="%.9g", lineterminator="\n")
        for name, table in tables.items()
    }
    texts |= {"alternatives": ALTERNATIVES, "ties": TIES, "loads": LOADS}
    return {f"synthetic_{name}.csv": text for name, text in texts.items()}


if __name__ == "__main__":
    for file, text in files().items():
        Path(__file__).with_name(file).write_text(text, encoding="utf-8", newline="\n")
