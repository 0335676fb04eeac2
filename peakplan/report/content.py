"""What a report says, in the reader's language."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import pandas as pd
import plotly.graph_objects as go

from forecasting import METHODS, Forecast, InputError, Settings
from forecasting.inputs.quality.checks import KINDS
from forecasting.messages import Message
from forecasting.planning import (
    Assessment,
    Case,
    FleetPlan,
    Programme,
    Study,
    assess,
    plan_fleet,
)
from forecasting.planning.assessment import scenario_table
from forecasting.planning.effects import Weighed
from forecasting.planning.energy import year_table
from forecasting.planning.review import reviewed_cases
from forecasting.planning.year_checks import calendar_warnings
from peakplan import descriptions as describe
from peakplan.columns import POE_HELP
from peakplan.figures import risk
from peakplan.figures.forecast import fan
from peakplan.language import local, month_name, number, season_name, t
from peakplan.report.cyclic import cyclic_lines, substation_cyclic
from peakplan.report.end_uses import (
    end_use_assumptions,
    end_use_sections,
    fleet_end_uses,
    own_end_uses,
)
from peakplan.report.energy import substation_energy
from peakplan.report.investment import advice, investment_case
from peakplan.report.programme import fleet_programme
from peakplan.report.weather import fleet_weather, substation_weather
from peakplan.tables import Presented, present, ranking_columns, risk_columns, with_unit

_MAP_ROWS = 36  # what one printed page holds
_FLEET_COLUMNS = ["substation", "status", "first_year_at_risk", "order_by_year", "last_peak"]
_FLEET_COLUMNS += ["capacity", "unit", "utilisation", "p_exceed_by_horizon", "urgent_findings"]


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
    first_month: int = 1


def build_report(study: Study, name: str | None = None) -> Report:
    """Of the substation named, of the only one, or of the fleet."""
    if name is None and len(study.histories) > 1:
        return fleet_report(study, plan_fleet(study))
    return substation_report(study, name or study.histories[0].substation)


def substation_report(
    study: Study, name: str, forecast_of: Callable[[Case], Forecast] = Case.forecast
) -> Report:
    case = reviewed_cases(study)(name)
    forecast, first = forecast_of(case), case.settings.first_month
    if case.ratings:
        result = assess(case, forecast)
        verdict = [
            result.verdict(),
            result.need_year_verdict(),
            *advice(study, result, forecast_of),
        ]
        warnings, sections = result.warnings, list(_risk_sections(study, result, forecast_of))
    else:
        verdict, warnings = (
            [Message("No capacity was given, so this is a forecast alone.")],
            forecast.warnings,
        )
        levels = forecast.levels((90, 50, 10))
        figure = fan(case.history, first, {case.settings.method: levels})
        table = present(levels[["year", "poe", "peak"]], case.history.unit, first_month=first)
        sections = [Section(t("Forecast"), [_band_text()], figure, table)]
    edits = [describe.describe_edit(edit, case.history) for edit in case.edits]
    notes = [note for note in (study.notes, study.of(name).notes) if note.strip()]
    sections += [
        *(Section(*part) for part in substation_cyclic(study, name)),
        *(Section(*part) for part in end_use_sections(case, forecast_of)),
        *_learned(forecast),
        *(Section(*part) for part in substation_weather(study, case)),
        Section(t("Assumptions"), table=_pairs(_assumptions(study, case))),
        *([Section(t("Notes"), notes)] if notes else []),
        *_findings(case.weighed(forecast)),
        Section(t("Data edits"), edits or [t("The data were used as they were read.")]),
        Section(
            with_unit(describe.peaks_title(case.history), case.history.unit), table=_peaks(case)
        ),
        _method(study.settings, hourly=bool(case.load_shapes or case.load_duration)),
    ]
    title = " · ".join(filter(None, dict.fromkeys([study.name, name])))
    return Report(
        title, list(map(local, verdict)), _cautions(study, warnings), sections, first_month=first
    )


def _findings(weighed: Sequence[Weighed]) -> list[Section]:
    texts = [
        f"{local(KINDS[one.finding.kind])}, {local(one.finding.when)}: "
        f"{local(one.finding.detail)} {local(one.describe())}"
        for one in sorted(weighed, key=lambda one: one.rank)
        if one.finding.serious
    ]
    return [Section(t("Findings"), texts)] if texts else []


def _cautions(study: Study, warnings: Sequence[str]) -> list[str]:
    """Not yet translated, as a command that prints them words them otherwise than the report."""
    return [*warnings, *calendar_warnings(study)]


def _learned(forecast: Forecast, *lead: str) -> list[Section]:
    if not METHODS[forecast.settings.method].learns:
        return []
    texts = [local(item.verdict) for item in forecast.evidence if item.verdict]
    return [Section(t("What the model learned"), [*lead, *texts])] if texts else []


def _band_text() -> str:
    return t("The band is the range of the future annual peak: eight years in ten fall within it.")


def _risk_sections(
    study: Study, result: Assessment, forecast_of: Callable[[Case], Forecast]
) -> Iterator[Section]:
    case, unit = result.case, result.case.history.unit
    shown = partial(present, unit=unit, first_month=case.settings.first_month)
    yield Section(
        t("Annual peak against capacity"),
        [_band_text()],
        risk.demand_against_ratings([result]).update_layout(height=320),
    )
    yield Section(t("Risk"), figure=risk.probabilities([result]).update_layout(height=280))
    table = risk_columns(year_table(result), firm_only=result.firm_only)
    yield Section(t("Year by year"), table=shown(table))
    yield from (Section(*part) for part in substation_energy(result))
    cases = case.scenarios(study.scenario_spread)
    scenarios = {name: assess(one, forecast_of(one)) for name, one in cases.items()}
    low, _, high = (one.extra_growth for one in cases.values())
    text = t(
        "Growth differs from the base by {low:+.2g} and {high:+.2g} points a year, and doubtful "
        "changes all go one way.",
        low=low,
        high=high,
    )
    yield Section(t("Scenarios"), [text], table=shown(scenario_table(scenarios)))
    name = case.history.substation
    yield from (Section(*part) for part in investment_case(study, name, forecast_of))


def _assumptions(study: Study, case: Case) -> list[tuple[str, str]]:
    history, unit = case.history, case.history.unit
    rows = [(t("Data"), describe.describe_data(history))]
    first = case.settings.first_month
    rows += describe.describe_settings(
        _as_chosen(study, case), unit, seasonal=describe.shows_seasons(history)
    )
    rows += _learning(study)
    rows += [
        (t("Rating"), describe.describe_rating(rating, unit, first)) for rating in case.ratings
    ]
    rows += [(t("Known change"), describe.describe_change(change, unit)) for change in case.changes]
    rows += end_use_assumptions(study, case)
    rows.append((t("Criterion"), describe.describe_criterion(case.criterion)))
    if study.of(history.substation).alternatives:
        rows.append((t("Discount rate (%)"), number(study.economics.discount_rate)))
        rows.append((t("Cost of overload, per MW"), number(study.economics.overload_cost, ",.0f")))
    return rows


def _as_chosen(study: Study, case: Case) -> Settings:
    """The years ahead count from the fleet's data, though a late substation needs more."""
    return replace(case.settings, years=study.settings.years)


