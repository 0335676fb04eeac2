"""The commands, the page and the report give one programme, and one table to publish."""

import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting.fleet import programme as planning
from forecasting.money.amounts import money
from forecasting.planning import (
    Budget,
    Rating,
    Study,
    assess,
    dump_study,
    energy_table,
    load_study,
    published_table,
)
from peakplan.cli import main
from peakplan.examples import synthetic_fleet
from peakplan.report.content import build_report
from tests.app.pages import control, opened, problems, study_in
from tests.series import steady


def test_command_page_and_report_agree_and_a_new_budget_fits_nothing(tmp_path, capsys, monkeypatch):
    file = tmp_path / "study.peakplan"
    file.write_bytes(dump_study(synthetic_fleet(3)))
    flags = f"--lost-load-value 3e4 --budget 9e6 --budget 2035=0 --save-study {file}"
    assert main(["programme", str(file), *flags.split()]) == 0
    out, err = capsys.readouterr()
    table, study = pd.read_csv(io.StringIO(out)), load_study(file.read_bytes())
    assert study.budget == Budget(9e6, ((2035, 0),))
    assert table.benefit_cost_ratio.is_monotonic_decreasing
    said = err.splitlines()[-1]
    assert f"for {money(table.capital_cost[table.year.notna()].sum())} (placeholder)." in said
    sections = {section.title: section for section in build_report(study).sections}
    assert sections["Programme"].texts[0] == said
    app = opened("programme", study)
    assert said.startswith(app.subheader[0].value)
    monkeypatch.setattr(planning, "candidates_of", lambda *_, **__: pytest.fail("fitted again"))
    control(app, "number_input", "Yearly budget").set_value(1.0).run()
    assert (problems(app), study_in(app).budget.yearly) == ([], 1)
    assert app.subheader[0].value == "No project fits the budget."


@pytest.mark.parametrize(
    ("flags", "problem"),
    [("--time-limit 0", "Give a time limit"), ("--budget 5,000", "'5,000' is not a budget")],
)
def test_what_is_missing_or_mistyped_is_said(flags, problem, capsys):
    command = f"programme data/cfe_substation.csv --transformers 25+25 {flags}"
    assert main(command.split()) == 2
    assert problem in capsys.readouterr().err


@pytest.mark.parametrize("firm", [0, 18])
def test_published_seasons_have_their_own_ratings_and_add_up_to_the_year(firm):
    ratings = Rating(30, firm, season="summer"), Rating(36, 1.25 * firm, season="winter")
    history = steady()
    study = Study((replace(history, peaks=history.peaks[:-4]),))
    study = study.assuming("North", ratings=ratings)
    table, result = published_table(study).table, assess(study.case("North"))
    energy = ["energy_above_firm", "unserved_energy"]
    sums = table.groupby("year")[energy].sum().to_numpy()
    assert sums == pytest.approx(energy_table(result)[energy].to_numpy(), rel=1e-5)
    levels = result.forecast.levels((50, 10), "season")
    for season, normal, rating in (("summer", 30, firm), ("winter", 36, 1.25 * firm)):
        own = table[table.season == season]
        poe50, poe10 = levels.peak[levels.season == season].to_numpy().reshape(-1, 2).T
        assert set(zip(own.capacity, own.firm_capacity, strict=True)) == {(normal, rating)}
        assert list(own.headroom) == pytest.approx(rating - poe50)
        assert list(own.load_at_risk) == pytest.approx(np.maximum(poe10 - rating, 0))


def test_annual_peaks_are_published_with_no_prices_to_a_workbook(tmp_path):
    file, book = tmp_path / "annual.csv", tmp_path / "table.xlsx"
    rows = (f"North,{2010 + at},{20 + at / 2 + at % 3 / 4}\n" for at in range(14))
    file.write_text("substation,year,peak_mw\n" + "".join(rows))
    assert main(["headroom", str(file), "--transformers=25+25", f"--output={book}"]) == 0
    table = pd.read_excel(book)
    assert (set(table.season), set(table.energy_basis)) == ({"all"}, {"estimate"})
    assert list(table.headroom) == pytest.approx(list(25 - table.poe50))
    assert (table.unserved_energy > 0).all()
