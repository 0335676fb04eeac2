"""The errors that docs/energy-at-risk.md states, on ../shared/loads/hourly_ausgrid.csv.

python -m benchmarks.energy_at_risk
"""

import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from forecasting import Settings, Workers, read_peaks
from forecasting.money.energy import months as usual
from forecasting.money.energy.demand import HourlyDemand, over, sharpened_month
from forecasting.numerics.packed import Packed
from forecasting.planning import Assumptions, Rating, Study, plan_fleet, with_load_shapes
from forecasting.review import urgency
from forecasting.risk.forecast import forecast_case
from forecasting.shortterm.hourly.shapes import TIME, LoadShapes, load_shapes
from peakplan.examples import synthetic_fleet

LOADS = Path(__file__).parents[2] / "shared" / "loads" / "hourly_ausgrid.csv"
MAY = 5
FITTED_SHARES = {0: 4, 0.3: 2, 0.5: 1.5, 0.7: 1, 0.8: 1, 0.9: 1}  # of the peak, and their weights


class Site:
    """Years run from May, as the file does."""

    def __init__(self, history, frame):
        self.history, self.frame, self.load = history, frame, frame["load"]
        self.years = np.asarray(frame.index.year - (frame.index.month < MAY))
        self.pattern = usual.Pattern.of(history)
        self.peaks = history.peaks.reshape(-1, 12)
        self.truths = {
            share: self.true_energy(share * np.nanmax(self.peaks, axis=1))
            for share in FITTED_SHARES
        }

    def true_energy(self, limits):
        at = self.years - self.years[0]
        return np.bincount(at, np.fmax(self.load.to_numpy() - limits[at], 0))

    def energy(self, curves, share=0.8):
        """Each year's, above a share of its peak, from a curve for each recorded month."""
        limits = np.repeat(share * np.nanmax(self.peaks, axis=1), 12)
        area = over(np.nan_to_num(self.history.peaks)[:, None] * curves, limits)[1]
        return (area * usual.MONTH_HOURS[self.history.months % 12]).reshape(-1, 12).sum(axis=1)

    def typical(self, constants):
        curves = usual.typical_curves(self.pattern.usual, self.pattern.scatter, constants)
        return sharpened_month(curves, self.pattern, self.history.months)

    def own(self, *, same_year):
        """The curves that a study keeps, or the usual ones of the other four years."""
        rows, whole = [], load_shapes(self.frame)
        for months in self.history.months.reshape(-1, 12):
            table = whole.rows.unpack()[same_year | ~np.isin(whole.months, months)]
            shapes = LoadShapes(Packed.of(table))
            pooled = usual.own_curves(shapes, self.history, self.pattern)
            usuals = np.array([pooled[month][: len(TIME)] for month in range(12)])
            kept = dict(zip(shapes.months, shapes.curves[:, : len(TIME)], strict=True))
            rows += [
                kept.get(month, sharpened_month(usuals, self.pattern, month)) for month in months
            ]
        return np.array(rows)


def fitted(sites):
    def errors(values):
        curves = [site.typical(usual.Typical(*values)) for site in sites]
        return [
            weight * np.log((site.energy(own, share).sum() + 1e-6) / site.truths[share].sum())
            for site, own in zip(sites, curves, strict=True)
            for share, weight in FITTED_SHARES.items()
        ]

    start, bounds = (0.5, 1, 5), (0, (1, 5, 20))
    return usual.Typical(*least_squares(errors, start, bounds=bounds, diff_step=1e-3).x)


def accuracy(sites):
    """For each site and method, estimated over true energy: in five years, and in single ones."""
    rows = []
    for site in sites:
        ways = {
            "own shapes": site.own(same_year=True),
            "own shapes of other years": site.own(same_year=False),
            "monthly peaks": site.typical(fitted([other for other in sites if other is not site])),
        }
        for way, curves in ways.items():
            found, truth = site.energy(curves), site.truths[0.8]
            ratios = found / truth
            name = site.history.substation
            rows.append((way, name, found.sum() / truth.sum(), ratios.min(), ratios.max()))
    return pd.DataFrame(rows, columns=["from", "site", "all_years", "lowest_year", "highest_year"])


