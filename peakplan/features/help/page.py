"""Help: one page of the manual, or the sections that a search has found."""

import streamlit as st

from peakplan.features.help import manual
from peakplan.locations import PACKAGE
from peakplan.shell import help_links, navigation, runtime, session, show, widgets
from peakplan.shell.binding import Bound
from peakplan.wording.language import language, t

_SEARCH, _READER = "manual-search", "manual"


def draw() -> None:
    topic, section = help_links.place()
    if topic not in manual.topics():  # an address may be old or mistyped
        topic, section = help_links.first_topic(), ""
    left, right = st.columns([3, 2])
    with left:
        titles = {name: manual.title(name).replace("`", "") for name in manual.topics()}
        widgets.choice(t("Page of the manual"), Bound("manual-topic", topic, _open), titles)
    query = right.text_input(t("Search the manual"), key=_SEARCH, autocomplete="off").strip()
    parameters = navigation.address_parameters("help")
    if query:
        if found := manual.search(query):
            _read(manual.results_html(found, query, parameters), "", language())
        else:
            show.note(t("No section has all of those words. Try fewer words, in English."))
        return
    written_in = "es" if topic.endswith("-es") else "en"
    if written_in == "en" != language():
        show.note(t("This page of the manual is only in English."))
    _read(manual.page_html(topic, parameters), section, written_in)


def _open(topic: str, section: str = "") -> None:
    help_links.turn_to(topic, section)
    runtime.values()[_SEARCH] = ""


def _follow() -> None:
    if link := runtime.values()[_READER].get("followed"):
        _open(str(link["topic"]), str(link["section"]))


def _read(html: str, section: str, written_in: str) -> None:
    script, style = (
        (PACKAGE / "assets" / f"manual.{kind}").read_text(encoding="utf-8")
        for kind in ("js", "css")
    )
    reader = st.components.v2.component(
        "manual", html="<article></article>", css=style, js=script, isolate_styles=False
    )
    turn = session.state().kept.get(help_links.TURNS, 0)
    data = {"html": html, "section": section, "language": written_in, "turn": turn}
    reader(key=_READER, data=data, on_followed_change=_follow)
