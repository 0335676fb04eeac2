"""Saying that a substation has closed, and reopening it."""

from collections.abc import Collection
from dataclasses import replace

import streamlit as st

from forecasting.planning import Study
from peakplan.shell import session, show, widgets
from peakplan.shell.binding import bind
from peakplan.wording.descriptions import CLOSED
from peakplan.wording.language import t


def _button(label: str, *, closed: bool) -> None:
    name = session.state().name

    def change() -> None:
        session.apply(lambda study: study.assuming(name, closed=closed))

    st.button(label, on_click=change)


def offer() -> None:
    _button(t("This substation has closed"), closed=True)


def notice() -> None:
    """In place of a closed substation's results."""
    show.verdict(CLOSED)
    reopen()


def reopen() -> None:
    _button(t("Reopen this substation"), closed=False)


def _with_closed(study: Study, names: Collection[str]) -> Study:
    changed = {
        name: replace(study.of(name), closed=name in names)
        for name in study.site_names
        if study.of(name).closed != (name in names)
    }
    return replace(study, assumptions={**study.assumptions, **changed})


def choice() -> None:
    """For a whole fleet."""
    study = session.study()
    closed = tuple(name for name in study.site_names if study.of(name).closed)
    widgets.multiselect(
        t("Closed substations"),
        bind("closed", closed, _with_closed, fleet_wide=True),
        {name: name for name in study.site_names},
        placeholder=t("None has closed"),
    )
