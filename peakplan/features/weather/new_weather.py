"""Files of temperatures and of stations on their way into the study."""

import streamlit as st

from forecasting import Ambiguous, ReadOptions, Upload
from forecasting.inputs.weather.reading import WeatherReading
from forecasting.intake.season_names import with_recorded_summer
from forecasting.messages import Message
from forecasting.peaks.temperature import SCALES
from forecasting.planning import Study, read_stations, read_weather, weather_notices, with_weather
from peakplan.features.weather.summary import describe_weather
from peakplan.shell import reading_controls, session, show, uploading, widgets
from peakplan.shell.binding import Bound
from peakplan.shell.uploading import Intake
from peakplan.wording.language import t

_NAMES = ("weather", "stations")


def intake() -> None:
    left, right = st.columns(2)
    with left:
        uploading.uploader("weather", t("Temperatures: hourly, daily or monthly"), reader=_read)
    with right:
        label = t("Stations, if needed: the columns substation and station")
        uploading.uploader("stations", label, reader=_read_stations)
    if any(map(uploading.intake_of, _NAMES)):
        _preview()


def _scale_of(files: tuple[Upload, ...]) -> str:
    """As the user chose it for these very files, or empty."""
    chosen_for, scale = session.state().kept.get("weather-scale", (None, ""))
    return str(scale) if chosen_for is files else ""


def _read(files: tuple[Upload, ...], options: ReadOptions) -> WeatherReading:
    return read_weather(files[0], options, temperature_unit=_scale_of(files) or None)


def _read_stations(files: tuple[Upload, ...], options: ReadOptions) -> dict[str, str]:
    return read_stations(files[0], options)


def _preview() -> None:
    given, scale_asked = uploading.intake_of("weather"), False
    if given and isinstance(given.error, Ambiguous) and given.error.option == "temperature_unit":
        st.warning(show.plain(given.error.question))
        scale_asked = True
    for name in _NAMES[scale_asked:]:
        uploading.problems(name)
    reading: WeatherReading | None = uploading.sound_result("weather")
    notices, changed = list(reading.notices if reading else ()), None
    if all(uploading.sound_result(n) is not None for n in _NAMES if uploading.intake_of(n)):
        with show.guard():
            changed = _changed(session.study())
            notices += _summary(changed)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if given:
            _scale_choice(given)
        if changed:
            st.button(t("Use these temperatures"), type="primary", on_click=_take)
        st.button(t("Cancel"), "cancel-weather", on_click=_discard)
        show.note(t("Nothing has been changed yet."))
    show.cautions(notices)
    reading_controls.of_weather("weather")


def _summary(study: Study) -> tuple[Message, ...]:
    assert study.weather is not None
    count, total = len(study.weather_columns), len(study.histories)
    served = t("Substations with temperatures: {count} of {total}.", count=count, total=total)
    show.heading(f"{describe_weather(study.weather)}. {served}")
    return weather_notices(study)


def _scale_choice(given: Intake[WeatherReading]) -> None:
    def chosen(scale: str) -> None:
        session.state().kept["weather-scale"] = given.files, scale
        uploading.read_with(given, given.options)

    choices = {"": t("Automatic")} | {scale: f"°{scale}" for scale in SCALES}
    bound = Bound("weather-scale", _scale_of(given.files), chosen)
    widgets.choice(t("Temperature scale"), bound, choices, width=170)


def _changed(study: Study) -> Study:
    reading, stations = map(uploading.sound_result, _NAMES)
    return with_recorded_summer(with_weather(study, reading and reading.weather, stations))


def _take() -> None:
    if any(map(uploading.intake_of, _NAMES)) and session.apply(_changed):  # not a second click
        _discard()


def _discard() -> None:
    session.state().kept.pop("weather-scale", None)
    for name in _NAMES:
        uploading.discard(name)
