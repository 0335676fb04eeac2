"""The pages, and the sidebar that leads to them."""

from functools import partial
from typing import NamedTuple

import streamlit as st

from forecasting.messages import Message
from peakplan.shell import session, widgets
from peakplan.shell.binding import Bound
from peakplan.wording.language import LANGUAGES, local, t


class Page(NamedTuple):
    title: Message
    of_substation: bool = True


PAGES = {
    "overview": Page(Message("Overview")),
    "setup": Page(Message("Set-up"), False),
    "data": Page(Message("Data")),
    "fleet": Page(Message("Fleet"), False),
    "substation": Page(Message("Overview")),
    "forecast": Page(Message("Forecast")),
    "capacity": Page(Message("Capacity")),
    "model": Page(Message("Model")),
    "compare": Page(Message("Compare")),
    "trust": Page(Message("How far can I trust this?")),
    "plan": Page(Message("Plan")),
    "programme": Page(Message("Programme"), False),
    "study": Page(Message("Study and report"), False),
    "drivers": Page(Message("Drivers")),
    "daily": Page(Message("Daily peak"), False),
    "hourly": Page(Message("Hourly curve"), False),
    "areas": Page(Message("Small areas"), False),
}
_GROUPS = {
    Message("Get the data in"): ("setup", "data"),
    Message("See the risk"): ("fleet", "substation", "forecast", "capacity"),
    Message("Question the forecast"): ("model", "compare", "trust"),
    Message("Decide"): ("plan", "programme", "study"),
}
_MORE = ("drivers", "daily", "hourly", "areas")
_START = Page(Message("Start"), False)


def path_of(name: str) -> str:
    return "app.py" if name == "overview" else f"pages/{name}.py"


def shown_at(name: str) -> Page:
    """The first page is the welcome, the fleet, or the only substation's overview."""
    if name != "overview":
        return PAGES[name]
    return PAGES[_first_page()] if session.has_peaks() else _START


def _first_page() -> str:
    return "fleet" if session.has_fleet() else "substation"


def address_parameters(name: str) -> dict[str, str]:
    """What a refresh of that page needs in the address, as it clears the session."""
    state = session.state()
    parameters = {"study": state.saved.id} if state.saved else {}
    if state.draft:
        parameters["draft"] = state.draft.id
    if parameters and session.has_fleet() and shown_at(name).of_substation:
        parameters["substation"] = state.name
    if state.language != "en" or "lang" in st.query_params or "chose_language" in state.kept:
        parameters["lang"] = state.language
    return parameters


def link(name: str, label: str = "", **parameters: str) -> None:
    label = label or local(shown_at(name).title)
    st.page_link(path_of(name), label=label, query_params=address_parameters(name) | parameters)


def go_to(name: str) -> None:
    st.switch_page(path_of(name), query_params=address_parameters(name))


def go_next(name: str) -> None:
    """For a callback, which cannot change the page itself."""
    session.state().kept["next-page"] = name


def follow() -> None:
    if name := session.state().kept.pop("next-page", None):
        go_to(name)


def draw(current: str) -> None:
    with st.container(gap=None, key="menu"):
        if session.has_peaks():
            _groups(current)
        else:
            for name in ("overview", "data", "study"):
                link(name)
    more = st.expander(t("More methods"), expanded=current in _MORE, type="compact")
    with more.container(gap=None, key="more"):
        for name in _MORE:
            link(name)


def _groups(current: str) -> None:
    for title, names in _GROUPS.items():
        st.caption(local(title))
        for name in names:
            if name == _first_page() != current:
                link("overview")
            elif name != "fleet" or name == current or session.has_fleet():
                link(name)


def history_buttons() -> None:
    state = session.state()
    with st.container(horizontal=True, key="history"):
        button = partial(st.button, width="stretch")
        button(t("Undo"), "undo", on_click=session.undo, disabled=not state.past)
        button(t("Redo"), "redo", on_click=session.redo, disabled=not state.undone)


def substation_choice() -> None:
    names = {name: name for name in session.study().originals}
    chosen = Bound("substation", session.state().name, _select)
    widgets.choice(t("Substation"), chosen, names, label_visibility="collapsed")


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
