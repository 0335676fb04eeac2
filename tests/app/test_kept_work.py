"""What a planner does to keep, find and update work, without a browser."""

from dataclasses import replace

import pytest

from peakplan.examples import cfe_example, synthetic_fleet
from peakplan.locations import data_folder
from peakplan.store import StudyStore
from tests.app.pages import control, opened, problems, study_in


def press(app, label):
    return control(app, "button", label).click().run()


def recent(app):
    drafts = app.session_state["peakplan"].kept["storage"].drafts
    return [(entry.name, entry.is_draft) for entry in drafts.recent()]


def give(app, table):
    app.file_uploader[0].set_value([("new.csv", table.to_csv(index=False).encode(), "")]).run()


def test_a_file_of_one_substation_is_previewed_and_then_updates_only_that_one():
    study = synthetic_fleet(3)
    app, restated = opened("data", study), study.histories[1].table()
    give(app, restated.assign(peak=restated.peak * 1.002))
    assert study_in(app) == study
    assert list(app.dataframe[-1].value["Outcome"]) == ["Changed", "Kept", "Kept"]
    updated = study_in(press(app, "Update the study"))
    assert updated.histories[1].peaks == pytest.approx(study.histories[1].peaks * 1.002)
    assert replace(updated, histories=study.histories) == study
    assert updated.histories[::2] == study.histories[::2]


def test_an_example_asks_first_and_leaves_the_work_in_the_list():
    app = opened("data")
    give(app, synthetic_fleet(1).histories[0].table())
    mine = study_in(press(app, "Use this file"))
    assert study_in(press(app, "Open the CFE example")) == mine
    assert study_in(press(app, "Open it")) == cfe_example()
    assert recent(app) == [("CFE example", True), ("", True)]
    app.switch_page("app.py").run()
    assert study_in(press(app, "Synthetic 1")) == mine


def test_a_study_is_saved_restored_renamed_copied_and_deleted():
    app = opened("study", cfe_example())
    for notes in ("first", "second"):
        control(app, "text_area", "Notes on the study").set_value(notes).run()
        control(app, "text_input", "Save under the name").set_value("Plan")
        press(app, "Save")
    press(app, "Restore this revision")
    study, saved = StudyStore(data_folder()).load(app.session_state["peakplan"].saved.id)
    assert (study.notes, saved.revision, study_in(app)) == ("first", 3, study)
    press(app.switch_page("app.py").run(), "Rename")
    control(app, "text_input", "New name").set_value("North")
    press(press(app, "Use this name"), "Copy")
    app.button(key=f"delete-{saved.id}").click().run()
    assert recent(app) == [("North (copy)", False), ("North", False)]
    press(app, "Delete for good")
    assert (recent(app), study_in(app), problems(app)) == ([("North (copy)", False)], None, [])


def test_a_draft_that_cannot_be_stored_is_told_of_until_it_is():
    data_folder().write_text("a file, where the folder should be")
    app = press(opened("data"), "Open the CFE example")
    assert "could not be stored" in problems(app.run())[0]
    data_folder().unlink()
    assert problems(press(app, "Try again")) == []
    assert recent(app) == [("CFE example", True)]
