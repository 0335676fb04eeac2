"""Every substation of a study assessed, and ranked by urgency."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from forecasting.arrays import Array
from forecasting.history import year_label
from forecasting.inputs.options import listing
from forecasting.messages import InputError, Message
from forecasting.methods import method_named
from forecasting.parallel import Workers, map_in_order
from forecasting.planning.assessment import Assessment, assess
from forecasting.planning.case import Case
from forecasting.planning.effects import URGENT_PERCENT, DataWarning, gravest
from forecasting.planning.energy.pricing import EnergyRisk
from forecasting.planning.review import reviewed_cases
from forecasting.planning.study import Study
from forecasting.planning.verdict import Verdict

STATUSES = {
    "at-risk": Message("At risk"),
    "within": Message("Not at risk"),
    "no-rating": Message("No rating"),
    "no-peaks": Message("No peaks"),
    "failed": Message("Failed"),
    "stale": Message("Stale data"),
}
ASSESSED = ("at-risk", "within", "stale")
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
_DECIDING += ("growth", "already_passed")
_Outcome = tuple[dict[str, Any], dict[str, Any]]


@dataclass(frozen=True, eq=False)
class FleetPlan:
    """`ranking` has a row for every name in the data or the ratings; `notes` is a tuple of texts.

    `years` has a row for each assessed substation and year.
    """

    ranking: pd.DataFrame
    years: pd.DataFrame
    _worked: Mapping[str, tuple[Case, tuple[bool, bool], _Outcome]] = field(
        default_factory=dict, repr=False
    )

    @property
    def problems(self) -> pd.DataFrame:
        return self.ranking[~self.ranking["status"].isin(ASSESSED)]

    def matching(
        self, text: str = "", status: str = "", by_year: int | None = None
    ) -> pd.DataFrame:
        """The ranking's rows whose name contains `text`, with that status, at risk by that year."""
        rows = self.ranking
        keep = rows["substation"].str.contains(text.strip(), case=False, regex=False)
        keep &= rows["status"] == status if status else True
        keep &= True if by_year is None else (rows["first_year_at_risk"] <= by_year).fillna(False)
        return rows[keep]

    def warnings(self, *, unrated: bool = True) -> tuple[Message, ...]:
        """Without `unrated`, those that only lack a rating are left to `details` to count."""
        problems = self.problems[unrated | (self.problems["status"] != "no-rating")]
        doubtful = self.ranking[self.ranking["urgent_findings"].fillna(0) > 0]
        doubtful = doubtful.sort_values("effect", key=abs, ascending=False, kind="stable")
        stale = self.ranking[self.ranking["status"] == "stale"]
        moved = [
            name
            for name, (case, *_) in sorted(self._worked.items())
            if case.cautions and not case.stale
        ]
        cases = {
            Message(
                "Left out of the count, as their data are stale ({count}, of which {risky} would "
                "be at risk): {names}.",
                count=len(stale),
                risky=int(stale["first_year_at_risk"].notna().sum()),
                names=listing(stale["substation"], 5),
            ): len(stale),
            Message(
                "Something entered is not applied as it stands, as the notes say, for: {names}.",
                names=listing(moved, 5),
            ): len(moved),
            Message(
                "Not assessed ({count}), with the reasons in the list: {names}.",
                count=len(problems),
                names=listing(problems["substation"], 5),
            ): len(problems),
            _data_warning(doubtful): len(doubtful),
        }
        return tuple(warning for warning, count in cases.items() if count)

    def verdict(self) -> Message:
        urgent = self.ranking[self.ranking["status"] == "at-risk"]
        assessed = int(self.ranking["status"].isin(["at-risk", "within"]).sum())
        if not assessed:
            if len(self.problems) < len(self.ranking):
                return Message("Every substation assessed has stale data.")
            return Message("No substation could be assessed.")
        if urgent.empty:
            return Message("None of the {total} substations assessed is at risk.", total=assessed)
        name = urgent["substation"].iloc[0]
        first_month = self._worked[name][0].settings.first_month if name in self._worked else 1
        return Message(
            "{count} of {total} substations come to be at risk. The first is {name}, in {year}.",
            count=len(urgent),
            total=assessed,
            name=name,
            year=year_label(urgent["first_year_at_risk"].iloc[0], first_month),
        )

    def details(self) -> tuple[Message, ...]:
        """What goes under the verdict."""
        rows = self.ranking
        risky = rows[rows["status"] == "at-risk"]
        backed = risky[risky["deciding_capacity"] > 0]
        now, passed = int(backed["order_now"].sum()), int(backed["already_passed"].sum())
        unbacked, unrated = len(risky) - len(backed), int((rows["status"] == "no-rating").sum())
        counts = {
            Message("Order now for {count}.", count=now): now and not passed,
            Message(
                "Order now for {count}, of which {passed} on a peak already recorded.",
                count=now,
                passed=passed,
            ): passed,
            Message("At risk for having no firm capacity: {count}.", count=unbacked): unbacked,
            Message("Not assessed for want of a rating: {count}.", count=unrated): unrated,
        }
        return tuple(text for text, count in counts.items() if count)


