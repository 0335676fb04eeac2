from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from forecasting.planning import Study
from forecasting.spatial import AreaSettings, forecast_areas, new_substations
from forecasting.spatial.synthetic import SYNTHETIC_SITES, synthetic_town
from peakplan.examples import cfe_example, template
from peakplan.features.areas.figures import load_map
from peakplan.shell.session_state import Session
from peakplan.tables.presenting import load_text
from tests.spatial.town import THREE, cells_of

SEND = "Send to the Forecast page as the ceiling"


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def opened(study=None):
    app = AppTest.from_file(Path(__file__).parents[2] / "app.py", default_timeout=120)
    if study:
        app.session_state["peakplan"] = Session(study, study.histories[0].substation)
    app.switch_page("pages/areas.py").run()
    return labelled(app.button, "Open the synthetic example").click().run()


def on_tab(app, title):
    app.session_state["tabs-areas-Service areas"] = title
    return app.run()


def test_the_example_agrees_with_the_library_and_survives_a_page_change():
    app = opened()
    labelled(app.selectbox, "Customer growth").set_value("geometric").run()
    app.switch_page("pages/data.py").run().switch_page("pages/areas.py").run()
    forecast = forecast_areas(synthetic_town(), SYNTHETIC_SITES, AreaSettings(law="geometric"))
    assert load_text(forecast.total_peak(2045), "MW") in app.main.markdown[0].value
    assert "Synthetic data" in app.main.markdown[0].value
    for title, rows in (("Classes", 3), ("Cells", 300), ("Past accuracy", 9)):
        assert len(on_tab(app, title).dataframe[-1].value) == rows
        assert not app.error


def test_uploads_replace_the_example_and_a_bad_one_is_explained():
    app = opened()
    app.file_uploader[0].set_value(("cells.csv", template("cells"), "text/csv")).run()
    assert app.subheader[0].value.startswith("All cells together")
    app.file_uploader[1].set_value(("sites.csv", template("sites"), "text/csv")).run()
    assert app.subheader[0].value.startswith("Synthetic East is the first")
    app.file_uploader[0].set_value(("sites.csv", template("sites"), "text/csv")).run()
    assert "needs a column" in app.error[0].value
    assert app.subheader[0].value.startswith("Synthetic East is the first")


@pytest.mark.parametrize(("scale", "accepted"), [(1000, True), (9000, False)])
def test_saturation_becomes_the_ceiling_unless_it_is_below_the_peaks(scale, accepted):
    history = cfe_example().histories[0]
    app = opened(Study((replace(history, peaks=history.peaks * scale, unit="kVA"),)))
    labelled(on_tab(app, "Growth and ceiling").button, SEND).click()
    on_tab(app, "Growth and ceiling")
    ceiling = app.session_state["peakplan"].study.growth_of("CFE").ceiling
    megawatts = forecast_areas(synthetic_town(), SYNTHETIC_SITES).area_peaks(None)[0]
    assert ceiling == (round(1000 * megawatts / 0.95, -1) if accepted else None)
    assert ["below the peak" in error.value for error in app.error] == [True] * (not accepted)


def map_of(cells):
    forecast = forecast_areas(cells)
    return load_map(forecast, 2025, "base", new_substations(forecast)).data[0]


def test_the_map_shows_density_on_a_grid_and_peaks_off_it():
    # 2 and 8 MW on cells of 100 ha.
    on_grid = map_of(cells_of(*THREE))
    assert np.ravel(on_grid.z) == pytest.approx([20, 80, 0])
    alone = map_of(cells_of(THREE[0]))
    assert list(alone.marker.color) == pytest.approx([2])
