"""The sidebar: the menu, undo and redo, and the choice of substation and language."""

from functools import partial

import streamlit as st

from peakplan.feature_list import PAGES, Group, addresses_in
from peakplan.shell import session, widgets
from peakplan.shell.binding import Bound
from peakplan.shell.navigation import first_page, link
from peakplan.wording.language import LANGUAGES, local, t

_NEED_PEAKS = (Group.FLEET, Group.SUBSTATION)


def draw(current: str) -> None:
    with st.container(gap=None, key="menu"):
        if not session.has_peaks():
            link("overview")
        for group in Group:
            if group is Group.MORE:
                _more_methods(current)
            elif session.has_peaks() or group not in _NEED_PEAKS:
                _group(group, current)


def _group(group: Group, current: str) -> None:
    names = addresses_in(group)
    with st.container(gap=None, key=f"group-{group.name.lower()}"):
        if len(names) > 1:
            st.caption(local(group.value))
        for name in names:
            if name == PAGES[current].within:  # Streamlit marks only the page that is open
                with st.container(key="entry"):
                    link(name)
            else:
                link(
                    "overview" if session.has_peaks() and name == first_page() != current else name
                )


def _more_methods(current: str) -> None:
    names = addresses_in(Group.MORE)
    more = st.expander(local(Group.MORE.value), expanded=current in names, type="compact")
    with more.container(gap=None, key="more"):
        for name in names:
            link(name)


def history_buttons() -> None:
    state = session.state()
    with st.container(horizontal=True, key="history"):
        button = partial(st.button, width="stretch")
        button(t("Undo"), "undo", on_click=session.undo, disabled=not state.past)
        button(t("Redo"), "redo", on_click=session.redo, disabled=not state.undone)


def substation_choice() -> None:
    study = session.study()
    names = {name: name for name in study.substations}
    names |= {name: t("{name} · supply point", name=name) for name in study.supply_points}
    chosen = Bound("substation", session.state().name, _select)
    widgets.choice(t("Substation"), chosen, names, label_visibility="collapsed")


def _select(name: str) -> None:
    if name in session.study().site_names:  # the list on screen may be of the study before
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
