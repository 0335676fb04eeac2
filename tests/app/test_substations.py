"""Merging and removing on the Data page, and the question of the hot season."""

from forecasting.planning import Rating, Study, Thermal
from forecasting.risk.cyclic.site import given_ambient
from tests.app.pages import control, opened, problems, study_in
from tests.app.test_kept_work import press
from tests.intake.test_substations import misdated_fleet
from tests.series import peaking


def test_a_refused_merge_says_why_and_loads_can_be_added_or_removed():
    study = Study(tuple(peaking({7: 0.2 + 2 * n}, n) for n in range(3)))
    app = opened("data", study)
    control(app, "selectbox", "Merge it into").select("Site 2")
    assert "Add their loads" in problems(press(app, "Merge"))[0]
    control(app, "selectbox", "Merge it into").select("Site 2")
    control(app, "radio", "How to merge").set_value(True)
    assert study_in(press(app, "Merge")).of("Site 2").summed_names == ("Site 0",)
    assert list(study_in(press(app, "Remove it from the study")).originals) == ["Site 1"]


def test_the_remedy_for_a_southern_summer_moves_the_ratings_and_keeps_the_ambients():
    ratings = Rating(26, season="summer"), Rating(34, season="winter")
    thermal = Thermal(ambients=(("summer", 35), ("winter", 15)))
    study = Study((peaking({1: 0.3}),)).assuming("Site 0", ratings=ratings, thermal=thermal)
    app = press(press(opened("data", study), "Oct to Mar are hot"), "Accept")
    mended = study_in(app)
    january = next(season for season in mended.settings.seasons if 1 in season.months)
    assert (january.name, given_ambient(mended.of("Site 0").thermal, january)) == ("summer", 35)
    assert mended.of("Site 0").ratings == ratings
    assert not app.warning


def test_a_misdated_peak_is_drawn_and_listed_on_the_data_page():
    study = misdated_fleet()
    app = opened("data", study.with_histories(study.histories[1:]))
    assert problems(app) == []
    assert "Date out of line" in app.get("plotly_chart")[0].proto.spec
    app.session_state["tabs-data-By season"] = "Findings"
    assert problems(app.run()) == []
    assert any("dated 2031-05" in text.value for text in (*app.markdown, *app.caption))
