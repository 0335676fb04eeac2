"""The register of loads: its file, its updates, and that an enquiry moves nothing."""

from dataclasses import replace

import pytest

from forecasting import Ambiguous, InputError, ReadOptions, Settings, Upload
from forecasting.planning import (
    LoadChange,
    Rating,
    Study,
    dump_study,
    load_register,
    load_study,
    with_loads,
)
from peakplan.examples import template
from peakplan.tables.exports import csv_bytes
from tests.series import steady

HEAD = "substation,name,size,year,status\n"
STUDY = Study((steady(), steady(seed=1, name="South")))  # 2010 to 2019, in MW


def entered(text, study=STUDY, **options):
    return with_loads(study, Upload("loads.csv", text.encode()), ReadOptions(**options))[0]


def test_each_status_sets_its_probability():
    statuses = ["enquiry", "Offered", "COMMITTED", "connected", "lapsed"]
    study = entered(HEAD + "".join(f"North,{status},1,2022,{status}\n" for status in statuses))
    assert [load.probability for load in study.of("North").changes] == [0, 0.5, 1, 1, 0]
    assert load_study(dump_study(study)) == study


def test_a_load_with_no_chance_leaves_the_case_as_it_was():
    rated = STUDY.assuming("North", ratings=(Rating(30),))
    rows = "North,Mine,500,2021,enquiry\nNorth,Old,5,2015,lapsed\nNorth,Cut,-90,2022,enquiry"
    assert entered(HEAD + rows, rated).case("North") == rated.case("North")


def test_a_spanish_file_is_read_with_its_units_dates_and_percentages():
    study = entered(
        "Subestación;Cliente;Potencia solicitada (kW);Fecha de conexión;Estado;Probabilidad;Notas\n"
        "NORTH;Mina;2500,5;15/06/2022;Ofertada;70%;llamar\n"
        "south;Planta;800;01/03/2023;En servicio;;\n"
    )
    assert study.of("North").changes == (LoadChange("Mina", 2.5005, 2022, 6, 1, 1, 0.7, "offered"),)
    assert study.of("South").changes == (LoadChange("Planta", 0.8, 2023, 3, status="connected"),)


def test_mva_take_the_power_factor_of_their_row():
    study = entered("site,project,MVA,pf,year,stage\nNorth,Mill,10,0.8,2022,accepted")
    assert study.of("North").changes == (LoadChange("Mill", 8, 2022, status="committed"),)


def test_a_year_that_spans_two_starts_with_the_planning_year():
    october = replace(STUDY, settings=Settings(first_month=10))
    (load,) = entered(HEAD + "North,Mill,1,2022/23,offered", october).of("North").changes
    assert (load.year, load.month) == (2022, 10)


def test_a_date_that_reads_two_ways_is_asked_about():
    text = HEAD + "North,Mill,1,02/06/2022,offered"
    with pytest.raises(Ambiguous):
        entered(text)
    assert entered(text, date_order="mdy").of("North").changes[0].month == 2


def test_importing_again_updates_and_keeps_what_the_file_does_not_say():
    mill = LoadChange("Mill", 3, 2022, 7, 2, 0.8, 0.7, "offered")
    study = STUDY.assuming("North", changes=(mill, other := LoadChange("Mall", 1, 2021)))
    resized = entered(HEAD + "North,MILL,4,2022,offered", study)
    assert resized.of("North").changes == (replace(mill, name="MILL", size=4), other)
    assert entered(HEAD + "North,MILL,4,2022,offered", resized) == resized
    assert entered(HEAD + "North,Mill,3,2022,lapsed", study).of("North").changes[0].probability == 0


def test_the_downloaded_register_reads_back_and_follows_a_changed_status():
    study = with_loads(STUDY, Upload("loads.csv", template("loads")))[0]
    twins = LoadChange("=Phase", 1, 2021), LoadChange("=Phase", 2, 2023, probability=0.25)
    study = study.assuming("South", changes=twins)
    text = csv_bytes(load_register(study)).decode("utf-8-sig")
    assert entered(text, study) == study
    assert entered(text.replace("enquiry", "committed"), study).of("North").changes[0].probability


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("Nowhere,Mill,1,2022,offered", "no substation named 'Nowhere'"),
        ("North,Mill,1,2022,maybe", "'maybe' is not known"),
        ("North,Mill,1,2022,", "Give its status"),
        ("North,Mill,1,22,offered", "such as 2022"),
        ("North,Mill,1,2082,offered", "over 30 years"),
        ("North,Mill,1,2002,offered", "before the first peak"),
        ("North,Mill,1,soon,offered", "not a year"),
        ("North,Mill,big,2022,offered", "not a number"),
        ("North,,1,2022,offered", "'name' is blank"),
        ("North,first,1,2023,offered", "a name of its own"),
    ],
)
def test_a_bad_row_is_refused_by_its_number(row, said):
    with pytest.raises(InputError, match=f"row 3: .*{said}"):
        entered(f"{HEAD}North,First,1,2022,offered\n{row}")


def test_a_file_without_statuses_is_not_taken_as_certain():
    with pytest.raises(InputError, match="needs the columns"):
        entered("substation,name,size,year\nNorth,Mill,1,2022")
