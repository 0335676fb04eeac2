"""Whether the swing in POE levels agrees with how real substations vary from year to year.

    python -m benchmarks.swing PEAKS.csv

Each whole year's peak [log] is set against the mean of the years on either side, which takes out
the level and its growth. Dividing by √1.5 allows for those two years' own swing.
"""

import sys

import numpy as np

from forecasting import Settings, read_peaks
from forecasting.planning import Case, Study
from forecasting.risk.forecast import forecast_case

LEAST_YEARS = 6


def departures(case: Case) -> np.ndarray:
    grid = case.underlying.by_year()[1]
    logs = np.log(np.where(grid > 0, grid, np.nan)).max(axis=1)
    gaps = (logs[1:-1] - (logs[:-2] + logs[2:]) / 2) / np.sqrt(1.5)
    return gaps[np.isfinite(gaps)]


def main(path: str) -> None:
    study = Study(read_peaks(path).histories, settings=Settings(years=10))
    above, below, ratios, margins = [], [], [], []
    for case in map(study.case, study.originals):
        if len(seen := departures(case)) < LEAST_YEARS:
            continue
        forecast = forecast_case(case)
        whole, swing = (forecast.annual((90, 50, 10), poe_range=kind) for kind in ("all", "swing"))
        low, _, high = np.log(swing[1] / swing[1, 1])
        above += list(seen > high)
        below += list(seen < low)
        ratios.append((high - low) / np.ptp(np.quantile(seen, [0.1, 0.9])))
        margins.append([levels[[1, -1], 2] / levels[[1, -1], 1] - 1 for levels in (whole, swing)])
    print(f"{len(ratios)} substations, {len(above)} years")
    print(f"above POE10 {np.mean(above):.1%}, below POE90 {np.mean(below):.1%}")
    print("width over the recorded width (least, 10%, median, 90%, most):")
    print(np.quantile(ratios, [0, 0.1, 0.5, 0.9, 1]).round(2))
    print("median POE10 over POE50, in the first whole year and the last (all; swing):")
    print(np.median(margins, axis=0).round(3))


if __name__ == "__main__":
    main(sys.argv[1])
