"""The Programme page's table to publish, with the planner's comments."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from forecasting.fleet.demand_table import PROJECTS, TABLE_UNITS, DemandTable
from peakplan.features.programme import summary
from peakplan.features.programme.session_programme import current_demand, current_published
from peakplan.shell import session, show, widgets
from peakplan.shell.binding import bind
from peakplan.tables import demand
from peakplan.tables.demand_workbook import demand_workbook
from peakplan.wording.descriptions import fleet_first_month
from peakplan.wording.language import language, local, t

SHOWN_ROWS = 1000


def draw(names: Sequence[str] | None) -> None:
    """Of the sites named, or of all."""
    units = {"": t("Same as the peaks"), **{unit: unit for unit in TABLE_UNITS}}
    first, second, button = st.columns([2, 4, 3], vertical_alignment="bottom")
    with first:
        unit = widgets.choose(t("Unit"), units, "", **widgets.view("published-unit"))
    with second:
        choices = {key: local(text) for key, text in PROJECTS.items()}
        view = widgets.view("published-projects")
        projects = widgets.choose(t("Projects"), choices, "committed", **view)
    found = current_demand(unit, projects)
    found = replace(found, table=_narrowed(found.table, names))
    with button:
        content, name = partial(demand_workbook, found, language()), t("Demand and capacity")
        show.download(t("Workbook to publish (Excel)"), content, name, ".xlsx", type="primary")
    show.cautions(found.warnings)
    table, comment = st.columns([3, 1])
    with table:
        _preview(found)
    with comment:
        _comment()
    show.note(*demand.basis(found))
    if st.toggle(t("Show the long table, with hours and energy at risk"), **widgets.view("long")):
        _long_table(names)


def _narrowed(table: pd.DataFrame, names: Sequence[str] | None) -> pd.DataFrame:
    return table if names is None else table[table["substation"].isin(names)].reset_index(drop=True)


def _preview(found: DemandTable) -> None:
    table = demand.worded(found)[:SHOWN_ROWS]
    table.insert(2, "comment", table.pop("comment"))
    for column in ("action_year", "need_year"):
        table[column] = summary.year_texts(table[column], found.first_month)
    config = {}
    for column, kind in table.dtypes.items():
        label = demand.flat_heading(column, found.first_month)
        if kind.kind == "f":
            table[column] = table[column].round(2)
            config[column] = st.column_config.NumberColumn(label, format="localized")
        else:
            config[column] = st.column_config.TextColumn(label, pinned=column == "substation")
    st.dataframe(table, column_config=config, hide_index=True, placeholder="", height=320)
    _say_if_cut(len(found.table))


def _comment() -> None:
    study = session.study()
    names = {name: name for name in sorted(study.site_names, key=str.casefold)}
    name = widgets.choose(t("Substation"), names, session.state().name, **widgets.view("commented"))
    notes = bind(
        f"comment|{name}",
        study.of(name).notes,
        lambda study, text: study.assuming(name, notes=text),
        fleet_wide=True,
    )
    widgets.text(t("Planner's comment"), notes, st.text_area, height=160)
    show.note(t("These are the substation's notes. They are published with its rows."))


def _long_table(names: Sequence[str] | None) -> None:
    table, first = _narrowed(current_published().table, names), fleet_first_month(session.study())
    estimate = t(
        "Where the basis is an estimate, the hours and energy come from a typical load shape."
    )
    show.note(summary.PUBLISHED_NOTE, *[estimate] * ("estimate" in set(table["energy_basis"])))
    shown = table.drop(columns="hours_at_risk")  # its heading does not say above which rating
    show.table(shown[:SHOWN_ROWS], "headroom", full=table, first_month=first)
    _say_if_cut(len(table))


def _say_if_cut(rows: int) -> None:
    if rows > SHOWN_ROWS:
        show.note(
            t("These are the first {count:,} rows. The download has them all.", count=SHOWN_ROWS)
        )
