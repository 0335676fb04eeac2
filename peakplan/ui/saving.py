"""The session's study and its copy on the server."""

import logging

import streamlit as st

from forecasting import InputError
from peakplan.language import t
from peakplan.locations import data_folder
from peakplan.store import Conflict, StudyStore
from peakplan.ui import session, show

_log = logging.getLogger("peakplan")


def follow_link() -> None:
    """Open the study that the address names. Only a session's first request can name a new one."""
    state = session.state()
    if state.kept.get("followed"):
        return
    state.kept["followed"] = True
    if study_id := st.query_params.get("study"):
        study, saved = StudyStore(data_folder()).load(study_id)
        state.name = st.query_params.get("substation", "")
        session.open_study(study, saved)
        state.stored = study


def save(*, as_copy: bool = False) -> None:
    """A button's callback. The sidebar shows what went wrong, if anything did."""
    state = session.state()
    state.kept.pop("save_error", None)
    try:
        state.saved = StudyStore(data_folder()).save(
            session.study(), None if as_copy else state.saved
        )
        state.stored = state.study
    except InputError as error:
        _log.warning("A study was not saved", exc_info=error)
        state.kept["save_error"] = error


def sidebar_button() -> None:
    state = session.state()
    if state.study is None:
        return
    unchanged = state.stored == state.study
    st.button(
        t("Saved") if unchanged else t("Save study"),
        key="save",
        on_click=save,
        disabled=unchanged,
        width="stretch",
        help=t(
            "Keeps the study on the server, at this page's address. Unsaved work is lost on a "
            "refresh."
        ),
    )
    if error := state.kept.pop("save_error", None):
        st.error(show.plain(error.message))
        if isinstance(error, Conflict):
            st.button(t("Save as a copy"), key="copy", on_click=save, kwargs={"as_copy": True})
