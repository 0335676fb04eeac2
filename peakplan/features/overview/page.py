"""One substation's answer on one screen."""

import numpy as np
import streamlit as st

from forecasting.messages import Message
from forecasting.planning import Verdict
from forecasting.risk.available import available_load
from forecasting.risk.verdict_wording import in_season
from peakplan.computing import results
from peakplan.features.ratings import controls as rating_controls
from peakplan.features.seasons import proposal as season_proposal
from peakplan.features.supply_points import check as sum_check
from peakplan.figures import risk
from peakplan.figures.risk import band_note
from peakplan.shell import navigation, session, show, verdict
from peakplan.tables.columns import COLUMNS
from peakplan.wording.language import local, t


def draw() -> None:
    season_proposal.propose()
    top = st.container()
    main, side = st.columns([3, 1])
    figures = side.container()
    with side, show.guard():
        if rating_controls.is_simple(session.assumptions().ratings):
            rating_controls.simple_rating()
        else:
            navigation.link("capacity", t("Ratings →"))
    case = session.case()
    if not case.ratings:
        rating_controls.ask_for_capacity(case, top, main)
        show.note(*case.basis_notes)
        sum_check.draw(case)
        return
    with st.spinner(t("Working…")):
        result = results.assessment_of(case)
    with top:
        answer = verdict.draw(result)
        show.data_alert(case)
    with main:
        show.chart(risk.demand_against_ratings([result]), "overview", risk.peak_title(answer))
        show.note(band_note(case.poe_range, answer.season))
    with figures:
        _figures(answer)
    with side:
        verdict.next_stage(result)
        navigation.link("forecast", t("Return levels →"))
        navigation.link("plan", t("What to build →"))
    show.cautions(result.warnings, case)
    sum_check.draw(case)


def _figures(answer: Verdict) -> None:
    if answer.result.decision.action == "check-data":
        return
    if (load := available_load(answer.result)) > 0:
        column = COLUMNS["available"]
        text = column.help and local(column.help)
        st.metric(local(column.label), local(answer.amount(load, down=True)), help=text)
    if not answer.size or np.isnan(answer.latest_peak):
        return
    size = answer.amount(answer.size)
    if answer.rating == "firm":
        size = Message("{size} firm", size=size)
    against = t("{share:.0f}% of {size}", share=100 * answer.loading, size=size)
    st.metric(
        show.plain(in_season(Message("Latest peak"), answer)),
        local(answer.amount(answer.latest_peak)),
        show.plain(against),
        delta_color="off",
        delta_arrow="off",
    )
