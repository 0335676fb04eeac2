"""The utility's own forecast. Expected values are from Ramírez Jiménez (2008), table 4.3."""

import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import InputError, Settings, Upload, fit, month_number
from forecasting.planning import (
    LoadChange,
    PastTransfer,
    Rating,
    Study,
    contests,
    dump_study,
    plan_fleet,
    system_check,
    with_own_forecasts,
)
from peakplan.cli import main
from tests.app.pages import control, opened, problems, study_in
from tests.drivers.planted import PENINSULAR
from tests.series import DATA, history_of, steady

FLEET = Study((steady(name="Álamo"), steady(seed=1, name="Beta")), settings=Settings(years=5))


def given(study, text, made=None):
    return with_own_forecasts(study, Upload("own.csv", text.encode()), made)


def test_table_4_3(tmp_path, capsys):
    last = PENINSULAR.peaks[-12:] / PENINSULAR.peaks[-12:].max()
    peaks = np.r_[PENINSULAR.peaks, 1175 * last, 1284 * last]
    study = Study((history_of(peaks, "Peninsular", PENINSULAR.start),))
    (file := tmp_path / "s.peakplan").write_bytes(dump_study(study))
    assert (
        main(["own-forecast", str(file), "--forecast", str(DATA / "peninsular_forecast.csv")]) == 0
    )
    printed = capsys.readouterr()
    table = pd.read_csv(io.StringIO(printed.out))
    assert list(table.own_error.round(2)) == [1.36, 5.22]
    assert "was out by 3.3%" in printed.err
    then = fit(replace(PENINSULAR, drivers={}), Settings(years=2)).annual((50,))[:, 0]
    assert list(table.poe50) == pytest.approx(list(then))


@pytest.mark.parametrize(
    "text",
    [
        "substation,year,peak_mw\nalamo,2021,30\nÁlamo,2020,25\nALAMO,2019,24\nNowhere,2020,1",
        "substation,2019,2020,2021\nÁlamo,24,25,30\nNowhere,1,1,1",
        "Subestación;2019 (kW);2020 (kW);2021 (kW)\nÁlamo;24000;25000;30000\nNowhere;1;1;1",
    ],
)
def test_both_layouts_and_the_year_in_which_it_passes_the_rating(text):
    study, notices = given(FLEET.assuming("Álamo", ratings=(Rating(40, 28),)), text, 2019)
    (contest,) = contests(study, "Álamo")
    assert contest.own.peaks == ((2020, 25), (2021, 30))
    assert contest.exceeds_in == 2021
    assert ["Nowhere" in notices[0], "left out" in notices[1]] == [True, True]


def test_a_financial_year_is_named_by_its_end():
    study = replace(FLEET, settings=Settings(first_month=7))
    (own,) = given(study, "name,FY21,2021/22\nBeta,25,26", 2019)[0].own_forecasts
    assert own.peaks == ((2020, 25), (2021, 26))


