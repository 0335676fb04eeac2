"""Held-out error and band coverage of the hourly curve: python benchmarks/hourly.py FILE

Each month of the file's last year is forecast from the days before it, and scored on its
Wednesdays.
"""

import sys

import pandas as pd

from forecasting import read_peaks
from forecasting.shortterm.hourly.choices import METHODS, Choices
from forecasting.shortterm.hourly.day_types import weekdays
from forecasting.shortterm.hourly.outlook import forecaster
from forecasting.shortterm.hourly.readings import HourlyLoad, hourly_load
from forecasting.shortterm.hourly.scores import held_out_months, score


def wednesday_scores(load: HourlyLoad, method: str) -> pd.DataFrame:
    months = held_out_months(load)
    actual = [load.loads[(load.months == month) & (weekdays(load.days) == 2)] for month in months]
    return score(forecaster(load, Choices(method)).held_out(months, "tue-fri"), actual)


def main(path: str) -> None:
    for name, frame in read_peaks(path).detail.items():
        load = hourly_load(name, frame)
        scores = pd.concat({method: wednesday_scores(load, method) for method in METHODS})
        print(name, scores.droplevel(1).round(3).to_string(), sep="\n")


if __name__ == "__main__":
    main(sys.argv[1])
