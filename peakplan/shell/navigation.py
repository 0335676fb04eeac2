"""The pages' addresses, and the ways from one page to another."""

import streamlit as st

from forecasting.messages import Message
from peakplan.feature_list import PAGES, Page
from peakplan.shell import session, views
from peakplan.wording.language import local

_START = Page("overview", Message("Start"), of_substation=False)


def path_of(name: str) -> str:
    return "app.py" if name == "overview" else f"pages/{name}.py"


def shown_at(name: str) -> Page:
    """The first page is the welcome, the fleet, or the only substation's overview."""
    if name != "overview":
        return PAGES[name]
    return PAGES[first_page()] if session.has_peaks() else _START


def first_page() -> str:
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
    return parameters | views.parameters()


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
