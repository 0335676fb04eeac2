"""The utility's own forecasts: taking them in, and setting them beside ours."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from forecasting import InputError, ReadOptions, Upload
from forecasting.fleet.own_forecasts.comparison import ForecastComparison
from forecasting.fleet.own_forecasts.system import SystemCheck
from forecasting.inputs.own_forecasts import OWN_FORECASTS
from forecasting.messages import Message
from forecasting.planning import Case, Study, contests, system_check, with_own_forecasts
from forecasting.study.own_forecasts import SYSTEM
from peakplan.computing import results
from peakplan.examples import template
from peakplan.features.own_forecasts.figures import against_system
from peakplan.features.own_forecasts.summary import OWN_NOTE, own_columns
from peakplan.shell import reading_controls, session, show, supplement, uploading, widgets
from peakplan.shell.binding import Bound
from peakplan.wording.language import t

_NAME = "own-forecast"
_Read = tuple[Study, tuple[Message, ...]]


def of_case(case: Case) -> list[ForecastComparison]:
    with suppress(InputError):  # the method's own row gives the reason
        return contests(session.study(), case.history.substation, results.forecast_of(case))
    return []


def scored(found: Sequence[ForecastComparison]) -> None:
    if found:
        show.heading(t("Your own forecast"))
        for contest in found:
            st.markdown(" ".join(map(show.plain, contest.sentences())))
        table = pd.concat([contest.table for contest in found], ignore_index=True)
        show.table(own_columns(table), "own-forecast", table["unit"][0], full=table)
        show.note(OWN_NOTE)


def has_system() -> bool:
    return any(own_forecast.substation == SYSTEM for own_forecast in session.study().own_forecasts)


def system() -> None:
    if check := supplement.worked_out("system-check", _checked, session.study()):
        first, table = check.first_month, check.table
        st.markdown(" ".join(map(show.plain, check.sentences())))
        show.chart(against_system(check), "system", t("System forecast"), first_month=first)
        shown = own_columns(table)
        show.table(shown, "system-check", table["unit"][0], full=table, first_month=first)


def _checked(study: Study) -> SystemCheck | None:
    """Only the substations that have changed since the session's last check are fitted again."""
    kept = session.state().kept
    check = kept["system-check"] = system_check(study, previous=kept.get("system-check"))
    return check


def _read(files: tuple[Upload, ...], options: ReadOptions) -> _Read:
    """A file that is read again, with another year, takes the place of its first reading."""
    kept, study = session.state().kept, session.study()
    earlier = kept.get("own-before")
    if earlier and earlier[0] is files:
        study = replace(study, own_forecasts=earlier[1])
    kept["own-before"] = files, study.own_forecasts
    return with_own_forecasts(study, files[0], kept.get("made"), options, kept.get("data-to", ""))


def _take(read: _Read) -> None:
    session.apply(
        lambda study: uploading.keeping(_NAME, replace(study, own_forecasts=read[0].own_forecasts))
    )


def _set_known(key: str, value: int | str | None) -> None:
    session.state().kept[key] = value
    if intake := uploading.intake_of(_NAME):
        uploading.read_with(intake, intake.options)


def _remove() -> None:
    uploading.discard(_NAME)
    session.apply(lambda study: replace(study, own_forecasts=()))


def sources() -> None:
    with st.expander(t("Add your own forecast, of substations or of the system")):
        left, right = st.columns([3, 1])
        with left:
            label = t("Typical annual peaks: substation, year and peak, or a column for each year")
            uploading.uploader(
                _NAME, label, reader=uploading.remembering(_NAME, OWN_FORECASTS, _read), then=_take
            )
        with right:
            year = Bound("made", session.state().kept.get("made"), partial(_set_known, "made"))
            text = t(
                "The last planning year of data that your forecast used. A column named made in "
                "the file takes priority."
            )
            widgets.number(t("Made in"), year, 1, step=1, blank=True, help=text)
            known = session.state().kept.get("data-to", "")
            month = Bound("data-to", known, partial(_set_known, "data-to"))
            widgets.text(t("Or the last month of data that it used"), month, placeholder="2021-04")
        uploading.problems(_NAME)
        reading_controls.folded(_NAME, OWN_FORECASTS)
        if read := uploading.sound_result(_NAME):
            count = len(session.study().own_forecasts)
            show.reading_notes(
                [t("The study has {count} of your forecasts.", count=count), *read[1]]
            )
        with st.container(horizontal=True):
            show.download(t("Template"), template("own_forecast"), "own-forecast-template", ".csv")
            if session.study().own_forecasts:
                st.button(t("Remove them all"), on_click=_remove)
