"""A substation's row in a fleet's ranking, its rows by year, and the order of the ranking."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from forecasting.messages import InputError, Message
from forecasting.methods import prepare_fits
from forecasting.money.energy.pricing import EnergyRisk
from forecasting.numerics.arrays import Array
from forecasting.review.effects import WeighedFinding, gravest
from forecasting.review.results import with_data_warnings
from forecasting.review.urgency import weigh
from forecasting.risk.assessment import Assessment, Risk, assess_risk
from forecasting.risk.available import available_by_year, available_load
from forecasting.risk.case import Case
from forecasting.risk.decision import ACTIONS
from forecasting.risk.forecast import forecast_case
from forecasting.risk.ties import Outlook, outlook_without_claim
from forecasting.risk.verdict import Verdict
from forecasting.study.study import Study

_COLUMNS = (
    "substation",
    "first_year_at_risk",
    "order_by_year",
    "status",
    "p_exceed_first_year",
    "p_exceed_by_horizon",
    "last_peak",
    "capacity",
    "firm_capacity",
    "utilisation",
    "poe50_at_horizon",
    "poe10_at_horizon",
    "unit",
    "serious_findings",
    "notes",
    "urgent_findings",
    "effect",
)
_PRICED: tuple[str, ...] = ("energy_above_firm", "unserved_energy", "unserved_cost", "energy_basis")
_PRICED += ("unserved_energy_at_horizon", "unserved_cost_at_horizon")
_DECIDING: tuple[str, ...] = ("decided_by", "deciding_capacity", "deciding_risk", "accepted_risk")
_DECIDING += ("shortfall", "shortfall_at_horizon", "order_now", "deciding_peak", "peak_loading")
_DECIDING += ("growth", "already_passed", "urgency", "action", "action_year", "trigger_peak")
_DECIDING += ("available", "normal_loading", "firm_loading")
_DECIDING += ("overridden",)
_TIED = ("transfer_to", "transfer_size")


PLACE_COLUMNS = ("parent", "region", "site_kind")
SITE_KINDS = {"substation": Message("Substation"), "supply-point": Message("Supply point")}


class RowJob(NamedTuple):
    """A case, and whether to add each year's POE50 and POE10, and the cost of its risk."""

    case: Case
    yearly_levels: bool
    priced: bool
    tied: bool = False


class SubstationRows(NamedTuple):
    """Its row of the `ranking`, the columns of its rows by year, and each year's room."""

    ranking: dict[str, Any]
    years: dict[str, Any]
    available: Array | None = None
    outlook: Outlook | None = None


def problem_row(name: str, status: str, reason: Message) -> dict[str, Any]:
    return {"substation": name, "status": status, "notes": (reason,)}


def prepare_rows(jobs: Sequence[RowJob]) -> None:
    fits = []
    for case, *_ in jobs:
        with suppress(InputError):  # its own job will say why
            fits.append((case.underlying, case.underlying_settings, case.lessons))
    prepare_fits(fits)


def substation_rows(job: RowJob) -> SubstationRows:
    forecast = forecast_case(job.case)
    weighed = weigh(job.case, forecast)
    result = assess_risk(job.case, with_data_warnings(job.case, forecast, weighed))
    verdict = Verdict.of(result)
    row, years, *_ = _summary(result, verdict, weighed, job.yearly_levels)
    if job.priced:
        risk = EnergyRisk.of(result)
        years |= (columns := risk.columns())
        row |= {name: values[0] for name, values in columns.items()}
        row |= {f"{name}_at_horizon": values[-1] for name, values in columns.items()}
        row["notes"] += risk.notes
    outlook = outlook_without_claim(result) if job.tied else None
    return SubstationRows(row, years | verdict.each_year(), available_by_year(result), outlook)


def _growth(first: float, last: float, years: int) -> float:
    """In percent a year, compounded."""
    return 100 * ((last / first) ** (1 / years) - 1) if first > 0 else np.nan


def _loading(risk: Risk | None) -> float:
    """The highest share of its own month's rating among the last twelve months' peaks."""
    if risk is None:
        return np.nan
    history, limits = risk.forecast.history, np.empty(12)
    limits[risk.forecast.horizon.months[0] % 12] = risk.limits[0]
    limits[(limits == 0) | np.isinf(limits)] = np.nan
    return float(np.fmax.reduce(history.peaks[-12:] / limits[history.months[-12:] % 12]))


