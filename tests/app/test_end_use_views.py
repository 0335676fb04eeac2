"""The end uses on the page, in reports and from the command, on synthetic peaks."""

import io
from dataclasses import replace

import pandas as pd
import pytest

from forecasting import Settings
from forecasting.planning import EndUse, FleetEndUses, Rating, Study, dump_study, end_use_effect
from peakplan.cli import main
from peakplan.report.content import build_report
from peakplan.shell.show import tabs_key
from tests.app.pages import control, opened, problems, study_in
from tests.series import steady

FLEET = FleetEndUses((EndUse("heat_pumps", 5, 150, 2026),), "south")
STUDY = Study((steady(),), settings=Settings(years=8), end_uses=FLEET).assuming(
    "North", ratings=(Rating(40),)
)


def test_the_tab_answers_and_takes_a_profile():
    app = opened("plan", STUDY)

    def run():
        app.session_state[tabs_key("plan", "Alternatives")] = "Cars, heat pumps and solar"
        app.run()

    run()
    assert any("End uses add" in text.value for text in app.markdown)
    assert (study_in(app), problems(app)) == (STUDY, [])
    winter = "Winter: each hour from midnight (% of the kW each)"
    control(app, "text_input", winter).set_value("50 " * 23)
    run()
    assert study_in(app) == STUDY
    assert "Give 24 percentages" in problems(app)[0]
    control(app, "text_input", winter).set_value("50 " * 24)
    run()
    assert study_in(app).end_uses.uses[0].winter == (0.5,) * 24


def test_a_report_lists_them_among_the_assumptions():
    sections = {section.title: section for section in build_report(STUDY).sections}
    listed = dict(sections["Assumptions"].table.texts().to_numpy())
    assert listed["End use, for each MW of peak"].startswith("Heat pumps: from 5 to 150")
    assert listed["Peak day"] == "Evening peak (homes); an estimate"
    assert "End uses add" in sections["Cars, heat pumps and solar"].texts[0]


def test_a_fleets_report_names_the_substations_that_differ():
    fleet = STUDY.with_histories((steady(), steady(seed=1, name="South")))
    report = build_report(fleet.assuming("South", end_uses_off=True))
    tables = " ".join(part.table.texts().to_csv() for part in report.sections if part.table)
    assert "Heat pumps: from 5 to 150" in tables
    assert 'South,"Cars, heat pumps and solar are switched off here."' in tables


@pytest.mark.parametrize("command", [["end-uses"], ["risk", "--capacity", "40"]])
def test_commands_agree_with_the_library(command, tmp_path, capsys):
    peaks, uses = tmp_path / "peaks.csv", tmp_path / "uses.csv"
    steady().table().to_csv(peaks, index=False)
    uses.write_text("kind,today,eventual,halfway_year\nheat_pumps,5,150,2026\n")
    flags = ["--end-uses", str(uses), "--hemisphere", "south", "--years", "8"]
    assert main([*command, str(peaks), *flags]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out))
    expected = end_use_effect(STUDY.case("North")).table()
    assert list(printed.poe50) == pytest.approx(list(expected.poe50), rel=1e-5)
    assert expected.end_use_load.iloc[-1] > 1


def test_the_command_takes_a_climate_and_a_latitude(tmp_path, capsys):
    (path := tmp_path / "study.peakplan").write_bytes(dump_study(STUDY))
    assert main(["end-uses", str(path), "--climate=hot", "--latitude=-23.5"]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out))
    hot = replace(STUDY, end_uses=replace(FLEET, climate="hot", latitude=-23.5))
    expected, cool = (end_use_effect(study.case("North")).table() for study in (hot, STUDY))
    assert list(printed.poe50) == pytest.approx(list(expected.poe50), rel=1e-5)
    assert not expected.poe50.equals(cool.poe50)
