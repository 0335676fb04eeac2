"""The command for cyclic ratings, and what a report says of them."""

import io

import pandas as pd
import pytest

from forecasting.planning import Rating, Study, dump_study, load_study
from peakplan.cli import main
from peakplan.features.cyclic.report import cyclic_lines, substation_cyclic
from tests.series import steady


@pytest.fixture
def saved(tmp_path):
    study = Study((steady(),)).assuming("North", ratings=(Rating(40),))
    (path := tmp_path / "study.peakplan").write_bytes(dump_study(study))
    return path


def test_a_sites_own_flat_day_gives_its_nameplate(tmp_path, capsys):
    # OD reaches 20 + 49 + 29 = 98 °C at its nameplate, where it ages a day in a day.
    hours = pd.date_range("2021-01-01", "2022-12-31 23:00", freq="h")
    load = 20 + hours.dayofyear / 100 + hours.hour / 10_000
    pd.DataFrame({"time": hours, "MVA": load}).to_csv(path := tmp_path / "a.csv", index=False)
    assert main(["cyclic", str(path), "--nameplates=20+20", "--cooling=od", "--ambient=20"]) == 0
    first = pd.read_csv(io.StringIO(capsys.readouterr().out)).iloc[0]
    assert (first["cyclic_rating"], first["limited_by"]) == (40, "ageing")
    assert not first["estimated"]


def test_a_flatter_typical_day_lowers_the_rating(saved, capsys):
    def rated(day):
        assert main(["cyclic", str(saved), "--nameplates=20", "--typical-day", day]) == 0
        return pd.read_csv(io.StringIO(capsys.readouterr().out))["cyclic_rating"]

    assert (rated("flat") < rated("evening")).all()


def test_it_is_adopted_only_when_asked_and_the_report_says_which(saved):
    command = ["cyclic", str(saved), "--save-study", str(saved)]
    assert not list(substation_cyclic(load_study(saved.read_bytes()), "North"))
    assert main([*command, "--nameplates", "20+20", "--ambient", "-50"]) == 0
    study = load_study(saved.read_bytes())
    assert study.of("North").ratings == (Rating(40),)
    assert "not been adopted" in cyclic_lines(study, "North")[0]
    for _ in range(2):
        assert main([*command, "--adopt"]) == 0
        study = load_study(saved.read_bytes())
        assert [(rating.normal, rating.firm) for rating in study.case("North").ratings] == [
            (60, 30)
        ]
    (texts,) = (section.texts for section in substation_cyclic(study, "North"))
    assert "estimated daily peak of 60.0 MVA" in texts[0]
    assert "This is the substation's rating" in texts[0]
    assert main([*command, "--no-adopt"]) == 0
    assert load_study(saved.read_bytes()).case("North").ratings == (Rating(40),)


def test_the_risk_follows_the_switch(saved, capsys):
    def capacity(*flags):
        main(["cyclic", str(saved), "--save-study", str(saved), "--nameplates=20+20", *flags])
        capsys.readouterr()
        assert main(["risk", str(saved), "--method=last-year"]) == 0
        return pd.read_csv(io.StringIO(capsys.readouterr().out))["capacity"][0]

    assert capacity("--ambient=-50", "--adopt") == 57  # 1.5 times 40 MVA, at 0.95
    assert capacity("--no-adopt") == 40


@pytest.mark.parametrize(
    ("flag", "remedy"),
    [
        ("--adopt", "--save-study"),
        ("--ambient=30,5", "30.5"),
        ("--ambient=monsoon=30", "summer"),
        ("--ambient=weather", "--weather"),
        ("--nameplates=2x20", "25+25"),
    ],
)
def test_bad_flags_name_the_remedy(saved, capsys, flag, remedy):
    assert main(["cyclic", str(saved), "--nameplates=20", flag]) == 2
    assert remedy in capsys.readouterr().err
