"""A study lends its temperatures to its histories. The loads are synthetic, but for Ausgrid's."""

import json
import runpy
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import Edit, InputError, Settings
from forecasting.intake.readings import with_readings
from forecasting.intake.weather import without_weather
from forecasting.planning import (
    Study,
    dump_study,
    explain_weather,
    load_study,
    merge_histories,
    read_weather,
    weather_notices,
    weather_sentences,
    with_weather,
)
from peakplan.cli import main
from peakplan.report.content import build_report
from tests.conftest import ROOT
from tests.drift.test_weather import DATES, site, temperatures
from tests.inputs.test_weather_file import upload

HOT = temperatures(hot_year=2016).round(1)
NAMES = ("North", "Río Sur", "East")


def fleet():
    sites = (replace(site(HOT, seed=at), substation=name) for at, name in enumerate(NAMES))
    return Study(tuple(replace(site, climate=None) for site in sites), settings=Settings(years=5))


def weather(**columns):
    return read_weather(upload({"date": DATES, **(columns or {"tmax_C": HOT})})).weather


@pytest.fixture(scope="module")
def study():
    return with_weather(fleet(), weather())


def levels(study):
    return study.case("North").forecast().annual((50, 10))


def test_one_column_serves_all_and_only_the_default_method_uses_it(study):
    assert {study.underlying(name).climate for name in NAMES} == {site(HOT).climate}
    assert weather_notices(study) == ()
    assert (levels(study) != levels(fleet())).all()
    assert without_weather(study) == fleet()
    for method in ("gev", "last-year"):
        one, other = (s.case("North").using(method).forecast() for s in (study, fleet()))
        np.testing.assert_array_equal(one.annual((10,)), other.annual((10,)))


def test_names_match_loosely_and_those_left_out_are_named():
    columns = weather(**{"RIO  SUR": HOT, "Airport": HOT + 1})
    named = with_weather(fleet(), columns)
    assert named.weather_columns == {"Río Sur": "RIO SUR"}
    assert weather_notices(named)[0].endswith("North, East.")
    linked = with_weather(named, stations={"north": "airport", "East": "Harbour"})
    assert linked.weather_columns == {"Río Sur": "RIO SUR", "North": "Airport"}
    assert linked.case("East").history.climate is None
    assert ["East" in text or "Harbour" in text for text in weather_notices(linked)] == [True] * 2
    assert with_weather(linked, columns) == linked  # newer temperatures keep the stations
    with pytest.raises(InputError, match="none of those is a substation"):
        with_weather(fleet(), weather(Airport=HOT, Harbour=HOT))


def test_a_substation_added_later_gets_weather_and_late_peaks_are_told(study):
    later = replace(fleet().histories[0], substation="West", start=12 * 2012)
    merged = merge_histories(study, [later]).study
    assert merged.underlying("West").climate == study.underlying("North").climate
    assert "end in 2021-12" in weather_notices(merged)[0]


def test_a_backtest_knows_no_later_weather(study):
    other = with_weather(fleet(), weather(tmax_C=temperatures().round(1)))
    cut = study.underlying_before(12 * 2016)
    assert cut["North"].climate.months[-1] == 12 * 2016 - 1
    assert cut == other.underlying_before(12 * 2016)
    assert study.underlying_before(12 * 2017) != other.underlying_before(12 * 2017)


def test_daily_peaks_are_used_but_not_those_of_an_excluded_month(study):
    loads = pd.DataFrame({"load": 40 * np.exp(0.02 * HOT)}, pd.DatetimeIndex(DATES))["2010":]
    daily, july = with_readings(study, {"North": loads})[0], 12 * 2015 + 6
    edited = daily.assuming("North", edits=(Edit("exclude", july, july, "meter fault"),))
    before, after = (
        version.underlying("North").climate.daily[:, 0, 0] for version in (daily, edited)
    )
    assert np.flatnonzero(before != after).tolist() == [july - 12 * 1992]
    assert after[july - 12 * 1992] == 0
    assert edited.underlying("East") is study.underlying("East")  # not worked out again


def test_weather_and_a_historys_own_climate_are_saved(study):
    for held in (study, Study((site(HOT, daily=True),))):
        assert load_study(dump_study(held)) == held
    document = json.loads(dump_study(study))
    document["weather"]["columns"][0][1] = 5
    with pytest.raises(InputError, match="damaged in its 'weather' part"):
        load_study(json.dumps(document).encode())


def test_the_library_the_command_and_the_report_say_the_same(study, tmp_path, capsys):
    account = explain_weather(study.case("North"))
    said = weather_sentences(account)
    assert said[0].startswith("2016 was a one-in-30 summer; in a typical one the peak would have")
    assert said[1].startswith("2021 was")
    section = next(
        part for part in build_report(study, "North").sections if part.title == "Weather"
    )
    assert section.texts[0] == " ".join(said)
    peaks, highs, output = (str(tmp_path / f"{name}.csv") for name in ("peaks", "highs", "out"))
    pd.concat(site.table() for site in study.histories).to_csv(peaks, index=False)
    pd.DataFrame({"date": DATES, "tmax": HOT}).to_csv(highs, index=False)
    words = [peaks, "--weather", highs, "--substation", "North", "--output", output]
    for basis, table in (("annual", account.years()), ("month", account.months())):
        assert main(["weather", *words, "--basis", basis]) == 0
        assert said[0] in capsys.readouterr().err
        printed = pd.read_csv(output).corrected_peak.to_numpy()
        assert printed == pytest.approx(table.corrected_peak.to_numpy(), rel=1e-5)
    assert main(["forecast", *words, "--years", "5", "--warming", "1"]) == 0
    warmed = levels(replace(study, settings=replace(study.settings, warming=1)))
    assert pd.read_csv(output).peak.max() == pytest.approx(warmed.max(), rel=1e-5)
    assert warmed.max() > levels(study).max()


def test_real_temperatures_keep_ausgrid_calibrated_and_shuffled_ones_cost_little(shared):
    scores = runpy.run_path(str(ROOT / "benchmarks" / "real_fleets.py"))["scores"]
    kinds = None, "real", "days shuffled", "years shuffled"
    none, real, *shuffled = (scores("substations.csv", weather=kind) for kind in kinds)
    assert all((wrong.pinball < 1.02 * none.pinball).all() for wrong in shuffled)
    near = real.loc["1-5"]
    assert near.pinball != none.loc["1-5"].pinball
    assert 7 <= near.above_poe10 <= 14
    assert 40 <= near.above_poe50 <= 60
    assert near.above_poe90 >= 82
    assert near.above_poe2 <= 4
