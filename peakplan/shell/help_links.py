"""Each page's section of the manual, and the place at which Help is open."""

import streamlit as st

from peakplan.shell import session
from peakplan.wording.language import language

# A topic is the name of a file in docs/, and a section is the anchor of one of its headings.
SECTIONS = {
    "overview": ("guide-forecast", "load-the-peaks"),
    "setup": ("guide-fleet", "load-the-peaks-and-the-ratings"),
    "data": ("input-formats", ""),
    "fleet": ("guide-fleet", "read-the-ranking"),
    "changes": ("guide-review", "see-what-changed"),
    "connections": ("guide-connection", ""),
    "programme": ("programme", ""),
    "substation": ("guide-forecast", "read-the-answer"),
    "forecast": ("guide-forecast", "choose-the-seasons-and-the-trend"),
    "capacity": ("guide-forecast", "see-the-risk-in-each-year"),
    "compare": ("guide-forecast", "compare-the-methods"),
    "trust": ("evidence", ""),
    "plan": ("guide-project", ""),
    "study": ("studies", ""),
    "approved": ("guide-review", "approve-the-plan"),
    "drivers": ("drivers", ""),
    "daily": ("daily-peak", ""),
    "hourly": ("hourly-curve", ""),
    "areas": ("small-areas", ""),
}
SPANISH_SECTIONS = {
    "overview": ("guide-forecast-es", "cargue-los-máximos"),
    "setup": ("guide-forecast-es", "cargue-los-máximos"),
    "substation": ("guide-forecast-es", "lea-la-respuesta"),
    "forecast": ("guide-forecast-es", "elija-las-temporadas-y-la-tendencia"),
    "capacity": ("guide-forecast-es", "vea-el-riesgo-de-cada-año"),
    "compare": ("guide-forecast-es", "compare-los-métodos"),
}
TURNS = "manual-turns"
_PLACE = "manual-place"


def parameters_for(address: str) -> dict[str, str]:
    """For a link from that page to its section."""
    sections = SECTIONS | (SPANISH_SECTIONS if language() == "es" else {})
    topic, section = sections.get(address, (first_topic(), ""))
    return {"topic": topic, "section": section}


def first_topic() -> str:
    return "guide-forecast-es" if language() == "es" else "guide"


def place() -> tuple[str, str]:
    """It outlives a page change, so that a reader can try a step and come back to the guide."""
    found: tuple[str, str] = session.state().kept.get(_PLACE) or (first_topic(), "")
    return found


def turn_to(topic: str, section: str) -> None:
    kept = session.state().kept
    kept[_PLACE], kept[TURNS] = (topic, section), kept.get(TURNS, 0) + 1
    st.query_params.update(topic=topic, section=section)


def follow_address() -> dict[str, str]:
    """Turns to the place that the address names. Returns what the address must keep of it."""
    if "topic" not in st.query_params:
        return {}
    named = {key: st.query_params.get(key, "") for key in ("topic", "section")}
    session.state().kept[_PLACE] = named["topic"], named["section"]
    return named
