"""How many transfers planted between real substations are found, with the right partner.

Usage: python benchmarks/transfers.py [FLEETS]
Each fleet gets three, of 30% of the smaller load, between random substations at random dates.
Half are fixed amounts and half are shares. It reads ../shared/backtest/substations.csv.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from forecasting import read_peaks
from forecasting.planning import Study
from forecasting.review.fleet_findings import findings_of

PEAKS = Path(__file__).parents[2] / "shared" / "backtest" / "substations.csv"
ROOM = 18  # months that both ends have on each side


def planted(source, target, proportional, random):
    first, end = max(source.start, target.start), min(source.end, target.end)
    date = int(random.integers(first + ROOM, end - ROOM))
    loads = [
        np.nanmean(history.peaks[np.abs(history.months - date) <= 12])
        for history in (source, target)
    ]
    size, ends = 0.3 * min(loads), []
    shares = pd.Series(source.peaks * size / loads[0], source.months)
    for history, sign in ((source, -1), (target, 1)):
        amounts = shares.reindex(history.months).fillna(size).to_numpy() if proportional else size
        ends.append(
            replace(
                history, peaks=(history.peaks + sign * amounts * (history.months >= date)).clip(0)
            )
        )
    return ends, date, size, size / max(loads)


def trial(histories, proportional, random):
    fleet, truth = [histories[at] for at in random.permutation(len(histories))], []
    for at in (0, 2, 4):
        fleet[at : at + 2], *facts = planted(*fleet[at : at + 2], proportional, random)
        truth.append((fleet[at].substation, fleet[at + 1].substation, *facts))
    found = findings_of(Study(tuple(fleet)))
    for source, target, date, size, of_larger in truth:
        near = [f for f in found[source] + found[target] if f.partner and abs(f.first - date) <= 2]
        right = next((f for f in near if f.partner == source and f.size > 0), None)
        yield {
            "of_larger_load": "over 12%" if of_larger > 0.12 else "up to 12%",
            "found": bool(right),
            "wrong_partner": bool(near and not right),
            "size_error": abs(right.size / size - 1) if right else np.nan,
            "right_kind": float(bool(right.transfer.share) == proportional) if right else np.nan,
        }


if __name__ == "__main__":
    histories, random = read_peaks(PEAKS).histories, np.random.default_rng(11)
    fleets = range(int(sys.argv[1]) if sys.argv[1:] else 80)
    table = pd.DataFrame([row for n in fleets for row in trial(histories, n % 2 == 1, random)])
    groups = pd.concat([table, table.assign(of_larger_load="all")]).groupby("of_larger_load")
    print(groups.mean().assign(count=groups.size()).round(2).to_string())
