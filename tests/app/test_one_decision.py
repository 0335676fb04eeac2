"""A substation has one action and one order date, wherever it appears."""

import io
from dataclasses import replace
from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest

from forecasting import Settings
from forecasting.planning import Rating, Study, assess, dump_study, plan_fleet
from forecasting.risk.decision import ACTIONS
from peakplan.cli import main
from peakplan.features.fleet import figures
from peakplan.report import content
from peakplan.report.content import build_report
from peakplan.report.workbook import workbook_report
from tests.app.pages import KNOWN_LOADS, control, opened, problems, study_in
from tests.series import steady

EXPECTED = {"Tight": "order", "Dead": "check-data", "Growing": "watch", "Roomy": "none"}


@pytest.fixture(scope="module")
def study():
    histories = {name: steady(name=name) for name in sorted(EXPECTED)}
    peaks = histories["Dead"].peaks
    histories["Dead"] = replace(histories["Dead"], peaks=np.append(peaks[:-4], np.zeros(4)))
    study = Study(tuple(histories.values()), settings=Settings(years=10, alone=True))
    # Midway between two years' POE10, so that the criterion first fails in the seventh.
    later = float(study.case("Growing").forecast().annual((10,))[5:7].mean())
    top = float(peaks.max())
    ratings = {"Tight": Rating(2 * top, top / 2), "Dead": Rating(2 * top, top / 2)}
    ratings |= {"Growing": Rating(later), "Roomy": Rating(9 * top, 5 * top)}
    for name, rating in ratings.items():
        study = study.assuming(name, ratings=(rating,))
    return study


@pytest.fixture(autouse=True)
def without_backtests(monkeypatch):
    """They are most of a report's work, and say nothing of the decision."""
    quick = [feature for feature in content.FEATURES if feature.name not in ("compare", "trust")]
    monkeypatch.setattr(content, "FEATURES", quick)


def first(study, name):
    """Pages open on a study's first substation."""
    return study.with_histories(tuple(sorted(study.histories, key=lambda h: h.substation != name)))


def said(page):
    texts = (item.value for item in (*page.subheader, *page.markdown, *page.caption))
    return " ".join(texts).replace("\\", "").replace("\u2060", "")


@pytest.mark.parametrize("name", ["Tight", "Growing", "Dead"])
def test_pages_reports_and_commands_give_one_decision(study, name, tmp_path, capsys):
    result = assess(study.case(name))
    decision, headline = result.decision, result.verdict()
    assert decision.action == EXPECTED[name]
    row = [ACTIONS[decision.action], decision.action_year or 0]

    def decided(table, key):
        return list(table.set_index(table.columns[0]).loc[key, ["Action", "Action year"]].fillna(0))

    for address in ("substation", "capacity", "plan"):
        page = opened(address, first(study, name), tabs=KNOWN_LOADS)
        assert not problems(page)
        assert said(page).startswith(headline)
        assert ("new load" in said(page)) == (name != "Dead")
    assert decided(page.dataframe[-1].value, "Base") == row
    assert decided(opened("fleet", study).dataframe[0].value, name) == row

    report = build_report(study, name)
    assert report.verdict[0] == headline
    book = openpyxl.load_workbook(io.BytesIO(workbook_report(report)))
    heading, *rows = book["Scenarios"].values
    assert decided(pd.DataFrame(rows, columns=heading), "Base") == row
    text = " ".join(str(cell) for sheet in book for cells in sheet.values for cell in cells)
    assert ("Order now" in text, "Order by" in text) == (name == "Tight", name == "Growing")

    (path := tmp_path / "study.peakplan").write_bytes(dump_study(study))
    main(["plan", str(path)])
    planned = pd.read_csv(io.StringIO(capsys.readouterr().out), index_col=0).fillna(0).loc[name]
    assert (planned.action, planned.action_year) == (decision.action, row[1])
    assert planned.order_by_year == row[1]
    main(["risk", str(path), "--substation", name])
    assert headline in capsys.readouterr().err


def test_the_fleet_leads_with_its_actions(study):
    plan = plan_fleet(study)
    assert list(zip(plan.actions.substation, plan.actions.action, strict=True)) == [
        *EXPECTED.items()
    ]
    assert plan.verdict() == "1 of 4 substations needs an order now: Tight."
    assert plan.details()[:3] == (
        "1 substation needs its data checked.",
        "1 substation should be watched.",
        "1 substation needs no action.",
    )
    assert list(np.sign(plan.actions.available).fillna(0)) == [-1, 0, -1, 1]
    table = next(section.table for section in build_report(study).sections if section.table)
    assert list(table.values["Action"]) == [ACTIONS[action] for action in EXPECTED.values()]


def test_the_chart_sets_every_substation_against_the_same_kind_of_rating(study):
    rows = plan_fleet(study).actions
    assert figures.kinds(rows) == ["firm", "normal"]
    for kind in ("firm", "normal"):
        drawn = figures.drawn(rows, kind)
        sizes = [study.of(name).ratings[0].size(kind) for name in drawn.substation]
        assert list(drawn.loading) == pytest.approx(list(drawn.last_peak / sizes))
    assert figures.picture_notes(rows, "firm")[1].endswith("Growing.")


def test_a_substation_is_closed_and_reopened(study, tmp_path, capsys):
    page = opened("substation", first(study, "Dead"))
    assert not page.metric
    control(page, "button", "This substation has closed").click().run()
    closed = study_in(page)
    assert "1 substation has closed." in plan_fleet(closed).details()
    assert build_report(closed, "Dead").verdict == [said(page).split(" Peakplan")[0]]
    assert not problems(opened("fleet", closed))
    (path := tmp_path / "study.peakplan").write_bytes(dump_study(closed))
    assert main(["plan", str(path)]) == 0
    assert "error: Dead" not in capsys.readouterr().err
    control(page, "button", "Reopen this substation").click().run()
    assert not study_in(page).of("Dead").closed


def test_an_old_planning_date_is_moved_only_within_the_forecast(study):
    page = opened("fleet", replace(study, settings=replace(study.settings, years=3)))
    control(page, "button", "Plan from today").click().run()
    assert "The forecast ends in 2022" in problems(page)[0]
    assert study_in(page).planning_date is None
    control(page, "date_input", "Planning date").set_value(date(2021, 6, 1)).run()
    assert study_in(page).planning_date == date(2021, 6, 1)
    assert page.dataframe[0].value["Action year"][0] == 2021
    control(page, "button", "Plan from the end of the data").click().run()
    assert study_in(page).planning_date is None
