"""What a session opens first, and the question asked before another study takes its place."""

from collections.abc import Callable

import streamlit as st

from forecasting import InputError
from forecasting.messages import Message
from forecasting.planning import Study
from peakplan import examples
from peakplan.shell import autosave, saving, session, show
from peakplan.store import DRAFT_DAYS
from peakplan.wording.language import t


def resume() -> None:
    """Once in a session: the draft or the study that the address names, or else the last open."""
    state, current = session.state(), autosave.storage()
    if state.kept.get("followed") or state.study:
        state.kept["followed"] = True
        return
    draft, study = (st.query_params.get(name, "") for name in ("draft", "study"))
    state.name = st.query_params.get("substation", "")
    try:
        current.drafts.expire()
    except InputError:
        current.news = Message(
            "The server cannot store work just now. Download your study before you leave, and "
            "ask for the data folder to be checked."
        )
    try:
        if draft or study:
            _follow(draft, study)
        elif not current.news:
            draft, study = current.drafts.last_open()
            if not saving.open_draft(draft) and study:
                saving.open_saved(study)
    except InputError as error:
        current.refusal = error
    state.kept["followed"] = True  # only now, as a click may have cut the opening short


def _follow(draft: str, study: str) -> None:
    current = autosave.storage()
    if saving.open_draft(draft):
        return
    if not study:
        raise InputError(
            Message(
                "This link is to an unsaved draft. A draft opens only for the person who made "
                "it, until it is saved or left unused for {days} days. To share a study, save "
                "it first.",
                days=DRAFT_DAYS,
            )
        )
    if saving.open_draft(current.drafts.draft_of(study)):
        session.state().kept["resumed"] = True
    else:
        saving.open_saved(study)


def holds_work() -> bool:
    """An example that was only looked at is none."""
    state = session.state()
    return state.study is not None and (
        bool(state.saved) or state.study != state.kept.get("example")
    )


@saving.action
def open_with(example: Callable[[], Study]) -> None:
    """For an example's button."""
    offer(study := example())
    session.state().kept["example"] = study


def example_buttons() -> None:
    st.button(t("Open the synthetic fleet"), on_click=open_with, args=(examples.example_fleet,))
    st.button(t("Open the CFE example"), on_click=open_with, args=(examples.cfe_example,))


def offer(study: Study) -> None:
    """Opens a study at once, unless it would replace work. For callbacks."""
    if holds_work():
        session.state().kept["offered"] = study
    else:
        session.open_study(study)


def fate_of_open_study() -> str:
    if autosave.storage().at_risk:
        return t("Your latest changes could not be stored, and would be lost.")
    return t("Your study stays among your recent studies, with any unsaved changes.")


def ask() -> None:
    """In a dialog, as the button that was pressed may be far down the page."""
    if "offered" in session.state().kept:
        st.dialog(t("Open another study?"), on_dismiss=lambda: _answer(yes=False))(_question)()


def _answer(*, yes: bool) -> None:
    study = session.state().kept.pop("offered", None)
    if study and yes:
        session.open_study(study)


def _question() -> None:
    if (study := session.state().kept.get("offered")) is None:
        st.rerun()  # an answer redraws only the dialog
    name = saving.title_of(study)
    question = t("'{name}' would take the place of the study that you are working on.", name=name)
    st.markdown(show.plain(question))
    st.markdown(fate_of_open_study())
    with st.container(horizontal=True):
        st.button(t("Open it"), type="primary", on_click=_answer, kwargs={"yes": True})
        st.button(t("Stay with my study"), on_click=_answer, kwargs={"yes": False})
