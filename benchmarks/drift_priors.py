"""Check the drifting-level model's constants by leaving one publisher out at a time.

Usage: python benchmarks/drift_priors.py [--each]

Every candidate moves one constant down or up. For each publisher, the candidate that does best on
the other publishers is scored on it. If that beats the shipped constants by little, they are not
tuned to any one source. --each also prints every candidate's scores.
"""

import runpy
import sys
from dataclasses import fields, replace
from pathlib import Path

import pandas as pd

from forecasting.drift.distribution import DriftingPeaks
from forecasting.drift.model import fit_drift
from forecasting.drift.priors import PRIORS
from forecasting.forecast import Forecast
from forecasting.horizon import Horizon
from forecasting.inputs import Upload, read_peaks
from forecasting.settings import Settings

FOLDER = Path(__file__).parents[2] / "shared" / "backtest"
SCORER = runpy.run_path(str(FOLDER / "score.py"))
SETTINGS = Settings(years=10)
POE = (90, 50, 10, 2)


def candidates():
    yield "shipped", PRIORS
    for field in fields(PRIORS):
        if field.name == "ceiling_spread":  # no public series has a ceiling
            continue
        value = getattr(PRIORS, field.name)
        near_one = field.name.endswith(("damping", "recency"))
        for factor in (2 / 3, 3 / 2):
            moved = 1 - (1 - value) * factor if near_one else value * factor
            yield f"{field.name}={moved:.3g}", replace(PRIORS, **{field.name: moved})


def forecasts(histories, priors):
    rows = []
    for history in histories:
        model, horizon = fit_drift(history, SETTINGS, priors), Horizon.after(history, 10)
        levels = Forecast(history, SETTINGS, DriftingPeaks.of(model, horizon)).annual(POE)
        for year, peaks in zip(horizon.years, levels, strict=True):
            rows += [(history.substation, year, *pair) for pair in zip(POE, peaks, strict=True)]
    return pd.DataFrame(rows, columns=["substation", "year", "poe", "peak"])


def load_cases():
    cuts, outcomes = SCORER["cut"](pd.read_csv(FOLDER / "peaks.csv"))
    return read_peaks(Upload("cuts.csv", cuts.to_csv(index=False).encode())).histories, outcomes


def main():
    histories, outcomes = load_cases()
    results = {name: forecasts(histories, priors) for name, priors in candidates()}

    def score(name, cases):
        return SCORER["score"](outcomes[cases], results[name])

    publishers = outcomes.substation.str.split().str[0]
    if "--each" in sys.argv:
        each = {name: score(name, publishers.notna()).stack() for name in results}
        print(pd.DataFrame(each).T.to_string())
    rows = []
    for publisher in publishers.unique():
        own = publishers == publisher
        best = min(results, key=lambda name: score(name, ~own).pinball["1-5"])
        shipped, chosen = score("shipped", own).loc["1-5"], score(best, own).loc["1-5"]
        rows.append(
            (publisher, *shipped[["cases", "pinball", "above_poe10"]], best, chosen.pinball)
        )
    columns = ["publisher", "cases", "pinball", "above_poe10", "chosen_without_it", "its_pinball"]
    print(pd.DataFrame(rows, columns=columns).to_string(index=False))


if __name__ == "__main__":
    main()
