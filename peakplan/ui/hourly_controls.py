"""The Hourly curve page's data and settings, which outlive a page change."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd
import streamlit as st

from forecasting import FitError, ReadOptions, Upload, read_peaks
from forecasting.inputs import Reading
from forecasting.messages import Message
from forecasting.planning.energy import load_duration
from forecasting.shortterm.hourly.choices import BANDS, METHODS, Choices
from forecasting.shortterm.hourly.day_types import DAY_TYPES, countries
from forecasting.shortterm.hourly.readings import HourlyLoad, hourly_load
from forecasting.shortterm.hourly.synthetic import synthetic_readings
from peakplan.examples import template
from peakplan.language import t
from peakplan.ui import session, show, uploading, widgets

_NAME = "hourly"
_OWN, _OF_STUDY = "hourly-own", "hourly-of-study"


@dataclass(frozen=True, eq=False)
class Source:
    """`loads` has those of the `frames` that are hourly or finer."""

    frames: Mapping[str, pd.DataFrame]
    loads: dict[str, HourlyLoad] = field(default_factory=dict)
    problems: list[Message] = field(default_factory=list)
    synthetic: bool = False


def _source(frames: Mapping[str, pd.DataFrame], synthetic: bool = False) -> Source:
    source = Source(frames, synthetic=synthetic)
    for name, frame in frames.items():
        try:
            source.loads[name] = hourly_load(name, frame)
        except FitError as error:
            source.problems.append(Message("{name}: {problem}", name=name, problem=error.message))
    return source


def _read(files: tuple[Upload, ...], options: ReadOptions) -> Reading:
    reading = read_peaks(files, options, allow_thin=True)
    source = _source(dict.fromkeys(h.substation for h in reading.histories) | reading.detail)
    if not source.loads:
        raise FitError(source.problems[0])
    session.state().kept[_OWN] = source
    return reading


def _of_study() -> Source | None:
    state = session.state()
    if _OF_STUDY not in state.kept or state.kept[_OF_STUDY].frames is not state.detail:
        state.kept[_OF_STUDY] = _source(state.detail)
    return state.kept[_OF_STUDY] if state.kept[_OF_STUDY].loads else None


def current_source() -> Source | None:
    """The page's own file or example, or else the Data page's readings."""
    uploading.read(_NAME, _read)
    source = session.state().kept.get(_OWN) or _of_study()
    if source and (intake := uploading.intake_of(_NAME)) and intake.error:
        show.note(t("The data below are those that were already loaded."))
    return source


def _open_example() -> None:
    uploading.forget(_NAME)
    session.state().kept[_OWN] = _source(synthetic_readings(), synthetic=True)


def _drop_own() -> None:
    uploading.forget(_NAME)
    session.state().kept.pop(_OWN, None)


def source_controls() -> None:
    uploading.uploader(_NAME, t("Hourly or finer readings, of one substation or more"), many=True)
    with st.container(horizontal=True):
        st.button(t("Open the synthetic example"), on_click=_open_example)
        show.download(t("Template"), template(_NAME), "hourly-template", ".csv")
        if _OWN in session.state().kept and _of_study():
            st.button(t("Use the Data page's readings"), on_click=_drop_own)


def file_notes() -> None:
    if intake := uploading.intake_of(_NAME):
        sound = None if intake.error else intake.result
        show.cautions(sound.notices if sound else ())
        with st.expander(t("How the file was understood")):
            if sound:
                uploading.understood(sound.layouts)
            uploading.corrections(_NAME, sound.layouts if sound else ())


def load_choice(source: Source) -> HourlyLoad:
    """It starts at the study's substation, and again when that or the names change."""
    names, current = list(source.loads), session.state().name
    view = widgets.view(f"hourly-substation-{hash((current, *names))}")
    chosen = widgets.choose(t("Substation"), {name: name for name in names}, current, **view)
    return source.loads[chosen]


def forecast_choices() -> tuple[Choices, str, bool]:
    """With the day type, and whether to show the ARIMA beside the splines."""
    day_type = widgets.choose(t("Day"), DAY_TYPES, **widgets.view("hourly-day"))
    method = widgets.choose(t("Method"), METHODS, **widgets.view("hourly-method"))
    with st.expander(t("Advanced")):
        band = widgets.choose(
            t("Band"),
            BANDS,
            None,
            st.radio,
            disabled=method == "arima",
            **widgets.view("hourly-band"),
        )
        growth = st.number_input(
            t("Growth (% a year)"),
            -99.0,
            100.0,
            0.0,
            0.5,
            format="%g",
            help=t("For last year's curve: GDP growth, or another rate."),
            **widgets.view("hourly-growth"),
        )
        known = {"": t("None")} | {code: code for code in countries()}
        country = widgets.choose(t("Holidays as Sundays"), known, **widgets.view("hourly-country"))
        arima = st.checkbox(t("ARIMA for each hour"), **widgets.view("hourly-arima"))
    return Choices(method, band, growth, country), day_type, arima


def attach_button(source: Source, name: str) -> None:
    """Offered if the study has a substation of this name, and there is a year of readings."""
    state = session.state()
    if not (state.study and name in state.study.originals):
        return
    if not (curve := load_duration(source.frames[name])):
        return
    if state.study.of(name).load_duration == curve:
        show.note(t("The study uses this load-duration curve for energy at risk."))
    elif st.button(t("Use for energy at risk")):
        state.study = state.study.assuming(name, load_duration=curve)
        st.rerun()
