"""Capacity: each year's chance of passing the ratings."""

import streamlit as st

from forecasting import METHODS
from forecasting.money.energy.pricing import year_table
from forecasting.planning import Assessment
from forecasting.review.effects import DataWarning
from peakplan.computing import results
from peakplan.features.cyclic.tab import cyclic_tab
from peakplan.features.energy.tab import energy_tab
from peakplan.features.model import controls as model_controls
from peakplan.features.ratings import controls as rating_controls
from peakplan.features.seasons import proposal as season_proposal
from peakplan.figures import risk
from peakplan.shell import session, show, verdict
from peakplan.tables.presenting import risk_columns
from peakplan.wording.descriptions import energy_note
from peakplan.wording.language import t


def _of_other_methods(assessed: list[Assessment]) -> list[str]:
    """An overlaid method's warnings carry its name."""
    own, *others = assessed
    return [
        t("{method}: {warning}", method=METHODS[other.case.settings.method].title, warning=warning)
        for other in others
        for warning in other.warnings
        if warning not in own.warnings and not isinstance(warning, DataWarning)
    ]


def draw() -> None:
    proposal, top = st.container(), st.container()
    main, side = st.columns([3, 1])
    below = st.container()
    with side:
        slot = st.container()
        detailed = rating_controls.detail_switch()
    if detailed:
        with below:
            rating_controls.rating_table()
    else:
        with slot, show.guard():
            rating_controls.simple_rating()
    with side:
        rating_controls.criterion_controls()
        model_controls.method_choice()
        methods = model_controls.overlay_choice()
        model_controls.horizon_choice()
    with proposal:
        season_proposal.propose()
    case = session.case()
    if not case.ratings:
        rating_controls.ask_for_capacity(case, top, main)
        return
    with st.spinner(t("Working…")):
        assessed = [results.assessment_of(case.using(method)) for method in methods]
    own = assessed[0]
    with top:
        answer = verdict.draw(own)
        show.data_alert(case)
    with main:
        chance, demand, need, energy, cyclic = show.tabs(
            "capacity",
            t("Risk"),
            t("Demand"),
            t("Need year"),
            t("Energy at risk"),
            t("Cyclic rating"),
        )
        if chance.open:
            with chance:
                show.chart(risk.probabilities(assessed), "risk", t("Risk"))
        if demand.open:
            with demand:
                show.chart(risk.demand_against_ratings(assessed), "demand", risk.peak_title(answer))
        if need.open:
            with need:
                st.markdown(show.plain(own.need_year_verdict()))
                show.chart(risk.need_year(own), "need", t("Need year"))
        if energy.open:
            with energy:
                energy_tab(own)
        if cyclic.open:
            with cyclic:
                cyclic_tab()
        verdict.next_stage(own)
        show.cautions([*own.warnings, *_of_other_methods(assessed)], case)
    if energy.open:
        return
    table = year_table(own)
    shown = risk_columns(table, firm_only=own.firm_only, deciding=answer.rating)
    show.table(shown, "risk", case.history.unit, full=table.assign(method=methods[0]))
    if "hours_at_risk" in table:
        show.note(energy_note(hourly=True))
