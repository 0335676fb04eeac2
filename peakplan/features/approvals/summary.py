"""An approved plan's tables, from its stored results alone, for pages, reports and commands."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from statistics import mode

import pandas as pd

from forecasting.inputs.options import listing
from forecasting.messages import Message
from forecasting.planning import Approval
from forecasting.study.approvals import ApprovedResults, ApprovedSite

_SITES = ["substation", "action", "action_year", "trigger_peak", "available"]
_SITES += ["first_year_at_risk", "unit"]
_YEARS = ["substation", "year", "season", "poe90", "poe50", "poe10", "model_poe50", "capacity"]
_YEARS += ["firm_capacity", "available", "unit"]
_PROJECTS = ["substation", "project", "year", "order_by_year", "capital_cost", "npv", "decision"]


def approvals_table(approvals: Iterable[Approval]) -> pd.DataFrame:
    rows = [(plan.name, plan.date, plan.approver, plan.version, plan.note) for plan in approvals]
    return pd.DataFrame(rows, columns=["name", "date", "approver", "version", "note"])


def sites_table(results: ApprovedResults) -> pd.DataFrame:
    """One that has no decision shows its status. One whose data are in doubt has no need year."""
    rows = [
        (
            site.substation,
            site.action or site.status,
            site.action_year,
            site.trigger_peak,
            site.available,
            None if site.action == "check-data" else site.need_year,
            site.unit,
        )
        for site in results.sites
    ]
    years = dict.fromkeys(["action_year", "first_year_at_risk"], "Int64")
    return pd.DataFrame(rows, columns=_SITES).astype(years | {"trigger_peak": float})


def years_table(sites: Iterable[ApprovedSite], *, seasons: bool = False) -> pd.DataFrame:
    """The annual peak by year, or with `seasons` each season's too."""
    rows = [
        (
            site.substation,
            year,
            levels.season,
            levels.poe90[at],
            levels.poe50[at],
            levels.poe10[at],
            levels.model_poe50[at] if levels.model_poe50 else math.nan,
            levels.normal[at],
            levels.firm[at],
            site.available_by_year[at] if levels is site.annual else math.nan,
            site.unit,
        )
        for site in sites
        if site.annual
        for levels in (site.annual, *(site.seasons if seasons else ()))
        for at, year in enumerate(site.years)
    ]
    table = pd.DataFrame(rows, columns=_YEARS)
    return table if seasons else table.drop(columns="season")


def projects_table(results: ApprovedResults) -> pd.DataFrame:
    table = pd.DataFrame([asdict(project) for project in results.projects], columns=_PROJECTS)
    table["project"] = pd.Series([project.project for project in results.projects], dtype=object)
    return table.astype(dict.fromkeys(["year", "order_by_year"], "Int64"))


def shown(table: pd.DataFrame, *hidden: str) -> tuple[pd.DataFrame, str]:
    """Without its empty columns, and with the unit taken out if all rows share one."""
    table = table.drop(columns=list(hidden)).dropna(axis=1, how="all")
    units = set(table.get("unit", ())) - {""}
    if len(units) > 1:
        return table, ""
    return table.drop(columns="unit", errors="ignore"), "".join(units)


def first_month_of(results: ApprovedResults) -> int:
    """The most usual among the sites that have a forecast, or January if none has."""
    return mode([site.first_month for site in results.sites if site.annual] or [1])


def unscored(left_out: Mapping[str, Message]) -> list[Message]:
    names: dict[Message, list[str]] = {}
    for name, reason in left_out.items():
        names.setdefault(reason, []).append(name)
    return [
        Message("Not scored: {names}. {reason}", names=listing(alike, 5), reason=reason)
        for reason, alike in names.items()
    ]
