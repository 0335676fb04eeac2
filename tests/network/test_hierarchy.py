"""Files of a network, on synthetic loads."""

import io
from dataclasses import replace

import pandas as pd
import pytest

from forecasting import InputError, Upload
from forecasting.planning import Network, NetworkSite, Study, read_network, with_network
from forecasting.risk.forecast import forecast_case
from peakplan.cli import main
from peakplan.features.supply_points.report import PARTS
from peakplan.report.parts import Substation
from peakplan.wording.language import speaking
from tests.series import steady

STUDY = Study(tuple(steady(6, seed, name) for seed, name in enumerate(("Mill", "Dock", "Peña"))))


def network(text):
    return with_network(STUDY, read_network(Upload("network.csv", text.encode()))).network


@pytest.mark.parametrize(
    "text",
    [
        "substation,parent\nMill,East\nDOCK,east\nPena,West\nEast,Grid\nWest,Grid\nGrid,",
        "name,GSP,BSP,firm (MVA)\nMill,Grid,East,9\nDock,Grid,East,9\nPeña,Grid,West,9\nTotal,,,27",
        "site,level 1,level 2\nMill,Grid,East\nDock,Grid,East\nPeña,Grid,West",
        "subestación;punto de suministro\nMill;East\nDock;East\nPeña;West\nEast;Grid\nWest;Grid",
    ],
)
def test_parents_and_levels_give_the_same_hierarchy(text):
    found = network(text)
    assert (found.ancestors("Dock"), found.ancestors("Peña")) == (
        ("East", "Grid"),
        ("West", "Grid"),
    )


def test_two_levels_of_one_name_are_two_sites():
    found = network("substation,supply point,GSP\nMill,Norton,Norton\nDock,East,Norton")
    assert found.ancestors("Mill") == ("Norton", "Norton (GSP)")
    assert found.substations_under("Norton") == ("Mill",)


def test_regions_and_positions_with_decimal_commas():
    found = network("subestación;padre;región;latitud;longitud\nMill;East;Sur;-33,925;-70,625")
    assert (found.position("Mill"), found.region("East")) == ((-33.925, -70.625), "Sur")


def test_a_degree_of_a_meridian_is_111_km():
    found = Network((NetworkSite("A", "", "", 54, -1), NetworkSite("B", "", "", 55, -1)))
    assert found.distance("A", "B") == pytest.approx(40_030.2 / 360, rel=1e-5)
    assert found.distance("A", "C") is None


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("substation,parent\nMill,East\nEast,Grid\nGrid,East", "loop: East → Grid → East"),
        ("substation,parent\nMill,Mill", "loop: Mill → Mill"),
        ("substation,parent\nMil,East\nDock,East", "feed no other: Mil"),
        ("substation,parent\nMill,East\nMill,West", "row 3: Mill has 'West' here and 'East'"),
        ("substation,lat,lon\nMill,412000,530000", "row 2: The position of Mill"),
        ("substation,capacity\nMill,40", "A network needs"),
    ],
)
def test_what_cannot_be_a_network_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        network(text)


def test_the_ratings_file_is_a_network_only_when_asked(tmp_path, capsys):
    def run(*arguments):
        main([*map(str, arguments), "--years", "5"])
        return pd.read_csv(io.StringIO(capsys.readouterr().out))

    peaks, ratings, saved = (tmp_path / name for name in ("p.csv", "r.csv", "s.peakplan"))
    pd.concat(history.table() for history in STUDY.histories).to_csv(peaks, index=False)
    ratings.write_text("substation,parent,capacity (MW)\nMill,East,90\nDock,East,90\nEast,,20\n")
    plain = run("plan", peaks, "--ratings", ratings).set_index("substation")
    assert ("parent" not in plain, plain.loc["East", "status"]) == (True, "no-peaks")
    rows = run("plan", peaks, "--ratings", ratings, "--network", ratings, "--save-study", saved)
    assert list(rows.columns) == ["substation", *plain.columns, "parent", "region", "site_kind"]
    assert rows.loc[0, ["substation", "action"]].tolist() == ["East", "order"]
    check = run("supply-points", saved, "--coincidence-factor", "0.8")
    assert check["coincidence"].iloc[0] == pytest.approx(0.8, abs=0.04)


def test_a_supply_point_s_report_has_the_check_in_the_reader_s_language():
    study = replace(STUDY, network=network("substation,parent\nMill,East\nDock,East"))
    case = study.case("East")
    (part,) = PARTS.of_substation
    with speaking("es"):
        (section,) = part.write(Substation(study, case, case.forecast(), None, forecast_case))
    assert "Alimenta a Dock, Mill." in repr(section)
