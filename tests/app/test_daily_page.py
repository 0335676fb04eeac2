from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from forecasting.planning import Study, dump_study, load_study
from forecasting.shortterm.daily import evaluate, forecast_days, read_days
from forecasting.shortterm.daily.inputs import Outage
from forecasting.shortterm.daily.synthetic import synthetic_readings
from forecasting.shortterm.stored import Meters
from forecasting.study.supplement import Supplement
from peakplan.locations import EXAMPLES
from peakplan.shell.session_state import Session
from peakplan.tables.presenting import load_text
from tests.app.pages import control


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def opened(**detail):
    app = AppTest.from_file(Path(__file__).parents[2] / "app.py", default_timeout=120)
    if detail:
        study = Study((), supplement=Supplement(Meters.of(detail)))
        app.session_state["peakplan"] = Session(study)
    return app.switch_page("pages/daily.py").run()


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def verdict(app):
    assert not app.error and not app.exception
    return app.subheader[0].value.replace("\\", "")


def test_the_example_is_labelled_and_names_the_cool_sunday():
    app = opened()
    labelled(app.button, "Open the synthetic example").click().run()
    assert verdict(app).startswith("The safest day is Sun 14 Jun 2026")
    assert any("Synthetic data" in caption.value for caption in app.caption)
    for tab, heading in {"Past accuracy": "Mean error (%)", "Advanced": "t statistic"}.items():
        app.session_state["tabs-daily-Forecast"] = tab
        assert heading in app.run().dataframe[-1].value
    app.session_state["tabs-daily-Forecast"] = "Bad days (3)"
    assert len(app.run().dataframe[-1].value) == 3  # as planted


def test_it_uses_the_data_pages_readings_and_keeps_its_settings():
    app = opened(North=synthetic_readings(105))
    days = read_days(synthetic_readings(105))
    assert load_text(forecast_days(days, evaluate(days)).table["peak"].min(), "MW") in verdict(app)
    control(app, "number_input", "Reduced rating (MW)").set_value(10)
    control(app, "number_input", "Days").set_value(3)
    labelled(app.selectbox, "Holidays").select("MX").run()
    answer = verdict(app)
    assert answer.startswith("No day is safe")
    app.switch_page("pages/data.py").run().switch_page("pages/daily.py").run()
    assert verdict(app) == answer
    assert labelled(app.selectbox, "Holidays").value == "MX"
    assert len(app.dataframe[-1].value) == 3
    app.session_state["peakplan"] = Session(
        load_study(dump_study(app.session_state["peakplan"].study))
    )
    assert verdict(app.run()) == answer


def test_typed_temperatures_are_shown_and_drawing_changes_nothing():
    app = opened(North=synthetic_readings(105))
    state, first = (
        app.session_state["peakplan"],
        read_days(synthetic_readings(105)).coming().index[0],
    )
    held = state.study.supplement  # AppTest cannot type in a table
    outage = Outage("North", temperatures=((first.date(), 53.6),), scale="F")
    study = replace(state.study, supplement=replace(held, daily=held.daily.with_outage(outage)))
    state.study = study
    app.switch_page("pages/data.py").run().switch_page("pages/daily.py").run()
    assert app.dataframe[-1].value["Maximum (°C)"][0] == 12
    assert state.study is study


def test_the_example_asks_before_it_replaces_a_rating():
    app = opened(North=synthetic_readings(105))
    control(app, "number_input", "Reduced rating (MW)").set_value(10).run()
    study = app.session_state["peakplan"].study
    labelled(app.button, "Open the synthetic example").click().run()
    labelled(app.button, "Cancel").click().run()
    assert app.session_state["peakplan"].study is study
    labelled(app.button, "Open the synthetic example").click().run()
    labelled(app.button, "Replace them").click().run()
    assert control(app, "number_input", "Reduced rating (MW)").value == 24


def test_every_page_opens_on_a_study_without_peaks_and_peaks_join_it():
    app = opened(North=synthetic_readings(105))
    held = app.session_state["peakplan"].study.supplement
    for page in [
        "app.py",
        *(f"pages/{p.name}" for p in Path(__file__).parents[2].glob("pages/*.py")),
    ]:
        app.switch_page(page).run()
        assert not app.error and not app.exception, page
    peaks = ("cfe.csv", (EXAMPLES / "cfe_substation.csv").read_bytes(), "text/csv")
    app.switch_page("pages/data.py").run().file_uploader[0].set_value([peaks]).run()
    labelled(app.button, "Use this file").click().run()
    study = app.session_state["peakplan"].study
    assert study.histories and study.supplement == held


def test_an_upload_that_does_not_state_its_scale_is_asked_about():
    table = synthetic_readings(105).rename(columns={"tmax_C": "tmax"}).rename_axis("date")
    app = opened()
    app.file_uploader[0].set_value([("north.csv", table.to_csv().encode(), "text/csv")]).run()
    assert "°C or °F" in app.warning[0].value
    assert not app.subheader
    labelled(app.button, "°C").click().run()
    assert "Sun 14 Jun 2026" in verdict(app)


def test_readings_without_temperatures_get_a_remedy_and_the_example():
    app = opened(North=synthetic_readings(105)[["load"]])
    assert "Add a column" in app.error[0].value
    assert not labelled(app.button, "Open the synthetic example").disabled
