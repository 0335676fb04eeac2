"""Commands, pages and reports agree on a transfer over a tie, and on a part of the network."""

import io
import json
from dataclasses import replace

import pandas as pd
import pytest

from forecasting.planning import Network, Tie, dump_study
from peakplan.cli import main
from tests.app.pages import control, opened, problems
from tests.fleet.test_ties import SITES, fleet

STUDY = replace(fleet(Mill=30, Quay=50, Park=20), network=Network(SITES))


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "study.peakplan").write_bytes(dump_study(STUDY))
    (tmp_path / "ties.csv").write_text("from,to,MW\nMill,Quay,9\n")

    def run(command, *flags):
        status = main([command, "study.peakplan", "--ties", "ties.csv", *flags])
        out, told = capsys.readouterr()
        return status, pd.read_csv(io.StringIO(out)) if out else None, told

    return run


def test_commands_narrow_group_and_map_a_tied_fleet(run, tmp_path):
    _, plan, _ = run("plan", "--region", "Coast", "--geojson", "coast.geojson")
    assert plan.set_index("substation").loc["Mill", "transfer_to"] == "Quay"
    assert "Park" not in set(plan["substation"])
    features = json.loads((tmp_path / "coast.geojson").read_text())["features"]
    assert {feature["properties"]["substation"] for feature in features} == set(plan["substation"])
    _, groups, _ = run("programme", "--group-by", "region")
    counts = groups[["region", "projects", "to_transfer"]].to_numpy().tolist()
    assert counts == [["Hills", 1, 0], ["Coast", 0, 1]]
    status, _, told = run("plan", "--supply-point", "Mill")
    assert (status, "Choose from: East, West" in told) == (2, True)


def test_a_report_covers_one_region_with_its_groups(run, tmp_path):
    run("report", "--region", "Coast", "--group-by", "supply-point", "--output", "coast.xlsx")
    sheets = pd.read_excel(tmp_path / "coast.xlsx", None)
    for title in ("Ranking", "Demand and capacity"):
        names = set(sheets[title]["Substation"])
        assert ("Mill" in names, "Park" in names) == (True, False)
    assert list(sheets["Ranking"]["Transfer to"].dropna()) == ["Quay"]
    for title in ("Actions by group", "Projects by group"):
        assert list(sheets[title]["Supply point"]) == ["East"]


def test_the_pages_narrow_and_group_in_spanish():
    study = replace(STUDY, network=Network(SITES, (Tie("Mill", "Quay", 9, "MW"),)))
    for page in ("fleet", "programme"):
        app = opened(page, study, "es")
        control(app, "selectbox", "Región").set_value("Coast").run()
        control(app, "selectbox", "Agrupar por").set_value("supply-point").run()
        assert not problems(app)
        (row,) = app.dataframe[0].value.to_dict("records")
        assert (row["Punto de suministro"], row["Transferir carga"]) == ("East", 1)
