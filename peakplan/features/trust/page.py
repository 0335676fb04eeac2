"""How far can I trust this? Past forecasts against what happened."""

import pandas as pd
import streamlit as st

from forecasting import FitError
from forecasting.evaluation.reliability import reliability, trust_verdict
from forecasting.planning import Case
from peakplan.features.model import controls as model_controls
from peakplan.features.trust.figures import past_against_actual, reliability_chart
from peakplan.features.trust.summary import (
    PAST_NOTE,
    TRUST_AHEAD,
    fleet_past,
    fleet_trust,
    own_past,
    own_trust,
    past_cases,
)
from peakplan.shell import session, show, verdict, widgets
from peakplan.shell.trials import with_progress
from peakplan.wording.language import t


def charts(case: Case, own: pd.DataFrame | None, fleet: pd.DataFrame | None) -> None:
    settings = case.settings
    left, right = st.columns([3, 2])
    if own is not None:
        with left:
            past = past_against_actual(case.history, settings.first_month, own, settings.method)
            show.chart(past, "past", t("Past forecasts, POE90 to POE10"))
    with left if own is None else right:
        figure = reliability_chart(own, fleet, settings.method)
        show.chart(figure, "reliability", t("Reliability"))
    show.note(PAST_NOTE)


def draw() -> None:
    study, case = session.study(), session.case()
    verdict.remind(case)
    top = st.container()
    left, right = st.columns(2)
    with left:
        model_controls.method_choice()
    ahead = right.slider(t("Years ahead"), 1, 10, TRUST_AHEAD, **widgets.view("ahead"))
    name = case.history.substation
    fleet, own = fleet_past(study, ahead, with_progress(top.empty())), None
    with top:
        try:
            with st.spinner(t("Working…")):
                own = own_past(study, name, ahead)
        except FitError as error:
            if fleet is None:
                raise
            show.note(error.message)
        show.verdict(*(trust_verdict(own) if fleet is None else fleet_trust(fleet)))
        if fleet is not None and own is not None:
            st.markdown(show.plain(own_trust(own, name)))
        show.data_alert(case)
        charts(case, own, fleet)
    show.table(reliability(own if fleet is None else fleet), "reliability")
    if own is not None and st.toggle(t("Advanced: every past forecast"), **widgets.view("past")):
        show.table(past_cases(own), "backtest", case.history.unit)
