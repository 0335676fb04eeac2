"""How each of the library's columns is headed and formatted, on pages and in reports alike."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from forecasting import METHODS, PeakHistory
from forecasting.distributions.swing import POE_RANGES
from forecasting.fleet.plan import ASSESSED, STATUSES
from forecasting.fleet.rows import SITE_KINDS
from forecasting.inputs.quality.checks import KINDS
from forecasting.messages import Message
from forecasting.money.amounts import money
from forecasting.money.options.wording import cost_text
from forecasting.money.programme.left_out import REASONS
from forecasting.money.programme.projects import DECISIONS
from forecasting.numerics.growth_curves import TRENDS
from forecasting.peaks.seasons import WHOLE_YEAR
from forecasting.planning import Rating
from forecasting.risk.decision import ACTIONS
from forecasting.risk.verdict import RATINGS, URGENCIES
from peakplan.tables.columns import COLUMNS, Column
from peakplan.tables.exports import CellFormat, cell_text
from peakplan.wording.language import date_text, local, number, percent, season_name, t, year_text
from peakplan.wording.numerals import p_value_text, plain_number

_NAMES: dict[str, Mapping[Any, Message]] = {
    "poe_range": POE_RANGES,
    "method": {name: method.title for name, method in METHODS.items()},
    "trend": TRENDS,
    "overridden": {True: Message("Planner's"), False: Message("Model's")},
    "finding": KINDS,
    "status": STATUSES,
    "site_kind": SITE_KINDS,
    "action": ACTIONS | STATUSES,
    "decided_by": RATINGS | {"no-firm": URGENCIES["no-firm"]},
    "fits": {True: Message("Yes"), False: Message("No")},
    "limit_rating": RATINGS,
    "decision": DECISIONS,
    "left_out_as": REASONS,
    "energy_basis": {"estimate": Message("Estimate"), "readings": Message("Hourly readings")},
}
_Formats = tuple[Callable[[Any], str], CellFormat]


@dataclass(frozen=True, eq=False)
class Presented:
    """Values under translated headings, with each column's formats and help."""

    values: pd.DataFrame
    writers: tuple[Callable[[Any], str], ...]
    excel_formats: tuple[CellFormat, ...]
    helps: tuple[str | None, ...]

    def texts(self) -> pd.DataFrame:
        columns = zip(self.values.items(), self.writers, strict=True)
        return pd.DataFrame(
            {name: values.astype(object).map(write) for (name, values), write in columns}
        )


def load_decimals(values: Any) -> int:
    """Enough for three or four digits of the largest."""
    sizes = np.abs(np.asarray(values, dtype=float))
    largest = sizes[np.isfinite(sizes)].max(initial=0) or 10
    return int(np.clip(2 - np.floor(np.log10(largest)), 0, 5))


def load_text(value: float, unit: str) -> str:
    return f"{number(value, f',.{load_decimals(value)}f')} {unit}".strip()


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def period_peaks(history: PeakHistory) -> pd.DataFrame:
    """Annual or seasonal data as they were given: a row for each year, a column for each period."""
    years, peaks = history.by_period()
    seasons = (history.periods and history.periods.seasons) or (WHOLE_YEAR,)
    return pd.DataFrame(peaks, years, [season.name for season in seasons])


def risk_columns(years: pd.DataFrame, *, firm_only: bool, deciding: str = "") -> pd.DataFrame:
    """What is shown of an assessment's years. A lone firm rating would fill its columns twice.

    The `deciding` rating and its risk come first, and then the other's.
    """
    if firm_only:
        twins = ["capacity", "p_exceed", "expected_overload"]
        firm = ["firm_capacity", "p_exceed_firm", "expected_overload_firm"]
        years = years.drop(columns=firm).rename(columns=dict(zip(twins, firm, strict=True)))
    # Pages say which rating the hours are above, which the released `hours_at_risk` does not.
    hours = [name for name in years if name.startswith("hours_above_") and years[name].isna().all()]
    hidden = ["substation", "unit", "p_first", "hours_at_risk", *hours]
    shown = years.drop(columns=hidden, errors="ignore")
    if not deciding:
        return shown
    normal, firm = ["capacity", "p_exceed"], ["firm_capacity", "p_exceed_firm"]
    first = ["year", *(firm + normal if deciding == "firm" else normal + firm), "poe50", "poe10"]
    return shown[list(dict.fromkeys([*(name for name in first if name in shown), *shown]))]


