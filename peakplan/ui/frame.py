"""What every page has: sign-in, language, menu, the study, and the handling of errors.

Each page stands alone, without `st.navigation`, so that a deep link works after a restart.
"""

import logging
import secrets
import time
from collections.abc import Callable

import streamlit as st

from forecasting import InputError
from peakplan.examples import cfe_example
from peakplan.language import LANGUAGES, local, set_language, t
from peakplan.locations import PACKAGE
from peakplan.notices import EARLIER_MODEL
from peakplan.ui import (
    identity,
    menu,
    opening,
    recent,
    save_controls,
    saving,
    session,
    show,
    signin,
)
from peakplan.ui.opening import open_with

__all__ = ["offer_example", "open_with", "run_page"]

_log = logging.getLogger("peakplan")


def run_page(name: str, body: Callable[[], None], *, needs_study: bool = True) -> None:
    _choose_language()
    title = local(menu.PAGES[name].title)
    icon = str(PACKAGE / "assets" / "icon.svg")
    st.set_page_config(f"{title} · Peakplan", icon, "wide", initial_sidebar_state=250)
    style = (PACKAGE / "assets" / "pages.css").read_text(encoding="utf-8")
    upload = t("Upload")
    st.html(f"<style>:root {{ --upload: '{upload}'; }} {style}</style>")
    try:
        if signin.admitted():
            start = time.perf_counter()
            _draw(name, title, body, needs_study)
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


def _draw(name: str, title: str, body: Callable[[], None], needs_study: bool) -> None:
    state = session.state()
    heading, problems = st.container(), st.container()
    with problems:
        identity.remember_browser()
        script = (PACKAGE / "assets" / "links.js").read_text(encoding="utf-8")
        st.html(f'<i id="links"></i><script>{script}</script>', unsafe_allow_javascript=True)
        opening.resume()
        if "tab" in st.query_params:  # for the page, before the address is written anew
            state.kept["tab"] = st.query_params["tab"]
        if state.study or not saving.keeping().refusal:  # else a refresh can try the link again
            st.query_params.from_dict(menu.address_parameters())
        save_controls.alerts()
        show.refusal()
        opening.ask()
        _tell_of_earlier_model(name)
    with st.sidebar:
        menu.draw()
        save_controls.sidebar_button()
        menu.language_switch()
        signin.sign_out_button()
    subject = f" · {state.name}" if session.has_peaks() and menu.PAGES[name].of_substation else ""
    heading.title(show.plain(title + subject), anchor=False)
    try:
        if needs_study and not session.has_peaks():
            offer_example()
        else:
            body()
    except InputError as error:
        problems.error(show.plain(error.message))
    if name == "overview":
        with show.guard():
            recent.draw()


def _tell_of_earlier_model(page: str) -> None:
    """On the page where the study was opened, until the user leaves it."""
    kept = session.state().kept
    if kept.pop("earlier-model", None) in ("", page):
        kept["earlier-model"] = page
        st.info(show.plain(EARLIER_MODEL))


def offer_example() -> None:
    st.markdown(t("No data is loaded yet. Open the example, or upload your own peaks."))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            t("Open the CFE example"), type="primary", on_click=open_with, args=(cfe_example,)
        )
        menu.link("data", t("Upload your own peaks"))
