"""Asking whether a load fits, and entering it."""

from forecasting.planning import LoadChange, Rating, Study
from tests.app.pages import control, opened, problems, study_in
from tests.series import steady


def test_asking_changes_nothing_and_one_click_enters_an_enquiry():
    study = Study((steady(),)).assuming("North", ratings=(Rating(90),))
    app = control(opened("connections", study), "number_input", "Load at the peak (MW)")
    app = app.set_value("8,5").run()
    assert app.subheader[0].value.startswith("8.5 MW fits at North from 2020")
    assert study_in(app) == study
    control(app, "text_input", "Name of the load").set_value("Mill")
    app = control(app, "button", "Enter in the register").click().run()
    assert study_in(app).of("North").changes == (LoadChange("Mill", 8.5, 2020, status="enquiry"),)
    assert not problems(app)
