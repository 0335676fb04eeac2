"""One browser session's study. Nothing here is shared between users."""

from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd
import streamlit as st

from forecasting import InputError, Settings
from forecasting.messages import Message
from forecasting.planning import Assumptions, Case, Study
from peakplan.language import language
from peakplan.store import Saved


@dataclass
class Session:
    """`stored` is the study as last saved. `previous` is the one that new data replaced.

    `epoch` is part of every widget's key, so raising it makes them all start again from the study.
    `detail` holds readings finer than monthly, and `kept` whatever else a page wants to keep.
    """

    study: Study | None = None
    name: str = ""
    saved: Saved | None = None
    stored: Study | None = None
    previous: tuple[Study, Saved | None] | None = None
    language: str = ""
    epoch: int = 0
    detail: dict[str, pd.DataFrame] = field(default_factory=dict)
    kept: dict[str, Any] = field(default_factory=dict)


def state() -> Session:
    if "peakplan" not in st.session_state:
        st.session_state["peakplan"] = Session()
    session: Session = st.session_state["peakplan"]
    return session


def study() -> Study:
    current = state().study
    if current is None:
        raise InputError(Message("No data is loaded yet."))
    return current


def case() -> Case:
    return study().case(state().name)


def assumptions() -> Assumptions:
    return study().of(state().name)


def settings() -> Settings:
    """The chosen substation's, with its own growth and seasons."""
    return study().settings_of(state().name)


def first_month() -> int:
    """Of the chosen substation's planning year."""
    return settings().first_month if state().study else 1


def key(name: str) -> str:
    """For a widget that shows part of the study."""
    return f"{name}|{state().epoch}|{language()}|{state().name}"


def change(**fields: Any) -> None:
    """Replace fields of the study."""
    if any(getattr(study(), name) != value for name, value in fields.items()):
        state().study = replace(study(), **fields)


def change_settings(**fields: Any) -> None:
    change(settings=replace(study().settings, **fields))


def assume(**fields: Any) -> None:
    """Replace assumptions about the chosen substation."""
    if replace(assumptions(), **fields) != assumptions():
        state().study = study().assuming(state().name, **fields)


def reset_controls() -> None:
    """After the study has changed by any way but its own widgets."""
    state().epoch += 1


def select(name: str) -> None:
    state().name = name
    reset_controls()


def open_study(opened: Study, saved: Saved | None = None) -> None:
    session = state()
    session.kept.pop("earlier-model", None)
    if opened.earlier_model:
        # The frame tells the user. Without the mark, newer data or an undo do not tell it again.
        session.kept["earlier-model"], opened = "", replace(opened, earlier_model=False)
    if session.study is not None:
        session.previous = session.study, session.saved
    if saved is None or saved != session.saved:
        session.stored = None
    session.study, session.saved = opened, saved
    session.detail = {}
    for outdated in ("intake-peaks", "intake-ratings"):
        session.kept.pop(outdated, None)
    select(session.name if session.name in opened.originals else opened.histories[0].substation)
