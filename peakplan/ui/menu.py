"""The pages, and the sidebar that leads to them."""

from functools import partial
from typing import NamedTuple

import streamlit as st

from forecasting.messages import Message
from peakplan.language import LANGUAGES, local, t
from peakplan.ui import session, widgets
from peakplan.ui.binding import Bound


class Page(NamedTuple):
    title: Message
    of_substation: bool = True


PAGES = {
    "overview": Page(Message("Overview")),
    "substation": Page(Message("Overview")),
    "data": Page(Message("Data")),
    "model": Page(Message("Model")),
    "forecast": Page(Message("Forecast")),
    "capacity": Page(Message("Capacity")),
    "compare": Page(Message("Compare")),
    "trust": Page(Message("How far can I trust this?")),
    "drivers": Page(Message("Drivers")),
    "plan": Page(Message("Plan")),
    "fleet": Page(Message("Fleet"), False),
    "programme": Page(Message("Programme"), False),
    "study": Page(Message("Study and report"), False),
    "daily": Page(Message("Daily peak"), False),
    "hourly": Page(Message("Hourly curve"), False),
    "areas": Page(Message("Small areas"), False),
}
_SECOND_GROUP = "daily"  # the first page of it


def path_of(name: str) -> str:
    return "app.py" if name == "overview" else f"pages/{name}.py"


def address_parameters() -> dict[str, str]:
    """What a refresh needs in the address, as it clears the session."""
    state = session.state()
    parameters = {"study": state.saved.id} if state.saved else {}
    if state.draft:
        parameters["draft"] = state.draft.id
    if parameters and state.study and len(state.study.histories) > 1:
        parameters["substation"] = state.name
    if state.language != "en" or "lang" in st.query_params or "chose_language" in state.kept:
        parameters["lang"] = state.language
    return parameters


def link(name: str, label: str = "", **parameters: str) -> None:
    label = label or local(PAGES[name].title)
    st.page_link(path_of(name), label=label, query_params=address_parameters() | parameters)


def go_to(name: str) -> None:
    st.switch_page(path_of(name), query_params=address_parameters())


def draw() -> None:
    state = session.state()
    state.draws += 1
    if state.study and len(state.study.histories) > 1:
        names = {name: name for name in state.study.originals}
        widgets.choice(t("Substation"), Bound("substation", state.name, _select), names)
    with st.container(gap=None, key="menu"):
        for name in PAGES:
            if name == _SECOND_GROUP:
                st.caption(t("More methods"))
            link(name)
    if state.study:
        with st.container(horizontal=True, key="history"):
            button = partial(st.button, width="stretch")
            button(t("Undo"), "undo", on_click=session.undo, disabled=not state.past)
            button(t("Redo"), "redo", on_click=session.redo, disabled=not state.undone)


def _select(name: str) -> None:
    if name in session.study().originals:  # the list on screen may be of the study before
        session.select(name)


def language_switch() -> None:
    state = session.state()

    def switch(code: str) -> None:
        state.language, state.kept["chose_language"] = code, True

    widgets.choice(
        t("Language"),
        Bound("language", state.language, switch),
        LANGUAGES,
        st.radio,
        horizontal=True,
        label_visibility="collapsed",
    )