def _learning(study: Study) -> list[tuple[str, str]]:
    if len(study.histories) < 2 or not METHODS[study.settings.method].learns:
        return []
    return [(t("Learn from the fleet"), t("No") if study.settings.alone else t("Yes"))]


def _pairs(rows: Sequence[tuple[str, str]]) -> Presented:
    return present(pd.DataFrame(rows, columns=[Message("Item"), Message("Value")]))


def _peaks(case: Case) -> Presented:
    first = case.settings.first_month
    years, grid = case.history.by_year(first)
    names = [month_name((first + step - 1) % 12 + 1) for step in range(12)]
    if periods := case.history.periods:
        years, grid = case.history.by_period()
        names = [f"{t('Peak')}, {season_name(one.name)}" for one in periods.seasons] or [t("Peak")]
    table = pd.DataFrame(grid, columns=names)
    table.insert(0, "year", years)
    return present(table, load_columns=names, first_month=first)


def _method(settings: Settings, *, hourly: bool = False) -> Section:
    method = METHODS[settings.method]
    texts = [
        f"{local(method.title)}. {local(method.suits)}",
        local(POE_HELP),
        t(
            "The default method was tested on real substations and zones, up to ten years ahead. "
            "Later years are a scenario. "
            "No method foresees a block load or a transfer that is not entered."
        ),
    ]
    return Section(t("Method and limits"), [*texts, describe.energy_note(hourly=hourly)])


