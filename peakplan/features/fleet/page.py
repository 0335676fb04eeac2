"""The fleet: which substations need money, and when."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from forecasting.fleet.groups import grouped_ranking
from forecasting.fleet.plan import ASSESSED, STATUSES
from forecasting.fleet.rows import by_action
from forecasting.planning import FleetPlan, entry_warnings, fleet_geojson
from forecasting.risk.decision import ACTIONS
from peakplan.features.fleet import figures, map_figure, parts_of_network
from peakplan.features.fleet.session_plan import current_plan
from peakplan.features.own_forecasts import controls as own_forecasts
from peakplan.features.ratings import new_ratings, standard
from peakplan.features.ratings import sheet as rating_sheet
from peakplan.features.seasons import proposal as season_proposal
from peakplan.features.what_changed import movers
from peakplan.figures.style import faded
from peakplan.shell import closure, navigation, planning_date, session, show, widgets
from peakplan.shell.notes import Rank
from peakplan.tables.presenting import fleet_table, group_table
from peakplan.wording.descriptions import fleet_first_month
from peakplan.wording.language import t, year_text

_MAP_ROWS = 60
_ROW_HEIGHT, _TABLE_ROWS = 30, 10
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
    if session.state().kept.get("unchosen") and len(actions := plan.actions):
        session.select(actions["substation"].iloc[0])
    top = st.container()
    view = parts_of_network.choose()
    plan = plan if view.names is None else plan.part(view.names)
    with top:
        show.verdict(plan.verdict(), *plan.details())
        show.alerts(entry_warnings(study), Rank.ENTRY)
        planning_date.notice()
    rows = by_action(_filtered(plan, first))
    if view.by:
        _groups(grouped_ranking(study.network, rows, view.by), first)
    else:
        _ranking(rows, first)
    movers.after_last_change()
    show.alerts(plan.cautions())
    listed, rows = rows, rows[rows["status"].isin(ASSESSED)]
    titles = [t("Loading against growth"), t("Heat map"), t("System forecast")]
    mapped = [t("Map")] * any(map(study.network.position, study.site_names))
    tabs = show.tabs("fleet", *mapped, *titles[: 2 + own_forecasts.has_system()])
    picture, heat, *system = tabs[len(mapped) :]
    if mapped and tabs[0].open:
        with tabs[0]:
            _map(plan, listed, first)
    elif picture.open:
        with picture:
            _picture(rows, first)
    elif heat.open:
        with heat:
            _heat_map(plan, rows, first)
    elif system:
        with system[0], show.guard():
            own_forecasts.system()
    for status, remedy in plan.remedies():
        pressing = status == "failed" or not plan.ranking["status"].isin(ASSESSED).any()
        show.remedy(remedy, _REMEDIED_ON[status], Rank.ENTRY if pressing else Rank.WARNING)


def _open(name: str) -> None:
    if name in session.study().site_names:
        session.select(name)
        navigation.go_to("substation")


def _filtered(plan: FleetPlan, first_month: int) -> pd.DataFrame:
    left, middle, right, rules = st.columns(4, vertical_alignment="bottom")
    text = left.text_input(t("Name contains"), **widgets.view("fleet-name"))
    others = {status: name for status, name in STATUSES.items() if status not in ASSESSED}
    with middle:
        choices = {"": t("Any"), **ACTIONS, **others}
        chosen = widgets.choose(t("Action"), choices, **widgets.view("fleet-action"))
    with rules, st.popover(t("Planning standard"), width="stretch"):
        standard.controls()
        closure.choice()
    status, action = (chosen, "") if chosen in others else ("", chosen)
    years = {int(year): year_text(year, first_month) for year in sorted(set(plan.years["year"]))}
    with right:
        view = widgets.view(f"fleet-year-{first_month}")
        year = widgets.choose(t("At risk by year"), {0: t("Any"), **years}, **view)
    return plan.matching(text, status, year or None, action)


def _clickable(figure: go.Figure, title: str, names: Sequence[str], first_month: int) -> None:
    options = {"on_select": "rerun", "selection_mode": "points"}
    event = show.chart(figure, session.key(title), title, first_month=first_month, **options)
    for point in event.selection.points:
        if (at := int(point.get("customdata", len(names)))) < len(names):
            _open(names[at])


def _map(plan: FleetPlan, rows: pd.DataFrame, first_month: int) -> None:
    study, available = session.study(), None
    picture, side = st.columns([7, 2])
    with side:
        colours = {"action": t("Action"), "available": t("Available capacity")}
        by = widgets.choose(t("Colour by"), colours, widget=st.radio, **widgets.view("map-colour"))
        if by == "available" and len((loads := plan.available()).columns):
            years = {int(year): year_text(year, first_month) for year in loads.columns}
            view = widgets.view(f"map-year-{first_month}")
            available = loads[widgets.choose(t("Year"), years, **view)]
            show.note(map_figure.AVAILABLE_NOTE)
        show.note(t("Click a substation to open it."))
        show.note(*map_figure.unplaced_notes(rows, study.network))
        if len(drawn := map_figure.placed(rows, study.network)):
            content = partial(fleet_geojson, study, plan.part(rows["substation"]))
            show.download(t("Download GeoJSON"), content, "fleet", ".geojson")
    if len(drawn):
        figure = map_figure.fleet_map(drawn, study.network, first_month, available)
        with picture:
            _clickable(figure, t("Map"), list(drawn["substation"]), first_month)


def _groups(groups: pd.DataFrame, first_month: int) -> None:
    shown, unit = group_table(groups)
    height = _ROW_HEIGHT * min(max(len(groups), 1), _TABLE_ROWS) + 37
    options: dict[str, Any] = {
        "first_month": first_month,
        "row_height": _ROW_HEIGHT,
        "height": height,
    }
    show.table(shown, "fleet-groups", unit, full=groups, **options)


def _picture(rows: pd.DataFrame, first_month: int) -> None:
    if not (kinds := figures.kinds(rows)):
        return
    slot, kind = st.container(), kinds[0]
    if len(kinds) > 1:
        names = {"firm": t("Firm capacity"), "normal": t("Capacity")}
        view = widgets.view(f"fleet-against-{kind}")
        kind = widgets.choose(t("Compare with"), names, kind, st.radio, horizontal=True, **view)
    if len(drawn := figures.drawn(rows, kind)):
        figure = figures.loading_against_growth(drawn, kind, first_month)
        with slot:
            _clickable(figure, t("Loading against growth"), list(drawn["substation"]), first_month)
        show.note(*figures.picture_notes(rows, kind), t("Click a substation to open it."))


def _heat_map(plan: FleetPlan, rows: pd.DataFrame, first_month: int) -> None:
    assessed = rows["substation"]
    if names := list(assessed[:_MAP_ROWS]):
        _clickable(figures.heat_map(plan.years, names), t("Heat map"), names, first_month)
        cut = t("The map shows the first {count} of the ranking.", count=_MAP_ROWS)
        show.note(figures.MAP_NOTE, *[cut] * (len(assessed) > _MAP_ROWS))


def _ranking(rows: pd.DataFrame, first_month: int) -> None:
    shown, unit = fleet_table(rows)
    colours = rows["action"].map(figures.ACTION_COLOURS)
    event = show.table(
        shown,
        "fleet",
        unit,
        full=rows,
        first_month=first_month,
        tints=[faded(colour, 0.35) if pd.notna(colour) else "" for colour in colours],
        row_height=_ROW_HEIGHT,
        height=_ROW_HEIGHT * min(max(len(rows), 1), _TABLE_ROWS) + 37,
        on_select="rerun",
        selection_mode="single-cell",
        key=session.key("ranking"),
    )
    for row, _ in event.selection.cells:
        _open(rows["substation"].iloc[row])
