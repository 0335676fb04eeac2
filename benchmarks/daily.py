"""Held-out errors and band coverage of the daily-peak methods.

python benchmarks/daily.py FILE [FILE ...]
"""

import sys
import time

import numpy as np
import pandas as pd

from forecasting import read_peaks
from forecasting.shortterm.daily import METHODS, Days, evaluate, read_days
from forecasting.shortterm.daily.spread import chance_below


def measure(days: Days, method: str) -> dict[str, float]:
    started = time.perf_counter()
    evaluation = evaluate(days, method)
    seconds = time.perf_counter() - started
    held_out, weekly = evaluation.held_out.dropna(subset="scale"), evaluation.weeks()["mape"]
    risk = 1 - chance_below(np.log(held_out["actual"] / held_out["peak"]) / held_out["scale"])
    return evaluation.scores() | {
        "above_1%_level": 100 * (risk < 0.01).mean(),
        "best_week": weekly.min(),
        "worst_week": weekly.max(),
        "bad_days": len(evaluation.bad_days),
        "seconds": seconds,
    }


def main(paths: list[str]) -> None:
    rows = {
        (name, method): measure(read_days(readings), method)
        for path in paths
        for name, readings in read_peaks(path, allow_thin=True).detail.items()
        for method in METHODS
    }
    print(pd.DataFrame(rows).T.round(2).to_string())


if __name__ == "__main__":
    main(sys.argv[1:])
