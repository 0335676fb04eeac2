"""The planner's forecasts from a file. Expected values are the file's own figures."""

import io
from datetime import date

import pandas as pd
import pytest

from forecasting.planning import load_study
from peakplan.cli import main
from tests.series import steady


@pytest.fixture
def run(capsys, tmp_path):
    histories = steady(name="North"), steady(seed=2, name="South")
    pd.concat(history.table() for history in histories).to_csv(tmp_path / "p.csv", index=False)

    def command(name, *words, stated=None, source=tmp_path / "p.csv"):
        if stated:
            (tmp_path / "own.csv").write_text(stated, encoding="utf-8")
            words += ("--override", tmp_path / "own.csv")
        main([name, str(source), "--years=3", "--alone", *map(str, words)])
        out, err = capsys.readouterr()
        return pd.read_csv(io.StringIO(out)) if out else None, err

    return command


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        ("substation,2020,2021,2022\nnorth,30,31,33\nTotal,60,61,62\n", [30, 31, 33]),
        ("substation,year,peak,growth\nNorth,2020,30,0\nNorth,2022,,10%\n", [30, 30, 33]),
        ("subestación;año;demanda (kW);crecimiento\nNorth;2020;30000;1,5\n", [30, 30.45, 30.90675]),
    ],
)
def test_a_file_sets_the_poe50_of_those_that_it_names(run, stated, expected):
    table, told = run("forecast", "--poe=50", "--override-reason", "An estate", stated=stated)
    assert table["peak"][:3].tolist() == pytest.approx(expected, rel=1e-5)
    pd.testing.assert_frame_equal(table[3:], run("forecast", "--poe=50")[0][3:])
    assert "An estate." in told


@pytest.mark.parametrize("export", [["forecast"], ["plan", "--by-year", "--transformers=20+20"]])
def test_our_own_export_loads_and_changes_nothing(run, export):
    stated = run(*export)[0].to_csv(index=False)
    table, told = run("forecast", "--override-reason", "Frozen", stated=stated)
    assert "used for North, South" in told
    assert table["peak"].tolist() == pytest.approx(run("forecast")[0]["peak"].tolist(), rel=1e-5)


def test_the_plan_marks_it_and_the_study_keeps_who_when_and_why(run, tmp_path):
    saved, stated = tmp_path / "s.peakplan", "name,year,peak (MVA),reason\nNorth,2022,60,A mine\n"
    (ratings := tmp_path / "r.csv").write_text(
        "name,MVA,power factor\nNorth,50,0.9\nSouth,50,0.9\n"
    )
    flags = "--ratings", ratings, "--override-by", "Planner", "--save-study", saved
    table, _ = run("plan", *flags, stated=stated)
    assert table[["substation", "action", "overridden"]].to_numpy().tolist() == [
        ["North", "order", True],
        ["South", "none", False],
    ]
    held = load_study(saved.read_bytes()).of("North").override
    assert (held.reason, held.who, held.when) == ("A mine", "Planner", date.today())
    assert held.peaks == ((2022, pytest.approx(60 * 0.9)),)
    assert "the planner's (Planner" in run("risk", source=saved)[1]
    for flags, marked in (([], True), (["--no-overrides"], False)):
        main(["report", str(saved), "--substation=North", f"--output={tmp_path}/r.html", *flags])
        assert ("A mine." in (tmp_path / "r.html").read_text(encoding="utf-8")) == marked
    assert not run("plan", "--no-overrides", source=saved)[0]["overridden"].any()


@pytest.mark.parametrize(
    ("stated", "words"),
    [
        ("substation,year,peak\nNorth,2020,30\n", "--override-reason"),
        ("substation,year,peak,reason\nNorth,2015,30,Old\n", "still to come"),
        ("substation,year,growth,reason\nNorth,2020,0.02,Share\n", "look like shares"),
        ("substation,year,peak,reason\nNorth,2020,30,A\nNorth,2020,31,A\n", "twice"),
    ],
)
def test_a_doubtful_file_is_refused(run, stated, words):
    table, told = run("forecast", stated=stated)
    assert table is None
    assert words in told