def fleet_table(ranking: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """Each substation's decision as pages and reports show it, and the unit if all share one.

    One that has no decision shows its status in place of an action.
    """
    columns = ["substation", "action", "action_year", "trigger_peak", "available"]
    columns += ["first_year_at_risk", "decided_by", "deciding_capacity", "deciding_peak", "unit"]
    if "transfer_size" in ranking and ranking["transfer_size"].notna().any():
        columns[3:3] = ["transfer_to", "transfer_size"]
    if "overridden" in ranking and ranking["overridden"].any():
        columns.insert(2, "overridden")
    shown = believable(ranking)[columns].copy()
    shown["action"] = shown["action"].mask(shown["action"] == "", ranking["status"])
    shown["decided_by"] = shown["decided_by"].mask(shown["deciding_capacity"] == 0, "no-firm")
    if "deciding_season" in ranking:
        named = [
            t("{text} ({season})", text=RATINGS[kind], season=season)
            if season and kind in RATINGS
            else kind
            for kind, season in zip(shown["decided_by"], ranking["deciding_season"], strict=True)
        ]
        shown["decided_by"] = pd.Series(named, shown.index, dtype=object)
    units = set(ranking["unit"][ranking["status"].isin(ASSESSED)])
    return (shown, "") if len(units) > 1 else (shown.drop(columns="unit"), "".join(units))


def group_table(groups: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """A `grouped` plan or programme as it is shown, and the unit if all its loads share one."""
    if "placeholder" in groups:
        costs = [
            cost_text(cost, currency, marked)
            for cost, currency, marked in groups[["capital_cost", "currency", "placeholder"]].values
        ]
        if groups["placeholder"].any():
            groups = groups.assign(capital_cost=pd.Series(costs, dtype=object))
        return groups.drop(columns=["placeholder", "currency"]), ""
    units = set(groups.get("unit", ())) - {""}
    if len(units) > 1:
        return groups, ""
    return groups.drop(columns="unit", errors="ignore"), "".join(units)


def believable(rows: pd.DataFrame) -> pd.DataFrame:
    """Without a year at risk or a shortfall where the action is to check the data."""
    doubted = rows["action"] == "check-data"
    needs = ("first_year_at_risk", "shortfall", "shortfall_at_horizon", "deciding_risk")
    return rows.assign(**{name: rows[name].mask(doubted) for name in needs})


def scenario_columns(scenarios: pd.DataFrame) -> pd.DataFrame:
    columns = ["scenario", "action", "action_year", "available", "first_year_at_risk", "decided_by"]
    return believable(scenarios)[[*columns, "poe50_at_horizon", "poe10_at_horizon"]]


def is_firm_only(ratings: Sequence[Rating]) -> bool:
    return bool(ratings) and all(rating.size("normal") is None for rating in ratings)


def present(
    table: pd.DataFrame,
    unit: str = "",
    load_columns: Collection[str] = (),
    first_month: int = 1,
) -> Presented:
    """A column that the library does not name keeps its own heading, translated if it can be.

    Years start in `first_month`, except beside a month, with which they make a date.
    """
    first_month = 1 if "month" in table.columns else first_month
    columns = [_column(name, unit, load_columns) for name in table.columns]
    loads = table.loc[:, [column.kind == "load" for column in columns]].astype(float).stack()
    least_decimals = load_decimals(loads.median()) if len(loads) else 0
    values, writers, formats = {}, [], []
    for column, (name, cells) in zip(columns, table.reset_index(drop=True).items(), strict=True):
        own_unit = unit + "h" if unit and name == "energy_at_risk" else ""
        heading = with_unit(local(column.label), unit if column.kind == "load" else own_unit)
        while heading in values:
            heading += " "
        values[heading] = _translated(name, cells)
        write, excel = (
            _year_formats(first_month)
            if column.kind == "year"
            else _formats(column.kind, cells, least_decimals)
        )
        writers.append(_blank_safe(write))
        formats.append(excel)
    helps = tuple(column.help and local(column.help) for column in columns)
    return Presented(pd.DataFrame(values), tuple(writers), tuple(formats), helps)


def _column(name: Any, unit: str, load_columns: Collection[str]) -> Column:
    if isinstance(name, Message) and name == COLUMNS["year"].label:
        return COLUMNS["year"]
    own = isinstance(name, Message) or name not in COLUMNS
    column = Column(name if isinstance(name, str) else str(name)) if own else COLUMNS[name]
    if isinstance(column.label, Message) and "p-value" in column.label.template:
        return column._replace(kind="p-value", help=column.help or COLUMNS["p_value"].help)
    is_load = name in load_columns or (name == "std_error" and unit)
    return column._replace(kind="load") if is_load else column


def _translated(name: str, cells: pd.Series) -> pd.Series:
    if name == "season":
        return cells.map(season_name)
    if name == "detail":
        return cells.map(_standing_alone)
    if name in _NAMES:
        return cells.map(lambda key: local(_NAMES[name].get(key, key)))
    return cells.map(cell_text) if cells.dtype == object else cells


def _standing_alone(cell: Any) -> Any:
    """A clause that was written to follow a colon gets its capital."""
    text = cell_text(cell)
    is_clause = isinstance(cell, Message) and cell.template[:1].islower()
    return text[:1].upper() + text[1:] if is_clause else text


def _year_formats(first_month: int) -> _Formats:
    """A workbook's cell holds 2022, so that it can be calculated with, and shows 2022/23."""

    def write(year: Any) -> str:
        return year if isinstance(year, str) else year_text(year, first_month)

    def excel(year: Any) -> str:
        _, slash, second = write(year).partition("/")
        return f'0"/{second}"' if slash else "0"

    return write, excel


def _formats(kind: str, cells: pd.Series, least_decimals: int) -> _Formats:
    if kind == "probability":
        return percent, "0%"
    if kind == "p-value":
        return p_value_text, '[<0.001]"<0.001";0.000'
    if kind == "share":
        return lambda value: f"{100 * value:.0f}%", "0%"
    if kind == "whole":
        return lambda value: value if isinstance(value, str) else f"{value:.0f}", "0"
    if kind == "any":
        return _any_text, "0.0###" if cells.dtype.kind == "f" and (cells % 1).any() else "General"
    if kind == "money":
        return lambda value: value if isinstance(value, str) else local(money(value)), "#,##0"
    decimals = {"tenths": 1, "hundredths": 2}.get(kind)
    places = max(load_decimals(cells), least_decimals) if decimals is None else decimals

    def write(value: float) -> str:
        return number(round(float(value), places) + 0.0, f",.{places}f")  # never -0.0

    return write, "#,##0" + "." * bool(places) + "0" * places


def _any_text(value: Any) -> str:
    if isinstance(value, date):
        return date_text(value)
    if isinstance(value, float):
        return plain_number(value)
    return str(value)


def _blank_safe(write: Callable[[Any], str]) -> Callable[[Any], str]:
    return lambda value: "" if pd.isna(value) or value in (np.inf, -np.inf) else write(value)
