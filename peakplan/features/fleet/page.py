"""The fleet: which substations need money, and when."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from forecasting.fleet.plan import STATUSES
from forecasting.planning import FleetPlan
from peakplan.features.fleet import figures
from peakplan.features.fleet.session_plan import current_plan
from peakplan.features.own_forecasts import controls as own_forecasts
from peakplan.features.ratings import new_ratings
from peakplan.features.ratings import sheet as rating_sheet
from peakplan.features.seasons import proposal as season_proposal
from peakplan.figures.style import faded
from peakplan.shell import navigation, session, show, widgets
from peakplan.tables.presenting import fleet_table
from peakplan.wording.descriptions import fleet_first_month
from peakplan.wording.language import t, year_text

_MAP_ROWS = 60
_REMEDIED_ON = {"no-rating": "setup", "no-peaks": "setup", "stale": "data", "failed": "data"}


def draw() -> None:
    study = session.study()
    if new_ratings.preview():
        return
    with st.container():
        season_proposal.propose()
    if not any(own.ratings for own in study.assumptions.values()):
        show.verdict(t("Give the substations their ratings to rank them."))
        rating_sheet.draw()
        return
    plan, first = current_plan(), fleet_first_month(study)
    if session.state().kept.get("unchosen") and plan.ranking["substation"][0] in study.originals:
        session.select(plan.ranking["substation"][0])
    show.verdict(plan.verdict(), *plan.details())
    titles = [t("Loading against growth"), t("Heat map"), t("System forecast")]
    picture, heat, *system = show.tabs("fleet", *titles[: 2 + own_forecasts.has_system()])
    show.alerts(plan.cautions())
    rows = _filtered(plan, first)
    if picture.open:
        with picture:
            _picture(rows, first)
    elif heat.open:
        with heat:
            _heat_map(plan, rows, first)
    elif system:
        with system[0], show.guard():
            own_forecasts.system()
    _ranking(rows, first)
    for status, remedy in plan.remedies():
        show.remedy(remedy, _REMEDIED_ON[status])


def _open(name: str) -> None:
    if name in session.study().originals:
        session.select(name)
        navigation.go_to("substation")


def _filtered(plan: FleetPlan, first_month: int) -> pd.DataFrame:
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


def _clickable(figure: go.Figure, title: str, names: Sequence[str], first_month: int) -> None:
    options = {"on_select": "rerun", "selection_mode": "points"}
    event = show.chart(figure, session.key(title), title, first_month=first_month, **options)
    for point in event.selection.points:
        if (at := int(point["customdata"])) < len(names):
            _open(names[at])


def _picture(rows: pd.DataFrame, first_month: int) -> None:
    if len(drawn := figures.drawn(rows)):
        figure = figures.loading_against_growth(drawn, first_month)
        _clickable(figure, t("Loading against growth"), list(drawn["substation"]), first_month)
        show.note(figures.PICTURE_NOTE, t("Click a substation to open it."))


def _heat_map(plan: FleetPlan, rows: pd.DataFrame, first_month: int) -> None:
    assessed = rows["substation"].drop(plan.problems.index, errors="ignore")
    if names := list(assessed[:_MAP_ROWS]):
        _clickable(figures.heat_map(plan.years, names), t("Heat map"), names, first_month)
        cut = t("The map shows the first {count} of the ranking.", count=_MAP_ROWS)
        show.note(figures.MAP_NOTE, *[cut] * (len(assessed) > _MAP_ROWS))


def _ranking(rows: pd.DataFrame, first_month: int) -> None:
    shown, unit = fleet_table(rows)
    colours = rows["urgency"].map(figures.URGENCY_COLOURS)
    event = show.table(
        shown,
        "fleet",
        unit,
        full=rows,
        first_month=first_month,
        tints=[faded(colour, 0.35) if pd.notna(colour) else "" for colour in colours],
        on_select="rerun",
        selection_mode="single-cell",
        key=session.key("ranking"),
    )
    for row, _ in event.selection.cells:
        _open(rows["substation"].iloc[row])
