"""An approved plan's score, for any page that wants to draw it."""

import streamlit as st

from forecasting.planning import Approval, score_plan
from peakplan.features.approvals import figures, summary
from peakplan.shell import session, show, supplement
from peakplan.wording.language import t


def draw(approval: Approval) -> None:
    score = supplement.worked_out("plan-score", score_plan, session.study(), approval)
    st.markdown(" ".join(map(show.plain, score.sentences())))
    if score.table.empty:
        return
    figure = figures.errors_by_substation(score.table)
    show.chart(figure, "plan-score", t("How the approved plan did"))
    table, unit = summary.shown(score.table, "year", "poe90", "model_corrected_error")
    show.table(table, "plan-score", unit, full=score.table, poe_range=approval.results.poe_range)
    show.note(*summary.unscored(score.left_out))
