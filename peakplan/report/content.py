"""What a report says, in the reader's language."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go

from forecasting import METHODS, Forecast, InputError, Settings
from forecasting.messages import Message
from forecasting.planning import (
    Assessment,
    Case,
    FleetPlan,
    Study,
    assess,
    compare_alternatives,
    plan_fleet,
)
from forecasting.planning.alternatives import alternatives_verdict
from forecasting.planning.assessment import scenario_table
from forecasting.planning.energy import year_table
from peakplan import descriptions as describe
from peakplan.columns import POE_HELP
from peakplan.figures import risk
from peakplan.figures.forecast import fan
from peakplan.language import local, month_name, number, t
from peakplan.tables import Presented, present, with_unit

_MAP_ROWS = 36  # what one printed page holds
_FLEET_COLUMNS = ["substation", "status", "first_year_at_risk", "order_by_year", "last_peak"]
_FLEET_COLUMNS += ["capacity", "unit", "utilisation", "p_exceed_by_horizon", "serious_findings"]


@dataclass(frozen=True, eq=False)
class Section:
    """A section that is not `printed` is too long for paper, and goes in the workbook alone."""

    title: str
    texts: Sequence[str] = ()
    figure: go.Figure | None = None
    table: Presented | None = None
    printed: bool = True


@dataclass(frozen=True, eq=False)
class Report:
    title: str
    verdict: Sequence[str]
    warnings: Sequence[str]
    sections: Sequence[Section]
    incomplete: bool = False


def build_report(study: Study, name: str | None = None) -> Report:
    """Of the substation named, of the only one, or of the fleet."""
    if name is None and len(study.histories) > 1:
        return fleet_report(study, plan_fleet(study))
    return substation_report(study, name or study.histories[0].substation)


def substation_report(
    study: Study, name: str, forecast_of: Callable[[Case], Forecast] = Case.forecast
) -> Report:
    case = study.case(name)
    forecast = forecast_of(case)
    if case.ratings:
        result = assess(case, forecast)
        addition = result.addition()
        verdict = [
            result.verdict(),
            result.need_year_verdict(),
            *([addition.describe()] if addition else []),
        ]
        warnings, sections = result.warnings, list(_risk_sections(study, result, forecast_of))
    else:
        verdict, warnings = (
            [Message("No capacity was given, so this is a forecast alone.")],
            forecast.warnings,
        )
        levels = forecast.levels((90, 50, 10))
        figure = fan(
            case.history, case.settings.first_month, {case.settings.method: levels}, annual=True
        )
        table = present(levels[["year", "poe", "peak"]], case.history.unit)
        sections = [Section(t("Forecast"), [_band_text()], figure, table)]
    edits = [describe.describe_edit(edit) for edit in case.edits]
    notes = [note for note in (study.notes, study.of(name).notes) if note.strip()]
    sections += [
        Section(t("Assumptions"), table=_pairs(_assumptions(study, case))),
        *([Section(t("Notes"), notes)] if notes else []),
        Section(t("Data edits"), edits or [t("The data were used as they were read.")]),
        Section(with_unit(t("Monthly peaks"), case.history.unit), table=_peaks(case)),
        _method(study.settings, hourly=bool(study.of(name).load_duration)),
    ]
    title = " · ".join(filter(None, dict.fromkeys([study.name, name])))
    return Report(title, list(map(local, verdict)), list(map(local, warnings)), sections)


def _band_text() -> str:
    return t("The band is the range of the future annual peak: eight years in ten fall within it.")


def _risk_sections(
    study: Study, result: Assessment, forecast_of: Callable[[Case], Forecast]
) -> Iterator[Section]:
    case, unit = result.case, result.case.history.unit
    yield Section(
        t("Annual peak against capacity"),
        [_band_text()],
        risk.demand_against_ratings([result]).update_layout(height=320),
    )
    yield Section(t("Risk"), figure=risk.probabilities([result]).update_layout(height=280))
    table = year_table(result).drop(columns=["substation", "unit", "p_first"])
    yield Section(t("Year by year"), table=present(table, unit))
    cases = case.scenarios(study.scenario_spread)
    scenarios = {name: assess(one, forecast_of(one)) for name, one in cases.items()}
    low, _, high = (one.extra_growth for one in cases.values())
    text = t(
        "Growth differs from the base by {low:+.2g} and {high:+.2g} points a year, and doubtful "
        "changes all go one way.",
        low=low,
        high=high,
    )
    yield Section(t("Scenarios"), [text], table=present(scenario_table(scenarios), unit))
    if options := study.of(case.history.substation).alternatives:
        costs = compare_alternatives(result, options, study.economics)
        yield Section(
            t("Alternatives"), [local(alternatives_verdict(costs))], table=present(costs, unit)
        )


def _assumptions(study: Study, case: Case) -> list[tuple[str, str]]:
    history, unit = case.history, case.history.unit
    rows = [(t("Data"), describe.span_text(history.start, history.end - 1))]
    rows += describe.describe_settings(case.settings, unit)
    rows += [(t("Rating"), describe.describe_rating(rating, unit)) for rating in case.ratings]
    rows += [(t("Known change"), describe.describe_change(change, unit)) for change in case.changes]
    rows.append((t("Criterion"), describe.describe_criterion(case.criterion)))
    if study.of(history.substation).alternatives:
        rows.append((t("Discount rate (%)"), number(study.economics.discount_rate)))
        rows.append((t("Cost of overload, per MW"), number(study.economics.overload_cost, ",.0f")))
    return rows


def _pairs(rows: Sequence[tuple[str, str]]) -> Presented:
    return present(pd.DataFrame(rows, columns=[Message("Item"), Message("Value")]))


def _peaks(case: Case) -> Presented:
    first = case.settings.first_month
    years, grid = case.history.by_year(first)
    table = pd.DataFrame(
        grid, columns=[month_name((first + step - 1) % 12 + 1) for step in range(12)]
    )
    table.insert(0, "year", years)
    return present(table, load_columns=table.columns[1:])


def _method(settings: Settings, *, hourly: bool = False) -> Section:
    method = METHODS[settings.method]
    texts = [
        f"{local(method.title)}. {local(method.suits)}",
        local(POE_HELP),
        t(
            "The default method was tested on 57 real load series, which are larger and smoother "
            "than a substation, up to ten years ahead. Later years are a scenario. "
            "No method foresees a block load or a transfer that is not entered."
        ),
    ]
    return Section(t("Method and limits"), [*texts, describe.energy_note(hourly=hourly)])


def fleet_report(study: Study, plan: FleetPlan) -> Report:
    assessed = plan.ranking.drop(plan.problems.index)
    sections = [Section(t("Ranking"), table=present(plan.ranking[_FLEET_COLUMNS]))]
    if len(assessed):
        names = list(assessed["substation"][:_MAP_ROWS])
        cut = [t("The map shows the first {count} of the ranking.", count=_MAP_ROWS)]
        figure = risk.fleet_heat_map(plan.years, names)
        sections.insert(0, Section(t("Risk"), cut if len(assessed) > _MAP_ROWS else [], figure))
        sections.append(Section(t("Year by year"), table=present(plan.years), printed=False))
    if len(plan.problems):
        sections.append(
            Section(t("Not assessed"), table=present(plan.problems[["substation", "notes"]]))
        )
    shared = [
        *describe.describe_settings(study.settings),
        (t("Criterion"), describe.describe_criterion(study.criterion)),
    ]
    sections += [Section(t("Assumptions"), table=_pairs(shared))]
    sections += [Section(t("Notes"), [study.notes])] if study.notes.strip() else []
    if own := [(name, text) for name in study.originals for text in _own_assumptions(study, name)]:
        table = pd.DataFrame(own, columns=["substation", "detail"])
        sections.append(Section(t("Edits, changes and notes"), table=present(table)))
    cautions = assessed[["substation", "notes"]].explode("notes").dropna()
    sections += [
        Section(t("Cautions"), table=present(cautions), printed=False),
        _method(study.settings),
    ]
    warnings = list(map(local, plan.warnings()))
    return Report(
        study.name or t("Fleet"),
        [local(plan.verdict())],
        warnings,
        sections,
        len(plan.problems) > 0,
    )


def _own_assumptions(study: Study, name: str) -> list[str]:
    try:
        case = study.case(name)
    except InputError:
        return []  # the plan lists it as failed, with the reason
    unit, shared = case.history.unit, describe.describe_settings(study.settings, case.history.unit)
    growth = [
        ": ".join(row)
        for row in describe.describe_settings(case.settings, unit)
        if row not in shared
    ]
    changes = [describe.describe_change(change, unit) for change in case.changes]
    notes = [study.of(name).notes] if study.of(name).notes.strip() else []
    return [*growth, *map(describe.describe_edit, case.edits), *changes, *notes]
