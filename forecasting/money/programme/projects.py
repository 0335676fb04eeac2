"""The programme's projects as a table, ranked by benefit over cost."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.money.options.timing import Step
from forecasting.money.options.wording import money
from forecasting.money.programme.prospects import Prospect, Steps
from forecasting.review.effects import DataWarning
from forecasting.study.budget import Budget

DECISIONS = {
    "on-time": Message("On time"),
    "deferred": Message("Deferred"),
    "advanced": Message("Earlier"),
    "substitute": Message("Substitute"),
    "replaced": Message("Replaced"),
    "dropped": Message("Dropped"),
}
_COLUMNS = ["substation", "project", "year", "benefit_cost_ratio", "npv", "capital_cost"]
_COLUMNS += ["decision", "recommended_year", "first_year_at_risk", "placeholder"]
_COLUMNS += ["energy_basis", "currency", "notes"]


def project_table(
    prospects: Mapping[str, Prospect], chosen: Mapping[str, Steps], budget: Budget, currency: str
) -> pd.DataFrame:
    rows = [
        {"substation": name, "currency": currency, **row}
        for name, steps in chosen.items()
        for row in _rows(prospects[name], steps, budget, currency)
    ]
    table = pd.DataFrame(rows, columns=_COLUMNS)
    numbers = dict.fromkeys(["benefit_cost_ratio", "npv", "capital_cost"], float)
    table = table.astype(numbers | {name: "Int64" for name in _COLUMNS if "year" in name})
    return table.sort_values("benefit_cost_ratio", ascending=False, kind="stable").reset_index(
        drop=True
    )


def is_too_dear(step: Step, prospect: Prospect, budget: Budget) -> bool:
    return step.stage.cost > _most(prospect, budget)


def _most(prospect: Prospect, budget: Budget) -> float:
    return float(budget.limits(prospect.years[prospect.years >= prospect.earliest]).max())


def _rows(
    prospect: Prospect, steps: Steps, budget: Budget, currency: str
) -> Iterator[dict[str, Any]]:
    """The stages that are built, and then those of the recommended plan that are not."""
    wanted = {step.stage: step.year for step in prospect.recommended}
    built = [step.stage for step in steps]
    for count, step in enumerate(steps, 1):
        year = wanted.get(step.stage)
        decision = "substitute" if year is None else _moved(step.year - year)
        dates = {"year": step.year, "recommended_year": year, "decision": decision}
        yield _valued(prospect, steps[:count]) | dates
    for count, step in enumerate(prospect.recommended, 1):
        if step.stage in built:
            continue
        row = _valued(prospect, prospect.recommended[:count])
        if is_too_dear(step, prospect, budget):
            reason = Message(
                "It costs more than any year's budget, which is at most {most}. Raise one year's, "
                "or split it into stages.",
                most=money(_most(prospect, budget), currency),
            )
        elif count > 1 and prospect.recommended[count - 2].stage not in built:
            reason = Message("The stage that it follows is not built.")
        else:
            reason = Message("The budget does more good elsewhere.")
        decision = "replaced" if set(built) - set(wanted) else "dropped"
        notes = (reason, *row["notes"])
        yield row | {"recommended_year": step.year, "decision": decision, "notes": notes}


def _moved(years: int) -> str:
    return "deferred" if years > 0 else "advanced" if years else "on-time"


def _valued(prospect: Prospect, steps: Steps) -> dict[str, Any]:
    """Of the last step, on top of those before it."""
    stage = steps[-1].stage
    benefit = prospect.benefit(steps) - prospect.benefit(steps[:-1])
    cost = prospect.present_cost(steps[-1])
    notes: list[Message] = [one for one in prospect.warnings if isinstance(one, DataWarning)]
    if stage.after:
        notes.append(Message("It follows: {name}.", name=steps[-2].stage.name))
    serving = prospect.serving(steps[:-1])
    failing = [
        year
        for at, year in enumerate(prospect.years.tolist())
        if serving[at].failing[0, at] and (len(steps) == 1 or year >= steps[-2].year)
    ]
    if not failing or failing[0] > steps[-1].year:
        notes.append(Message("The planning criterion still holds in that year."))
    basis = "estimate" if prospect.estimate else "readings"
    return {
        "project": stage.name,
        "benefit_cost_ratio": benefit / cost if cost else np.inf,
        "npv": benefit - cost,
        "first_year_at_risk": failing[0] if failing else None,
        "capital_cost": stage.cost,
        "placeholder": stage.placeholder,
        "energy_basis": "" if np.isnan(prospect.states[()].unserved).all() else basis,
        "notes": tuple(notes),
    }
