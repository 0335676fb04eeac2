"""A fleet's actions and picture, and the case of each of its most urgent substations."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from forecasting.fleet.rows import by_action
from forecasting.planning import FleetPlan, Study, Verdict, assess, grouped
from forecasting.risk.cyclic.adoption import ratings_in_use
from forecasting.risk.return_periods import return_levels
from peakplan.features.fleet import figures, map_figure
from peakplan.figures import risk, style
from peakplan.figures.risk import band_note
from peakplan.report.parts import Chapter, Fleet, Part, Parts
from peakplan.report.section import MOST_ROWS, Chart, Section
from peakplan.tables.presenting import believable, fleet_table, group_table, is_firm_only, present
from peakplan.wording.descriptions import fleet_first_month
from peakplan.wording.language import local, t

MOST_URGENT = 5
_MAP_ROWS = 36  # what one printed page holds
_SHEET = ["substation", "status", "first_year_at_risk", "order_by_year", "last_peak", "capacity"]
_SHEET += ["unit", "utilisation", "p_exceed_by_horizon", "serious_findings", "urgent_findings"]
_SHEET += ["firm_capacity", "decided_by", "deciding_capacity", "deciding_risk", "shortfall"]
_SHEET += ["shortfall_at_horizon", "peak_loading", "growth", "action", "action_year"]
_SHEET += ["trigger_peak", "available", "normal_loading", "firm_loading", "overridden"]
_OF_NETWORK = ["transfer_to", "transfer_size", "parent", "region", "site_kind"]


def overview(study: Study, plan: FleetPlan) -> Iterator[Section]:
    shown = partial(present, first_month=fleet_first_month(study))
    assessed, ranking = plan.actions, by_action(plan.ranking)
    sheet, title = _sheet(study, ranking), t("Loading against growth")
    kind = next(iter(figures.kinds(assessed)), "normal")
    axis, series = local(figures.AXES[kind]), {f"{kind}_loading": style.BLUE}
    yield Section(
        t("Ranking"),
        table=shown(*fleet_table(ranking)),
        sheet=shown(sheet),
        charts=[Chart.of("points", title, axis, sheet, series, "growth")],
        most_rows=MOST_ROWS,
        heading=t("Actions"),
    )
    if len(plan.problems):
        table = present(plan.problems[["substation", "notes"]])
        yield Section(t("Not assessed"), table=table, most_rows=20)


def network(subject: Fleet) -> Iterator[Section]:
    study, plan = subject.study, subject.plan
    first = fleet_first_month(study)
    if subject.group_by and len(groups := grouped(study, plan, subject.group_by)):
        table = present(*group_table(groups), first_month=first)
        yield Section(t("Actions by group"), table=table, most_rows=MOST_ROWS)
    if len(drawn := map_figure.placed(plan.ranking, study.network)):
        caption = list(map(local, map_figure.unplaced_notes(plan.ranking, study.network)))
        figure = map_figure.fleet_map(drawn, study.network, first)
        yield Section(t("Map"), figure=figure, caption=caption)


def pictures(study: Study, plan: FleetPlan) -> Iterator[Section]:
    shown = partial(present, first_month=fleet_first_month(study))
    assessed, title = plan.actions, t("Loading against growth")
    kind = next(iter(figures.kinds(assessed)), "normal")
    if len(drawn := figures.drawn(assessed, kind)):
        figure = figures.loading_against_growth(drawn, kind, fleet_first_month(study))
        caption = list(map(local, figures.picture_notes(assessed, kind)))
        yield Section(title, figure=figure, caption=caption)
    if len(assessed):
        names = list(assessed["substation"][:_MAP_ROWS])
        cut = [t("The map shows the first {count} of the ranking.", count=_MAP_ROWS)]
        figure = figures.heat_map(plan.years, names)
        caption = [local(figures.MAP_NOTE), *cut * (len(assessed) > _MAP_ROWS)]
        yield Section(t("Risk"), figure=figure, caption=caption)
        yield Section(t("Year by year"), table=shown(plan.years), printed=False)


def _sheet(study: Study, ranking: pd.DataFrame) -> pd.DataFrame:
    firm_only = [is_firm_only(ratings_in_use(study, name)[0]) for name in ranking["substation"]]
    columns = _SHEET + [
        column for column in _OF_NETWORK if column in ranking and column not in _SHEET
    ]
    return believable(ranking).assign(capacity=ranking["capacity"].mask(firm_only))[columns]


def most_urgent(study: Study, plan: FleetPlan) -> Iterator[Section]:
    """Those to order for or, if there are none, those that have an action in a later year."""
    actions = plan.actions
    orders = actions["action"] == "order"
    names = actions["substation"][orders if orders.any() else actions["action_year"].notna()]
    if len(names) > MOST_URGENT:
        text = t(
            "These are the first {count} of the {total} most urgent substations. Every "
            "substation has a report of its own, with its whole case.",
            count=MOST_URGENT,
            total=len(names),
        )
        yield Section(t("The most urgent"), [text])
    for place, name in enumerate(names[:MOST_URGENT], 1):
        result = assess(study.case(name))
        levels = return_levels(result.case, result.forecast)
        yield Section(
            f"{place}. {name}",
            [" ".join(map(local, Verdict.of(result).sentences()))],
            risk.demand_against_ratings([result]).update_layout(height=300),
            caption=[f"{local(levels.sentence())} {local(band_note(result.case.poe_range))}"],
        )


PARTS = Parts(
    of_fleet=[
        Part(Chapter.VERDICT, lambda subject: overview(subject.study, subject.plan)),
        Part(Chapter.VERDICT, network),
        Part(Chapter.RISK, lambda subject: pictures(subject.study, subject.plan)),
        Part(Chapter.URGENT, lambda subject: most_urgent(subject.study, subject.plan)),
    ],
)
