"""The Capacity page's table of detailed ratings, and the energy tab's controls over them."""

import pytest

from forecasting.money.energy.pricing import year_table
from forecasting.planning import Rating, Study
from peakplan.tables.presenting import risk_columns
from tests.app.pages import control, opened, problems, study_in
from tests.app.test_changing import edits, send
from tests.money.test_unserved import YEAR, varying
from tests.series import steady


def rated(*ratings):
    return Study((steady(),)).assuming("North", ratings=ratings)


def test_an_upgrade_is_refused_until_it_has_its_year():
    today = Rating(transformers=(20, 20))
    app = opened("capacity", rated(today))
    send(app, edits(app, added_rows=[{"normal": 60}]))
    assert "same year (today) and season (all)" in problems(app)[0]
    assert study_in(app).of("North").ratings == (today,)
    send(app, edits(app, added_rows=[{"normal": 60, "year": 2025}]))
    assert study_in(app).of("North").ratings == (today, Rating(60, year=2025))
    assert not problems(app)


def test_stored_rows_that_disagree_are_warned_of_and_can_be_edited():
    app = opened("capacity", rated(Rating(40), Rating(60)))
    assert not problems(app)
    assert any("more cautious" in text.value for text in app.info)
    send(app, edits(app, edited_rows={1: {"firm": 30}}))
    assert study_in(app).of("North").ratings == (Rating(40), Rating(60, 30))


def test_todays_value_of_lost_load_leaves_a_later_one_in_force():
    later = Rating(40, year=2024, lost_load_value=3000), Rating(60, year=2026)
    app = opened("capacity", rated(Rating(40, 20, lost_load_value=1000), *later))
    app.session_state["tabs-capacity-Risk"] = "Energy at risk"
    control(app.run(), "number_input", "Value of a lost MWh").set_value(2000)
    app.session_state["tabs-capacity-Risk"] = "Energy at risk"
    app.run()
    assert study_in(app).of("North").ratings == (Rating(40, 20, lost_load_value=2000), *later)


def test_pages_say_which_rating_the_hours_are_above():
    """The forecast repeats the recorded year, so the hours are counted from its readings."""
    table = year_table(varying(Rating(28, 22)))
    assert table.hours_at_risk.equals(table.hours_above_normal)
    shown = risk_columns(table, firm_only=False)
    assert "hours_at_risk" not in shown
    hours = shown.hours_above_normal[0], shown.hours_above_firm[0]
    assert hours == pytest.approx(((YEAR > 28).sum(), (YEAR > 22).sum()), rel=0.03)
