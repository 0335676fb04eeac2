"""What is typed is what is meant: either decimal mark, and a question where there may be a slip."""

import re
from dataclasses import replace

import pytest

from forecasting import InputError
from forecasting.planning import (
    Alternative,
    EndUse,
    LoadChange,
    PastTransfer,
    Rating,
    Study,
    Transfer,
    check_entry,
    dump_study,
    entry_warnings,
)
from peakplan.cli import main
from peakplan.locations import PACKAGE
from peakplan.wording.language import speaking
from peakplan.wording.numerals import field_text, read_number
from tests.app.pages import KNOWN_LOADS, opened, problems, study_in
from tests.app.test_changing import edits, enter, pair, press, send
from tests.series import steady


@pytest.mark.parametrize("language", ["en", "es"])
def test_numbers_are_read_alike_in_either_language_and_shown_so_that_they_read_back(language):
    meant = {"87,5": 87.5, "87.5": 87.5, "0,125": 0.125, "1.200,5": 1200.5, "1,200,000": 1.2e6}
    with speaking(language):
        assert {text: read_number(text) for text in meant} == meant
        assert read_number("2,125", 0, 100) == 2.125
        assert read_number("2.030", whole=True) == 2030
        for value in (1.125, -12.345, 1e-7, 1200, 4.123456789, 2_500_000.25, 1e18):
            assert read_number(field_text(value)) == value
            assert read_number(field_text(value, grouped=True)) == value


@pytest.mark.parametrize("text", ["1,200", "1.200", "", "nan", "1e999", "8,7,5", "4 0", "-1"])
def test_what_is_doubtful_or_no_number_is_refused(text):
    with pytest.raises(InputError):
        read_number(text, 0)


def test_no_page_has_a_control_that_drops_a_comma():
    """`grid.table` draws its number columns as text. Any other editor must have none."""
    for path in PACKAGE.rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        assert "number_input" not in source, path
        if "data_editor(" in source and path.name != "grid.py":
            assert not re.search("NumberColumn|whole_column|year_column", source), path


def test_a_doubtful_number_waits_on_screen_until_it_is_settled_or_undone():
    app = opened("capacity", pair(), "es")
    enter(app, "Capacidad", "87,5")
    enter(app, "Capacidad", "1,200")
    assert "¿'1,200' significa 1200 o 1,2?" in problems(app)[0]
    assert study_in(app).of("Alpha").ratings == (Rating(87.5, 40),)
    press(app, "Deshacer")
    assert (problems(app), study_in(app)) == ([], pair())


def test_cells_take_a_comma_keep_their_limits_and_refuse_a_short_year():
    app = opened("plan", pair().assuming("Alpha", changes=(), ratings=()), tabs=KNOWN_LOADS)
    row = {"name": "mill", "size": "2,5", "year": "2028", "probability": "0,5"}
    for slip, said in ({"year": "28"}, "such as 2028"), ({"probability": "50"}, "from 0 to 1"):
        send(app, edits(app, added_rows=[row | slip]))
        assert said in problems(app)[0]
        assert study_in(app).of("Alpha").changes == ()
    send(app, edits(app, added_rows=[row | {"year": "2082"}]))
    assert study_in(app).of("Alpha").changes == (LoadChange("mill", 2.5, 2082, probability=0.5),)
    assert any("'mill' at Alpha is dated 2082" in note.value for note in app.warning)


def test_a_new_rating_row_takes_the_unit_and_power_factor_of_the_others():
    today = Rating(unit="MVA", power_factor=0.9, transformers=(25, 25))
    app = opened("capacity", pair().assuming("Alpha", ratings=(today,)))
    press(app, "Add a row")
    send(app, edits(app, edited_rows={1: {"normal": "75", "year": "2026"}}))
    assert study_in(app).of("Alpha").ratings == (today, Rating(75, None, "MVA", 0.9, year=2026))


DATED = {
    "change": lambda study, year: study.assuming("Alpha", changes=(LoadChange("mill", 2, year),)),
    "rating": lambda study, year: study.assuming("Alpha", ratings=(Rating(60, year=year),)),
    "alternative": lambda study, year: study.assuming(
        "Alpha", alternatives=(Alternative(name="T3", size=20, cost=1, year=year),)
    ),
    "end use": lambda study, year: study.assuming(
        "Alpha", end_uses=(EndUse("heat_pumps", 10, 100, year),)
    ),
    "transfer": lambda study, year: replace(study, transfers=(Transfer("Alpha", "Beta", 1, year),)),
    "past transfer": lambda study, year: replace(
        study, past_transfers=(PastTransfer("Alpha", "Beta", year, 1),)
    ),
}


@pytest.mark.parametrize("dated", DATED.values(), ids=DATED)
def test_a_year_out_of_line_is_refused_or_questioned(dated):
    study = pair()
    assert entry_warnings(dated(study, 2028)) == ()
    with pytest.raises(InputError, match=r"Alpha.* is dated 28"):
        check_entry(study, dated(study, 28))
    for year in (28, 2082):
        (warning,) = entry_warnings(dated(study, year))
        assert re.search(f"Alpha.* is dated {year}", warning)


def test_a_capacity_is_questioned_from_five_times_the_peak_in_any_unit():
    study = Study((history := steady(),))
    peak = history.peaks.max()
    for unit, scale in ("MW", 1), ("kW", 1000), ("MVA", 1 / 0.8):
        fair, large = (Rating(times * peak * scale, None, unit, 0.8) for times in (4.9, 5.1))
        assert entry_warnings(study.assuming("North", ratings=(fair,))) == ()
        assert "5.1 times" in entry_warnings(study.assuming("North", ratings=(large,)))[0]


def test_a_stored_slip_opens_with_a_warning_and_a_new_one_stops_a_command(tmp_path, capsys):
    stored = DATED["change"](pair(), 28)
    app = opened("substation", stored)
    assert problems(app) == []
    assert any("is dated 28" in warning.value for warning in app.warning)
    (path := tmp_path / "old.peakplan").write_bytes(dump_study(stored))
    command = ["risk", str(path), "--substation", "Alpha"]
    assert main([*command, "--capacity", "875"]) == 0
    said = capsys.readouterr().err
    assert "is dated 28" in said and "875 MW" in said
    (ratings := tmp_path / "ratings.csv").write_text("substation,capacity,year\nAlpha,60,31\n")
    assert main(["plan", str(path), "--ratings", str(ratings)]) == 2
    assert "A rating of Alpha is dated 31" in capsys.readouterr().err
