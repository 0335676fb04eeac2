"""Programme: the fleet's projects to the study's standard, within a yearly budget."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from forecasting.planning import Programme, grouped
from peakplan.features.fleet import parts_of_network
from peakplan.features.options import controls as investment_controls
from peakplan.features.programme import figures, publishing, summary
from peakplan.features.programme.session_programme import current_programme
from peakplan.features.seasons import proposal as season_proposal
from peakplan.shell import fields, grid, navigation, planning_date, session, show, widgets
from peakplan.tables.presenting import group_table, with_unit
from peakplan.wording.language import t

FIGURE: dict[str, Any] = {"blank": True}


def prices() -> None:
    currency, of = session.study().economics.currency, partial(fields.of_part, "economics")
    value, budget, rate, label = st.columns([3, 3, 2, 2])
    with value:
        text = t("For the whole study. A substation's ratings may give it a value of its own.")
        lost = t("Value of a lost MWh")
        widgets.number(lost, of("lost_load_value"), 0, step=1000.0, help=text, **FIGURE)
    with budget:
        yearly, name = fields.of_part("budget", "yearly"), with_unit(t("Yearly budget"), currency)
        widgets.number(show.plain(name), yearly, 0, step=1e6, placeholder=t("No limit"), **FIGURE)
    with rate:
        widgets.number(t("Discount rate (%)"), of("discount_rate"), 0, 100, step=0.5)
    with label:
        widgets.text(t("Currency"), of("currency"), max_chars=12)


def budget_by_year() -> None:
    show.note(t("A year listed here has its own budget in place of the yearly one."))
    held = session.study().budget.by_year
    columns = {
        "year": widgets.year_column(t("Year"), [year for year, _ in held]),
        "amount": st.column_config.NumberColumn(t("Budget"), format="localized", min_value=0.0),
    }
    grid.table(
        "budget-by-year",
        held,
        columns,
        lambda year, amount: (year, amount),
        ["year", "amount"],
        lambda study, rows: replace(study, budget=replace(study.budget, by_year=rows)),
        cells=lambda row: dict(zip(columns, row, strict=True)),
        fleet_wide=True,
    )


def projects(plan: Programme, grouping: str) -> None:
    first = plan.first_month
    if grouping and len(groups := grouped(session.study(), plan, grouping)):
        show.table(group_table(groups)[0], "programme-groups", full=groups, first_month=first)
    if plan.prospects and not plan.totals.spending.any():
        show.chart(figures.risk_left(plan), "left", t("Risk left"), first_month=first)
    elif plan.prospects:
        left, right = st.columns(2)
        with left:
            show.chart(figures.spending(plan), "spending", t("Capital spent"), first_month=first)
        with right:
            show.chart(figures.risk_left(plan), "left", t("Risk left"), first_month=first)
    show.cautions(plan.warnings()[len(plan.urgent()) :])
    if len(plan.projects):
        show.table(summary.shown_projects(plan), "projects", full=plan.projects, first_month=first)
    show.note(*plan.notes())


def draw() -> None:
    study = session.study()
    if not any(own.ratings for own in study.assumptions.values()):
        show.verdict(t("Give the substations their ratings to draw up a programme."))
        navigation.link("setup")
        return
    season_proposal.ask_for_summer()
    top = st.container()
    prices()
    view = parts_of_network.choose()
    titles = t("Projects"), t("Year by year"), t("Left out"), t("Costs and budget")
    ranked, years, left_out, costs, table = show.tabs("programme", *titles, t("Table to publish"))
    with costs:
        budget_by_year()
        show.heading(t("Catalogue of transformers"))
        investment_controls.catalogue_table()
    with top:
        plan = current_programme()
        plan = plan if view.names is None else plan.part(view.names)
        show.verdict(*plan.sentences())
        planning_date.notice()
        show.alerts(plan.urgent())
    if table.open:
        with table:
            publishing.draw(view.names)
    if ranked.open:
        with ranked:
            projects(plan, view.by)
    if plan.prospects and years.open:
        with years:
            shown, full = summary.shown_years(plan), plan.by_year()
            show.table(shown, "programme-by-year", full=full, first_month=plan.first_month)
            show.heading(t("What the programme assumes"))
            show.table(summary.shown_assumptions(plan), "programme-assumptions")
    if left_out.open:
        with left_out:
            if plan.left_out.empty:
                show.note(t("Every substation is planned, and each one at risk has a project."))
            else:
                show.table(plan.left_out, "left-out", first_month=plan.first_month)
