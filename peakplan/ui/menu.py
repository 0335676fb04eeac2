"""The pages, and the sidebar that leads to them."""

from typing import NamedTuple

import streamlit as st

from forecasting.messages import Message
from peakplan.language import LANGUAGES, local, t
from peakplan.ui import session


class Page(NamedTuple):
    title: Message
    of_substation: bool = True


PAGES = {
    "overview": Page(Message("Overview")),
    "data": Page(Message("Data")),
    "model": Page(Message("Model")),
    "forecast": Page(Message("Forecast")),
    "capacity": Page(Message("Capacity")),
    "compare": Page(Message("Compare")),
    "trust": Page(Message("How far can I trust this?")),
    "drivers": Page(Message("Drivers")),
    "plan": Page(Message("Plan")),
    "fleet": Page(Message("Fleet"), False),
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
    if state.saved and state.study and len(state.study.histories) > 1:
        parameters["substation"] = state.name
    if state.language != "en" or "lang" in st.query_params or "chose_language" in state.kept:
        parameters["lang"] = state.language
    return parameters


def link(name: str, label: str = "") -> None:
    label = label or local(PAGES[name].title)
    st.page_link(path_of(name), label=label, query_params=address_parameters())


def go_to(name: str) -> None:
    st.switch_page(path_of(name), query_params=address_parameters())


def draw() -> None:
    state = session.state()
    if state.study and len(state.study.histories) > 1:
        names = list(state.study.originals)
        key = f"substation|{state.epoch}"
        state.name = st.selectbox(t("Substation"), names, names.index(state.name), key=key)
    with st.container(gap=None, key="menu"):
        for name in PAGES:
            if name == _SECOND_GROUP:
                st.caption(t("More methods"))
            link(name)


def language_switch() -> None:
    state = session.state()

    def switch() -> None:
        state.language = st.session_state["language"]
        state.kept["chose_language"] = True

    st.session_state["language"] = state.language
    st.radio(
        t("Language"),
        LANGUAGES,
        format_func=LANGUAGES.__getitem__,
        key="language",
        on_change=switch,
        horizontal=True,
        label_visibility="collapsed",
    )
