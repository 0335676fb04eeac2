"""The substations that a programme leaves at risk or does not plan, and why."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.money.programme.candidates import Candidates, Steps
from forecasting.peaks.history import year_label

# From the most pressing to the least.
REASONS = {
    "dropped": Message("Dropped by the budget"),
    "delayed": Message("Delayed by the budget"),
    "no-remedy": Message("No project found"),
    "no-project": Message("No project pays"),
    "outgrown": Message("At risk after its project"),
    "no-order": Message("No project needed"),
    "check-data": Message("Check the data"),
    "not-priced": Message("Not assessed"),
    "closed": Message("Closed"),
}
BY_BUDGET = ("dropped", "delayed")
_NO_REMEDY = Message("No alternative meets the need. Enter one that does.")
_OUTGROWN = Message("The criterion fails with its projects built, and no further one is planned.")
_Row = tuple[str, int | None, tuple[Message, ...]]


def left_out_table(
    fleet: Mapping[str, Candidates],
    chosen: Mapping[str, Steps],
    unplanned: Mapping[str, tuple[str, Message]],
    first_month: int,
) -> pd.DataFrame:
    """`unplanned` has the key of the reason, and the words, for each site outside the `fleet`."""
    rows = [
        (name, *row)
        for name, site in fleet.items()
        if (row := _left_at_risk(site, chosen.get(name, ()), first_month))
    ]
    rows += [(name, reason, None, (why,)) for name, (reason, why) in unplanned.items()]
    rows.sort(key=lambda row: (list(REASONS).index(row[1]), row[2] or 0))
    table = pd.DataFrame(rows, columns=["substation", "left_out_as", "first_year_at_risk", "notes"])
    return table.astype({"first_year_at_risk": "Int64"})


def _left_at_risk(site: Candidates, steps: Steps, first_month: int) -> _Row | None:
    if not (failing := site.failing(steps)).size:
        return None
    first = int(failing[0])
    if not site.recommended:
        if site.decision.service_year is not None and site.earliest <= site.years[-1]:
            return "no-remedy", first, (*site.advice, _NO_REMEDY)
        unpaid = site.decision.standard == "economic" and site.decision.action in ("watch", "none")
        return "no-project" if unpaid else "no-order", first, site.advice
    if not steps:
        return "dropped", first, (Message("None of its projects fits the budget."),)
    if not (added := np.setdiff1d(failing, site.failing(site.recommended))).size:
        # A shortfall that ends when a later stage arrives is that stage's lateness.
        after = failing[failing >= steps[-1].year]
        return ("outgrown", int(after[0]), (_OUTGROWN,)) if after.size else None
    note = Message(
        "Years at risk that the budget adds: {count}, from {year}.",
        count=len(added),
        year=year_label(int(added[0]), first_month),
    )
    return "delayed", first, (note,)
