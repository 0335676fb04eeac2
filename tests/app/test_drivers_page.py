from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from forecasting import fit, read_peaks
from forecasting.planning import Study
from peakplan.examples import cfe_example
from peakplan.locations import EXAMPLES
from peakplan.shell.session_state import Session
from peakplan.tables.presenting import load_text
from tests.drivers.planted import planted


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def opened(study=None):
    app = AppTest.from_file(Path(__file__).parents[2] / "app.py", default_timeout=120)
    if study:
        app.session_state["peakplan"] = Session(study, study.histories[0].substation)
    return app.switch_page("pages/drivers.py").run()


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def on_tab(app, title):
    plain = title in ("Forecast", "Future drivers", "Past accuracy")
    app.session_state["tabs-drivers-Forecast"] = title if plain else "Advanced"
    if not plain:
        app.session_state["tabs-drivers-advanced-Correlations"] = title
    return app.run()


def study_of(app):
    return app.session_state["peakplan"].study


@pytest.mark.parametrize("study", [lambda: None, cfe_example])
def test_without_drivers_it_offers_the_example_and_agrees_with_the_library(study):
    app = opened(study())
    labelled(app.button, "Open the peninsular example").click().run()
    if study():  # which is not replaced without a question
        assert study_of(app) == study()
        labelled(app.button, "Open it").click().run()
    case = study_of(app).case("Peninsular").using("drivers")
    peak = fit(case.history, case.settings).annual((50,))[9, 0]  # the tenth year
    assert load_text(peak, "MW") in app.subheader[0].value
    assert any("nearly collinear" in note.value for note in app.info)


def test_every_tab_shows_a_table_for_the_template():
    app = opened(Study(read_peaks(EXAMPLES / "templates" / "drivers.csv").histories))
    for title in ("Selection", "Coefficients", "Cointegration", "Future drivers", "Forecast"):
        assert on_tab(app, title).dataframe
        assert not app.error


def test_choices_go_into_the_study():
    app = opened(Study((planted(60),)))
    assert study_of(app).settings.options == ()
    labelled(app.selectbox, "Scenario").select("high")
    labelled(on_tab(app, "Future drivers").selectbox, "people").select("rate")
    on_tab(app, "Future drivers")
    expected = {"drivers.scenario": "high", "drivers.future": "people=2.24/3.0/3.76"}
    assert dict(study_of(app).settings.options) == expected  # 1.03 to the powers 0.75, 1 and 1.25
    labelled(on_tab(app, "GEV, fixed curve").selectbox, "Driver in the fixed-curve GEV").select(
        "heat"
    )
    assert study_of(on_tab(app, "GEV, fixed curve")).growth_of("Planted").driver == "heat"
    assert not app.error


def test_the_backtest_says_what_it_knew():
    app = on_tab(opened(Study((planted(48),))), "Past accuracy")
    assert any("without their true later values" in note.value for note in app.info)
    app.checkbox[0].check()
    assert any(
        "used the drivers' true later values" in note.value
        for note in on_tab(app, "Past accuracy").info
    )
    assert app.query_params["view.true-drivers"] in ("True", ["True"])


@pytest.mark.parametrize(("text", "reason"), [("x", "no driver column 'x'"), ('"x', "quotes")])
def test_unusable_columns_can_be_undone(text, reason):
    study = Study((planted(60),))
    app = opened(
        replace(study, settings=replace(study.settings, options=(("drivers.columns", text),)))
    )
    assert reason in app.error[0].value
    labelled(app.button, "Restore the defaults").click().run()
    assert study_of(app) == study
    assert not app.error
