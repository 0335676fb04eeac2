"""Check the default method's weightiest constants by leaving out one company, or one file.

Usage: python benchmarks/drift_priors.py

Every candidate moves one constant down by a third or up by half. The candidate that does best on
the rest is scored on what was left out. If that beats the shipped constants by little, they are not
tuned to any one source.
"""

from dataclasses import replace

import pandas as pd
from real_fleets import FILES, cases, forecasts, scorer

from forecasting.drift.priors import PRIORS

MOVED = ("own_share", "own_spread", "trend_spread", "restless_jumps", "weather_noise")


def candidates():
    yield "shipped", PRIORS
    for name in MOVED:
        for value in (getattr(PRIORS, name) * factor for factor in (2 / 3, 3 / 2)):
            yield f"{name}={value:.3g}", replace(PRIORS, **{name: value})


def pinballs(priors):
    """At 1 to 5 years, for each file and company."""
    for file in FILES:
        fleets, actuals = cases(file)
        levels = forecasts(fleets, priors)
        for company, own in actuals.groupby("company"):
            near = scorer()["score"](own, levels).loc["1-5"]
            yield file, company, near.cases, near.pinball


def main():
    rows = [(name, *row) for name, priors in candidates() for row in pinballs(priors)]
    table = pd.DataFrame(rows, columns=["candidate", "file", "company", "cases", "pinball"])
    table["loss"] = table.cases * table.pinball
    loss = table.pivot(index=["file", "company"], columns="candidate", values="loss")

    def best(rest):
        """Each file counts alike."""
        by_file = rest.groupby("file").sum()
        return by_file.div(by_file.shipped, axis=0).mean().idxmin()

    for file in FILES:
        own, count = loss.loc[file], table.query("candidate == 'shipped' and file == @file").cases
        without_company = sum(own.at[name, best(loss.drop((file, name)))] for name in own.index)
        without_file = own[best(loss.drop(file))].sum()
        totals = own.shipped.sum(), without_company, without_file
        text = "{}: as shipped {:.2f}; tuned without each company {:.2f}, without the file {:.2f}"
        print(text.format(file, *(total / count.sum() for total in totals)))


if __name__ == "__main__":
    main()
