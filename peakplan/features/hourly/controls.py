"""The controls of the Hourly curve page."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from forecasting import FitError, ReadOptions, Upload, read_peaks
from forecasting.inputs import Reading
from forecasting.inputs.reading.peaks_by_hand import PEAKS
from forecasting.intake.load_shapes import with_load_shapes
from forecasting.intake.readings import hourly_readings, with_temperatures
from forecasting.messages import Message
from forecasting.shortterm.hourly.choices import BANDS, METHODS, Choices
from forecasting.shortterm.hourly.day_types import DAY_TYPES
from forecasting.shortterm.hourly.readings import HourlyLoad, hourly_load
from forecasting.shortterm.hourly.synthetic import synthetic_readings
from forecasting.shortterm.hourly.temperature import TemperatureCurves
from forecasting.shortterm.public_holidays import countries
from forecasting.shortterm.stored import Meters
from forecasting.study.supplement import Supplement
from peakplan.examples import template
from peakplan.shell import reading_controls, session, show, supplement, uploading, views, widgets
from peakplan.wording.language import t

_NAME = "hourly"
_KIND = replace(PEAKS, name=_NAME)


@dataclass(frozen=True, eq=False)
class Source:
    """`loads` has those of the `meters` that are hourly or finer."""

    meters: Meters
    loads: dict[str, HourlyLoad]
    problems: list[Message]

    def frame(self, name: str) -> pd.DataFrame:
        return self.meters.by_name[name].frame()


def _loads(
    frames: Iterable[tuple[str, pd.DataFrame | None]],
) -> tuple[dict[str, HourlyLoad], list[Message]]:
    loads, problems = {}, []
    for name, frame in frames:
        try:
            loads[name] = hourly_load(name, frame)
        except FitError as error:
            problems.append(Message("{name}: {problem}", name=name, problem=error.message))
    return loads, problems


def _source(meters: Meters) -> Source:
    return Source(meters, *_loads((meter.substation, meter.frame()) for meter in meters.meters))


def _read(files: tuple[Upload, ...], options: ReadOptions) -> Reading:
    reading = read_peaks(files, options, allow_thin=True)
    monthly = [
        (h.substation, None) for h in reading.histories if h.substation not in reading.detail
    ]
    loads, problems = _loads([*monthly, *reading.detail.items()])
    if not loads:
        raise FitError(problems[0])
    return replace(reading, notices=(*reading.notices, *problems[: len(monthly)]))


def _using(own: Meters) -> supplement.Change:
    return lambda held: replace(held, hourly=replace(held.hourly, own=own))


def _holds_work() -> bool:
    own = supplement.held().hourly.own
    return bool(own) and not own.synthetic


def _take(reading: Reading) -> None:
    own = Meters.of(reading.detail, reading.layouts[0].source)
    supplement.take_file(_NAME, _using(own), replaces_work=_holds_work())


def _open_example() -> None:
    example = Meters.of(synthetic_readings(), synthetic=True)
    supplement.offer(_NAME, _using(example), replaces_work=_holds_work())


def _drop_own() -> None:
    supplement.offer(_NAME, _using(Meters()), replaces_work=_holds_work())


def _set(**fields: Any) -> supplement.Change:
    def changed(held: Supplement) -> Supplement:
        choices = replace(held.hourly.choices, **fields)
        return replace(held, hourly=replace(held.hourly, choices=choices))

    return changed


def current_source() -> Source | None:
    """The page's own file or example, or else the Data page's readings."""
    with st.container():
        supplement.questions(_NAME, t("Replace this page's readings?"))
        study = session.state().study
        source = supplement.worked_out(
            _NAME, _source, hourly_readings(study) if study else Meters()
        )
        if source.loads and (intake := uploading.intake_of(_NAME)) and intake.error:
            show.note(t("The data below are those that were already loaded."))
    return source if source.loads else None


def source_controls() -> None:
    label, held = t("Hourly or finer readings, of one substation or more"), supplement.held()
    uploading.uploader(
        _NAME, label, many=True, reader=uploading.remembering(_NAME, _KIND, _read), then=_take
    )
    with st.container(horizontal=True):
        st.button(t("Open the synthetic example"), on_click=_open_example)
        show.download(t("Template"), template(_NAME), "hourly-template", ".csv")
        if held.hourly.own and held.readings:
            st.button(t("Use the Data page's readings"), on_click=_drop_own)


def file_notes() -> None:
    if intake := uploading.intake_of(_NAME):
        sound = None if intake.error else intake.result
        show.reading_notes(sound.notices if sound else ())
        reading_controls.folded(_NAME, _KIND)


def load_choice(source: Source) -> HourlyLoad:
    names = {name: name for name in source.loads}
    bound = views.substation("hourly-substation", names)
    return source.loads[widgets.choice(t("Substation"), bound, names)]


def forecast_choices() -> tuple[Choices, str, bool]:
    """With the day type, and whether to show the ARIMA beside the splines."""
    day_type = widgets.choice(t("Day"), views.choice("hourly-day", DAY_TYPES), DAY_TYPES)
    now = supplement.held().hourly.choices
    widgets.choice(
        t("Method"),
        supplement.bind("hourly-method", now.method, lambda method: _set(method=method)),
        METHODS,
    )
    with st.expander(t("Advanced")):
        widgets.choice(
            t("Band"),
            supplement.bind("hourly-band", now.band, lambda band: _set(band=band)),
            BANDS,
            widget=st.radio,
            disabled=now.method == "arima",
        )
        widgets.number(
            t("Growth (% a year)"),
            supplement.bind("hourly-growth", now.growth, lambda growth: _set(growth=growth)),
            step=0.5,
            help=t("For last year's curve: GDP growth, or another rate."),
        )
        known = {"": t("None")} | {
            code: code for code in (*sorted(countries()), now.country) if code
        }
        label = t("Holidays as Sundays")
        widgets.choice(
            label,
            supplement.bind("hourly-country", now.country, lambda code: _set(country=code)),
            known,
        )
        arima = widgets.toggle(t("ARIMA for each hour"), views.switch("hourly-arima"), st.checkbox)
    return now, day_type, arima


def by_temperature(source: Source, name: str, country: str) -> TemperatureCurves | None:
    study = session.state().study

    def work(*_: object) -> TemperatureCurves | None:
        frame = with_temperatures(study, name, source.frame(name))
        return TemperatureCurves.of(source.loads[name], frame, country)

    return supplement.worked_out(
        "by-temperature", work, source, name, country, study and study.weather
    )


def temperature_choice(scale: str) -> float | None:
    label, bound = t("Highest temperature (°{scale})", scale=scale), views.number(f"hot-{scale}")
    degrees: float | None = widgets.number(label, bound, blank=True, placeholder=t("Optional"))
    return degrees


def attach_button(source: Source, name: str) -> None:
    """Offered if the study has a substation of this name, which lacks these readings' shapes."""
    study = session.state().study
    if not (study and name in study.originals):
        return
    readings = {name: source.frame(name)}
    shapes = with_load_shapes(study, readings).of(name).load_shapes

    def attach() -> None:
        session.apply(partial(with_load_shapes, readings=readings))

    if shapes != study.of(name).load_shapes:
        st.button(t("Use for energy at risk"), on_click=attach)
    elif shapes:
        show.note(t("The study has this substation's load shapes, for energy at risk."))
