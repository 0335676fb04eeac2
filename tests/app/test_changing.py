"""The one way in which a study changes: refusals, undo, and input that is not yet valid."""

import json
from dataclasses import MISSING, fields, replace

from streamlit.proto.WidgetStates_pb2 import WidgetState

from forecasting import GrowthRate
from forecasting.planning import LoadChange, PastTransfer, Rating, Study, Transfer
from peakplan.computing import results
from peakplan.shell import session
from tests.app.every_field import every_field
from tests.app.pages import KNOWN_LOADS, control, opened, problems, study_in
from tests.series import steady

MINE = LoadChange("mine", 4.123456789, 2022, 5, 2, 0.8, 0.5)


def pair():
    study = Study((steady(6, 0, "Alpha"), steady(6, 1, "Beta")))
    study = replace(study, settings=replace(study.settings, years=8, alone=True))
    return study.assuming("Alpha", ratings=(Rating(50, 40),), changes=(MINE,))


def enter(app, label, value):
    control(app, "number_input", label).set_value(value).run()


def press(app, label):
    control(app, "button", label).click().run()


def send(app, *widgets):
    """What a browser would, for widgets that this test double cannot drive or no longer has."""
    states = app._tree.get_widget_states()
    states.widgets.extend(widgets)
    return app._run(states)


def edits(app, table=0, **parts):
    return WidgetState(id=app.dataframe[table].proto.id, string_value=json.dumps(parts))


def test_the_study_of_every_field_leaves_none_at_its_default():
    study = every_field()
    said = list(study.assumptions.values())
    for parts in ([study], [study.settings], said, [study.criterion], [study.economics]):
        for field in filter(lambda field: field.compare, fields(parts[0])):
            default = field.default if field.default_factory is MISSING else field.default_factory()
            assert any(getattr(part, field.name) != default for part in parts), field.name


def test_a_page_that_writes_while_it_is_drawn_fails(monkeypatch, caplog):
    def write(_):
        session.apply(lambda study: replace(study, notes="drawn"))

    monkeypatch.setattr(results, "assessment_of", write)
    app = opened("substation", study := pair())
    assert "only in the callback" in caplog.text
    assert study_in(app) is study


def test_undo_and_redo_show_the_study_and_go_to_the_substation_that_changed():
    app = opened("capacity", study := pair())
    enter(app, "Capacity", 60)
    assert study_in(app).of("Alpha").ratings == (Rating(60, 40),)
    control(app, "selectbox", "Substation").select("Beta").run()
    assert control(app, "number_input", "Capacity").value is None
    press(app, "Undo")
    assert study_in(app) is study
    assert control(app, "selectbox", "Substation").value == "Alpha"
    assert control(app, "number_input", "Capacity").value == 50
    assert control(app, "button", "Undo").disabled
    press(app, "Redo")
    assert control(app, "number_input", "Capacity").value == 60


def test_what_is_typed_into_an_outdated_page_goes_to_the_substation_that_it_showed():
    app = opened("capacity", pair())
    alphas = control(app, "number_input", "Capacity").id
    control(app, "selectbox", "Substation").select("Beta").run()
    send(app, WidgetState(id=alphas, string_value="50"))  # as it was, so no action
    assert not app.session_state["peakplan"].past
    send(app, WidgetState(id=alphas, string_value="70"))
    assert study_in(app) == pair().assuming("Alpha", ratings=(Rating(70, 40),))


def test_a_firm_rating_above_the_normal_one_waits_for_it_across_pages():
    app = opened("capacity", study := pair())
    enter(app, "Firm capacity", 55)
    app.switch_page("pages/plan.py").run().switch_page("pages/capacity.py").run()
    assert study_in(app) is study
    assert "firm capacity must be" in problems(app)[0]
    assert control(app, "number_input", "Firm capacity").value == 55
    enter(app, "Capacity", 82.5)
    assert (study_in(app).of("Alpha").ratings, problems(app)) == ((Rating(82.5, 55),), [])


def test_a_unit_chosen_before_the_capacity_is_kept():
    app = opened("capacity", pair().assuming("Alpha", ratings=()))
    control(app, "selectbox", "Unit").select("MVA").run()
    enter(app, "Capacity", 30)
    assert study_in(app).of("Alpha").ratings == (Rating(30, None, "MVA", 0.95),)


def test_a_growth_rate_takes_one_entry_and_its_range_moves_with_it():
    app = opened("forecast", pair())
    enter(app, "Growth (% a year)", 0)
    assert study_in(app).growth_of("Alpha").rate == GrowthRate(0, -1, 1)
    enter(app, "Low", 3)
    assert "within its range" in problems(app)[0]
    enter(app, "Growth (% a year)", 5)
    assert study_in(app).growth_of("Alpha").rate == GrowthRate(5, 3, 6)
    enter(app, "Growth (% a year)", "")
    assert study_in(app).growth_of("Alpha").rate is None


def test_a_half_filled_row_outlives_a_page_change_and_other_rows_are_not_touched():
    app = opened("plan", pair(), tabs=KNOWN_LOADS)
    send(app, edits(app, added_rows=[{"name": "mall", "size": 3}]))
    app.switch_page("app.py").run().switch_page("pages/plan.py").run()
    assert list(app.dataframe[0].value["name"]) == ["mine", "mall"]
    assert any("Row 2 is not used until it has: Calendar year" in w.value for w in app.warning)
    send(app, edits(app, edited_rows={1: {"year": 2021}}))
    assert study_in(app).of("Alpha").changes == (MINE, LoadChange("mall", 3, 2021))
    assert study_in(app).of("Alpha").changes[0] is MINE


def test_emptying_a_cell_keeps_the_rows_last_values_until_the_row_is_deleted():
    app = opened("plan", pair(), tabs=KNOWN_LOADS)
    table = app.dataframe[0].proto.id
    for size in (7, None):
        send(app, edits(app, edited_rows={0: {"size": size}}))
        assert study_in(app).of("Alpha").changes == (replace(MINE, size=7),)
    assert app.dataframe[0].proto.id == table  # or the cursor would have left it
    send(app, edits(app, deleted_rows=[0]))
    assert study_in(app).of("Alpha").changes == ()


TRANSFERS = {"tabs-plan-Alternatives": "Transfers"}


def test_a_transfer_of_more_than_there_is_stays_on_screen_and_out_of_the_study():
    app = opened("plan", study := pair(), tabs=TRANSFERS)
    row = {"source": "Beta", "target": "Alpha", "year": 2018, "size": 200}
    send(app, edits(app, added_rows=[row]))
    app.run()
    assert "cannot leave Beta" in problems(app)[0]
    assert study_in(app) is study
    send(app, edits(app, added_rows=[row | {"size": 2}]))
    assert study_in(app).transfers == (Transfer("Beta", "Alpha", 2, 2018),)


def test_a_past_transfer_that_the_data_do_not_show_is_applied_only_once_confirmed():
    both_ways = (PastTransfer(*ends, 2013) for ends in (("Alpha", "Beta"), ("Beta", "Alpha")))
    studies = (replace(pair(), past_transfers=(transfer,)) for transfer in both_ways)
    study = next(candidate for candidate in studies if candidate.transfer_estimates[0].size > 0)
    app = opened("plan", study, tabs=TRANSFERS)
    assert any("do not show it" in warning.value for warning in app.warning)
    press(app, "Use the estimate anyway")
    assert study_in(app).transfer_estimates[0].applied
