"""Fleet: every substation ranked by its first year at risk."""

import pandas as pd
import streamlit as st

from forecasting.planning import FleetPlan
from forecasting.planning.fleet import STATUSES
from peakplan import examples
from peakplan.descriptions import fleet_first_month
from peakplan.figures.risk import fleet_heat_map
from peakplan.language import t, year_text
from peakplan.tables import ranking_columns
from peakplan.ui import menu, new_ratings, season_proposal, session, show, uploading, widgets
from peakplan.ui.fleet_plan import current_plan
from peakplan.ui.frame import open_with

MAP_ROWS = 60
COLUMNS = ["substation", "status", "first_year_at_risk", "order_by_year", "p_exceed_by_horizon"]
COLUMNS += ["last_peak", "capacity", "utilisation", "unit", "urgent_findings", "notes"]


def sources() -> None:
    left, right = st.columns([3, 2], vertical_alignment="bottom")
    with left:
        if session.has_peaks():
            label = t(
                "Ratings: substation, capacity, and optionally firm capacity, unit, power factor,"
                " season, year"
            )
            uploading.uploader("ratings", label, reader=new_ratings.read)
        else:
            menu.link("data", t("Upload your own peaks"))
    with right, st.container(horizontal=True):
        st.button(
            t("Open the synthetic fleet"), on_click=open_with, args=(examples.synthetic_fleet,)
        )
        show.download(t("Template"), examples.template("ratings"), "ratings-template", ".csv")


def open_substation(name: str) -> None:
    if name in session.study().originals:
        session.select(name)
        menu.go_to("substation")


def filtered(plan: FleetPlan, first_month: int) -> pd.DataFrame:
    left, middle, right = st.columns(3)
    text = left.text_input(t("Name contains"), **widgets.view("fleet-name"))
    with middle:
        status = widgets.choose(
            t("Status"), {"": t("Any"), **STATUSES}, **widgets.view("fleet-status")
        )
    years = {int(year): year_text(year, first_month) for year in sorted(set(plan.years["year"]))}
    with right:
        view = widgets.view(f"fleet-year-{first_month}")
        year = widgets.choose(t("At risk by year"), {0: t("Any"), **years}, **view)
    return plan.matching(text, status, year or None)


def draw() -> None:
    top = st.container()
    study = session.state().study
    rated = study is not None and any(own.ratings for own in study.assumptions.values())
    with st.expander(t("Ratings and example"), expanded=not rated):
        sources()
    if session.has_peaks() and new_ratings.preview():
        return
    if study is None or not rated:
        with top:
            show.verdict(t("Load many substations and their ratings to rank them."))
        return
    with top:
        season_proposal.propose()
        plan = current_plan()
        show.verdict(plan.verdict())
        show.alerts(plan.warnings())
    first = fleet_first_month(study)
    rows = filtered(plan, first)
    ranking, heat = show.tabs("fleet", t("Ranking"), t("Heat map"))
    if ranking.open:
        with ranking:
            options = {
                "on_select": "rerun",
                "selection_mode": "single-cell",
                "key": session.key("ranking"),
            }
            shown = ranking_columns(rows, COLUMNS, study)
            event = show.table(shown, "fleet", full=rows, first_month=first, **options)
            for row, _ in event.selection.cells:
                open_substation(rows["substation"].iloc[row])
    names = list(rows["substation"].drop(plan.problems.index, errors="ignore")[:MAP_ROWS])
    if heat.open and names:
        with heat:
            figure = fleet_heat_map(plan.years, names)
            event = show.chart(
                figure,
                session.key("fleet"),
                t("Heat map"),
                first_month=first,
                on_select="rerun",
                selection_mode="points",
            )
            for point in event.selection.points:
                open_substation(names[int(point["y"])])
            if len(rows) > MAP_ROWS:
                show.note(t("The map shows the first {count} of the ranking.", count=MAP_ROWS))
    show.note(t("Click a substation to open it."))
