"""Whether a new load fits. The criterion, as `assess` applies it, is the independent check."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import InputError, Settings
from forecasting.planning import (
    Alternative,
    Assumptions,
    LoadChange,
    Rating,
    Study,
    assess,
    assess_connection,
    dump_study,
    energy_table,
)
from forecasting.study.network import Network, NetworkSite
from peakplan.cli import main
from tests.series import altered, steady

NAMES = "A", "B", "C", "D"
NETWORK = Network(
    (
        NetworkSite("A", "East", latitude=54.0, longitude=-1.0),
        NetworkSite("B", "East", latitude=54.01, longitude=-1.0),
        NetworkSite("C", "West", latitude=54.2, longitude=-1.0),
        NetworkSite("D", "West", latitude=54.1, longitude=-1.0),
        NetworkSite("East", "Grid"),
        NetworkSite("West", "Grid"),
    )
)
HISTORIES = tuple(steady(seed=seed, name=name) for seed, name in enumerate(NAMES))  # to 2019


def study_with(network=NETWORK, first_month=1, **ratings):
    said = {
        name: Assumptions(ratings=own if isinstance(own, tuple) else (Rating(own),))
        for name, own in ratings.items()
    }
    settings = Settings(years=10, first_month=first_month)
    return Study(HISTORIES, settings=settings, assumptions=said, network=network)


def failing(study, names, last=2029):
    years = {name: assess(study.case(name)).first_year_at_risk for name in names}
    return {name for name, year in years.items() if year is not None and year <= last}


@pytest.mark.parametrize(
    ("ratings", "first_month", "limit"),
    [
        ({"A": 60, "East": 200, "Grid": 400}, 1, "A"),
        ({"A": (Rating(200, 60, "MVA", 0.9),), "East": 200, "Grid": 400}, 10, "A"),
        ({"A": 100, "East": (Rating(200), Rating(100, season="summer")), "Grid": 400}, 1, "East"),
        ({"A": 100, "East": 200, "Grid": 180}, 10, "Grid"),
    ],
)
def test_the_available_load_passes_at_every_level_and_5_percent_more_fails(
    ratings, first_month, limit
):
    study = study_with(first_month=first_month, **ratings)
    table = assess_connection(study, "A", 1, 2022, alternatives=()).table()
    assert table["limit"][0] == limit
    for share, expected in ((1, set()), (1.05, {limit})):
        answer = assess_connection(study, "A", share * table["available"][0], 2022, alternatives=())
        assert answer.fits == (not expected)
        loaded = answer.entered("Mill", "committed")
        assert failing(loaded, ratings, table["year"].max()) == expected


def test_a_load_must_fit_from_its_year_on_and_may_wait_for_an_upgrade():
    study = study_with(Network(), A=(Rating(40), Rating(90, year=2025)))
    answer = assess_connection(study, "A", 25, 2021)
    assert answer.table().set_index("year")["fits"].idxmax() == 2025
    assert "It fits from 2025 with no new project." in answer.sentences()
    derated = study_with(Network(), A=(Rating(90), Rating(40, year=2025)))
    answer = assess_connection(derated, "A", 25, 2021)
    assert answer.sentences()[0] == "25 MW fits at A only until the end of 2024."
    first = answer.table().iloc[0]
    assert first["available_in_year"] > 25 > first["available"]


def test_the_alternatives_are_the_nearest_and_share_the_limits_above():
    answer = assess_connection(study_with(A=100, B=100, C=100, D=100, East=85), "A", 30, 2022)
    first = answer.table().query("year == 2022")
    assert list(first["substation"]) == ["A", "B", "D", "C"]
    assert list(first["fits"]) == [False, False, True, True]
    assert first["distance_km"].iloc[2] == pytest.approx(11.12, abs=0.01)  # a tenth of a degree
    assert "Grid" in answer.notes()[0]


def test_an_unrated_closed_or_doubtful_site_never_fits():
    study = study_with(B=500, C=500, D=500).assuming("B", closed=True)
    dead = altered(HISTORIES[2], slice(-6, None), 0.2)
    study = replace(study, histories=(*HISTORIES[:2], dead, HISTORIES[3]))
    answer = assess_connection(study, "A", 1, 2022)
    assert answer.sentences()[0].startswith("It is not known")
    table = assess_connection(study, "D", 1, 2022, alternatives=["A", "B", "C"]).table()
    others = table[table["substation"] != "D"]
    assert not others["fits"].any()
    assert others["available"].isna().all()
    assert others["note"].nunique() == 3


def test_the_project_makes_room_and_its_advance_is_discounted():
    bare = study_with(Network(), A=500)
    room = assess_connection(bare, "A", 1, 2020).table().set_index("year")["available_in_year"]
    rating = 500 - (room[2026] + room[2027]) / 2  # so that it is first needed in 2027
    study = study_with(Network(), A=rating)
    study = study.assuming("A", alternatives=(Alternative("Second bank", 40, None, 1e6),))
    study = replace(study, criterion=replace(study.criterion, tolerance=0))
    answer = assess_connection(study, "A", 15, 2021)
    works = answer.works["A"]
    assert (works.fits_from, works.years_earlier) == (2023, 4)  # three years' lead time
    rate = 1 + study.economics.discount_rate / 100
    assert works.extra_cost == pytest.approx(1e6 * (rate**-3 - rate**-7))
    built = study.assuming("A", ratings=(Rating(rating), Rating(rating + 40, year=2023)))
    assert assess_connection(built, "A", 15, 2023).fits
    assert "The load brings the work forward by 4 years, from 2027." in answer.sentences()


def test_curtailed_hours_are_those_above_a_rating_that_is_lower_by_the_load():
    answer = assess_connection(study_with(Network(), A=45), "A", 20, 2020)
    lower = energy_table(assess(study_with(Network(), A=25).case("A")))
    assert answer.curtailment["curtailed_hours"].max() > 100
    np.testing.assert_allclose(
        answer.curtailment["curtailed_hours"], lower["hours_above_normal"], 1e-6
    )


def test_an_enquiry_moves_no_level_and_is_entered_once():
    study = study_with(A=40, East=80)
    entered = assess_connection(study, "A", 30, 2022, alternatives=()).entered("Mine")
    entered = entered.assuming("East", changes=(LoadChange("Port", 9, 2022, status="enquiry"),))
    assert all(entered.case(name) == study.case(name) for name in ("A", "East", "Grid"))
    with pytest.raises(InputError, match="already has"):
        assess_connection(entered, "A", 30, 2022, alternatives=()).entered("mine")


def test_the_command_counts_the_register_and_changes_nothing(tmp_path, capsys):
    (path := tmp_path / "fleet.peakplan").write_bytes(stored := dump_study(study_with(A=60)))
    (loads := tmp_path / "loads.csv").write_text(
        "substation,name,size,year,status\nA,Mill,5,2021,committed\nA,Mine,50,2021,enquiry"
    )
    asked = ["connect", str(path), "--substation", "A", "--size", "8", "--from", "2022"]
    tables = []
    for more in ([], ["--loads", str(loads), "--report", str(tmp_path / "answer.html")]):
        assert main([*asked, *more, "--output", str(tmp_path / "out.csv")]) == 0
        tables.append(pd.read_csv(tmp_path / "out.csv"))
    assert tables[0]["available"][0] - tables[1]["available"][0] == pytest.approx(5, abs=1e-3)
    assert "8 MW fits at A from 2022." in (tmp_path / "answer.html").read_text(encoding="utf-8")
    assert path.read_bytes() == stored
    assert main([*asked[:-1], "27"]) == 2
    assert "Choose years from 2020 to 2029." in capsys.readouterr().err


def test_a_recent_peak_that_the_forecast_discounts_is_not_passed_over():
    # One peak of 80 MW under a rating of 100 left 20 MW, whatever the forecast makes of it.
    study = Study((altered(steady(), -10, 80.0),)).assuming("North", ratings=(Rating(100),))
    large, small = (assess_connection(study, "North", size) for size in (25, 15))
    assert large.fits
    assert "left room for only 20 MW at North" in " ".join(large.sentences())
    assert "left room" not in " ".join(small.sentences())
