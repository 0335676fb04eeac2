"""Renaming, merging and removing substations, and next year's file. All data are synthetic."""

from dataclasses import fields, is_dataclass, replace
from typing import get_args, get_type_hints

import numpy as np
import pandas as pd
import pytest

from forecasting import Edit, InputError, Upload, read_peaks
from forecasting.intake.updating import changed_ratings, taking_ratings, under_study_names
from forecasting.planning import (
    LoadChange,
    Rating,
    Study,
    Transfer,
    dump_study,
    load_study,
    merge_histories,
    merge_substations,
    plan_fleet,
    read_ratings,
    remove_substation,
    rename_substation,
    with_ratings,
)
from forecasting.shortterm.stored import Meters
from forecasting.spatial.inputs import synthetic_inputs
from peakplan.cli import main
from tests.app.every_field import every_field
from tests.series import START, history_of, steady

# Every stored field that holds text is in one of these two lists.
FOLLOWED = """PeakHistory.substation Study.assumptions Alternative.target Transfer.source
Transfer.target PastTransfer.source PastTransfer.target Meter.substation Outage.substation
StoredCells.served_by Site.name Weather.links OwnForecast.substation
NetworkSite.name NetworkSite.parent Tie.first Tie.second"""
NO_CURRENT_NAME = """Assumptions.former_names Assumptions.summed_names Assumptions.notes
PeakHistory.unit PeakHistory.drivers Season.name Study.name Study.notes Study.poe_range
Settings.method Settings.interval Settings.options Growth.trend Growth.driver Criterion.standard
Economics.currency Rating.unit Rating.season Rating.security LoadChange.name
LoadChange.status Alternative.name
Alternative.kind Alternative.unit Alternative.after Edit.action Edit.reason Edit.season EndUse.kind
Thermal.cooling Thermal.ambients Meter.unit Meter.columns Meters.source
DayOptions.temperature_column DayOptions.temperature_unit DayOptions.country DailyInputs.method
Outage.scale Choices.method Choices.band Choices.country StoredCells.names StoredCells.classes
StoredCells.unit Site.unit AreaInputs.curves AreaSettings.technique AreaSettings.law
ReadChoices.kind ReadChoices.chosen ReadChoices.source ReadChoices.sheets ReadChoices.columns
ReadChoices.shape Station.scale Weather.columns Weather.source FleetEndUses.hemisphere
FleetEndUses.climate Approval.approver Approval.name Approval.note Approval.version Override.reason
Override.who NetworkSite.region Tie.unit"""


def text_fields(kind, place=""):
    if kind is str:
        return {place}
    if is_dataclass(kind):
        hints = get_type_hints(kind)
        inner = [text_fields(hints[f.name], f"{kind.__name__}.{f.name}") for f in fields(kind)]
    else:
        inner = [text_fields(part, place) for part in get_args(kind)]
    return set().union(*inner)


def places_naming(value, name, place=""):
    if isinstance(value, str):
        return {place} if value == name else set()
    if is_dataclass(value):
        parts = [
            (getattr(value, f.name), f"{type(value).__name__}.{f.name}") for f in fields(value)
        ]
    else:
        held = value.items() if isinstance(value, dict) else value
        parts = [(part, place) for part in held] if isinstance(value, dict | tuple) else []
    return set().union(*(places_naming(part, name, at) for part, at in parts))


@pytest.fixture(scope="module")
def study():
    """It has a substation's name in every place that can hold one."""
    study, areas = every_field(), synthetic_inputs()
    loads = pd.DataFrame({"load": [1.0, 2.0]}, pd.date_range("2015-01-01", periods=2))
    meters = Meters.of({"Alpha": loads, "Beta": loads})
    cells = replace(areas.cells, served_by=("Alpha",) * len(areas.cells.names))
    held = replace(
        study.supplement,
        readings=meters,
        daily=replace(study.supplement.daily, own=meters),
        hourly=replace(study.supplement.hourly, own=meters),
        areas=replace(areas, cells=cells, sites=(replace(areas.sites[0], name="Alpha"),)),
    )
    return replace(study, supplement=held, read_choices=())


