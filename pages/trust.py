"""How far can I trust this? Past forecasts against what happened."""

import streamlit as st

from forecasting import METHODS
from forecasting.evaluation.scores import reliability, trust_verdict
from peakplan import results
from peakplan.figures import evaluation
from peakplan.language import t
from peakplan.ui import model_controls, session, show, widgets
from peakplan.ui.frame import run_page


def trust() -> None:
    top, charts = st.container(), st.container()
    left, right = st.columns(2)
    with left:
        model_controls.method_choice()
    ahead = right.slider(t("Years ahead"), 1, 10, 5, **widgets.view("ahead"))
    case = session.case()
    history, settings = case.history, case.settings
    with top, st.spinner(t("Working…")):
        learns = METHODS[settings.method].learns
        lessons = session.study().past_lessons(history.substation) if learns else ()
        years = results.past_forecasts(history, settings, ahead, lessons)
    shares = reliability(years)
    with top:
        show.verdict(*trust_verdict(years))
        show.data_alert(case)
    with charts:
        left, right = st.columns([3, 2])
        with left:
            figure = evaluation.past_against_actual(
                history, settings.first_month, years, settings.method
            )
            show.chart(figure, "past", t("Past forecasts, POE90 to POE10"))
        with right:
            show.chart(
                evaluation.reliability_chart(shares, settings.method),
                "reliability",
                t("Reliability"),
            )
        show.note(
            t(
                "Each forecast was made from earlier years alone, the fleet's included. Points "
                "near the diagonal mean that the probabilities held. The wider evidence for the "
                "default method comes from real substations, and reaches ten years ahead."
            )
        )
    show.table(shares, "reliability")
    cases = years.assign(origin=years["year"] - years["ahead"])
    show.table(
        cases[["origin", "year", "ahead", "actual", "poe90", "poe50", "poe10"]],
        "backtest",
        history.unit,
    )


run_page("trust", trust)
