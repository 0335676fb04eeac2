"""A file of peaks on its way into the study: what it would add, change and keep, and the choice."""

from dataclasses import dataclass, replace

import pandas as pd
import streamlit as st

from forecasting.inputs import Reading
from forecasting.messages import Message
from forecasting.planning import Study, merge_histories, with_stated_ratings
from forecasting.planning.energy import with_durations
from forecasting.planning.merging import Merge
from forecasting.planning.readings import with_readings
from peakplan.language import t
from peakplan.ui import opening, saving, session, show, uploading

_ACTIONS = {"changed": Message("Changed"), "added": Message("Added"), "kept": Message("Kept")}


@dataclass(frozen=True)
class _Taken:
    """What some files made of the study `before`, or of none."""

    files: object
    before: Study | None
    after: Study


def arrived(reading: Reading) -> None:
    """The uploader's callback. Only where no work is at stake is the file taken without asking."""
    state, taken = session.state(), _last_taken()
    if taken and taken.before is None:
        _take(reading, None, in_place=True)
    elif state.study and not state.study.histories:
        _take(reading, state.study)
    elif opening.holds_work() or (state.study and _shares_names(state.study, reading)):
        state.kept["new-data"] = reading
    else:
        _take(reading, None)


def _shares_names(study: Study, reading: Reading) -> bool:
    return any(history.substation in study.originals for history in reading.histories)


def _last_taken() -> _Taken | None:
    """If the same files are being read again, and nothing else has changed since."""
    state, intake = session.state(), uploading.intake_of("peaks")
    taken: _Taken | None = state.kept.get("taken")
    again = taken and intake and taken.files is intake.files and taken.after == state.study
    return taken if again else None


def _base() -> Study:
    """A corrected reading replaces the wrong one, and is not merged with it."""
    taken = _last_taken()
    return taken.before if taken and taken.before else session.study()


@saving.action
def _take(
    reading: Reading, base: Study | None, *, extend: bool = True, in_place: bool = False
) -> None:
    state, intake = session.state(), uploading.intake_of("peaks")
    merge = merge_histories(base, reading.histories, extend=extend) if base else None
    study = with_durations(merge.study if merge else Study(reading.histories), reading.detail)
    study, told = with_stated_ratings(study, reading)
    study, left_out = with_readings(study, reading.detail)
    if merge or in_place:
        session.apply(lambda _: study)
    else:
        session.open_study(study)
    state.kept.pop("new-data", None)
    uploading.empty_uploader("peaks")
    if intake:
        said = (merge.summary(), *merge.notices, *merge.warnings) if merge else ()
        intake.result = replace(reading, notices=reading.notices + said + told + left_out)
        state.kept |= {"intake-peaks": intake, "taken": _Taken(intake.files, base, study)}


def _cancel() -> None:
    session.state().kept.pop("new-data", None)
    uploading.forget("peaks")
    uploading.empty_uploader("peaks")


def preview() -> bool:
    """Whether a file awaits the user's choice, which is then drawn."""
    state, intake = session.state(), uploading.intake_of("peaks")
    if "new-data" not in state.kept:
        return False
    reading: Reading = state.kept["new-data"]
    if not (state.study and intake and intake.result is reading) or intake.error:
        return False
    show.verdict(t("What should be done with this file?"), t("Nothing has been changed yet."))
    base, key = _base(), f"replace-histories-{id(reading)}"
    extend, related = not st.session_state.get(key), _shares_names(base, reading)
    merge = None
    with show.guard():
        merge = _merge(base, reading, extend)
        show.heading(merge.summary())
        for warning in merge.warnings:
            st.warning(show.plain(warning))
        show.note(*merge.notices)
    with st.container(horizontal=True, vertical_alignment="center"):
        fitting = bool(related and merge and not merge.warnings)
        st.button(
            t("Update the study"),
            type="primary" if fitting else "secondary",
            disabled=merge is None,
            on_click=lambda: _take(reading, _base(), extend=extend),
        )
        st.button(
            t("Start a new study"),
            type="secondary" if related else "primary",
            on_click=_take,
            args=(reading, None),
            help=opening.fate_of_open_study(),
        )
        st.button(t("Cancel"), on_click=_cancel)
        if related:
            st.checkbox(t("Replace whole histories"), key=key)
    if merge:
        show.note(t("An update keeps the ratings, loads, transfers and notes."))
        show.table(_table(merge), "changes")
    return True


def _merge(base: Study, reading: Reading, extend: bool) -> Merge:
    """Worked out once, as a large fleet's takes a moment."""
    kept = session.state().kept
    held = kept.get("merge")
    if not (held and held[0] is base and held[1] is reading and held[2] == extend):
        with st.spinner(t("Working…")):
            merge = merge_histories(base, reading.histories, extend=extend)
        kept["merge"] = held = base, reading, extend, merge
    found: Merge = held[3]
    return found


def _table(merge: Merge) -> pd.DataFrame:
    order = list(_ACTIONS)
    outcomes = sorted(merge.outcomes, key=lambda one: (order.index(one.action), -abs(one.largest)))
    return pd.DataFrame(
        {
            "substation": one.substation,
            Message("Outcome"): _ACTIONS[one.action],
            Message("Peaks added"): one.added,
            Message("Peaks restated"): one.restated,
            Message("Largest change (%)"): round(100 * one.largest, 2),
            Message("Peaks removed"): one.removed,
        }
        for one in outcomes
    )