def test_every_stored_text_is_known_to_follow_a_substation_or_to_name_none(study):
    unknown = text_fields(Study) - {*FOLLOWED.split(), *NO_CURRENT_NAME.split()}
    assert not unknown, "If it names a substation, add it to `following`. Then list it above."
    used = set().union(*(places_naming(study, name) for name in (*study.originals, "Bulk")))
    assert used == set(FOLLOWED.split())


@pytest.mark.parametrize("name", ["Alpha", "Beta", "Gamma"])
def test_everything_follows_a_new_name_and_nothing_keeps_a_removed_one(study, name):
    renamed = rename_substation(study, name, " New  site ")
    assert places_naming(renamed, name) == {"Assumptions.former_names"}
    assert places_naming(renamed, "New site") >= places_naming(study, name)
    assert load_study(dump_study(renamed)) == renamed
    assert renamed.weather_columns.get("New site") == study.weather_columns.get(name)
    assert places_naming(remove_substation(study, name), name) <= {
        "Site.name",
        "StoredCells.served_by",
    }


def test_temperatures_that_were_matched_by_their_heading_follow_too(study):
    weather = replace(study.weather, columns=(("ALPHA", 0), ("Beta", 0)), links=())
    renamed = rename_substation(replace(study, weather=weather), "Alpha", "New")
    assert renamed.weather_columns == {"New": "ALPHA", "Beta": "Beta"}


def test_a_name_in_use_a_blank_one_and_the_last_substation_are_refused(study):
    for name, said in (("Beta", "merge"), (" ", "new name")):
        with pytest.raises(InputError, match=said):
            rename_substation(study, "Alpha", name)
    with pytest.raises(InputError, match="needs one"):
        remove_substation(Study((steady(),)), "North")


def test_one_site_under_two_names_is_joined():
    whole = steady(6)
    old, new = history_of(whole.peaks[:40], "Old"), history_of(whole.peaks[36:], "New", START + 36)
    study = Study((old, new, steady(6, 1, "Other")), transfers=(Transfer("Old", "Other", 1, 2020),))
    study = study.assuming("Old", ratings=(Rating(30),), changes=(LoadChange("mill", 2, 2020),))
    merged = merge_substations(study, "Old", "New")
    assert merged.original("New") == replace(whole, substation="New")
    assert merged.of("New") == replace(study.of("Old"), former_names=("Old",))
    assert merged.transfers == (Transfer("New", "Other", 1, 2020),)


def test_two_loads_are_added_and_so_are_next_years():
    study = Study((history_of([10, 11, 99], "A"), history_of([2, 3], "B", START + 1)))
    study = study.assuming("A", edits=(Edit("correct", START + 2, START + 2, "typo", 12),))
    with pytest.raises(InputError, match="Add their loads"):
        merge_substations(study, "B", "A")
    merged = merge_substations(study, "B", "A", add=True)
    assert merged.edited("A").peaks.tolist() == [10, 13, 15]
    newer = [history_of([peak], name, START + 3) for name, peak in (("A", 12), ("B", 4))]
    (updated,) = merge_histories(merged, newer).study.histories
    assert updated.peaks.tolist() == [10, 13, 15, 16]
    assert "only some of them" in " ".join(merge_histories(merged, newer[:1]).warnings)


def test_a_former_name_matches_and_capitals_do_when_asked():
    study = rename_substation(Study((steady(3),)), "North", "Peña Alta")
    assert list(merge_histories(study, [steady(4)]).study.originals) == ["Peña Alta"]
    shouted = [steady(4, name="PENA ALTA")]
    assert len(merge_histories(study, shouted).study.histories) == 2
    matched = merge_histories(study, shouted, match_names=True).study
    assert [history.count for history in matched.histories] == [48]
    assert matched.of("Peña Alta").former_names == ("North", "PENA ALTA")


