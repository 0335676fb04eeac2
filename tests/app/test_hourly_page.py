from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from forecasting.intake.readings import with_readings
from forecasting.planning import Study
from forecasting.shortterm.hourly.choices import Choices
from forecasting.shortterm.hourly.outlook import outlooks
from forecasting.shortterm.hourly.readings import hourly_load
from forecasting.shortterm.hourly.shapes import load_shapes
from forecasting.shortterm.hourly.synthetic import synthetic_readings
from peakplan.computing import background
from peakplan.examples import template
from peakplan.locations import EXAMPLES
from peakplan.shell.session_state import Session
from peakplan.tables.presenting import load_text


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _no_other_processes(monkeypatch):
    with ThreadPoolExecutor(1) as pool:
        monkeypatch.setattr(background, "start", pool.submit)
        yield


def opened(session=None):
    app = AppTest.from_file(Path(__file__).parents[2] / "app.py", default_timeout=120)
    if session:
        app.session_state["peakplan"] = session
    return app.switch_page("pages/hourly.py").run()


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def example():
    return labelled(opened().button, "Open the synthetic example").click().run()


def test_the_example_agrees_with_the_library_and_survives_a_page_change():
    app = example()
    labelled(app.selectbox, "Substation").select("Synthetic offices").run()
    labelled(app.selectbox, "Day").select("sat").run()
    app.switch_page("pages/data.py").run().switch_page("pages/hourly.py").run()
    load = hourly_load("", synthetic_readings()["Synthetic offices"])
    (outlook,) = outlooks(load, Choices(), ["sat"])
    peak = load_text(outlook.curve.loads.max(), "MW")
    assert app.subheader[0].value.startswith(
        f"Synthetic offices · Saturday, Jan 2026: a typical peak of {peak}"
    )
    assert any("Synthetic data" in caption.value for caption in app.caption)


def test_every_tab_has_content():
    app = example()
    for title in ("Past accuracy", "Advanced", "Spread", "Load duration", "Coincidence"):
        app.session_state["tabs-hourly-Forecast"] = title
        tab = labelled(app.run().tabs, title)
        assert not app.error
        assert len(tab.dataframe) + len(tab.get("plotly_chart"))


def test_the_data_pages_readings_are_used_and_their_curve_attached(cfe):
    name, readings = "*North*", synthetic_readings(1)["Synthetic homes"]
    study, _ = with_readings(Study((replace(cfe, substation=name),)), {name: readings})
    app = opened(Session(study, name))
    labelled(app.button, "Use for energy at risk").click().run()
    attached = app.session_state["peakplan"].study.of(name).load_shapes
    assert len(attached.months) == 12
    assert attached == load_shapes(readings)
    labelled(app.button, "Open the synthetic example").click().run()
    assert "Use for energy at risk" not in [button.label for button in app.button]
    labelled(app.button, "Use the Data page's readings").click().run()
    assert labelled(app.selectbox, "Substation").options == [name]


def test_monthly_peaks_are_refused_and_the_template_is_read():
    app = opened()
    monthly = (EXAMPLES / "cfe_substation.csv").read_bytes()
    app.file_uploader[0].set_value([("cfe.csv", monthly, "text/csv")]).run()
    assert "no hourly loads" in app.error[0].value
    app.file_uploader[0].set_value([("hourly.csv", template("hourly"), "text/csv")]).run()
    assert not app.error
    assert "Jan 2026" in app.subheader[0].value
    labelled(app.selectbox, "Method").select("last-year").run()
    assert "Too few days" in app.error[0].value
    assert labelled(app.tabs, "Spread").get("plotly_chart")