def forecasts(sites, known_years):
    """Expected over true energy in the years that followed, above 80% of the usual past peak."""
    end = sites[0].history.start + 12 * known_years
    past = {s.history.substation: s.frame[s.years < s.years[0] + known_years] for s in sites}
    histories = tuple(site.history.before(end) for site in sites)
    study = Study(histories, settings=Settings(years=5 - known_years, first_month=MAY))
    study, rows = with_load_shapes(study, past), []
    for site in sites:
        case = study.case(site.history.substation)
        forecast, limit = (
            forecast_case(case),
            0.8 * np.nanmax(site.peaks[:known_years], axis=1).mean(),
        )
        row = {"true": site.true_energy(np.full(5, limit))[known_years:].sum()}
        for way, own in ("own shapes", case), ("monthly peaks", replace(case, load_shapes=None)):
            row[way] = HourlyDemand.of(own, forecast).above(np.array(limit))[1].sum()
        row["peak over POE50"] = np.mean(
            np.nanmax(site.peaks[known_years:], axis=1) / forecast.annual((50,))[:, 0]
        )
        rows.append(row)
    return pd.DataFrame(rows, index=list(past))


def long_record():
    """The same for one region's nine years, one to three years ahead of each origin."""
    reading = read_peaks(LOADS.with_name("hourly_gefcom2014e.csv"))
    (history,) = reading.histories
    frame, totals = reading.detail[history.substation], np.zeros(2)
    for year in range(frame.index.year[0] + 4, frame.index.year[-1] + 1):
        past, later = frame[frame.index.year < year], frame["load"][str(year) : str(year + 2)]
        settings = Settings(years=later.index.year.nunique())
        study = Study((history.before(12 * year),), settings=settings)
        case = with_load_shapes(study, {history.substation: past}).case(history.substation)
        limit = 0.8 * case.history.annual_peaks()[1].mean()
        demand = HourlyDemand.of(case, forecast_case(case))
        totals += demand.above(np.array(limit))[1].sum(), (later - limit).clip(lower=0).sum()
    return totals[0] / totals[1]


def wider_fleet(year):
    """Expected energy in two years from May, over that of the peaks then recorded.

    Both take the typical curve. Each substation counts in hours of its limit, 80% of its POE50.
    """
    end, totals = 12 * year + MAY - 1, np.zeros(2)
    months = np.arange(end, end + 24)
    fleet = read_peaks(LOADS.parents[1] / "backtest" / "substations.csv").histories
    fleet = [history for history in fleet if history.start < end - 48 and history.end >= end + 24]
    fleet = [
        history
        for history in fleet
        if np.isfinite(history.peaks[end - history.start - 12 :][:36]).sum() > 33
    ]
    settings = Settings(years=2, first_month=MAY)
    study = Study(tuple(history.before(end) for history in fleet), settings=settings)
    for history in fleet:
        case = study.case(history.substation)
        forecast, past = forecast_case(case), usual.Pattern.of(case.history)
        if len(forecast.years) == 2:
            limit = 0.8 * forecast.annual((50,))[0, 0]
            curves = usual.typical_curves(past.usual, past.scatter)
            curves = sharpened_month(curves, usual.Pattern.of(history.before(end + 24)), months)
            loads = np.nan_to_num(history.peaks[months - history.start])[:, None] * curves
            implied = over(loads, np.full(24, limit))[1] @ usual.MONTH_HOURS[months % 12]
            expected = HourlyDemand.of(case, forecast).above(np.array(limit))[1].sum()
            totals += expected / limit, implied / limit
    return totals[0] / totals[1]


def pricing_time(count=100):
    """Processor seconds to plan a synthetic fleet, without and with pricing."""
    rated = Assumptions(ratings=(Rating(transformers=(20, 20)),))
    histories = synthetic_fleet(count, 15).histories
    study = Study(histories, assumptions={history.substation: rated for history in histories})
    seconds = []
    for priced in (False, True):
        start = time.process_time()
        plan_fleet(replace(study), Workers(1), yearly_levels=False, priced=priced)
        urgency._refit.cache_clear()
        seconds.append(time.process_time() - start)
    return seconds


def read_sites(path=LOADS):
    reading = read_peaks(path)
    return [Site(history, reading.detail[history.substation]) for history in reading.histories]


if __name__ == "__main__":
    sites = read_sites()
    print("Constants from all sites:", np.round(fitted(sites), 3))
    print(accuracy(sites).sort_values(["from", "site"]).round(2).to_string(index=False))
    for known in (3, 4):
        table = forecasts(sites, known)
        print(f"\nMWh after {known} years of data\n{table.round(2).to_string()}")
        print((table.iloc[:, 1:3].sum() / table["true"].sum()).round(2).to_dict())
    print(f"\nGEFCom2014-E, expected over true: {long_record():.2f}")
    for year in range(2015, 2023, 2):
        print(f"Wider fleet from {year}, expected over implied: {wider_fleet(year):.2f}")
    print("\nSeconds to plan, without and with pricing:", np.round(pricing_time(), 1))
