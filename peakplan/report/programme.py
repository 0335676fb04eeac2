"""What the fleet's report says of its programme."""

from functools import partial

from forecasting.planning import Programme, Study, plan_programme
from forecasting.planning.programme.plan import has_prices
from peakplan import programme as words
from peakplan.figures import programme as figures
from peakplan.language import local, t
from peakplan.report.weather import Part
from peakplan.tables import present


def fleet_programme(study: Study, plan: Programme | None) -> list[Part]:
    """The fields of each section. There is none until lost load or overload has a price."""
    if not has_prices(study):
        return []
    plan = plan or plan_programme(study)
    shown = partial(present, first_month=plan.first_month)
    texts = [" ".join(map(local, plan.sentences())), *map(local, plan.warnings())]
    parts: list[Part] = [(t("Programme"), texts, None, None)]
    if len(plan.projects):
        notes, projects = list(map(local, plan.notes())), words.shown_projects(plan)
        parts = [
            (t("Programme"), texts, figures.spending(plan), None),
            (t("Projects"), notes, None, shown(projects.drop(columns="notes"))),
        ]
        if len(noted := projects[projects["notes"].map(bool)]):
            table = shown(noted[["substation", "project", "notes"]])
            parts.append((t("Notes on the projects"), [], None, table))
    if plan.prospects:
        table = shown(words.shown_years(plan))
        parts.append((t("Spending and the risk left"), [], figures.risk_left(plan), table))
    if len(plan.left_out):
        parts.append((t("Left out"), [], None, shown(plan.left_out)))
    if len(assumed := words.shown_assumptions(plan)):
        parts.append((t("What the programme assumes"), [], None, shown(assumed)))
    return parts
