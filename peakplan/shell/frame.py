"""What every page has: sign-in, language, menu, the study, and the handling of errors.

Each page stands alone, without `st.navigation`, so that a deep link works after a restart.
"""

import logging
import secrets
import time
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from forecasting import InputError
from peakplan.computing import background
from peakplan.feature_list import PAGES, Page, addresses_beside
from peakplan.locations import PACKAGE
from peakplan.shell import (
    autosave,
    closure,
    help_links,
    identity,
    menu,
    method_in_use,
    navigation,
    notes,
    opening,
    recent,
    runtime,
    save_controls,
    saving,
    session,
    show,
    signin,
)
from peakplan.wording.language import LANGUAGES, local, set_language, t

_log = logging.getLogger("peakplan")
_KEPT_FOR_CLOSED = ("data", "study")  # its peaks and notes can still be seen and mended


def run_page(
    name: str,
    body: Callable[[], None],
    *,
    needs_study: bool = True,
    shared: Callable[[], None] | None = None,
) -> None:
    """`shared` draws a read-only link in place of the page, with no menu and no open study."""
    background.while_waiting.set(runtime.heed_clicks)
    _choose_language()
    st.set_page_config(
        page_icon=str(PACKAGE / "assets" / "icon.svg"), layout="wide", initial_sidebar_state=250
    )
    upload, style = t("Upload"), _asset("pages.css")
    st.html(f"<style>:root {{ --upload: '{upload}'; }} {style}</style>")
    try:
        if signin.admitted():
            start = time.perf_counter()
            if shared and "view" in st.query_params:
                with notes.gathered():
                    shared()
            else:
                _draw(name, body, needs_study)
            _log.debug("Drew %s in %.3f s", name, time.perf_counter() - start)
    except Exception:
        reference = secrets.token_hex(4)
        _log.exception("Unexpected error %s on the %s page", reference, name)
        st.error(
            t(
                "Something went wrong. Your data is still loaded. The server's log has the "
                "details, under reference {reference}.",
                reference=reference,
            )
        )


def _choose_language() -> None:
    state = session.state()
    if not state.language:
        asked = (st.query_params.get("lang"), (st.context.locale or "")[:2], "en")
        state.language = next(code for code in asked if code in LANGUAGES)
    set_language(state.language)


@cache
def _asset(name: str) -> str:
    return (PACKAGE / "assets" / name).read_text(encoding="utf-8")


def _draw(name: str, body: Callable[[], None], needs_study: bool) -> None:
    heading, problems = st.container(key="heading"), st.container()
    with problems:
        identity.remember_browser()
        script = _asset("links.js") + _asset("downloads.js")
        marker = f'<i id="links" data-draw="{session.state().draws}"></i>'
        st.html(f"{marker}<script>{script}</script>", unsafe_allow_javascript=True)
        _read_address(name)
        save_controls.alerts()
        show.refusal()
        opening.ask()
    session.state().draws += 1
    with st.sidebar:
        _sidebar(name)
    with heading:
        beside_title = _heading(navigation.shown_at(name))
    with notes.gathered(beside_title):
        _tell_of_upgrade(name)
        try:
            if needs_study and not session.has_peaks():
                offer_example()
            elif _hides_closed(name):
                closure.notice()
            else:
                body()
        except InputError as error:
            problems.error(show.plain(error.message))
    if session.has_peaks():
        background.warm_up()


def _hides_closed(name: str) -> bool:
    if name in _KEPT_FOR_CLOSED or not session.has_peaks():
        return False
    return navigation.shown_at(name).of_substation and session.assumptions().closed


def _read_address(name: str) -> None:
    """And then write it anew, for a refresh."""
    state = session.state()
    arriving = not state.kept.get("followed")
    opening.resume()
    if arriving and name == "overview" and "substation" in st.query_params and session.has_fleet():
        navigation.go_next("substation")  # the first page's links to one of a fleet
    navigation.follow()
    if "tab" in st.query_params:
        state.kept["tab"] = st.query_params["tab"]
    place = help_links.follow_address() if name == "help" else {}
    if state.study or not autosave.storage().refusal:  # else a refresh can try the link again
        st.query_params.from_dict(navigation.address_parameters(name) | place)


def _sidebar(name: str) -> None:
    study = session.state().study
    with st.container(gap=None, key="brand"):
        st.markdown("Peakplan")
        if study:
            st.text(saving.title_of(study))
    menu.draw(name)
    if study:
        menu.history_buttons()
        save_controls.sidebar_button()
        recent.close_button()
    menu.language_switch()
    signin.sign_out_button()


def _heading(page: Page) -> Any:
    title, named = local(page.title), page.of_substation and session.has_peaks()
    if named:
        session.state().kept.pop("unchosen", None)
    st.set_page_config(f"{title} · Peakplan")
    with (row := st.container(horizontal=True, vertical_alignment="center")):
        st.title(show.plain(f"{title} · {session.state().name}" if named else title), anchor=False)
        for name in addresses_beside(page.address) if session.has_peaks() else ():
            navigation.link(name, f"{local(PAGES[name].title)} →")
        method_in_use.draw()
        if named and session.has_fleet():
            with st.container(width=260):
                menu.substation_choice()
        if page.address != "help":
            navigation.link("help", t("About this page"), **help_links.parameters_for(page.address))
    return row


def _tell_of_upgrade(page: str) -> None:
    """On the page where the study was opened, until the user leaves it."""
    kept = session.state().kept
    shown_on, notices = kept.pop("upgrade-notices", (None, ()))
    if shown_on in ("", page):
        kept["upgrade-notices"] = page, notices
        show.cautions([" ".join(map(local, notices))], rank=notes.Rank.ANSWER)


def offer_example() -> None:
    st.markdown(t("No data is loaded yet. Open an example, or upload your own peaks."))
    with st.container(horizontal=True, vertical_alignment="center"):
        opening.example_buttons()
        navigation.link("overview", t("Upload your own peaks"))
