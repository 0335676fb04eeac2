"""Synthetic temperatures on the Data page."""

from dataclasses import replace

from forecasting import ReadOptions
from peakplan.features.weather import new_weather
from peakplan.shell.uploading import Intake
from tests.app.pages import control, opened, problems, study_in
from tests.drift.test_weather import DATES
from tests.inputs.test_weather_file import upload
from tests.risk.test_study_weather import HOT, fleet


def on_tab(app):
    app.session_state["tabs-data-By season"] = "Weather"
    return app.run()


def test_a_file_is_asked_its_scale_then_used_warmed_and_removed():
    app = opened("data", study := fleet())
    intake = Intake((upload({"date": DATES, "tmax": HOT + 18}),), ReadOptions(), new_weather._read)
    app.session_state["peakplan"].kept["intake-weather"] = intake
    control(on_tab(app), "button", "Read the file").click()
    assert "could be in °C or in °F" in on_tab(app).warning[-1].value
    control(app, "selectbox", "Temperature scale").set_value("C")
    control(app, "button", "Read the file").click()
    assert study_in(on_tab(app)) is study
    control(app, "button", "Use these temperatures").click()
    assert any("2016 was a one-in-30 summer" in text.value for text in on_tab(app).markdown)
    control(app, "number_input", "Warming (°C a decade)").set_value(0.3)
    assert study_in(on_tab(app)).settings.warming == 0.3
    control(app, "button", "Remove the temperatures").click()
    (kept,) = study_in(on_tab(app)).read_choices
    assert kept.options() == ReadOptions(temperature_unit="C")
    assert study_in(app) == replace(study, read_choices=(kept,))
    assert problems(app) == []
