"""The table to publish, from the library, the command and the page.

Expected loads are the long table's, the recorded peaks, or sums worked out beside them.
"""

import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from forecasting import Settings
from forecasting.planning import (
    Alternative,
    Rating,
    Study,
    demand_table,
    published_table,
)
from peakplan.cli import main
from peakplan.tables.demand_workbook import demand_workbook
from tests.app.pages import opened, problems, study_in
from tests.series import altered, history_of, steady

SHORT = Settings(years=6, alone=True)
COMMENT = '{=HYPERLINK("x")}'


def across(found, name, quantity, season=0):
    row = found.table[found.table.substation == name].iloc[season]
    return np.array([row[f"{quantity}_{year}"] for year in found.years])


def awkward_fleet():
    histories = [steady(name=name) for name in ("=Sound", "Closed", "Unrated")]
    histories += [altered(steady(name="Dead"), slice(-5, None), 0), history_of([5.0, 6.0], "New")]
    study = Study(tuple(histories), settings=SHORT)
    for name in ("=Sound", "Closed", "Dead", "New"):
        study = study.assuming(name, ratings=(Rating(60, 40, power_factor=0.8),))
    return study.assuming("Closed", closed=True).assuming("=Sound", notes=COMMENT)


def test_it_has_the_long_tables_numbers_in_mva_at_each_seasons_power_factor():
    history = steady()
    ratings = Rating(50, 30, "MVA", 0.8, "summer"), Rating(60, 40, "MVA", 0.9, "winter")
    study = Study((history,), settings=replace(SHORT, first_month=10))
    study = study.assuming("North", ratings=ratings)
    found, long = demand_table(study, unit="MVA"), published_table(study).table
    for at, rating in enumerate(ratings):
        own = long[(long.season == rating.season) & long.year.isin(found.years)]
        for name in ("poe50", "poe10", "available"):
            assert across(found, "North", name, at) == pytest.approx(
                own[name] / rating.power_factor
            )
        assert across(found, "North", "firm_capacity", at) == pytest.approx(rating.firm)
    year = found.past_years[-1]
    october = 12 * year + 9 - history.start
    winter = history.peaks[october : october + 6].max()
    assert found.table[f"peak_{year}"][1] == pytest.approx(winter / 0.9)
    assert (len(found.past_years), list(found.table.months)) == (5, ["4-9", "10-3"])


def test_planned_projects_are_left_out_or_counted():
    history = steady()
    year, firm = history.end // 12, round(0.7 * history.peaks.max())
    study = Study((history,), settings=SHORT).assuming(
        "North",
        ratings=(Rating(2 * firm, firm), Rating(2 * firm, firm + 1, year=year + 1)),
        alternatives=(Alternative("Units", 90, None, 1e6, "replacement", count=2),),
    )
    found = {key: demand_table(study, projects=key) for key in ("none", "committed", "proposed")}
    last = [across(table, "North", "firm_capacity")[-1] for table in found.values()]
    assert last == [firm, firm + 1, 90]
    assert across(found["proposed"], "North", "firm_capacity")[2] == firm + 1  # the lead time
    assert across(found["none"], "North", "available")[-1] < 0
    assert across(found["proposed"], "North", "available")[-1] > 0
    assert found["none"].table.project[0] == (f"Units in {year + 3}.",)


def test_a_proposed_transfer_moves_load_between_two_rows():
    north, south = steady(), steady(name="South", seed=1)
    firm = round(0.9 * north.peaks.max())
    study = Study((north, south), settings=SHORT).assuming("South", ratings=(Rating(200, 100),))
    transfer = Alternative("Tie", 12, None, 1e5, "transfer", target="South")
    study = study.assuming("North", ratings=(Rating(2 * firm, firm),), alternatives=(transfer,))
    before, after = demand_table(study), demand_table(study, projects="proposed")
    for name, change in (("North", -12), ("South", 12)):
        for quantity, expected in (("poe50", change), ("available", -change), ("firm_capacity", 0)):
            moved = across(after, name, quantity) - across(before, name, quantity)
            assert moved[[0, -1]] == pytest.approx([0, expected], abs=1e-3)


def test_every_site_has_its_rows_and_reason_and_text_stays_text():
    found = demand_table(awkward_fleet(), unit="MVA")
    rows = found.table.drop_duplicates("substation").set_index("substation")
    actions = {"Closed": "closed", "Dead": "check-data", "New": "failed", "Unrated": "unrated"}
    assert rows.action.drop("=Sound").to_dict() == actions
    assert list(rows.index[rows[f"poe50_{found.years[0]}"].notna()]) == ["=Sound", "Unrated"]
    assert list(rows.power_factor[["Closed", "Unrated"]]) == [0.8, 0.95]
    assert "A power factor of 0.95 is assumed." in rows.caveats["Unrated"]
    for language, reason, months in (
        ("en", "It has closed", "Apr to Sep"),
        ("es", "Está dada de baja", "abr a sept"),
    ):
        sheet, terms = openpyxl.load_workbook(io.BytesIO(demand_workbook(found, language)))
        cells = list(sheet.values)[5:]
        assert (len(cells), sheet.freeze_panes) == (10, "C6")
        assert (cells[0][0], cells[0][-2]) == ("=Sound", COMMENT)
        assert cells[2][-1].startswith(reason)
        assert all(row[-1] for row in cells[2:])
        assert all(cell.data_type != "f" for row in sheet.rows for cell in row)
        assert months in [meaning for _, meaning in terms.values]


def test_the_command_writes_annual_peaks_and_refuses_flags_that_would_do_nothing(tmp_path, capsys):
    file, book = tmp_path / "annual.csv", tmp_path / "table.xlsx"
    rows = (f"North,{2010 + at},{20 + at / 2 + at % 3 / 4}\n" for at in range(14))
    file.write_text("substation,year,peak_mw\n" + "".join(rows))
    command = ["headroom", str(file), "--transformers=25+25", "--workbook-unit=mva"]
    assert main([*command, f"--workbook={book}"]) == 0
    years, row = list(openpyxl.load_workbook(book).active.values)[4:]
    assert row[years.index("2023")] == pytest.approx(26.75 / 0.95)
    assert main(command) == 2
    assert "need --workbook" in capsys.readouterr().err


def test_a_comment_typed_beside_the_table_is_the_substations_notes():
    study = Study((steady(),), settings=SHORT).assuming("North", ratings=(Rating(60, 40),))
    app = opened("programme", study)
    tabs = "tabs-programme-Projects"
    app.session_state[tabs] = "Table to publish"
    app.run().text_area[0].set_value("A new estate")
    app.session_state[tabs] = "Table to publish"
    app.run()
    assert (study_in(app).of("North").notes, problems(app)) == ("A new estate", [])
    assert list(app.dataframe[-1].value["comment"]) == ["A new estate"] * 2
