import io
import os
import subprocess
import sys

import openpyxl
import pandas as pd
import pytest

from forecasting import Growth
from forecasting.planning import assess, dump_study
from peakplan.cli import main
from peakplan.examples import cfe_example
from tests.series import DATA, peaking, steady

CFE = DATA / "cfe_substation.csv"


@pytest.fixture
def run(capsys):
    def command(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return status, pd.read_csv(io.StringIO(out)) if out else None, err

    return command


@pytest.fixture
def fleet(tmp_path):
    histories = steady(name="North"), steady(1, name="Young"), steady(seed=2, name="=1+1")
    pd.concat(history.table() for history in histories).to_csv(tmp_path / "fleet.csv", index=False)
    return tmp_path / "fleet.csv"


@pytest.fixture
def faulty(tmp_path):
    """Its meter is dead for the last four months."""
    table = steady().table()
    table.loc[table.index[-4:], "peak"] = 0.02
    table.to_csv(tmp_path / "faulty.csv", index=False)
    return tmp_path / "faulty.csv"


@pytest.mark.parametrize(
    ("words", "columns"),
    [
        ("read", "year month peak unit"),
        ("check", "year month finding detail"),
        ("fit --trend logistic --ceiling 100", "season parameter estimate std_error"),
        ("forecast --years 3 --poe 50,10", "year season poe peak std_error lower upper"),
        ("risk --years 3 --capacity 40", "year p_exceed p_exceed_by_year"),
        ("compare --methods gev,gev-drift", "method mape mad mse mase pinball above_poe10"),
        ("backtest", "origin year ahead actual"),
    ],
)
def test_the_public_columns_come_first_and_results_warn_of_the_data(run, faulty, words, columns):
    command, *flags = words.split()
    status, table, err = run(command, faulty, *flags)
    assert status == 0
    assert list(table.columns[: 1 + len(columns.split())]) == ["substation", *columns.split()]
    assert ("suspect reading" in err) == (command not in ("read", "check"))


def test_the_thesiss_risk_table_to_six_digits(run):
    flags = "--method gev --trend linear --years 8 --capacity 50"
    flags += " --capacity-unit MVA --power-factor 0.95"
    _, table, err = run("risk", CFE, *flags.split())
    assert list(table.year) == list(range(9, 17))
    assert list(table.p_exceed[-3:]) == pytest.approx([0.0324, 0.2762, 0.8623], abs=1e-4)
    assert len(str(table.p_exceed.iloc[-1])) >= 8
    assert "Risk exceeds 10% in year 15" in err


def test_bases_and_seasons(run):
    assert set(run("forecast", CFE)[1].season) == {"all"}
    assert set(run("forecast", CFE, "--basis", "month")[1].season) == {"summer", "winter"}
    assert set(run("fit", CFE, "--seasons", "all=1-12")[1].season) == {"all"}


def test_accepting_suggestions_clears_the_warning(run, faulty):
    assert "Unresolved" not in run("forecast", faulty, "--accept-suggestions")[2]


def test_findings_that_change_little_are_listed_but_give_no_warning(run):
    table = run("check", CFE)[1]
    assert table.serious.all()
    assert not table.urgent.any()
    assert "warning" not in run("forecast", CFE)[2]


@pytest.mark.parametrize(
    "words", ["fit", "forecast", "risk --capacity 40", "compare --methods gev", "backtest"]
)
def test_one_that_cannot_be_fitted_is_named_and_the_rest_go_on(run, fleet, words):
    status, table, err = run(words.split()[0], fleet, *words.split()[1:])
    assert status == 1
    assert set(table.substation) == {"North", "'=1+1"}
    assert "error: Young: Too few months" in err


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("forecast --years 31", "1 to 30"),
        ("forecast --first-month May", "1 to 12, or auto"),
        ("forecast --poe 0", "between 0 and 100"),
        ("forecast --poe nan", "not a number"),
        ("forecast --seasons a=1-6", "Month 7 is in no season"),
        ("forecast --trend logistic", "--ceiling"),
        ("forecast --growth-rate 1,2", "RATE,LOW,HIGH"),
        ("forecast --option neural.nothing=1", "not known"),
        ("forecast --substation Nowhere", "no substation named"),
        ("forecast --output out.pdf", ".csv or .xlsx"),
        ("forecast --output /no/such/folder.csv", "cannot be written"),
        ("risk", "no capacity"),
        ("risk --capacity 50 --capacity-unit MVA", "--power-factor"),
        ("risk --capacity 50 --power-factor 0.9", "--capacity-unit"),
        ("risk --capacity 50 --unit GWh", "energy"),
        ("compare --methods magic", "Choose from"),
        ("plan", "--ratings"),
        ("report --output out.html", "not a study"),
    ],
)
def test_bad_input_exits_2_with_a_message(run, words, said):
    status, table, err = run(words.split()[0], CFE, *words.split()[1:])
    assert (status, table) == (2, None)
    assert said in err


