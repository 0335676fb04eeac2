"""What a report says, in the reader's language and in the order that a review meeting reads it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from operator import attrgetter

from forecasting import Forecast
from forecasting.fleet.groups import sites_in
from forecasting.intake.entry_checks import entry_warnings
from forecasting.intake.year_checks import calendar_warnings
from forecasting.messages import Message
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
from peakplan.report.parts import Chapter, Fleet, Part, Parts, Subject, Substation
from peakplan.report.section import Chapters, Report, Section, Sections
from peakplan.wording.descriptions import CLOSED, fleet_first_month
from peakplan.wording.language import in_report, local, t

_NARROWED = Message(
    "The actions, the programme and the demand are those of this part of the network. What "
    "changed, the tests on past years and the assumptions are those of the whole fleet."
)


def build_report(
    study: Study,
    name: str | None = None,
    *,
    appendix: bool = True,
    compare_methods: bool = False,
    region: str = "",
    supply_point: str = "",
    group_by: str = "",
) -> Report:
    """Of the substation named, of the only one, or of the fleet.

    The `appendix` has the statistics. A fleet's methods are slow to compare, so its report has
    that part only with `compare_methods`. A substation's appendix always has it.
    A fleet's report can be narrowed to a `region` or a `supply_point`, and `group_by` is as the
    `by` of `grouped`.
    """
    if name is None and len(study.histories) > 1:
        plan = plan_fleet(study)
        return fleet_report(
            study,
            plan,
            appendix=appendix,
            compare_methods=compare_methods,
            region=region,
            supply_point=supply_point,
            group_by=group_by,
        )
    return substation_report(study, name or study.histories[0].substation, appendix=appendix)


@in_report()
def substation_report(
    study: Study,
    name: str,
    forecast_of: Callable[[Case], Forecast] = Case.forecast,
    *,
    appendix: bool = True,
) -> Report:
    """A decision paper of two pages, and then the appendix."""
    case = reviewed_cases(study)(name)
    forecast = forecast_of(case)
    closed = study.of(name).closed
    result = assess(case, forecast) if case.ratings and not closed else None
    subject = Substation(study, case, forecast, result, forecast_of)
    kept = [chapter for chapter in Chapter if appendix or not chapter.in_appendix]
    chapters = _chapters(
        [part for parts in _parts() for part in parts.of_substation], subject, kept
    )
    alone = local(CLOSED) if closed else t("No capacity was given, so this is a forecast alone.")
    return Report(
        " · ".join(filter(None, dict.fromkeys([study.name, name]))),
        _verdict(result) if result else [alone],
        _cautions(study, (*entry_warnings(study, [name]), *(result or forecast).warnings)),
        Sections(chapters),
        first_month=case.settings.first_month,
        appendix=_appendix(kept),
        decision_paper=True,
        kind=t("Decision paper"),
    )


@in_report()
def fleet_report(
    study: Study,
    plan: FleetPlan,
    programme: Programme | None = None,
    *,
    appendix: bool = True,
    compare_methods: bool = False,
    region: str = "",
    supply_point: str = "",
    group_by: str = "",
) -> Report:
    """The annual plan, and then the appendix. A `programme` at hand saves working it out."""
    names = sites_in(study, region, supply_point) if region or supply_point else None
    plan = plan if names is None else plan.part(names)
    subject = Fleet(study, plan, programme, compare_methods, names, group_by)
    asked = [Chapter.METHODS] * compare_methods
    kept = [
        chapter for chapter in Chapter if appendix or not chapter.in_appendix or chapter in asked
    ]
    chapters = _chapters([part for parts in _parts() for part in parts.of_fleet], subject, kept)
    return Report(
        " · ".join(filter(None, [study.name or t("Fleet"), region, supply_point])),
        list(map(local, (plan.verdict(), *plan.details(), *[_NARROWED] * bool(names)))),
        _cautions(study, (*entry_warnings(study, names), *plan.warnings())),
        Sections(chapters),
        len(plan.problems) > 0,
        fleet_first_month(study),
        kind=t("Annual plan"),
        appendix=_appendix(kept),
    )


def _verdict(result: Assessment) -> list[str]:
    verdict = Verdict.of(result)
    return list(filter(None, map(local, (*verdict.sentences(), *availability(verdict)))))


def _parts() -> list[Parts]:
    return [feature.module("report").PARTS for feature in FEATURES if feature.report]


def _chapters(
    parts: Sequence[Part[Subject]], subject: Subject, kept: Sequence[Chapter]
) -> Chapters:
    def write(chapter: Chapter) -> Iterator[Section]:
        for part in sorted(parts, key=attrgetter("place")):
            if part.chapter is chapter:
                yield from part.write(subject)

    return {local(chapter.value): partial(write, chapter) for chapter in kept}


def _appendix(chapters: Sequence[Chapter]) -> list[str]:
    return [local(chapter.value) for chapter in chapters if chapter.in_appendix]


def _cautions(study: Study, warnings: Sequence[str]) -> list[str]:
    """Not yet translated, as a command that prints them words them otherwise than the report."""
    return [*warnings, *calendar_warnings(study)]
