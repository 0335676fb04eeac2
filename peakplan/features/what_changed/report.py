"""The fleet report's chapter on what changed since the last approved plan."""

from collections.abc import Iterator

from forecasting.planning import score_plan, what_changed
from peakplan.features.approvals.report import score_section
from peakplan.features.what_changed import figures, summary
from peakplan.report.parts import Chapter, Fleet, Part, Parts
from peakplan.report.section import MOST_ROWS, Section
from peakplan.tables.presenting import present
from peakplan.wording.descriptions import fleet_first_month
from peakplan.wording.language import local, t

_MOST_DRAWN = 3


def sections(subject: Fleet) -> Iterator[Section]:
    study = subject.study
    if not study.approvals:
        return
    approval = study.approvals[-1]
    changes = what_changed(approval, study)
    movers = summary.movers(changes)
    against = t("This plan is compared with {plan}.", plan=summary.approval_text(approval))
    yield Section(
        t("What changed"),
        [" ".join([against, *map(local, changes.verdict())]), *map(local, changes.notes)],
        table=present(movers) if len(movers) else None,
        most_rows=MOST_ROWS,
    )
    if len(changes.rules):
        title, note = t("Ratings, standards and prices"), local(summary.RULES_NOTE)
        yield Section(title, [note], table=present(changes.rules), most_rows=MOST_ROWS)
    for name in movers["substation"][:_MOST_DRAWN]:
        own = changes.substations[name]
        texts = [local(text) for text in (own.sentence, *own.notes) if text]
        yield Section(name, texts, figures.both_forecasts(own, own.year))
        if own.causes.loc[own.year].any():
            title = t("{name}: change of POE50 by cause", name=name)
            yield Section(title, figure=figures.waterfall(own, own.year))
    if any(own.causes.to_numpy().any() for own in changes.substations.values()):
        loads, first = summary.headings().values(), fleet_first_month(study)
        table = present(summary.by_cause(changes), "", list(loads), first)
        title = t("Change of POE50 by cause")
        yield Section(title, [local(summary.ORDER)], table=table, most_rows=MOST_ROWS)
    if changes.problems:
        yield Section(t("Not compared"), table=present(summary.problems(changes)), most_rows=20)
    yield score_section(score_plan(study, approval))


PARTS = Parts(of_fleet=[Part(Chapter.CHANGES, sections)])
