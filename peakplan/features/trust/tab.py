"""The track record on Compare: the study's past forecasts against what happened."""

import pandas as pd
import streamlit as st

from forecasting import METHODS, FitError
from forecasting.evaluation.reliability import reliability
from forecasting.planning import Case
from peakplan.features.trust.figures import past_against_actual, reliability_chart
from peakplan.features.trust.summary import (
    PAST_NOTE,
    TRUST_AHEAD,
    fleet_past,
    fleet_trust,
    judged,
    own_past,
    own_trust,
    past_cases,
)
from peakplan.shell import session, show, widgets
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
    show.note(t("The method tested is {method}.", method=METHODS[settings.method].title), PAST_NOTE)


def draw(case: Case) -> None:
    study, top = session.study(), st.container()
    ahead = st.slider(t("Years ahead"), 1, 10, TRUST_AHEAD, width=400, **widgets.view("ahead"))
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
        show.verdict(
            *(
                judged(own, study.criterion)
                if fleet is None
                else fleet_trust(fleet, study.criterion)
            )
        )
        if fleet is not None and own is not None:
            st.markdown(show.plain(own_trust(own, name, study.criterion)))
        charts(case, own, fleet)
    show.table(reliability(own if fleet is None else fleet), "reliability")
    if own is not None and st.toggle(t("Advanced: every past forecast"), **widgets.view("past")):
        show.table(past_cases(own), "backtest", case.history.unit)
