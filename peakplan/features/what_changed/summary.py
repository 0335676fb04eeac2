"""What the page and the report both show of a comparison."""

import pandas as pd

from forecasting.fleet.changes.causes import CAUSES
from forecasting.messages import Message
from forecasting.planning import PlanChanges
from forecasting.study.approvals import Approval
from peakplan.wording.language import date_text, local, t

ORDER = Message(
    "The causes are applied one at a time, and add up exactly: peaks, weather, corrections, block"
    " loads, transfers, end uses, and the forecast's settings and overrides. “Version” is the "
    "change that comes from running the approved inputs in today's Peakplan."
)
RULES_NOTE = Message("Each change is applied to today's forecast, so its effect is its own.")


def approval_text(approval: Approval) -> str:
    return t("{name}, approved on {day}", name=approval.name, day=date_text(approval.date))


def movers(changes: PlanChanges) -> pd.DataFrame:
    return changes.movers.drop(columns="main_cause")


def by_cause(changes: PlanChanges, year: int | None = None) -> pd.DataFrame:
    """A row for each substation, and a column for each cause."""
    table = changes.table(year)
    wide = table.pivot_table("change", ["substation", "year"], "cause", sort=False)
    wide = wide.reindex(columns=[*CAUSES, "total"]).rename(columns=headings()).reset_index()
    return wide.assign(unit=[changes.substations[name].unit for name in wide["substation"]])


def headings() -> dict[str, str]:
    return {cause: local(name) for cause, name in CAUSES.items()} | {"total": t("Total")}


def problems(changes: PlanChanges, year: int | None = None) -> pd.DataFrame:
    left_out = {**changes.problems, **changes.lacking(year)}
    return pd.DataFrame(left_out.items(), columns=["substation", "explanation"], dtype=object)
