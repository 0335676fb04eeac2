"""Files of temperatures and of stations on their way into the study."""

import streamlit as st

from forecasting.inputs.weather.reading import STATIONS, WEATHER, WeatherReading
from forecasting.intake.season_names import with_recorded_summer
from forecasting.messages import Message
from forecasting.planning import Study, read_stations, read_weather, weather_notices, with_weather
from peakplan.features.weather.summary import describe_weather
from peakplan.shell import reading_controls, session, show, uploading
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


_read = uploading.remembering(
    "weather", WEATHER, lambda files, options: read_weather(files[0], options)
)
_read_stations = uploading.remembering(
    "stations", STATIONS, lambda files, options: read_stations(files[0], options)
)


def _preview() -> None:
    for name in _NAMES:
        uploading.problems(name)
    reading: WeatherReading | None = uploading.sound_result("weather")
    notices, changed = list(reading.notices if reading else ()), None
    if all(uploading.sound_result(n) is not None for n in _NAMES if uploading.intake_of(n)):
        with show.guard():
            changed = _changed(session.study())
            notices += _summary(changed)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if changed:
            st.button(t("Use these temperatures"), type="primary", on_click=_take)
        st.button(t("Cancel"), "cancel-weather", on_click=_discard)
        show.note(t("Nothing has been changed yet."))
    show.reading_notes(notices)
    reading_controls.draw("weather", WEATHER)
    reading_controls.folded("stations", STATIONS)


def _summary(study: Study) -> tuple[Message, ...]:
    assert study.weather is not None
    count, total = len(study.weather_columns), len(study.histories)
    served = (
        t("1 substation has temperatures, out of {total}.", total=total)
        if count == 1
        else t("{count} of {total} substations have temperatures.", count=count, total=total)
    )
    show.heading(f"{describe_weather(study.weather)}. {served}")
    return weather_notices(study)


def _changed(study: Study) -> Study:
    reading, stations = map(uploading.sound_result, _NAMES)
    study = uploading.keeping("weather", uploading.keeping("stations", study))
    return with_recorded_summer(with_weather(study, reading and reading.weather, stations))


def _take() -> None:
    if any(map(uploading.intake_of, _NAMES)) and session.apply(_changed):  # not a second click
        _discard()


def _discard() -> None:
    for name in _NAMES:
        uploading.discard(name)