def _data_warning(doubtful: pd.DataFrame) -> DataWarning:
    names = [
        Message("{name} ({size:+.0f}%)", name=name, size=size)
        if abs(size) >= URGENT_PERCENT
        else name
        for name, size in zip(doubtful["substation"], doubtful["effect"], strict=True)
    ]
    text = Message(
        "Unresolved data findings matter to the results of {count}, and resolving them would "
        "move the year of risk, or the POE10 as shown: {names}.",
        count=len(doubtful),
        names=listing(names, 5),
    )
    return DataWarning(text.template, **text.values)


def plan_fleet(
    study: Study,
    workers: Workers | None = None,
    progress: Callable[[float], Any] | None = None,
    only: Sequence[str] | None = None,
    *,
    yearly_levels: bool = True,
    previous: FleetPlan | None = None,
    priced: bool = False,
) -> FleetPlan:
    """`progress` is called with the share done. Results depend on neither order nor workers.

    Without `yearly_levels` the plan's `years` lack POE50 and POE10, which are slow to find.
    Substations whose cases are as they were in the `previous` plan are not fitted again.
    `priced` adds the columns of `energy_table`, which in the ranking are the first year's.
    """
    method = method_named(study.settings.method)
    if not method.learns:
        study = replace(study, settings=replace(study.settings, alone=True))
    cases, rows, case_of = [], [], reviewed_cases(study)
    for name in sorted(set(only or study.originals)):
        try:
            if study.of(name).ratings:
                cases.append(case_of(name) if priced else case_of(name).unpriced)
            else:
                rows.append(_problem(name, "no-rating", Message("No rating has this name.")))
        except InputError as error:
            rows.append(_problem(name, "failed", error.message))
    for name, own in study.assumptions.items():
        if own.ratings and name not in study.originals and not only:
            rows.append(_problem(name, "no-peaks", Message("No peaks have this name.")))
    earlier, asked = previous._worked if previous else {}, (yearly_levels, priced)
    worked = {
        name: earlier[name]
        for case in cases
        if earlier.get(name := case.history.substation, ())[:2] == (case, asked)
    }
    new = [case for case in cases if case.history.substation not in worked]
    job = partial(_outcome, yearly_levels=yearly_levels, priced=priced)
    for done, outcome in enumerate(map_in_order(job, new, workers, method.seconds), 1):
        worked[new[done - 1].history.substation] = new[done - 1], asked, outcome
        if progress and (done % 50 == 0 or done == len(new)):
            progress(done / len(new))
    outcomes = [worked[name][2] for name in sorted(worked)]
    rows += [row for row, _ in outcomes]
    ranking = _ranked(rows, _COLUMNS + _PRICED * priced + _DECIDING)
    return FleetPlan(ranking, _stacked([years for _, years in outcomes if years]), worked)