def _summary(
    result: Assessment, verdict: Verdict, weighed: tuple[WeighedFinding, ...], yearly_levels: bool
) -> SubstationRows:
    history, normal, firm = result.case.history, result.normal, result.firm
    years = result.forecast.years
    # An unfinished year's peak is partly on record, so growth is counted from the next.
    whole = int(result.forecast.horizon.starts_midyear)
    poe50, poe10 = result.forecast.annual(
        (50, 10), None if yearly_levels else years[[0, whole, -1]].tolist(), result.case.poe_range
    ).T
    last_peak, span = np.nanmax(history.peaks[-12:]), len(years) - 1 - whole
    worst = gravest(weighed)
    row = {
        "substation": history.substation,
        "first_year_at_risk": result.first_year_at_risk,
        "order_by_year": result.order_by_year,
        "status": verdict.status,
        "p_exceed_first_year": normal.each_year[0],
        "p_exceed_by_horizon": normal.by_year[-1],
        "last_peak": last_peak,
        "capacity": normal.capacity[0],
        "firm_capacity": firm.capacity[0] if firm else np.nan,
        "utilisation": result.utilisation(poe50[:1])[0],
        "poe50_at_horizon": poe50[-1],
        "poe10_at_horizon": poe10[-1],
        "unit": history.unit,
        "serious_findings": sum(finding.serious for finding in result.case.findings),
        "notes": result.warnings,
        "urgent_findings": sum(finding.urgent for finding in weighed),
        "effect": round(worst.percent, 2) if worst else np.nan,
        **verdict.columns(),
        "deciding_peak": verdict.latest_peak,
        "peak_loading": verdict.loading,
        "growth": _growth(poe50[whole] if span else last_peak, poe50[-1], span or 1),
        "already_passed": verdict.loading > 1,
        "urgency": verdict.urgency,
        **result.decision.columns(),
        "available": available_load(result),
        "normal_loading": _loading(None if result.firm_only else normal),
        "firm_loading": _loading(firm),
        "overridden": result.case.overridden,
    }
    if verdict.season:
        row["deciding_season"] = verdict.season
    if moves := result.decision.over_ties:
        row["transfer_to"] = "; ".join(move.neighbour for move in moves)
        row["transfer_size"] = sum(move.size for move in moves)
    by_year = {
        "substation": np.full(len(years), history.substation, dtype=object),
        "year": years,
        "p_exceed": normal.each_year,
        "p_exceed_by_year": normal.by_year,
        "p_exceed_firm": firm.each_year if firm else np.full(len(years), np.nan),
        **({"poe50": poe50, "poe10": poe10} if yearly_levels else {}),
        "capacity": normal.capacity,
    }
    return SubstationRows(row, by_year)


def ranked(rows: list[dict[str, Any]], *, priced: bool, tied: bool = False) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=_COLUMNS + _PRICED * priced + _DECIDING + _TIED * tied)
    if any(seasons := [row.get("deciding_season", "") for row in rows]):
        table["deciding_season"] = pd.Series(seasons, dtype=object)
    if tied:
        table = table.astype({"transfer_to": object, "transfer_size": float})
        table = table.fillna({"transfer_to": ""})
    table = table.fillna(dict.fromkeys(("unit", "decided_by", "urgency", "action"), ""))
    marks = ("order_now", "already_passed", "overridden")
    table = table.assign(**{name: table[name].eq(True) for name in marks})
    counts = [*_COLUMNS[1:3], "serious_findings", "urgent_findings", "action_year"]
    sizes = ["effect", "trigger_peak", "available", "normal_loading", "firm_loading"]
    table = table.astype(dict.fromkeys(counts, "Int64") | dict.fromkeys(sizes, float))
    # One that never had firm capacity is less urgent than one that has outgrown it.
    # Nor should one that may have closed years ago head the list.
    ascending = {
        "set_apart": True,
        "first_year_at_risk": True,
        "unbacked": True,
        "pressing": False,
        "p_exceed_first_year": False,
        "p_exceed_by_horizon": False,
        "peak_loading": False,
        "utilisation": False,
        "substation": True,
    }
    table = table.assign(
        unbacked=table["deciding_capacity"] == 0,
        pressing=table["deciding_risk"]
        / table["accepted_risk"].where(table["status"] == "within", 1),
        set_apart=table["status"].map({"at-risk": 0, "stale": 1}).fillna(2),
    )
    table = table.sort_values(list(ascending), ascending=list(ascending.values()))
    return table.drop(columns=["unbacked", "pressing", "set_apart"]).reset_index(drop=True)


def with_places(table: pd.DataFrame, study: Study) -> pd.DataFrame:
    """With each row's place in the network at its end, if the study has one."""
    network, names = study.network, table["substation"]
    if not network.sites:
        return table
    regions = {name: network.region(name) for name in set(names)}
    kinds = ["supply-point" if network.is_supply_point(name) else "substation" for name in names]
    return table.assign(
        parent=names.map(network.parent), region=names.map(regions), site_kind=kinds
    )


def by_action(ranking: pd.DataFrame) -> pd.DataFrame:
    """From the most pressing action to the least, then by its year, then as they were ranked."""
    places = {action: place for place, action in enumerate(ACTIONS)}
    keys = ranking[["action_year"]].assign(place=ranking["action"].map(places), was=ranking.index)
    return ranking.loc[keys.sort_values(["place", "action_year", "was"]).index]


def stacked(parts: list[dict[str, Any]]) -> pd.DataFrame:
    if not parts:
        return pd.DataFrame(columns=["substation", "year", "p_exceed"])
    return pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
