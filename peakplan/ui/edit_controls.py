"""The data's findings, and the user's edits in answer to them."""

import pandas as pd
import streamlit as st

from forecasting import Edit, PeakHistory
from forecasting.inputs.checks import KINDS, Finding, suggestions
from forecasting.inputs.edits import ACTIONS, apply_edits
from forecasting.messages import Message
from peakplan.descriptions import describe_edit, span_text
from peakplan.language import local, month_text, season_name, t, year_text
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


def _when(finding: Finding) -> str:
    if finding.periods is None:
        return span_text(finding.first, finding.last)
    return local(finding.periods.label(finding.first, finding.last, season_name(finding.season)))


def findings_list(findings: tuple[Finding, ...]) -> None:
    if not findings:
        st.success(t("No faults are left in this history."))
        return
    rows = [
        (
            _when(f),
            f.kind,
            f.detail,
            ACTIONS[f.suggestion.action] if f.suggestion else "",
        )
        for f in findings
    ]
    when = Message("Period") if findings[0].periods else "month"
    show.table(
        pd.DataFrame(rows, columns=[when, "finding", "detail", Message("Suggestion")]),
        "findings",
    )
    if not suggestions(findings):
        return
    show.note(t("A real heat wave is what the model is for. Remove a peak only if it is wrong."))
    with st.container(horizontal=True):
        if st.button(t("Accept all suggestions")):
            _add(*suggestions(findings))
        if st.button(t("Keep all as real")):
            reason = t("Reviewed and kept as real.")
            serious = [f for f in findings if f.serious]
            _add(*(Edit("keep", f.first, f.last, reason, season=f.season) for f in serious))


def edit_form(findings: tuple[Finding, ...]) -> None:
    original = session.study().original(session.state().name)
    firsts, lasts = _ends(original)
    yearly = original.periods is not None
    starts = {f.suggestion: f"{local(KINDS[f.kind])}, {_when(f)}" for f in findings if f.suggestion}
    blank = Edit("exclude", max(firsts), max(lasts), "-")
    start = widgets.choose(
        t("Start from"), {**starts, blank: t("A blank edit")}, key=key("edit-start")
    )
    with st.form(key(f"edit-{hash(start)}"), border=False):
        seasons = original.periods.seasons if original.periods else ()
        cells, season = st.columns(4 + (len(seasons) > 1)), ""
        with cells[0]:
            text = t("To adjust for a step, multiply the peaks before it.")
            action = widgets.choose(t("Edit"), ACTIONS, start.action, help=text)
        with cells[1]:
            label = t("First year") if yearly else t("First month")
            first = widgets.choose(label, firsts, start.first)
        with cells[2]:
            last = widgets.choose(t("Last year") if yearly else t("Last month"), lasts, start.last)
        if len(seasons) > 1:
            with cells[3]:
                names = {str(one.name): season_name(one.name) for one in seasons}
                season = widgets.choose(t("Season"), {"": t("Every season"), **names}, start.season)
        value = cells[-1].number_input(t("Value or factor"), value=start.value, format="%g")
        reason = st.text_input(t("Reason"))
        if st.form_submit_button(t("Apply the edit")):
            value = None if action in ("exclude", "keep") else value
            _add(Edit(action, first, last, reason, value, season))


def _ends(history: PeakHistory) -> tuple[dict[int, str], dict[int, str]]:
    """The month numbers at which an edit may begin, and those at which it may end."""
    if (periods := history.periods) is None:
        months = {int(month): month_text(month) for month in history.months}
        return months, months
    spans = {
        periods.months_of(year, year): year_text(year, periods.first_month)
        for year in history.by_period()[0]
    }
    return (
        {first: text for (first, _), text in spans.items()},
        {last: text for (_, last), text in spans.items()},
    )


def edits_list() -> None:
    edits, history = session.assumptions().edits, session.study().original(session.state().name)
    for index, edit in enumerate(edits):
        text, button = st.columns([6, 1], vertical_alignment="center")
        text.markdown(show.plain(describe_edit(edit, history)))
        if button.button(t("Undo"), key=key(f"undo-{index}")):
            _set_edits(edits[:index] + edits[index + 1 :])
