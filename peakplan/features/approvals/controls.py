"""Approving the open study, and the link that shows an approval to a meeting."""

import datetime
from urllib.parse import urlencode

import streamlit as st

from forecasting.planning import Approval, approve
from peakplan.shell import author, runtime, saving, session, show
from peakplan.wording.language import language, t


@saving.action
def _approve(key: str) -> None:
    """It saves too: a draft expires, and an approval must not."""
    name, approver, note, date = (
        runtime.values()[f"{key}|{field}"] for field in ("name", "approver", "note", "date")
    )
    with st.spinner(t("Working…")):
        approved = session.apply(
            lambda study: approve(study, name, approver, note, date=date), at="approving"
        )
    if approved:
        saving.save(saving.title_of(session.study()))


def form() -> None:
    study, today = session.study(), datetime.date.today()
    key = f"approving|{len(study.approvals)}"
    with st.form(key, border=False, width=520):
        st.text_input(t("Name of the plan"), key=f"{key}|name", max_chars=120)
        approver, date = st.columns([3, 2])
        approver.text_input(t("Approved by"), author.name(), key=f"{key}|approver", max_chars=120)
        date.date_input(
            t("Date"), today, datetime.date(1990, 1, 1), key=f"{key}|date", format="YYYY-MM-DD"
        )
        st.text_area(t("Note"), key=f"{key}|note", height=68)
        show.note(t("An approval cannot be changed or undone. Approving also saves the study."))
        if saving.is_someone_elses():
            show.note(t("This study is someone else's, so the approval goes in your own copy."))
        st.form_submit_button(t("Approve"), type="primary", on_click=_approve, args=(key,))
    show.refusal("approving")


def meeting_link(approval: Approval) -> None:
    state = session.state()
    if not (state.saved and state.stored and approval in state.stored.approvals):
        show.note(t("Save the study to get a read-only link to this plan."))
        return
    query = {"view": saving.studies().read_only_token(state.saved), "plan": approval.name}
    query |= {"lang": language()} if language() != "en" else {}
    show.note(t("This link shows the approved plan to a meeting. It cannot edit the study:"))
    st.code(f"{st.context.url or ''}?{urlencode(query)}", None, wrap_lines=True)
