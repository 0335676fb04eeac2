"""The session's programme and published table, worked out again only where they have changed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from forecasting import Workers
from forecasting.fleet.demand_table import DemandTable, demand_table
from forecasting.fleet.published import PublishedTable
from forecasting.planning import Budget, Programme, plan_programme, published_table
from peakplan.computing import results
from peakplan.shell import session
from peakplan.wording.language import t


def current_programme() -> Programme:
    kept = session.state().kept
    plan: Programme = _current("programme", plan_programme, t("Pricing the projects…"))
    plan = plan.within(session.study().budget)
    kept["programme"] = kept["programme"][0], plan
    with st.spinner(t("Fitting the projects to the budget…")):
        _ = plan.chosen
    return plan


def current_published() -> PublishedTable:
    published: PublishedTable = _current(
        "published", published_table, t("Assessing the substations…")
    )
    return published


def current_demand(unit: str, projects: str) -> DemandTable:
    study = session.study()
    work_out = partial(demand_table, unit=unit, projects=projects, programme=current_programme())
    view = unit, projects, study.name, study.budget
    found: DemandTable = _current("demand", work_out, t("Assessing the substations…"), view)
    return found


def _current(key: str, work_out: Callable[..., Any], text: str, view: object = None) -> Any:
    """`view` is whatever else the result depends on."""
    kept = session.state().kept
    inputs = replace(session.study(), name="", notes="", budget=Budget()), view
    if key not in kept or kept[key][0] != inputs:
        bar = st.progress(0.0, text)
        workers = Workers(None if results.is_quick(session.study().settings) else 2)
        previous = kept[key][1] if key in kept else None
        # The session's own study has its lessons already, which the copy would learn again.
        result = work_out(
            session.study(), workers, lambda share: bar.progress(share, text), previous=previous
        )
        kept[key] = inputs, result
        bar.empty()
    return kept[key][1]