def test_a_file_of_ratings_may_use_a_former_name():
    study = rename_substation(Study((steady(3),)), "North", "Harbour")
    ratings = read_ratings(Upload("ratings.csv", b"substation,capacity (MW)\nNorth,40"))
    assert with_ratings(study, ratings).of("Harbour").ratings[0].normal == 40


def test_an_update_says_who_would_become_stale():
    study = Study(tuple(steady(3, at, name) for at, name in enumerate("ABC")))
    assert merge_histories(study.assuming("C", closed=True), [steady(5, 0, "A")]).stale == ("B",)
    assert merge_histories(study, [steady(4, 0, "A")]).stale == ()


def test_changed_ratings_are_taken_and_later_upgrades_stay():
    ratings = Rating(30, 20, "MW", outage_rate=2), Rating(60, 40, "MW", year=2030)
    study = rename_substation(Study((steady(3),)).assuming("North", ratings=ratings), "North", "N")
    table = steady(3).table().assign(**{"firm capacity (MW)": 25})
    reading = read_peaks(Upload("new.csv", table.to_csv(index=False).encode()))
    reading = under_study_names(study, reading)
    taken = taking_ratings(study, reading)
    assert taken.of("N").ratings == (replace(ratings[0], firm=25), ratings[1])
    assert (list(changed_ratings(study, reading)), changed_ratings(taken, reading)) == (["N"], {})


def misdated_fleet():
    """B's peak of May 2013 is dated 2031."""
    peaks = np.concatenate([steady(5, 1).peaks, np.full(16 * 12 + 5, np.nan)])
    peaks[-1], peaks[40] = peaks[40], np.nan
    study = Study((steady(5, 0, "A"), history_of(peaks, "B"), steady(5, 2, "C")))
    for name in "ABC":
        study = study.assuming(name, ratings=(Rating(90),))
    return study


def test_a_misdated_peak_is_pointed_at_and_leaves_the_others_alone():
    study = misdated_fleet()
    ranking = plan_fleet(study).ranking.set_index("substation")
    assert list(ranking["status"][["A", "C"]]) == ["within", "within"]
    assert ranking["action"]["B"] == "check-data"
    finding = study.case("B").findings[-1]
    assert (finding.kind, finding.when) == ("date", "2031-05")
    assert "other data end in 2014-12" in finding.detail
    assert study.accepting_suggestions(["B"]).edited("B").end == study.original("A").end
    kept = study.assuming("B", edits=(Edit("keep", finding.first, finding.last, "real"),))
    assert kept.case("A").stale
    sound = study.with_histories(study.histories[::2])
    assert "dated 2031-05" in " ".join(merge_histories(sound, study.histories).warnings)


def test_a_meter_that_came_back_with_the_fleet_is_not_misdated():
    peaks = steady(5, 1).peaks.copy()
    peaks[40:-1] = np.nan
    assert Study((steady(5, 0, "A"), history_of(peaks, "B"))).case("B").misdated is None


def test_the_command_renames_closes_removes_and_matches(tmp_path, capsys):
    path, newer = tmp_path / "fleet.peakplan", tmp_path / "newer.csv"
    path.write_bytes(dump_study(Study(tuple(steady(3, 0, name) for name in ("a", "b", "c", "d")))))
    steady(4, 0, "B").table().to_csv(newer, index=False)
    flags = ["--rename", "a=z", "--merge", "d=z", "--closed", "z", "--remove", "c", "--match-names"]
    assert main(["substations", str(path), str(newer), *flags, "--save-study", str(path)]) == 0
    assert capsys.readouterr().out.splitlines()[1:] == [
        "z,2010-01,2012-12,True,a; d",
        "b,2010-01,2013-12,False,B",
    ]
    assert list(load_study(path.read_bytes()).originals) == ["z", "b"]
