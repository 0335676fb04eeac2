"""The programme's tables as a page and a report show them."""

import pandas as pd

from forecasting.inputs.options import listing
from forecasting.messages import Message
from forecasting.planning import Programme

PUBLISHED_NOTE = Message(
    "With none of the projects built. Headroom is the firm capacity less POE50, and load at risk "
    "is POE10's excess over it; with no firm capacity, the capacity stands in. Hours and energy "
    "are averaged over all futures, and a year's seasons add up."
)


def shown_projects(plan: Programme) -> pd.DataFrame:
    columns = ["substation", "project", "year", "decision", "benefit_cost_ratio", "capital_cost"]
    columns += ["recommended_year", "first_year_at_risk", "npv", "notes"]
    hidden = [] if plan.budget else ["decision", "recommended_year"]
    return plan.projects[columns].drop(columns=hidden)


def shown_years(plan: Programme) -> pd.DataFrame:
    cases = ["", "_no_budget", "_do_nothing"] if plan.budget else ["", "_do_nothing"]
    risks = [name + case for name in ("unserved_energy", "unserved_cost") for case in cases]
    return plan.by_year()[["year", "budget", "spending", *risks, "at_risk"]].dropna(
        axis=1, how="all"
    )


def shown_assumptions(plan: Programme) -> pd.DataFrame:
    everyone = Message("All")
    rows = [
        (everyone if len(names) == len(plan.prospects) else listing(names, 5), text)
        for text, names in sorted(plan.assumptions().items(), key=lambda pair: -len(pair[1]))
    ]
    return pd.DataFrame(rows, columns=["substation", "note"], dtype=object)