def _problem(name: str, status: str, reason: Message) -> dict[str, Any]:
    return {"substation": name, "status": status, "notes": (reason,)}


def _outcome(case: Case, yearly_levels: bool, priced: bool) -> _Outcome:
    try:
        result = assess(case)
        row, years = _summary(result, yearly_levels)
        if priced:
            risk = EnergyRisk.of(result)
            years |= (columns := risk.columns())
            row |= {name: values[0] for name, values in columns.items()}
            row |= {f"{name}_at_horizon": values[-1] for name, values in columns.items()}
            row["notes"] += risk.notes
        return row, years | _nearest_each_year(result)
    except InputError as error:
        return _problem(case.history.substation, "failed", error.message), {}


def _nearest_each_year(result: Assessment) -> dict[str, Array]:
    """Of the rating whose risk is highest for what is accepted of it."""
    risks = [risk for risk in (result.normal, result.firm) if risk]
    chances = np.array([risk.each_year for risk in risks])
    accepted = np.array([risk.accepted / 100 for risk in risks])
    worst = (chances / accepted[:, None]).argmax(axis=0)
    return {"deciding_risk": np.choose(worst, chances), "accepted_risk": accepted[worst]}


def _growth(first: float, last: float, years: int) -> float:
    """In percent a year, compounded."""
    return 100 * ((last / first) ** (1 / years) - 1) if first > 0 else np.nan


def _summary(result: Assessment, yearly_levels: bool) -> _Outcome:
    history, normal, firm = result.case.history, result.normal, result.firm
    years = result.forecast.years
    # An unfinished year's peak is partly on record, so growth is counted from the next.
    whole = int(result.forecast.horizon.starts_midyear)
    poe50, poe10 = result.forecast.annual(
        (50, 10), None if yearly_levels else years[[0, whole, -1]].tolist()
    ).T
    last_peak, span = np.nanmax(history.peaks[-12:]), len(years) - 1 - whole
    verdict = Verdict.of(result)
    weighed = result.case.weighed(result.forecast)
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
        "urgent_findings": sum(one.urgent for one in weighed),
        "effect": round(worst.percent, 2) if worst else np.nan,
        **verdict.columns(),
        "deciding_peak": verdict.latest_peak,
        "peak_loading": verdict.loading,
        "growth": _growth(poe50[whole] if span else last_peak, poe50[-1], span or 1),
        "already_passed": verdict.forecast_alone is not None,
    }
    by_year = {
        "substation": np.full(len(years), history.substation, dtype=object),
        "year": years,
        "p_exceed": normal.each_year,
        "p_exceed_by_year": normal.by_year,
        "p_exceed_firm": firm.each_year if firm else np.full(len(years), np.nan),
        **({"poe50": poe50, "poe10": poe10} if yearly_levels else {}),
        "capacity": normal.capacity,
    }
    return row, by_year


def _ranked(rows: list[dict[str, Any]], columns: Sequence[str]) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=columns).fillna({"unit": "", "decided_by": ""})
    table = table.assign(**{name: table[name].eq(True) for name in ("order_now", "already_passed")})
    counts = [*_COLUMNS[1:3], "serious_findings", "urgent_findings"]
    table = table.astype(dict.fromkeys(counts, "Int64") | {"effect": float})
    # One that never had firm capacity is less urgent than one that has outgrown it.
    # Nor should one that may have closed years ago head the list.
    ascending = {
        "set_apart": True,
        "first_year_at_risk": True,
        "unbacked": True,
        "pressing": False,
        "p_exceed_first_year": False,
        "p_exceed_by_horizon": False,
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


def _stacked(parts: list[dict[str, Any]]) -> pd.DataFrame:
    if not parts:
        return pd.DataFrame(columns=["substation", "year", "p_exceed"])
    return pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
