"""What a report says, in the reader's language and in the order that a review meeting reads it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from operator import attrgetter

from forecasting import Forecast
from forecasting.intake.entry_checks import entry_warnings
from forecasting.intake.year_checks import calendar_warnings
from forecasting.planning import (
    Assessment,
    Case,
    FleetPlan,
    Programme,
    Study,
    Verdict,
    assess,
    plan_fleet,
)
from forecasting.review.fleet_review import reviewed_cases
from forecasting.risk.verdict_wording import availability
from peakplan.feature_list import FEATURES
from peakplan.report.parts import Chapter, Fleet, ForecastOf, Part, Parts, Subject, Substation
from peakplan.report.section import Chapters, Report, Section, Sections
from peakplan.wording.descriptions import CLOSED, fleet_first_month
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
    closed = study.of(name).closed
    result = assess(case, forecast) if case.ratings and not closed else None
    subject = Substation(study, case, forecast, result, forecast_of)
    chapters = _chapters([part for parts in _parts() for part in parts.of_substation], subject)
    alone = local(CLOSED) if closed else t("No capacity was given, so this is a forecast alone.")
    return Report(
        " · ".join(filter(None, dict.fromkeys([study.name, name]))),
        _verdict(result) if result else [alone],
        _cautions(study, (*entry_warnings(study, [name]), *(result or forecast).warnings)),
        Sections(chapters),
        first_month=case.settings.first_month,
        advice=_advice(study, result, forecast_of) if result else (),
    )


def fleet_report(study: Study, plan: FleetPlan, programme: Programme | None = None) -> Report:
    """A `programme` at hand saves working out that of a study with prices."""
    subject = Fleet(study, plan, programme)
    chapters = _chapters([part for parts in _parts() for part in parts.of_fleet], subject)
    return Report(
        study.name or t("Fleet"),
        list(map(local, (plan.verdict(), *plan.details()))),
        _cautions(study, (*entry_warnings(study), *plan.warnings())),
        Sections(chapters),
        len(plan.problems) > 0,
        fleet_first_month(study),
    )


def _verdict(result: Assessment) -> list[str]:
    verdict = Verdict.of(result)
    return list(map(local, (*verdict.sentences(), *availability(verdict))))


def _parts() -> list[Parts]:
    return [feature.module("report").PARTS for feature in FEATURES if feature.report]


def _chapters(parts: Sequence[Part[Subject]], subject: Subject) -> Chapters:
    def write(chapter: Chapter) -> Iterator[Section]:
        for part in sorted(parts, key=attrgetter("place")):
            if part.chapter is chapter:
                yield from part.write(subject)

    return {local(chapter.value): partial(write, chapter) for chapter in Chapter}


def _advice(study: Study, result: Assessment, forecast_of: ForecastOf) -> list[str]:
    advisers = [parts.advice for parts in _parts() if parts.advice]
    return [local(text) for advise in advisers for text in advise(study, result, forecast_of)]


def _cautions(study: Study, warnings: Sequence[str]) -> list[str]:
    """Not yet translated, as a command that prints them words them otherwise than the report."""
    return [*warnings, *calendar_warnings(study)]
