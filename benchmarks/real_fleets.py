"""The default method on the real fleets: as they are, alone, tilted, by company, with weather.

Usage: python benchmarks/real_fleets.py
The cuts and the scores are those of ../shared/backtest/score.py, worked out in this process.
"""

import runpy
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from forecasting import Forecast, Settings, Upload, read_peaks
from forecasting.drift.distribution import DriftingPeaks
from forecasting.drift.fleet import learn
from forecasting.drift.model import fit_drift
from forecasting.drift.priors import PRIORS
from forecasting.horizon import Horizon
from forecasting.planning import Study, read_stations, read_weather, with_weather

FOLDER = Path(__file__).parents[2] / "shared" / "backtest"
FILES = ("substations.csv", "substations_annual.csv", "peaks.csv")
SETTINGS = Settings(years=10)
POE = (90, 50, 10, 2)


@cache
def scorer():
    return runpy.run_path(str(FOLDER / "score.py"))


@cache
def cases(file, tilt=0.0, by_company=False):
    """The fleets to forecast, one for each origin, and the actual peaks with their company.

    `tilt` is a growth rate laid over the whole file, future included.
    """
    peaks = pd.read_csv(FOLDER / file)
    if "month" in peaks:
        years = peaks.month.str[:4].astype(int) + peaks.month.str[5:].astype(int) / 12
        peaks["peak_mw"] *= (1 + tilt) ** (years - years.min())
    else:
        peaks["peak_mva"] *= (1 + tilt) ** (peaks.year - peaks.year.min())
    if "company" not in peaks:
        publishers = peaks.substation.str.split().str[0]
        peaks["company"] = publishers if file == "peaks.csv" else "Ausgrid"
    company = peaks.groupby("substation").company.first()
    cuts, actuals = scorer()["cut"](peaks)

    def companies(table):
        return company[table.substation.str[:-8]].to_numpy()

    keys = [cuts.substation.str[-4:].to_numpy(), *[companies(cuts)] * by_company]
    uploads = (Upload("cut.csv", cut.to_csv(index=False).encode()) for _, cut in cuts.groupby(keys))
    fleets = [read_peaks(upload).histories for upload in uploads]
    return fleets, actuals.assign(company=companies(actuals))


@cache
def temperatures(kind):
    """Ausgrid's. Shuffling the days destroys the seasons; shuffling the years keeps them."""
    days = pd.read_csv(FOLDER / "max_temperature.csv")
    if kind == "days shuffled":
        days["date"] = np.random.default_rng(0).permutation(days.date)
    if kind == "years shuffled":
        days = days[~days.date.str.endswith("02-29")]
        years = days.date.str[:4]
        whole = years.unique()[:-1]
        moved = dict(zip(whole, np.random.default_rng(0).permutation(whole), strict=True))
        days = days.assign(date=years.replace(moved) + days.date.str[4:]).sort_values("date")
    return read_weather(Upload("days.csv", days.to_csv(index=False).encode())).weather


def in_weather(fleet, kind):
    """With the temperatures that were known when the fleet was cut."""
    station = read_stations(FOLDER / "stations.csv")
    links = {history.substation: station[history.substation[:-8]] for history in fleet}
    study = with_weather(Study(fleet), temperatures(kind), links)
    return [study.underlying(history.substation).before(history.end) for history in fleet]


def forecasts(fleets, priors=PRIORS, alone=False):
    rows = []
    for fleet in fleets:
        lessons = None if alone else learn(fleet, priors)
        for history in fleet:
            model = fit_drift(history, SETTINGS, lessons, priors)
            horizon = Horizon.after(history, SETTINGS.years)
            levels = Forecast(history, SETTINGS, DriftingPeaks.of(model, horizon)).annual(POE)
            for year, peaks in zip(horizon.years, levels, strict=True):
                rows += [
                    (history.substation, year, *level) for level in zip(POE, peaks, strict=True)
                ]
    return pd.DataFrame(rows, columns=["substation", "year", "poe", "peak"])


def scores(file, alone=False, weather=None, **variant):
    fleets, actuals = cases(file, **variant)
    if weather:
        fleets = [in_weather(fleet, weather) for fleet in fleets]
    return scorer()["score"](actuals, forecasts(fleets, alone=alone))


def line(table):
    near, far = table.loc["1-5"], table.loc["6-10"]
    return np.round([*near.iloc[:5], far.pinball, far.above_poe10], 2).tolist()


if __name__ == "__main__":
    print("1-5 years: pinball, above POE90, 50, 10, 2; 6-10 years: pinball, above POE10")
    for file in FILES:
        variants = [{}, {"alone": True}]
        if file != "peaks.csv":
            variants += [{"tilt": -0.03}, {"tilt": -0.03, "alone": True}]
        if file != "substations.csv":
            variants += [{"by_company": True}]
        else:
            variants += [{"weather": kind} for kind in ("real", "days shuffled", "years shuffled")]
        for variant in variants:
            print(file, variant, line(scores(file, **variant)), flush=True)
