"""Reading cells, sites and curves, and the command. Expected values are unit conversions."""

import io

import pandas as pd
import pytest
from pytest import approx

from forecasting import InputError
from forecasting.spatial import read_cells, read_curves, read_sites
from peakplan.cli import main
from peakplan.locations import EXAMPLES
from tests.spatial.town import HEADER, THREE, cells_of, file

CELLS, SITES = (EXAMPLES / "templates" / f"{name}.csv" for name in ("cells", "sites"))


def test_a_spanish_file_in_metres_and_kva():
    cells = read_cells(
        file(
            "Celda;X (m);Y (m);Clase;Área (ha);Área futura (ha);Usuarios 2025;Usuarios 2020;"
            "Demanda 2020 (kVA);Demanda 2025 (kVA);Barrio",
            "007;500250;4100250;Residencial;2,5;20;30;20;40,5;62,5;Centro",
            "008;500750;4100250;RESIDENCIAL;0;20;;;;;Norte",
        )
    )
    assert (cells.names, cells.classes, cells.unit) == (("007", "008"), ("Residencial",), "MVA")
    assert (cells.side, cells.indices[0]) == approx((0.5, 0.025))
    assert list(cells.customers[:, 0, 0]) == [20, 30]
    assert "not used: Barrio" in cells.notices[0]


def test_a_cells_substation_is_its_name_and_not_its_code():
    header = HEADER + ",Substation ID,Nombre de la subestación"
    assert cells_of(*(f"{row},7,Sur" for row in THREE), header=header).served_by == ("Sur",) * 3


def test_annual_energy_becomes_a_peak_by_its_load_factor():
    header = HEADER.replace("MW", "MWh") + ",load_factor"
    cells = cells_of("A,0,0,homes,1,2,1,1,1,876,2190,4380,0.5", header=header)
    assert cells.demand.ravel() == approx([0.2, 0.5, 1])


def test_cells_off_a_grid_have_no_size_and_overfull_ones_are_noticed():
    assert cells_of(*THREE, "D,2.3,0.6,homes,0,1,0,0,0,0,0,0").side is None
    assert "more than its 100 ha" in cells_of(*THREE, "D,3,0,homes,0,900,0,0,0,0,0,0").notices[0]


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("D,3,0,homes,1,2,1,,1,1,1,1", "'customers_2020' is blank"),
        ("D,3,0,homes,1,,1,1,1,1,1,1", "'planned_ha' is blank"),
        ("D,,0,homes,1,2,1,1,1,1,1,1", "'x_km' is blank"),
        ("D,3,0,,1,2,1,1,1,1,1,1", "'class' is blank"),
        ("D,3,0,homes,1,2,1,1,1,1,-1,1", "negative"),
        ("D,3,0,homes,1,2,1,1,1,1,lots,1", "not a number"),
        ("A,0,0,Homes,1,2,1,1,1,1,1,1", "already has a row"),
        ("A,5,0,shops,1,2,1,1,1,1,1,1", "one position"),
        ("D,0,0,homes,1,2,1,1,1,1,1,1", "one position"),
        ("D,3,0,homes,0,2,1,1,1,1,1,1", "must have land"),
        ("D,3,0,homes,1,2,1,1,0,1,1,1", "must have customers"),
        ("D,3,0,works,0,2,0,0,0,0,0,0", "No cell has demand in this class"),
    ],
)
def test_a_bad_row_is_named(row, problem):
    with pytest.raises(InputError, match=f"row 5: .*{problem}"):
        cells_of(*THREE, row)


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("x_km", "longitude", "x_km / x_m"),
        ("area_ha", "area_m2", "area_ha"),
        ("_MW", "", "same unit"),
        ("2015_MW", "2015_kW", "same unit"),
        ("_MW", "_MWh", "load_factor"),
        ("customers", "meters", "two years or more"),
        ("demand_2015", "peak_2020", "repeats a year"),
    ],
)
def test_a_doubtful_header_is_refused(old, new, problem):
    with pytest.raises(InputError, match=problem):
        cells_of(*THREE, header=HEADER.replace(old, new))


@pytest.mark.parametrize(
    "row", ["B,1,0,20,,", "B,1,0,-2,MW,", "B,1,0,20,MWh,", "B,1,0,20,MVA,9.5", "A,1,0,20,MW,"]
)
def test_a_bad_site_is_named(row):
    with pytest.raises(InputError, match="row 3"):
        read_sites(file("substation,x_km,y_km,capacity,unit,power_factor", "A,0,0,9,MW,", row))


def test_sites_are_read_as_ratings_are():
    header = "Subestación,x_km,y_km,Potencia instalada,FP (%),Tensión"
    first, second = read_sites(file(header, "A,0,0,2x20,95,69", "B,1,0,,,69")).sites
    assert (first.capacity, first.unit, first.power_factor) == (40, "MVA", 0.95)
    assert second.capacity is None
    with pytest.raises(InputError, match=r"row 2.*its unit"):
        read_sites(file("substation,x_km,y_km,capacity", "A,0,0,9"))


def test_curves_are_put_in_order_and_scaled_to_their_peak():
    rows = [f"{hour},{10 * hour}" for hour in range(24, 0, -1)]
    curve = read_curves(file("hour,homes", *rows)).by_class["homes"]
    assert curve == approx([hour / 24 for hour in range(1, 25)])
    with pytest.raises(InputError, match="each hour"):
        read_curves(file("hour,homes", *rows[1:]))


@pytest.fixture
def run(capsys):
    def command(*words):
        status = main(["areas", *map(str, words)])
        out, err = capsys.readouterr()
        return status, pd.read_csv(io.StringIO(out)) if out else None, err

    return command


def test_the_command_prints_the_worked_case(run, tmp_path):
    (tmp_path / "cells.csv").write_bytes(file(HEADER, *THREE).content)
    status, table, err = run(tmp_path / "cells.csv", "--years", 10, "--spread", 50)
    assert (status, len(table)) == (0, 11)
    assert list(table.iloc[-1][["low", "peak", "high", "saturation"]]) == approx(
        [12.5, 15, 17.5, 27]
    )
    assert "Forecasting 2025 from 2020" in err


@pytest.mark.parametrize(
    ("name", "rows"), [("areas", 2), ("cells", 6), ("classes", 3), ("errors", 9)]
)
def test_the_templates_give_every_table(run, name, rows):
    status, table, err = run(CELLS, "--sites", SITES, "--table", name, "--year", 2030)
    assert (status, len(table)) == (0, rows)
    assert "notice" not in err


@pytest.mark.parametrize("words", [[SITES], ["--year", 1999], ["--pole", "1,2"], ["--years", 99]])
def test_bad_input_exits_2(run, words):
    status, table, err = run(CELLS, *words)
    assert (status, table) == (2, None)
    assert err.startswith("error: ")
