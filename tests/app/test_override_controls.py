"""Stating the planner's forecast on a page."""

from tests.app.pages import control, opened, problems, study_in
from tests.app.test_changing import edits, pair, press, send


def test_it_needs_a_name_and_a_reason_and_then_drives_the_page():
    app = opened("forecast", pair(), tabs={"tabs-forecast-Return levels": "Fan chart"})
    assert len(app.dataframe) == 1  # the table of levels
    control(app, "text_input", "Your name").set_value("Planner").run()
    control(app, "text_input", "Reason for replacing the model's forecast").set_value("Full").run()
    send(app, edits(app, added_rows=[{"year": "2016", "peak": "30,5", "growth": "0"}]))
    held = study_in(app).of("Alpha").override
    assert (held.peaks, held.growth) == (((2016, 30.5),), ((2016, 0),))
    assert (held.who, held.reason) == ("Planner", "Full")
    assert not problems(app)
    assert any("Full" in text.value for text in app.markdown)
    assert "The model's POE50" in app.get("plotly_chart")[0].proto.spec
    press(app, "Use the model's forecast")
    assert study_in(app).of("Alpha").override is None