@pytest.mark.parametrize(
    ("row", "said"), [("1,1,9", "row"), ("9,1,-3", "row 98"), ("9,1,high", "row 98")]
)
def test_a_bad_row_is_named(run, tmp_path, row, said):
    (tmp_path / "bad.csv").write_text(CFE.read_text() + row + "\n")
    status, _, err = run("read", tmp_path / "bad.csv")
    assert status == 2
    assert said in err


def test_an_ambiguous_file_names_the_flag_that_settles_it(run, tmp_path):
    (tmp_path / "a.tsv").write_text("period\tMW\n200801\t62,623\n200802\t62,978\n")
    assert "--decimal" in run("read", tmp_path / "a.tsv")[2]
    assert list(run("read", tmp_path / "a.tsv", "--decimal", "comma")[1].peak) == [62.623, 62.978]


def test_a_workbook_keeps_names_as_text_and_a_csv_reads_back(run, fleet, tmp_path):
    run("read", fleet, "--output", tmp_path / "out.xlsx")
    last = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.rows)[-1][0]
    assert (last.value, last.data_type) == ("=1+1", "s")
    run("read", fleet, "--output", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfsubstation")  # for Excel
    assert run("read", tmp_path / "out.csv")[1].equals(run("read", fleet)[1])


def test_a_study_gives_the_librarys_numbers_and_flags_override_it(run, tmp_path):
    study = cfe_example().assuming("CFE", growth=Growth("logistic", 70))
    (tmp_path / "s.peakplan").write_bytes(dump_study(study))
    table = run("risk", tmp_path / "s.peakplan")[1]
    assert list(table.p_exceed) == pytest.approx(list(assess(study.case("CFE")).normal.each_year))
    assert (
        run("risk", tmp_path / "s.peakplan", "--ceiling", 50)[1].p_exceed.max()
        < table.p_exceed.max()
    )


def test_plan_lists_every_name_and_its_study_makes_a_report(run, fleet, tmp_path):
    (tmp_path / "r.csv").write_text("substation,capacity\nNorth,30\nYoung,30\nGhost,5\n")
    study = tmp_path / "fleet.peakplan"
    status, table, err = run("plan", fleet, "--ratings", tmp_path / "r.csv", "--save-study", study)
    assert status == 1
    assert list(table.columns[:2]) == ["substation", "first_year_at_risk"]
    assert set(table.substation) == {"North", "Young", "Ghost", "'=1+1"}
    assert "error: Ghost" in err
    assert run("report", study, "--output", tmp_path / "r.html")[0] == 1
    assert "Ghost" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert run("report", study, "--substation", "North", "--output", tmp_path / "r.xlsx")[0] == 0


def test_a_year_of_hourly_readings_adds_hours_and_energy_at_risk(run, tmp_path):
    history = steady(4)
    hours = pd.date_range("2010-01-01", "2013-12-31 23:00", freq="h")
    peaks = history.peaks[(hours.year - 2010) * 12 + hours.month - 1]
    loads = peaks * (0.5 + 0.5 * hours.hour / 23)
    pd.DataFrame({"time": hours, "load_mw": loads}).to_csv(tmp_path / "h.csv", index=False)
    table = run("risk", tmp_path / "h.csv", "--capacity", 0.001, "--years", 1)[1]
    # With next to no capacity, every hour is at risk, and so is all the energy.
    assert table.hours_at_risk[0] == pytest.approx(8760)
    load_factor = loads[-8760:].to_numpy().mean() / loads[-8760:].max()
    assert table.energy_at_risk[0] == pytest.approx(8760 * load_factor * table.poe50[0], rel=0.03)
    assert "hours_at_risk" not in run("risk", CFE, "--capacity", 40)[1]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no /dev/stdin")
def test_a_pipe_is_read_from_its_first_byte(run):
    file = DATA / "synthetic_fleet.csv"
    command = [sys.executable, "-m", "peakplan", "read", "/dev/stdin"]
    printed = subprocess.check_output(command, input=file.read_bytes(), cwd=DATA.parent)
    assert pd.read_csv(io.BytesIO(printed)).equals(run("read", file)[1])


@pytest.fixture
def southern(tmp_path):
    histories = peaking({1: 0.4}), peaking({1: 0.4}, 1), peaking({7: 0.4}, 2)
    pd.concat(history.table() for history in histories).to_csv(tmp_path / "s.csv", index=False)
    return tmp_path / "s.csv"


def test_one_substation_gets_the_rows_that_it_has_in_the_whole_file(run, southern):
    words = "forecast", southern, "--years", 2, "--basis", "season"
    auto = "--seasons", "auto", "--first-month", "auto"
    _, whole, err = run(*words, *auto)
    assert set(whole.season) == {"high", "low"}
    assert "cuts through" not in err
    one = run(*words, *auto, "--substation", "Site 2")[1]
    assert one.equals(whole[whole.substation == "Site 2"].reset_index(drop=True))


def test_alone_gives_what_a_file_of_one_substation_gives(run, southern, tmp_path):
    run("read", southern, "--substation", "Site 2", "--output", tmp_path / "one.csv")
    lone = run("forecast", tmp_path / "one.csv", "--years", 2)[1]
    alone = run("forecast", southern, "--years", 2, "--alone", "--substation", "Site 2")[1]
    assert list(alone.peak) == pytest.approx(list(lone.peak), rel=1e-4)


def test_a_fleet_is_warned_once_of_a_calendar_that_does_not_suit_it(run, southern, tmp_path):
    rows = [f"Site {n},{rating}" for n in range(3) for rating in ("30,summer", "40,winter")]
    (tmp_path / "r.csv").write_text("\n".join(["substation,capacity,season", *rows]))
    words = "plan", southern, "--ratings", tmp_path / "r.csv", "--years", 2
    err = run(*words)[2]
    assert (err.count("cuts through"), err.count("wrong way round")) == (1, 1)
    err = run(*words, "--first-month", "auto", "--seasons", "summer=4-9,winter=10-3")[2]
    assert (err.count("cuts through"), err.count("wrong way round")) == (0, 0)


@pytest.mark.parametrize(
    ("words", "column"),
    [
        (("forecast", "--poe", "10"), "peak"),
        (("risk", "--capacity", 50), "poe10"),
        (("headroom", "--transformers", "25+25"), "poe10"),
        (("plan", "--transformers", "25+25"), "poe10_at_horizon"),
    ],
)
def test_the_swing_alone_lowers_poe10_and_a_column_names_it(run, words, column):
    whole, swing = (
        run(*words, CFE, "--years", 6, *flag)[1] for flag in ((), ("--poe-range", "swing"))
    )
    assert (whole.poe_range.iloc[-1], swing.poe_range.iloc[-1]) == ("all", "swing")
    assert swing[column].iloc[-1] < whole[column].iloc[-1]