def fleet_report(study: Study, plan: FleetPlan, programme: Programme | None = None) -> Report:
    """A `programme` at hand saves working out that of a study with prices."""
    assessed = plan.ranking.drop(plan.problems.index)
    first = describe.fleet_first_month(study)
    ranking = present(ranking_columns(plan.ranking, _FLEET_COLUMNS, study), first_month=first)
    sections = [Section(t("Ranking"), table=ranking)]
    if len(assessed):
        names = list(assessed["substation"][:_MAP_ROWS])
        cut = [t("The map shows the first {count} of the ranking.", count=_MAP_ROWS)]
        figure = risk.fleet_heat_map(plan.years, names)
        sections.insert(0, Section(t("Risk"), cut if len(assessed) > _MAP_ROWS else [], figure))
        years = present(plan.years, first_month=first)
        sections.append(Section(t("Year by year"), table=years, printed=False))
        if METHODS[study.settings.method].learns:
            lead = t("For {name}, the first of the ranking:", name=names[0])
            sections += _learned(study.case(names[0]).forecast(), lead)
    if len(plan.problems):
        sections.append(
            Section(t("Not assessed"), table=present(plan.problems[["substation", "notes"]]))
        )
    sections += [Section(*part) for part in fleet_programme(study, programme)]
    shared = [
        *_shared_settings(study),
        *_learning(study),
        *fleet_end_uses(study),
        (t("Criterion"), describe.describe_criterion(study.criterion)),
    ]
    sections += [Section(*part) for part in fleet_weather(study)]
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
    warnings = _cautions(study, plan.warnings())
    return Report(
        study.name or t("Fleet"),
        [local(plan.verdict())],
        warnings,
        sections,
        len(plan.problems) > 0,
        first,
    )


def _shared_settings(study: Study, unit: str = "") -> list[tuple[str, str]]:
    """Where no substation has months, the years and seasons are the data's and not the study's."""
    like = next((one for one in study.histories if one.periods is None), study.histories[0])
    settings = study.settings.suited_to(like)
    return describe.describe_settings(settings, unit, seasonal=describe.shows_seasons(like))


def _own_assumptions(study: Study, name: str) -> list[str]:
    try:
        case = study.case(name)
    except InputError:
        return []  # the plan lists it as failed, with the reason
    history, unit = case.history, case.history.unit
    own = describe.describe_settings(
        _as_chosen(study, case), unit, seasonal=describe.shows_seasons(history)
    )
    shared = _shared_settings(study, unit)
    differing = [": ".join(row) for row in own if row not in shared]
    edits = [describe.describe_edit(edit, history) for edit in case.edits]
    changes = [describe.describe_change(change, unit) for change in case.changes]
    notes = [study.of(name).notes] if study.of(name).notes.strip() else []
    changes += own_end_uses(study, case)
    return [*differing, *edits, *changes, *cyclic_lines(study, name), *notes]
