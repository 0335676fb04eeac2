"""Checks, edits and ratings of annual and seasonal peaks. The faults are planted."""

import numpy as np
import pytest

from forecasting import Edit
from forecasting.inputs.quality.checks import check, findings_table, suggestions
from forecasting.inputs.quality.edits import apply_edits
from forecasting.intake.ratings.stated import with_stated_ratings
from forecasting.planning import Rating, Study, dump_study, load_study, read_ratings, with_ratings
from tests.inputs.files import delimited, read, told

SOUND = np.array([20.0, 21.1, 20.4, 22.0, 21.5, 23.9, 22.6, 23.0, 24.1, 23.8])


def history_of(**columns):
    rows = zip(range(2015, 2025), *columns.values(), strict=False)
    return read([["year", *columns], *rows]).histories[0]


def times(where, factor):
    peaks = SOUND.copy()
    peaks[where] *= factor
    return peaks


def listed(history, edits=()):
    table = findings_table({"": check(history, edits)})
    return list(zip(table.finding, table.year, strict=True))


@pytest.mark.parametrize("peaks", [SOUND, SOUND[:3], [5.0] * 10, 1.25 ** np.arange(10)])
def test_sound_peaks_have_no_findings(peaks):
    assert check(history_of(mw=peaks)) == ()


@pytest.mark.parametrize(
    ("peaks", "expected"),
    [
        (times(3, np.nan), [("gap", 2018)]),
        (times(3, 0), [("zero", 2018)]),
        (times(3, 2), [("spike", 2018)]),
        (times(1, 3), [("spike", 2016)]),
        (times(9, 10), [("spike", 2024)]),
        (times(5, 0.4), [("dip", 2020)]),
        (times(slice(6, None), 0.5), [("step", 2021)]),
        (times(slice(8, None), 1000), [("unit", 2023), ("unit", 2024)]),
        (times(0, 0.001), [("unit", 2015)]),
    ],
)
def test_a_fault_is_found_in_its_year_and_its_suggestion_settles_it(peaks, expected):
    history = history_of(mw=peaks)
    assert listed(history) == expected
    edits = suggestions(check(history))
    assert not any(finding.serious for finding in check(apply_edits(history, edits), edits))


def test_a_fault_in_one_season_is_mended_there_alone():
    history = history_of(summer=SOUND, winter=times(4, 3))
    (finding,) = check(history)
    assert finding.when == "winter 2019"
    mended = apply_edits(history, [finding.suggestion])
    np.testing.assert_array_equal(mended.by_period()[1].T, [SOUND, times(4, np.nan)])
    other = Edit("keep", finding.first, finding.last, "seen", season="summer")
    assert check(history, [other]) == (finding,)


def test_an_edit_takes_whole_periods():
    edited = apply_edits(history_of(mw=SOUND), [Edit("scale", 12 * 2016 + 5, 12 * 2017, "x", 2)])
    np.testing.assert_array_equal(edited.peaks, np.repeat(times([1, 2], 2), 12))


def test_a_study_keeps_periods_and_seasonal_edits():
    history = history_of(summer=SOUND, winter=times(4, 3))
    study = Study((history,)).accepting_suggestions()
    assert load_study(dump_study(study)) == study
    assert study.of("loads").edits[0].season == "winter"


def test_assumptions_do_not_pass_to_peaks_of_another_kind():
    study = Study((history_of(mw=SOUND[:8]),)).assuming("loads", notes="mine")
    assert study.updated((history_of(mw=SOUND),)).of("loads").notes == "mine"
    assert study.updated((history_of(summer=SOUND, winter=SOUND),)) is None


def rated(text):
    reading = read(text)
    study, notices = with_stated_ratings(Study(reading.histories), reading)
    return {name: study.of(name).ratings for name in study.originals}, " ".join(notices)


def test_the_latest_rating_is_taken_and_a_firm_zero_is_told():
    ratings, said = rated(
        "site,year,peak_mva,firm_mva\n"
        "A,2021,5,10\nA,2022,6,12\nA,2023,6,\nA,2030,,40\nB,2021,2,5\nB,2022,2,0\nC,2022,1,\n"
    )
    assert ratings == {"A": (Rating(None, 12, "MVA"),), "B": (Rating(firm=0),), "C": ()}
    assert "ratings of 1 substation " in said and "normal capacity of B." in said


def test_rows_of_ratings_are_not_loads():
    text = "site,item,2021,2022,2023\nA,Peak (MVA),5,6,7\n,Firm capacity,8,9,9\n,Used %,63,67,78\n"
    assert list(read(text).histories[0].annual_peaks()[1]) == [5, 6, 7]
    assert rated(text)[0] == {"A": (Rating(None, 9),)}


def test_each_season_has_its_own_rating():
    ratings, _ = rated(
        "año,verano,invierno,capacidad verano,capacidad invierno\n2021,5,4,9,11\n2022,6,4,9,12\n"
    )
    assert ratings["loads"] == (Rating(9, season="summer"), Rating(12, season="winter"))


def test_annual_peaks_meet_the_lower_seasons_rating():
    ratings, said = rated("year,peak,winter rating,summer rating\n2021,5,11,9\n2022,6,11,9\n")
    assert ratings["loads"] == (Rating(9),) and "lowest season" in said


def test_mva_beside_mw_needs_a_power_factor():
    ratings, said = rated("year,mw,capacity (MVA)\n2021,5,10\n2022,6,10\n")
    assert ratings["loads"] == () and "power factor" in said
    ratings, _ = rated("year,mw,capacity (MVA),pf\n2021,5,10,0.9\n2022,6,10,0.9\n")
    assert ratings["loads"] == (Rating(10, None, "MVA", 0.9),)


def test_spare_capacity_is_neither_load_nor_rating():
    reading = read("year,mw,spare capacity (MW)\n2021,5,3\n2022,6,2\n")
    assert not reading.ratings and told(reading, "not taken as loads: spare capacity")


def test_a_monthly_files_rating_is_no_driver():
    text = "month,mw,firm capacity,temperature\n2021-01,5,9,30\n2021-02,6,10,31\n"
    assert list(read(text).histories[0].drivers) == ["temperature"]
    assert rated(text)[0]["loads"] == (Rating(None, 10),)


def test_a_ratings_file_meets_the_seasons_of_the_peaks():
    rows = [["substation", "capacity", "season"], ["loads", 30, "Verano"], ["loads", 40, "winter"]]
    study = with_ratings(Study((history_of(summer=SOUND),)), read_ratings(delimited(rows)))
    assert study.of("loads").ratings == (Rating(30, season="summer"),)
