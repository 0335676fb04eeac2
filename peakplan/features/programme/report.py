"""What the fleet's report says of its programme."""

from collections.abc import Iterator
from functools import partial

from forecasting.planning import Programme, Study, plan_programme
from peakplan.features.programme import figures, summary
from peakplan.figures import style
from peakplan.report.parts import Chapter, Part, Parts
from peakplan.report.section import MOST_ROWS, Chart, Section
from peakplan.tables.presenting import present, with_unit
from peakplan.wording.language import local, t


def fleet_programme(study: Study, plan: Programme | None) -> Iterator[Section]:
    plan = plan or plan_programme(study)
    shown = partial(present, first_month=plan.first_month)
    texts = [" ".join(map(local, plan.sentences())), *map(local, plan.warnings())]
    yield Section(t("Programme"), texts, figures.spending(plan) if len(plan.projects) else None)
    if len(plan.projects):
        notes, projects = list(map(local, plan.notes())), summary.shown_projects(plan)
        table = shown(projects.drop(columns="notes"))
        yield Section(t("Projects"), notes, table=table, most_rows=MOST_ROWS)
        if len(noted := projects[projects["notes"].map(bool)]):
            table = shown(noted[["substation", "project", "notes"]])
            yield Section(t("Notes on the projects"), table=table, most_rows=20)
    if plan.prospects:
        years, axis = summary.shown_years(plan), with_unit(t("Capital spent"), plan.currency)
        yield Section(
            t("Spending and the risk left"),
            figure=figures.risk_left(plan),
            table=shown(years),
            charts=[Chart.of("column", t("Programme"), axis, years, {"spending": style.BLUE})],
        )
    if len(plan.left_out):
        yield Section(t("Left out"), table=shown(plan.left_out), most_rows=MOST_ROWS)
    if len(assumed := summary.shown_assumptions(plan)):
        yield Section(t("What the programme assumes"), table=shown(assumed), most_rows=20)


PARTS = Parts(
    of_fleet=[
        Part(Chapter.OPTIONS, lambda subject: fleet_programme(subject.study, subject.programme))
    ],
)
