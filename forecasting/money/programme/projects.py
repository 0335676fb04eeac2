"""The programme's projects as a table, ranked by benefit over cost, and then by year."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.money.amounts import money
from forecasting.money.discounting import net_present_value, present_value
from forecasting.money.options.timing import Step
from forecasting.money.programme.candidates import Candidates, Steps
from forecasting.review.effects import DataWarning
from forecasting.study.budget import Budget

DECISIONS = {
    "on-time": Message("On time"),
    "late": Message("After the need"),
    "deferred": Message("Deferred"),
    "advanced": Message("Earlier"),
    "substitute": Message("Substitute"),
    "replaced": Message("Replaced"),
    "dropped": Message("Dropped"),
}
_COLUMNS = ["substation", "project", "year", "benefit_cost_ratio", "npv", "capital_cost"]
_COLUMNS += ["decision", "recommended_year", "first_year_at_risk", "placeholder"]
_COLUMNS += ["energy_basis", "currency", "notes"]
_COLUMNS += ["order_by_year", "order_now", "need_year", "years_late", "standard"]


def project_table(
    fleet: Mapping[str, Candidates], chosen: Mapping[str, Steps], budget: Budget, currency: str
) -> pd.DataFrame:
    rows = [
        {"substation": name, "currency": currency, **row}
        for name, steps in chosen.items()
        for row in _rows(fleet[name], steps, budget, currency)
    ]
    table = pd.DataFrame(rows, columns=_COLUMNS)
    numbers = dict.fromkeys(["benefit_cost_ratio", "npv", "capital_cost"], float)
    table = table.astype(numbers | {name: "Int64" for name in _COLUMNS if "year" in name})
    order = ["benefit_cost_ratio", "year", "recommended_year"]
    return table.sort_values(order, ascending=[False, True, True]).reset_index(drop=True)


def exceeds_every_budget(step: Step, candidates: Candidates, budget: Budget) -> bool:
    return step.stage.cost > _largest_budget(candidates, budget)


def _largest_budget(candidates: Candidates, budget: Budget) -> float:
    return float(budget.limits(candidates.years[candidates.years >= candidates.earliest]).max())


def _rows(
    candidates: Candidates, steps: Steps, budget: Budget, currency: str
) -> Iterator[dict[str, Any]]:
    """The stages that are built, and then those of the recommended plan that are not."""
    wanted = {step.stage: step.year for step in candidates.recommended}
    built = [step.stage for step in steps]
    for count, step in enumerate(steps, 1):
        year = wanted.get(step.stage)
        decision = "substitute" if year is None else _moved(step.year - year)
        row = _valued(candidates, steps[:count])
        late = max(step.year - (row["need_year"] or step.year), 0)
        if late:
            decision = "late" if decision == "on-time" else decision
            row["notes"] = (_lateness(late, step, year, candidates), *row["notes"])
        order_by = candidates.order_by(step)
        yield row | {
            "year": step.year,
            "recommended_year": year,
            "decision": decision,
            "order_by_year": order_by,
            "order_now": order_by is not None and step.year <= candidates.earliest,
            "years_late": late,
        }
    for count, step in enumerate(candidates.recommended, 1):
        if step.stage in built:
            continue
        row = _valued(candidates, candidates.recommended[:count])
        if exceeds_every_budget(step, candidates, budget):
            reason = Message(
                "It costs more than any year's budget, which is at most {most}. Raise one year's, "
                "or split it into stages.",
                most=money(_largest_budget(candidates, budget), currency),
            )
        elif count > 1 and candidates.recommended[count - 2].stage not in built:
            reason = Message("The stage that it follows is not built.")
        else:
            reason = Message("The budget does more good elsewhere.")
        decision = "replaced" if set(built) - set(wanted) else "dropped"
        notes = (reason, *row["notes"])
        yield row | {"recommended_year": step.year, "decision": decision, "notes": notes}


def _lateness(years: int, step: Step, wanted: int | None, candidates: Candidates) -> Message:
    if wanted is None or step.year > wanted:
        why = Message("The budget allows it no sooner.")
    elif step.stage in candidates.ties:
        why = Message("The tie is there already, so the load can move sooner.")
    elif step.year <= candidates.earliest:
        why = Message("The lead time allows it no sooner.")
    elif candidates.decision.standard == "economic":
        why = Message("It does not pay any sooner.")
    else:
        why = Message("Until then, the shortfall is within the tolerance or can be transferred.")
    if years == 1:
        return Message("It comes one year after the need. {why}", why=why)
    return Message("It comes {count} years after the need. {why}", count=years, why=why)


def _need_year(failing: list[int], year: int) -> int | None:
    """When the run of failing years that a project ends began, or else the next failing year."""
    while year - 1 in failing:
        year -= 1
    return next((later for later in failing if later >= year), None)


def _moved(years: int) -> str:
    return "deferred" if years > 0 else "advanced" if years else "on-time"


def _valued(candidates: Candidates, steps: Steps) -> dict[str, Any]:
    """Of the last step, on top of those before it."""
    stage = steps[-1].stage
    avoided = candidates.avoided(steps) - candidates.avoided(steps[:-1])
    charges, rate = candidates.charges(steps[-1:]), candidates.discount_rate
    benefit, cost = present_value(avoided, rate), present_value(charges, rate)
    notes: list[Message] = [note for note in candidates.warnings if isinstance(note, DataWarning)]
    if stage.after:
        notes.append(Message("It follows: {name}.", name=steps[-2].stage.name))
    failing = candidates.failing(steps[:-1]).tolist()
    failing = [year for year in failing if len(steps) == 1 or year >= steps[-2].year]
    if steps[-1].year in candidates.failing(steps):
        notes.append(Message("It is not enough to meet the criterion."))
    if not failing or failing[0] > steps[-1].year:
        notes.append(Message("The planning criterion still holds in that year."))
    basis = "estimate" if candidates.estimate else "readings"
    ratio = benefit / cost if cost else np.inf
    return {
        "project": stage.name,
        "benefit_cost_ratio": ratio if candidates.priced else np.nan,
        "npv": net_present_value(avoided, charges, rate) if candidates.priced else np.nan,
        "first_year_at_risk": failing[0] if failing else None,
        "capital_cost": stage.cost,
        "placeholder": stage.placeholder,
        "energy_basis": "" if np.isnan(candidates.do_nothing.unserved).all() else basis,
        "notes": tuple(notes),
        "order_now": False,
        "need_year": _need_year(failing, steps[-1].year),
        "standard": candidates.decision.standard,
    }
