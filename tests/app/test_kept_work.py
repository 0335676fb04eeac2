"""What a planner does to keep, find and update work, without a browser."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from peakplan.examples import cfe_example, synthetic_fleet
from peakplan.locations import SITE, data_folder
from peakplan.shell.session_state import Session
from peakplan.store import StudyStore
from tests.app.pages import control, opened, problems, study_in
from tests.app.test_store import flip_a_bit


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


def arriving(browser, **address):
    """A new session, as after a refresh."""
    app = AppTest.from_file(str(SITE / "app.py"), default_timeout=120)
    app.session_state["peakplan"] = Session(language="en", kept={"browser": browser})
    app.switch_page("pages/study.py").query_params.update(address)
    return app.run()


def note(app, text):
    return control(app, "text_area", "Notes on the study").set_value(text).run()


def saved_twice():
    app = press(arriving("owner"), "Open the CFE example")
    control(note(app, "first"), "text_input", "Your name").set_value("Owner")
    press(note(press(app, "Save"), "second"), "Save")
    return app, app.session_state["peakplan"].saved


def test_a_colleagues_save_makes_a_copy_and_a_revision_takes_a_name_and_is_told_of():
    _, saved = saved_twice()
    store = StudyStore(data_folder())
    copied = press(note(arriving("colleague", study=saved.id), "mine"), "Save")
    assert store.load(copied.session_state["peakplan"].saved.id)[0].name == "CFE example (copy)"
    assert store.load(saved.id)[1] == saved
    app = note(arriving("colleague", study=saved.id), "added")
    assert "Restore this revision" not in [button.label for button in app.button]
    assert "Give your name" in problems(press(app, "Add a revision to their study"))[0]
    control(app, "text_input", "Name of the study").set_value("Renamed").run()
    control(app, "text_input", "Your name").set_value("Colleague")
    assert study_in(press(app, "Add a revision to their study")) == store.load(saved.id)[0]
    assert [(r.name, r.saved_by) for r in store.revisions(saved.id)] == [
        ("CFE example", name) for name in ("Colleague", "Owner", "Owner")
    ]
    owner = arriving("owner")
    assert "Colleague added revision 3 to your study" in owner.info[0].value
    assert not any("added revision" in info.value for info in press(owner, "Understood").info)


def test_a_study_from_release_1_0_is_saved_on_under_its_name_and_copied_under_another():
    store = StudyStore(data_folder())
    saved = store.save(cfe_example())
    app = press(note(arriving("anyone", study=saved.id), "kept"), "Save")
    control(note(app, "other"), "text_input", "Save under the name").set_value("Other")
    press(app, "Save")
    assert store.load(saved.id)[0] == replace(cfe_example(), notes="kept")


def test_undo_after_restore_is_a_draft_that_can_be_saved_and_undo_outlives_a_refresh():
    app, saved = saved_twice()
    assert study_in(press(app, "Restore this revision")).notes == "first"
    assert study_in(press(app, "Undo")).notes == "second"
    app = arriving("owner", study=saved.id)
    assert study_in(app).notes == "second"
    assert study_in(press(app, "Redo")).notes == "first"
    app = press(arriving("owner", study=saved.id), "Undo")
    assert problems(press(app, "Save")) == []
    study, latest = StudyStore(data_folder()).load(saved.id)
    assert (study.notes, latest.revision) == ("second", 4)
    assert study_in(press(press(app, "Undo"), "Undo")) == cfe_example()
    assert control(arriving("colleague", study=saved.id), "button", "Undo").disabled


def test_a_damaged_latest_revision_offers_the_last_sound_one():
    _, saved = saved_twice()
    flip_a_bit(data_folder(), saved, "notes")
    app = arriving("owner", study=saved.id)
    assert "is damaged" in problems(app)[0]
    assert problems(press(press(app, "Open revision 1"), "Save")) == []
    assert StudyStore(data_folder()).load(saved.id)[0].notes == "first"
