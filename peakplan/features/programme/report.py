"""What the fleet's report says of its programme."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from forecasting.planning import Programme, demand_table, grouped
from peakplan.features.programme import figures, summary
from peakplan.figures import style
from peakplan.report.parts import Chapter, Fleet, Part, Parts
from peakplan.report.section import MOST_ROWS, Chart, Section
from peakplan.tables import demand
from peakplan.tables.presenting import Presented, group_table, present, with_unit
from peakplan.wording.language import local, t


def fleet_programme(plan: Programme) -> Iterator[Section]:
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


def assumptions(plan: Programme) -> Iterator[Section]:
    if len(assumed := summary.shown_assumptions(plan)):
        yield Section(t("What the programme assumes"), table=present(assumed), most_rows=20)


def programme_by_group(subject: Fleet) -> Iterator[Section]:
    plan = subject.programme
    if subject.group_by and len(groups := grouped(subject.study, plan, subject.group_by)):
        table = present(*group_table(groups), first_month=plan.first_month)
        yield Section(t("Projects by group"), table=table, most_rows=MOST_ROWS)


def demand_and_capacity(subject: Fleet) -> Iterator[Section]:
    """Paper holds a few of the years. The workbook has them all."""
    found = demand_table(subject.study, programme=subject.whole_programme)
    if subject.names is not None:
        rows = found.table[found.table["substation"].isin(subject.names)]
        found = replace(found, table=rows.reset_index(drop=True))
    table, first = demand.worded(found), found.first_month
    years = sorted({*found.years[:2], *found.years[5:6], found.years[-1]})
    later = years[-2:][0]
    printed = ["substation", "season", "unit", *(f"peak_{year}" for year in found.past_years[-1:])]
    printed += [*(f"poe50_{year}" for year in years), f"poe10_{later}"]
    printed += [f"firm_capacity_{later}", f"available_{later}"]

    def shown(columns: Sequence[str]) -> Presented:
        headings = {column: demand.flat_heading(column, first) for column in columns}
        part = table[list(columns)].copy()
        for column in {"action_year", "need_year"} & set(columns):
            part[column] = summary.year_texts(part[column], first)
        loads = [headings[column] for column in columns if demand.split_column(column)[1]]
        return present(part.rename(columns=headings), "", loads)

    seasons = table[table["months"] != ""][["season", "months"]].drop_duplicates().to_numpy()
    caption = ["; ".join(": ".join(season) for season in seasons) + "."]
    caption.append(t("Available") + ": " + local(demand.HEADINGS["available"].meaning or ""))
    yield Section(
        t("Demand and capacity"),
        [" ".join(demand.basis(found)), *demand.cautions(found)],
        table=shown(printed),
        sheet=shown(list(table.columns)),
        caption=caption,
        most_rows=2 * MOST_ROWS,
    )
    blank = table[table[f"available_{later}"].isna()].drop_duplicates("substation")
    if len(blank):
        first_caveats = found.table["caveats"][blank.index].map(lambda caveats: caveats[:1])
        reasons = blank[["substation"]].assign(detail=first_caveats)
        yield Section(t("Why figures are missing"), table=present(reasons), most_rows=20)


PARTS = Parts(
    of_fleet=[
        Part(Chapter.PROGRAMME, lambda subject: fleet_programme(subject.programme)),
        Part(Chapter.PROGRAMME, programme_by_group),
        Part(Chapter.DEMAND, demand_and_capacity),
        Part(Chapter.ASSUMPTIONS, lambda subject: assumptions(subject.programme), place=1),
    ],
)
