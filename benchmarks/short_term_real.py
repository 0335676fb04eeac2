"""The daily peak and the hourly curve on Ausgrid's substations, against the same day last week.

Usage: python -m benchmarks.short_term_real SHARED_FOLDER
Each of the last 52 weeks is forecast from the days before it, with its true temperatures.
"""

import sys
from pathlib import Path

import pandas as pd

from forecasting import read_peaks
from forecasting.intake.readings import with_temperatures
from forecasting.numerics.parallel import map_in_order
from forecasting.planning import Study, read_stations, read_weather, with_weather
from forecasting.shortterm.daily import DayOptions, evaluate, read_days
from forecasting.shortterm.hourly.readings import hourly_load
from forecasting.shortterm.hourly.temperature import TemperatureCurves

PLACE = "AU-NSW"


def readings(folder: Path, file: str) -> dict[str, pd.DataFrame]:
    reading = read_peaks(folder / "loads" / file, allow_thin=True)
    weather = read_weather(
        folder / "backtest" / "max_temperature.csv", temperature_unit="C"
    ).weather
    stations = read_stations(folder / "backtest" / "stations.csv")
    study = with_weather(Study(reading.histories), weather, stations)
    return {name: with_temperatures(study, name, own) for name, own in reading.detail.items()}


def daily(frame: pd.DataFrame) -> dict[str, float]:
    return evaluate(read_days(frame, DayOptions(country=PLACE))).scores()


def hourly(frame: pd.DataFrame) -> dict[str, float]:
    return TemperatureCurves.of(hourly_load("", frame), frame, PLACE).scores


if __name__ == "__main__":
    for file, measure in (("hourly_ausgrid.csv", hourly), ("daily_ausgrid.csv", daily)):
        frames = readings(Path(sys.argv[1]), file)
        table = pd.DataFrame(map_in_order(measure, list(frames.values()), None, 1), list(frames))
        print(file, table.round(1).to_string(), table.agg(["mean", "median"]).round(1), sep="\n")
        print(f"Better at {(table.mape < table.mape_last_week).sum()} of {len(table)}")