@pytest.mark.parametrize(
    ("text", "made", "said"),
    [
        ("substation,year,peak\nBeta,2021,25", None, "Give the year"),
        ("substation,year,peak\nBeta,2021,25", 2021, "for a year after"),
        ("substation,year,peak\nBeta,2021,25\nBeta,2021,28", 2019, "row 3: 2021 comes twice"),
        ("substation,year,peak\nBeta,2021,25000", 2019, "Check its unit"),
        ("substation,year,peak_mva\nBeta,2021,25", 2019, "power factor"),
        ("substation,year,peak\nBeta,2021/22,25", 2019, "spans two calendar years"),
        ("substation,year,peak,data_to\nBeta,2021,25,April", None, "not a month"),
        ("substation,year,poe,peak\nBeta,2021,10,25", 2019, "no typical"),
        ("substation,year,basis,peak\nBeta,2021,season,25", 2019, "no typical"),
        ("substation,when,size\nBeta,2021,25", 2019, "needs year and peak"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_remedy(text, made, said):
    with pytest.raises(InputError, match=said):
        given(FLEET, text, made)


def test_our_own_export_is_read_and_ties_with_ours_from_the_same_data(tmp_path):
    cut = tuple(history.before(month_number(2017, 5)) for history in FLEET.histories)
    file, export = tmp_path / "then.peakplan", tmp_path / "export.csv"
    file.write_bytes(dump_study(replace(FLEET, histories=cut)))
    assert main(["forecast", str(file), "--poe", "90,50,10", "--output", str(export)]) == 0
    (contest,) = contests(with_own_forecasts(FLEET, export)[0], "Beta")
    scored = contest.table.dropna(subset="actual")
    assert list(scored.year) == [2018, 2019]
    assert list(scored.poe50) == pytest.approx(list(scored.own_peak), rel=1e-8)
    assert "up to 2017-04" in contest.sentences()[0]


@pytest.mark.parametrize(
    ("text", "first_unseen"),
    [
        ("substation,year,peak,data_to\nBeta,2018,25,2017-04", (2017, 5)),
        ("substation,year,peak,made\nBeta,2017,25,2017\nBeta,2018,25,2017", (2017, 1)),
        ("substation,year,peak,made\nBeta,2018,25,2017", (2018, 1)),
    ],
)
def test_ours_sees_no_month_that_theirs_did_not(text, first_unseen):
    def ours(doubled_from):
        histories = tuple(
            replace(history, peaks=history.peaks * (1 + (history.months >= doubled_from)))
            for history in FLEET.histories
        )
        moved = (PastTransfer("Álamo", "Beta", 2018, 6),)
        study = replace(FLEET, histories=histories, past_transfers=moved)
        return contests(given(study, text)[0], "Beta")[0].table.poe50[0]

    origin = month_number(*first_unseen)
    assert ours(origin) == ours(origin + 1000) != ours(origin - 1)


def test_the_coincident_total_is_checked_and_changes_nothing():
    """One peaks at 20 in January and the other in July, over 10: together 30 of 40."""
    noise = 1 + 1e-3 * np.random.default_rng(0).normal(size=120)
    peaks = [noise * np.where(np.arange(120) % 12 == month, 20, 10) for month in (0, 6)]
    fleet = Study(tuple(map(history_of, peaks, "AB"))).assuming("A", ratings=(Rating(21),))
    study, (notice, _) = given(fleet, "year,peak\n2020,25\n2022,27.5625", 2019)
    assert "the whole system" in notice
    check = system_check(study)
    assert check.factor == pytest.approx(0.75, abs=0.002)
    total = sum(fleet.case(name).forecast().annual((50,))[0, 0] for name in "AB")
    assert check.table.gap[0] == pytest.approx(100 * (check.factor * total / 25 - 1))
    assert "the system forecast by 5.0%" in check.sentences()[1]
    assert plan_fleet(study).years.equals(plan_fleet(fleet).years)


def test_the_system_check_fits_again_only_what_has_changed():
    fleet = Study((steady(name="A"), steady(name="B")), settings=Settings("gev", 5))
    study, _ = given(fleet, "year,peak\n2020,25\n2022,27", 2019)
    edited, fitted = study.assuming("B", changes=(LoadChange("mill", 2, 2021),)), []

    def forecast_of(case):
        fitted.append(case.history.substation)
        return case.forecast()

    again = system_check(edited, previous=system_check(study), forecast_of=forecast_of)
    assert fitted == ["B"]
    assert again.table.equals(system_check(edited).table)


def test_on_the_page_the_year_can_follow_the_file_and_be_corrected():
    app = opened("compare", Study((steady(),), settings=Settings(years=3)))
    app.file_uploader[0].set_value(("own.csv", b"year,peak\n2018,30\n2021,33", "")).run()
    assert "Give the year" in problems(app)[0]
    for year in (2016, 2017):
        control(app, "number_input", "Made in").set_value(year).run()
    assert [one.made for one in study_in(app).own_forecasts] == [2017]
    assert "Yours of 2017" in app.get("plotly_chart")[0].proto.spec
    assert problems(app) == []
