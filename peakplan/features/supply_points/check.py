"""On a page, a supply point beside the sum of its substations."""

import streamlit as st

from forecasting.planning import Case, sum_of_substations
from peakplan.computing import results
from peakplan.shell import session, show
from peakplan.wording.language import t

_MOST_UNASKED = 30  # substations, each of which takes a fit


def draw(case: Case) -> None:
    if not case.basis:
        return
    study, name = session.study(), case.history.substation
    show.heading(t("Check against the sum of its substations"))
    show.note(t("It feeds {names}.", names=", ".join(study.network.children(name))))
    few = len(study.network.substations_under(name)) <= _MOST_UNASKED
    quick = few and results.is_quick(case.settings)
    if not (quick or st.toggle(t("Forecast each of its substations"), key=session.key("sum"))):
        return
    with st.spinner(t("Working…")):
        check = sum_of_substations(study, name, forecast_of=results.unreviewed_forecast_of)
    show.note(*check.sentences, *check.doubts)
    shown = check.table.drop(columns=["substation", "unit"])
    show.table(shown, "sum-of-substations", case.history.unit, full=check.table)
