"""Renaming, merging, closing and removing the chosen substation."""

import streamlit as st

from forecasting.planning import merge_substations, remove_substation, rename_substation
from peakplan.shell import closure, runtime, session, show, uploading, widgets
from peakplan.wording.language import t

_AT = "substations"


def draw() -> None:
    name = session.state().name
    with st.popover(t("Rename, merge or remove"), key=session.key("manage")):
        show.heading(name)
        own = session.assumptions()
        if former := (*own.former_names, *own.summed_names):
            show.note(t("A newer file may also name it: {names}.", names=", ".join(former)))
        show.refusal(_AT)
        _rename(name)
        if session.has_fleet() and name in session.study().substations:
            _merge(name)
        with st.container(horizontal=True):
            if own.closed:
                closure.reopen()
            else:
                closure.offer()
            if session.has_fleet():
                # Keyed by substation, so that a second click cannot remove the next one.
                label = t("Remove it from the study")
                st.button(label, session.key("remove"), on_click=_remove, args=(name,))
        show.note(t("A closed substation keeps its peaks. Undo takes back any of these changes."))


def _apply(change: session.Change, then_choose: str = "") -> None:
    if session.apply(change, at=_AT):
        uploading.discard("peaks")  # to read that file again would bring the old names back
        if then_choose in session.study().site_names:
            session.select(then_choose)


def _rename(name: str) -> None:
    key = session.key("new-name")

    def rename() -> None:
        typed = " ".join(runtime.values()[key].split())
        _apply(lambda study: rename_substation(study, name, typed), typed)

    row = st.form(f"form-{key}", border=False).container(
        horizontal=True, vertical_alignment="bottom"
    )
    row.text_input(t("New name"), name, key=key)
    row.form_submit_button(t("Rename"), on_click=rename)


def _merge(name: str) -> None:
    key = session.key("merge")

    def merge() -> None:
        into, add = (runtime.values()[f"{key}-{part}"] for part in ("into", "add"))
        if into:
            _apply(lambda study: merge_substations(study, name, into, add=add), into)

    others = [other for other in session.study().substations if other != name]
    ways = {False: t("They are one site under two names"), True: t("Add their loads")}
    text = t(
        "The other substation keeps its ratings. Adding the loads uses the corrected peaks. It "
        "drops the readings and the stated forecasts of both."
    )
    with st.form(f"form-{key}", border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.selectbox(
                t("Merge it into"), others, None, key=f"{key}-into", placeholder=t("Choose")
            )
            st.form_submit_button(t("Merge"), on_click=merge)
        widgets.choose(
            t("How to merge"), ways, widget=st.radio, key=f"{key}-add", help=text, horizontal=True
        )


def _remove(name: str) -> None:
    _apply(lambda study: remove_substation(study, name))
