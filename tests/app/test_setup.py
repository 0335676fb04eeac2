"""From a file on the first page to the verdict."""

import json

import pandas as pd

from forecasting.planning import Rating, dump_study
from peakplan.examples import cfe_example
from tests.app.pages import KNOWN_LOADS, control, opened, problems, study_in
from tests.app.test_kept_work import give, press
from tests.series import peaking, steady


def dropped(table):
    give(app := opened("overview"), table)
    return app.switch_page("pages/setup.py").run()


def test_a_dropped_file_opens_the_set_up_with_its_substations_and_its_own_year():
    give(app := opened("overview"), pd.concat(peaking({1: 0.4}, n).table() for n in range(2)))
    assert app.title[0].value == "Set-up"
    assert list(app.dataframe[0].value["substation"]) == ["Site 0", "Site 1"]
    assert study_in(app).settings.first_month != 1  # January is the peak
    assert problems(app) == []


def test_a_corrected_reading_keeps_the_capacity_that_was_typed():
    table = steady().table()
    months = table.year.astype(str) + table.month.map("-{:02d}".format)
    app = dropped(
        pd.DataFrame({"month": months, "North (MW)": table.peak, "Old (MW)": 9 + table.peak})
    )
    control(app, "selectbox", "Role of Old (MW)").select("ignored").run()
    (name,) = study_in(app).originals
    control(app, "number_input", "Capacity").set_value(44).run()
    control(app, "selectbox", "Role of Old (MW)").select("").run()
    assert len(study_in(app).histories) == 2
    assert study_in(app).of(name).ratings == (Rating(44, unit="MW"),)


def test_a_study_file_can_be_dropped_there_too_and_a_bad_file_is_explained():
    app = opened("overview")
    app.file_uploader[0].set_value([("bad.peakplan", b"{nonsense", "")]).run()
    assert problems(app) and study_in(app) is None
    app.file_uploader[0].set_value([("cfe.peakplan", dump_study(cfe_example()), "")]).run()
    assert study_in(app) == cfe_example()
    assert app.subheader[0].value.startswith("Risk exceeds")


def test_an_empty_grid_has_a_button_that_adds_a_row():
    app = opened("plan", cfe_example(), tabs=KNOWN_LOADS)
    assert app.dataframe[0].value.empty
    assert len(press(app, "Add a row").dataframe[0].value) == 1
    assert "Row 1 is not used until it has" in app.warning[-1].value
    assert study_in(app) == cfe_example()


def test_the_energy_tab_prices_an_outage():
    study = cfe_example().assuming("CFE", ratings=(Rating(transformers=(20, 20), unit="MW"),))
    app = opened("capacity", study)
    app.session_state["tabs-capacity-Risk"] = "Energy at risk"
    assert problems(app.run()) == []
    assert (
        "MWh"
        in json.loads(app.get("plotly_chart")[0].proto.spec)["layout"]["yaxis"]["title"]["text"]
    )
    assert any("estimate" in element.value for element in (*app.markdown, *app.caption))
