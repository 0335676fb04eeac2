"""The programme's tables as a page and a report show them."""

import pandas as pd

from forecasting.inputs.options import listing
from forecasting.messages import Message
from forecasting.money.amounts import money
from forecasting.planning import Programme
from peakplan.wording.language import year_text

PUBLISHED_NOTE = Message(
    "These figures assume that none of the projects is built. Available is the steady load that "
    "can be added in that year with the criterion still met. Headroom is the firm capacity less "
    "POE50. Load at risk is the excess of POE10 over the firm capacity. Where there is no firm "
    "capacity, both use the normal capacity. Hours and energy are expected values, and a year's "
    "seasons add up."
)


def shown_projects(plan: Programme) -> pd.DataFrame:
    table = plan.projects
    columns = ["substation", "project", "order_by_year", "year", "need_year", "years_late"]
    columns += ["decision", "recommended_year"] * bool(plan.budget) + ["capital_cost"]
    columns += ["benefit_cost_ratio", "npv"] * bool(table["npv"].notna().any())
    shown = table[[*columns, "notes"]]
    if not table["placeholder"].any():
        return shown
    costs = [
        Message("{cost} (placeholder)", cost=money(cost)) if placeholder else money(cost)
        for cost, placeholder in zip(table["capital_cost"], table["placeholder"], strict=True)
    ]
    return shown.assign(capital_cost=pd.Series(costs, dtype=object))


def year_texts(years: pd.Series, first_month: int) -> list[str]:
    return ["" if pd.isna(year) else year_text(year, first_month) for year in years]


def shown_years(plan: Programme) -> pd.DataFrame:
    cases = ["", "_no_budget", "_do_nothing"] if plan.budget else ["", "_do_nothing"]
    priced = any(site.priced for site in plan.prospects.values())
    risks = [name + case for name in ("unserved_energy", "unserved_cost") for case in cases]
    columns = ["year", "budget", "spending", *risks * priced, "at_risk"]
    return plan.by_year()[columns].dropna(axis=1, how="all")


def shown_assumptions(plan: Programme) -> pd.DataFrame:
    everyone = Message("All")
    rows = [
        (everyone if len(names) == len(plan.prospects) else listing(names, 5), text)
        for text, names in sorted(plan.assumptions().items(), key=lambda pair: -len(pair[1]))
    ]
    return pd.DataFrame(rows, columns=["substation", "note"], dtype=object)
