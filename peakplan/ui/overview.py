"""One substation's answer on one screen."""

import streamlit as st

from forecasting.history import year_label
from peakplan import results
from peakplan.figures import risk
from peakplan.language import percent, t
from peakplan.tables import is_firm_only, load_text
from peakplan.ui import menu, rating_controls, season_proposal, session, show, verdict


def draw() -> None:
    season_proposal.propose()
    top = st.container()
    main, side = st.columns([3, 1])
    with side, show.guard():
        if rating_controls.is_simple(ratings := session.assumptions().ratings):
            rating_controls.simple_rating(firm=is_firm_only(ratings))
    case = session.case()
    if not case.ratings:
        rating_controls.ask_for_capacity(case, top, main)
        return
    with st.spinner(t("Working…")):
        result = results.assessment_of(case)
    with top:
        verdict.draw(result)
        show.data_alert(case)
    with main:
        show.chart(
            risk.demand_against_ratings([result]), "overview", t("Annual peak against capacity")
        )
        show.note(
            t("The band is the range of the future annual peak: eight years in ten fall within it.")
        )
    with side:
        last = year_label(result.forecast.years[-1], case.settings.first_month)
        if result.firm_only:
            labels = t("Firm risk by {year}", year=last), t("Firm need to {year}", year=last)
        else:
            labels = t("Risk by {year}", year=last), t("Needed to {year}", year=last)
        st.metric(labels[0], percent(result.normal.by_year[-1]))
        st.metric(labels[1], load_text(result.levels[:, 2].max(), case.history.unit))
        if addition := result.addition(session.study().catalogue):
            show.note(addition.describe())
        menu.link("capacity", t("Risk year by year →"))
    show.cautions(result.warnings, case)
