"""A file is shown as it was read, and corrected there, before the study takes it."""

from dataclasses import fields

from forecasting import ReadOptions
from forecasting.inputs import CHOICES
from peakplan.examples import synthetic_fleet
from peakplan.wording.controls import ANSWERS, READING
from tests.app.pages import control, opened, problems, study_in
from tests.app.test_kept_work import press


def export(year):
    rows = [f"{year}-{month:02d},{10 + month},{45 - month % 5}" for month in range(1, 13)]
    return [("peaks.csv", "\n".join(["month,North (MW),South (MW)", *rows]).encode(), "")]


def test_every_option_and_answer_has_a_control():
    assert set(READING) == {field.name for field in fields(ReadOptions)}
    assert {answer for name in CHOICES.keys() - {"unit"} for answer in CHOICES[name]} <= set(
        ANSWERS
    )


def test_a_role_is_changed_above_its_column_and_holds_for_next_years_file():
    app = opened("data")
    app.file_uploader[0].set_value(export(2020)).run()
    assert app.subheader[0].value == "2 substations, January 2020 to December 2020, MW"
    assert study_in(app) is None
    assert control(app, "selectbox", "Role of month").value == "date"
    control(app, "selectbox", "Role of South (MW)").select("ignored").run()
    assert len(study_in(press(app, "Use this file")).histories) == 1
    app.file_uploader[0].set_value(export(2021)).run()
    assert control(app, "selectbox", "Role of South (MW)").value == "ignored"
    (history,) = study_in(press(app, "Update the study")).histories
    assert list(history.peaks) == [*range(11, 23)] * 2
    assert problems(app) == []


def test_ratings_are_shown_and_corrected_before_they_are_used():
    study = synthetic_fleet(2)
    app, name = opened("setup", study), study.histories[0].substation
    text = f"substation,capacity (MVA),firm (MVA)\n{name},77,44\nNowhere,5,4\n"
    app.file_uploader[0].set_value(("r.csv", text.encode(), "")).run()
    assert study_in(app) == study
    assert any("Nowhere" in note.value for note in app.warning)
    assert control(app, "selectbox", "Role of firm (MVA)").value == "firm"
    control(app, "selectbox", "Role of firm (MVA)").select("unused").run()
    rating = study_in(press(app, "Use this file")).of(name).ratings[0]
    assert rating.normal == 77 and rating.firm != 44


def test_a_corrected_file_of_loads_takes_the_place_of_its_first_reading():
    study = synthetic_fleet(2)
    app, history = opened("connections", study), study.histories[0]
    app.session_state["tabs-connections-Does it fit?"] = "Register of loads"
    row = f"{history.substation},R1,Mill,20,{history.end // 12 + 1},committed"
    text = f"substation,name,Kto,size,year,status\n{row}"
    app.run().file_uploader[0].set_value(("loads.csv", text.encode(), ""))
    app.session_state["tabs-connections-Does it fit?"] = "Register of loads"
    control(app.run(), "selectbox", "Role of Kto").select("name")
    app.session_state["tabs-connections-Does it fit?"] = "Register of loads"
    changed = study_in(app.run())
    added = changed.of(history.substation).changes[len(study.of(history.substation).changes) :]
    assert [load.name for load in added] == ["Mill"]
    assert [kept.kind for kept in changed.read_choices] == ["loads"]
