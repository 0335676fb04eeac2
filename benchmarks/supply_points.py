"""Supply points on real loads: how often POE10 is exceeded, the estimate's error, and the time.

Usage: python benchmarks/supply_points.py [backtest] [estimate] [speed]
"""

import sys
import time
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

from forecasting import PeakHistory, Settings, Workers, read_peaks
from forecasting.planning import (
    Assumptions,
    Network,
    NetworkSite,
    Rating,
    Study,
    plan_fleet,
    read_network,
    with_network,
)
from forecasting.risk.forecast import forecast_case
from forecasting.risk.supply_points.history import summed_history
from forecasting.shortterm.stored import Meters
from forecasting.study.network import COINCIDENCE
from forecasting.study.supplement import Supplement

SHARED = Path(__file__).parents[2] / "shared"
ORIGINS = range(2011, 2024)
PARTITIONS = 4
AHEAD = 5
WHOLE_YEAR = 350  # days on which every site of a group must have a peak


def monthly(loads):
    peaks = loads.resample("MS").max()
    start = 12 * peaks.index[0].year + peaks.index[0].month - 1
    return tuple(PeakHistory(name, start, peaks[name].to_numpy(), "MW") for name in peaks)


def partition(names, random):
    """Random groups of three to eight. One or two sites may be left over."""
    left, groups = list(random.permutation(names)), {}
    while len(left) >= 3:
        size = random.integers(3, 9)
        groups[f"Group {len(groups)}"], left = left[:size], left[size:]
    return groups


def backtest():
    """The actual peak is the year's highest sum of daily peaks. Nothing is edited."""
    days = pd.read_csv(SHARED / "loads" / "daily_ausgrid.csv", index_col=0, parse_dates=True)
    random, rows = np.random.default_rng(0), []
    for origin in ORIGINS:
        past = days[days.index.year < origin]
        past = past.loc[:, (past.count() >= 3 * 365) & past.tail(31).notna().any()]
        readings = Meters.of({name: past[name].dropna().to_frame("load") for name in past})
        fleet = Study(
            monthly(past), settings=Settings(years=AHEAD), supplement=Supplement(readings)
        )
        for _ in range(PARTITIONS):
            groups = partition(past.columns, random)
            sites = (NetworkSite(str(n), group) for group, names in groups.items() for n in names)
            study = replace(fleet, network=Network(tuple(sites)))
            for group, names in groups.items():
                total = days[names].sum(axis=1, skipna=False).groupby(days.index.year)
                actual = total.max()[total.count() >= WHOLE_YEAR]
                forecast = forecast_case(study.case(group))
                levels = zip(forecast.years, forecast.annual((90, 50, 10)), strict=True)
                rows += [
                    (year - origin + 1, *(actual[year] > poe), abs(poe[1] / actual[year] - 1))
                    for year, poe in levels
                    if year in actual
                ]
    table = pd.DataFrame(rows, columns=["ahead", "over POE90", "over POE50", "over POE10", "error"])
    print(f"{len(table)} forecasts of a group and year, in percent")
    print((100 * table.groupby("ahead").mean()).round(1))
    print((100 * table.drop(columns="ahead").mean()).round(1).to_dict())


def estimate():
    """Every group of three to eight sites, in each year from May to April."""
    hours = pd.read_csv(SHARED / "loads" / "hourly_ausgrid.csv", index_col=0, parse_dates=True)
    fleet, years = Study(monthly(hours)), hours.index.year - (hours.index.month < 5)
    rows = []
    for size in range(3, 9):
        for names in combinations(hours.columns, size):
            network = Network(tuple(NetworkSite(name, "Group") for name in names))
            held, peaks = replace(fleet, network=network).original("Group").annual_peaks(5)
            actual = hours[list(names)].sum(axis=1, skipna=False).groupby(years).max()[held]
            rows += [(size, 100 * error) for error in peaks / actual - 1]
    table = pd.DataFrame(rows, columns=["sites", "error"])
    errors = table["error"]
    print(f"{len(table)} annual peaks, with a factor of {COINCIDENCE}. Errors are in percent.")
    print(table.groupby("sites")["error"].agg(["mean", "min", "max"]).round(1))
    print(f"mean {errors.mean():+.1f}, mean absolute {errors.abs().mean():.1f}")
    print("5% to 95%:", errors.quantile([0.05, 0.95]).round(1).tolist())


def speed():
    """The 149 supply points of a real network, against their peaks as 149 more substations.

    The fleet's lessons and the imports cost the same in both, so they come before the clock starts.
    """
    folder = SHARED / "network"
    plain = Study(read_peaks(folder / "peaks.csv").histories)
    joined = with_network(plain, read_network(folder / "primaries.csv"))
    seconds = {"network": [], "extra": []}
    for turn in range(6):
        # Each turn has a factor of its own, so that it finds no sum or fit ready.
        network = replace(joined.network, coincidence=COINCIDENCE - 1e-6 * turn)
        study, variant = replace(joined, network=network), list(seconds)[turn % 2]
        study = Study(tuple(study.sites.values())) if variant == "extra" else study
        rated = {
            name: Assumptions(ratings=(Rating(1.3 * np.nanmax(history.peaks)),))
            for name, history in joined.sites.items()
        }
        study = replace(study, assumptions=rated)
        summed_history.cache_clear()
        plan_fleet(study, Workers(1), only=plain.substations[:3])
        start = time.process_time()
        plan_fleet(study, Workers(1), only=joined.supply_points, yearly_levels=False)
        seconds[variant].append(round(time.process_time() - start, 2))
    print("processor seconds:", seconds)
    added = np.median(seconds["network"]) / np.median(seconds["extra"])
    print(f"The supply points take {added:.2f} times as long as the extra substations.")


if __name__ == "__main__":
    for part in (backtest, estimate, speed):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
