"""The user's edits of one substation's history."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from forecasting import Edit, PeakHistory
from forecasting.inputs.quality.checks import KINDS, Finding
from forecasting.inputs.quality.edits import ACTIONS, apply_edits
from forecasting.planning import Study
from peakplan.features.findings.controls import when
from peakplan.shell import runtime, session, show, widgets
from peakplan.shell.session import key
from peakplan.wording.descriptions import describe_edit
from peakplan.wording.language import local, month_text, season_name, t, year_text
from peakplan.wording.numerals import field_text, read_number

_FIELDS = ("action", "first", "last", "reason", "value", "season")
_Editing = Callable[[tuple[Edit, ...]], tuple[Edit, ...]]


def _action(editing: _Editing, at: str = "") -> Callable[[], None]:
    """A button's callback, which changes the edits of the substation that is being drawn."""
    name = session.state().name

    def change(study: Study) -> Study:
        edits = editing(study.of(name).edits)
        apply_edits(study.original(name), edits)  # refuses what leaves no data
        return study.assuming(name, edits=edits)

    def act() -> None:
        if session.apply(change, at=at):
            session.reset_controls()

    return act


def edit_form(findings: tuple[Finding, ...]) -> None:
    original = session.study().original(session.state().name)
    firsts, lasts = _ends(original)
    yearly = original.periods is not None
    starts = {f.suggestion: f"{local(KINDS[f.kind])}, {when(f)}" for f in findings if f.suggestion}
    blank = Edit("exclude", max(firsts), max(lasts), "-")
    start = widgets.choose(
        t("Start from"), {**starts, blank: t("A blank edit")}, key=key("edit-start")
    )
    form = key(f"edit-{hash(start)}")

    def add(edits: tuple[Edit, ...]) -> tuple[Edit, ...]:
        sent = runtime.values()
        typed = {n: sent[f"{form}-{n}"] for n in _FIELDS if f"{form}-{n}" in sent}
        blank = typed["action"] in ("exclude", "keep") or not typed["value"].strip()
        typed["value"] = None if blank else read_number(typed["value"])
        return edits if Edit(**typed) in edits else (*edits, Edit(**typed))

    with st.form(form, border=False):
        seasons = original.periods.seasons if original.periods else ()
        cells = st.columns(4 + (len(seasons) > 1))
        with cells[0]:
            text = t("To adjust for a step, multiply the peaks before it.")
            widgets.choose(t("Edit"), ACTIONS, start.action, help=text, key=f"{form}-action")
        with cells[1]:
            label = t("First year") if yearly else t("First month")
            widgets.choose(label, firsts, start.first, key=f"{form}-first")
        with cells[2]:
            label = t("Last year") if yearly else t("Last month")
            widgets.choose(label, lasts, start.last, key=f"{form}-last")
        if len(seasons) > 1:
            with cells[3]:
                names = {"": t("Every season")}
                names |= {str(season.name): season_name(season.name) for season in seasons}
                widgets.choose(t("Season"), names, start.season, key=f"{form}-season")
        label = t("Value or factor")
        cells[-1].text_input(label, field_text(start.value), key=f"{form}-value")
        st.text_input(t("Reason"), key=f"{form}-reason")
        st.form_submit_button(t("Apply the edit"), on_click=_action(add, "edit"))
    show.refusal("edit")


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
        remove = _action(partial(_without, edit))
        button.button(t("Remove"), key(f"remove-{index}-{hash(edit)}"), on_click=remove)


def _without(edit: Edit, edits: tuple[Edit, ...]) -> tuple[Edit, ...]:
    at = edits.index(edit) if edit in edits else len(edits)
    return edits[:at] + edits[at + 1 :]
