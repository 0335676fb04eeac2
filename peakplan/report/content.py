"""What a report says, in the reader's language and in the order that a review meeting reads it."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain

from forecasting import Forecast
from forecasting.intake.year_checks import calendar_warnings
from forecasting.planning import (
    Case,
    FleetPlan,
    Programme,
    Study,
    Verdict,
    assess,
    plan_fleet,
)
from forecasting.review.fleet_review import reviewed_cases
from peakplan.features.compare import report as evidence
from peakplan.features.cyclic.report import substation_cyclic
from peakplan.features.data import report as history
from peakplan.features.end_uses.report import end_use_sections
from peakplan.features.fleet import report as fleet
from peakplan.features.forecast import report as outlook
from peakplan.features.options.report import advice, investment_case
from peakplan.features.programme.report import fleet_programme
from peakplan.features.study import report as assumptions
from peakplan.features.weather.report import fleet_weather, substation_weather
from peakplan.report.section import Chapters, Report, Sections
from peakplan.wording.descriptions import fleet_first_month
from peakplan.wording.language import local, t


def build_report(study: Study, name: str | None = None) -> Report:
    """Of the substation named, of the only one, or of the fleet."""
    if name is None and len(study.histories) > 1:
        return fleet_report(study, plan_fleet(study))
    return substation_report(study, name or study.histories[0].substation)


def substation_report(
    study: Study, name: str, forecast_of: Callable[[Case], Forecast] = Case.forecast
) -> Report:
    case = reviewed_cases(study)(name)
    forecast = forecast_of(case)
    result = assess(case, forecast) if case.ratings else None
    chapters: Chapters = {
        t("Verdict"): partial(outlook.picture, case, forecast, result),
        t("History as corrected"): lambda: chain(
            history.corrected(study, case, forecast), substation_weather(study, case)
        ),
        t("Return levels and risk"): lambda: chain(
            outlook.levels(case, forecast),
            outlook.risks(study, result, forecast_of) if result else (),
            end_use_sections(case, forecast_of),
        ),
        t("Methods side by side"): partial(evidence.methods, study, case),
        t("Past forecasts"): partial(evidence.past_forecasts, study, case),
        t("Options"): lambda: investment_case(study, result, forecast_of) if result else (),
        t("Assumptions"): lambda: chain(
            assumptions.of_substation(study, case, forecast),
            substation_cyclic(study, name),
            [history.peaks(case)],
        ),
    }
    alone = t("No capacity was given, so this is a forecast alone.")
    return Report(
        " · ".join(filter(None, dict.fromkeys([study.name, name]))),
        list(map(local, Verdict.of(result).sentences())) if result else [alone],
        _cautions(study, (result or forecast).warnings),
        Sections(chapters),
        first_month=case.settings.first_month,
        advice=list(map(local, advice(study, result, forecast_of))) if result else (),
    )


def fleet_report(study: Study, plan: FleetPlan, programme: Programme | None = None) -> Report:
    """A `programme` at hand saves working out that of a study with prices."""
    chapters: Chapters = {
        t("Verdict"): partial(fleet.overview, study, plan),
        t("The most urgent"): partial(fleet.most_urgent, study, plan),
        t("History as corrected"): lambda: chain(
            history.of_fleet(study, plan), fleet_weather(study)
        ),
        t("Methods side by side"): partial(evidence.fleet_methods, study),
        t("Past forecasts"): partial(evidence.fleet_past_forecasts, study),
        t("Options"): partial(fleet_programme, study, programme),
        t("Assumptions"): partial(assumptions.of_fleet, study, plan),
    }
    return Report(
        study.name or t("Fleet"),
        list(map(local, (plan.verdict(), *plan.details()))),
        _cautions(study, plan.warnings()),
        Sections(chapters),
        len(plan.problems) > 0,
        fleet_first_month(study),
    )


def _cautions(study: Study, warnings: Sequence[str]) -> list[str]:
    """Not yet translated, as a command that prints them words them otherwise than the report."""
    return [*warnings, *calendar_warnings(study)]
