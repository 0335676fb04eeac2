"""The Capacity page's tab for cyclic ratings."""

from forecasting.planning import Rating, Study
from peakplan.shell.show import tabs_key
from tests.app.pages import control, opened, problems, study_in
from tests.series import steady


def test_inputs_are_kept_and_only_the_switch_changes_the_rating():
    study = Study((steady(),)).assuming("North", ratings=(Rating(40),))
    app = opened("capacity", study)

    def run():
        app.session_state[tabs_key("capacity", "Risk")] = "Cyclic rating"
        app.run()
        assert not problems(app)
        return study_in(app).of("North")

    assert run() == study.of("North")
    control(app, "text_input", "Nameplates (MVA)").set_value("20+20")
    control(app, "number_input", "Ambient, winter (°C)").set_value(-50.0)
    own = run()
    assert (own.thermal.ambients, own.ratings) == ((("winter", -50),), (Rating(40),))
    control(app, "toggle", "Adopt as the rating").set_value(True)
    assert run().ratings == (Rating(40),)
    _, winter = study_in(app).case("North").ratings
    assert (winter.normal, winter.firm) == (60, 30)  # 1.5 times the nameplates
    assert any("stands in for today's" in caption.value for caption in app.caption)
    control(app, "text_input", "Nameplates (MVA)").set_value("")
    run()  # there is no cyclic rating now, but the switch is still there
    control(app, "toggle", "Adopt as the rating").set_value(False)
    assert not run().thermal.adopted
