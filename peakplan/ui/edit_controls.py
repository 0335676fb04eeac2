"""The data's findings, and the user's edits in answer to them."""

import pandas as pd
import streamlit as st

from forecasting import Edit
from forecasting.inputs.checks import KINDS, Finding, suggestions
from forecasting.inputs.edits import ACTIONS, apply_edits
from forecasting.messages import Message
from peakplan.descriptions import describe_edit, span_text
from peakplan.language import local, month_text, t
from peakplan.ui import session, show, widgets
from peakplan.ui.session import key


def _set_edits(edits: tuple[Edit, ...]) -> None:
    apply_edits(
        session.study().original(session.state().name), edits
    )  # refuses what leaves no data
    session.assume(edits=edits)
    session.reset_controls()
    st.rerun()


def _add(*edits: Edit) -> None:
    _set_edits(session.assumptions().edits + edits)


def findings_list(findings: tuple[Finding, ...]) -> None:
    if not findings:
        st.success(t("No faults are left in this history."))
        return
    rows = [
        (
            span_text(f.first, f.last),
            f.kind,
            f.detail,
            ACTIONS[f.suggestion.action] if f.suggestion else "",
        )
        for f in findings
    ]
    show.table(
        pd.DataFrame(rows, columns=["month", "finding", "detail", Message("Suggestion")]),
        "findings",
    )
    if not suggestions(findings):
        return
    show.note(t("A real heat wave is what the model is for. Remove a month only if it is wrong."))
    with st.container(horizontal=True):
        if st.button(t("Accept all suggestions")):
            _add(*suggestions(findings))
        if st.button(t("Keep all as real")):
            reason = t("Reviewed and kept as real.")
            _add(*(Edit("keep", f.first, f.last, reason) for f in findings if f.serious))


def edit_form(findings: tuple[Finding, ...]) -> None:
    original = session.study().original(session.state().name)
    months = {int(month): month_text(month) for month in original.months}
    starts = {
        f.suggestion: f"{local(KINDS[f.kind])}, {span_text(f.first, f.last)}"
        for f in findings
        if f.suggestion
    }
    blank = Edit("exclude", original.end - 1, original.end - 1, "-")
    start = widgets.choose(
        t("Start from"), {**starts, blank: t("A blank edit")}, key=key("edit-start")
    )
    with st.form(key(f"edit-{hash(start)}"), border=False):
        cells = st.columns(4)
        with cells[0]:
            text = t("To adjust for a step, multiply the months before it.")
            action = widgets.choose(t("Edit"), ACTIONS, start.action, help=text)
        with cells[1]:
            first = widgets.choose(t("First month"), months, start.first)
        with cells[2]:
            last = widgets.choose(t("Last month"), months, start.last)
        value = cells[3].number_input(t("Value or factor"), value=start.value, format="%g")
        reason = st.text_input(t("Reason"))
        if st.form_submit_button(t("Apply the edit")):
            _add(
                Edit(action, first, last, reason, None if action in ("exclude", "keep") else value)
            )


def edits_list() -> None:
    edits = session.assumptions().edits
    for index, edit in enumerate(edits):
        text, button = st.columns([6, 1], vertical_alignment="center")
        text.markdown(show.plain(describe_edit(edit)))
        if button.button(t("Undo"), key=key(f"undo-{index}")):
            _set_edits(edits[:index] + edits[index + 1 :])
