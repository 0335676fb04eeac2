"""Ties, the parts of a network and its map. Expected values are derived beside each test."""

import json
from dataclasses import replace

import numpy as np
import pytest

from forecasting import InputError, PeakHistory, Settings, Upload
from forecasting.planning import (
    Assumptions,
    Budget,
    Economics,
    LoadChange,
    Network,
    NetworkSite,
    Rating,
    Study,
    Tie,
    Transfer,
    Verdict,
    appraise,
    assess,
    available_load,
    fleet_geojson,
    grouped,
    plan_fleet,
    plan_programme,
    read_ties,
    sites_in,
    with_ties,
)
from forecasting.review.fleet_findings import findings_of
from forecasting.review.neighbours import possible_partners

SITES = (
    NetworkSite("Mill", "East", "Coast", 54.0, -1.0),
    NetworkSite("Quay", "East", "Coast", 54.02, -1.03),
    NetworkSite("Park", "West", "Hills"),
)


def history(name, step=0.0):
    """Every site has the same flat load, with a usual peak of 33 MW. `step` comes halfway."""
    months = np.arange(96)
    noise = np.random.default_rng(sum(name.encode()) * bool(step)).normal(0, 0.2, 96)
    peaks = 30 + 3 * np.cos(2 * np.pi * months / 12) + noise + step * (months >= 50)
    return PeakHistory(name, 12 * 2018, peaks.round(2), "MW")


def fleet(*ties, **firm):
    rated = {name: Assumptions(ratings=(Rating(2 * size, size),)) for name, size in firm.items()}
    histories = tuple(map(history, firm))
    settings = Settings(years=10, alone=True)
    return Study(histories, settings=settings, assumptions=rated, network=Network(ties=ties))


def decision(study, name):
    return assess(study.case(name)).decision


def test_a_tie_turns_an_order_into_a_transfer_everywhere():
    study = fleet(Tie("Mill", "Park", 10), Mill=30, Park=50)
    assert decision(replace(study, network=Network()), "Mill").action == "order"
    result = assess(study.case("Mill"))
    (move,) = result.decision.transfers
    assert (result.decision.action, move.neighbour, result.order_by_year) == (
        "transfer",
        "Park",
        None,
    )
    assert move.size == pytest.approx(-available_load(result, 2029), abs=0.1)
    assert f"Transfer {move.size:g} MW to Park by 2026." in Verdict.of(result).headline()
    assert result.decision.action_year == result.first_year_at_risk  # a tie has no lead time
    row = plan_fleet(study).actions.iloc[0]
    assert (row["action"], row["transfer_to"], row["transfer_size"]) == ("transfer", *move[:2])
    title = f"Transfer {move.size:g} MW to Park"
    assert appraise(study, "Mill").recommended.title == title
    (project,) = plan_programme(study).projects.itertuples()
    assert (project.project, project.year, project.order_now) == (title, move.year, False)
    made = replace(study, transfers=(Transfer("Mill", "Park", move.size, move.year),))
    assert decision(made, "Mill").action == "planned"
    assert assess(made.case("Park")).first_year_at_risk is None


@pytest.mark.parametrize(("tie", "firm"), [(1, 50), (10, 34)])
def test_a_small_tie_or_a_full_neighbour_leaves_the_order(tie, firm):
    """Mill lacks about 3 MW, of which the tolerance covers 0.9."""
    assert decision(fleet(Tie("Mill", "Park", tie), Mill=30, Park=firm), "Mill").action == "order"


def test_two_sites_do_not_count_on_the_same_megawatt_in_any_order_of_rows():
    """Park has about 4 MW to spare. Quay lacks 3 MW and Mill 4, so the smaller claim is served."""
    ties = Tie("Mill", "Park", 10), Tie("Park", "Quay", 10)
    for study in (
        fleet(*ties, Mill=29, Quay=30, Park=37.5),
        fleet(*ties[::-1], Park=37.5, Quay=30, Mill=29),
    ):
        found = {name: decision(study, name) for name in study.originals if name != "Park"}
        assert (found["Mill"].action, found["Quay"].action) == ("order", "transfer")
        assert found["Quay"].transfers[0].size <= available_load(assess(study.case("Park")))
    assert decision(fleet(ties[0], Mill=29, Park=37.5), "Mill").action == "transfer"


def test_a_shortfall_is_shared_between_two_neighbours_with_prices_too():
    ties = Tie("Mill", "Park", 2, "MVA"), Tie("Mill", "Quay", 1800, "kW")
    study = fleet(*ties, Mill=30, Quay=50, Park=50)
    for each in (study, replace(study, economics=Economics(lost_load_value=1000))):
        first, second = decision(each, "Mill").transfers
        assert (first.neighbour, first.size, second.neighbour) == ("Park", 1.9, "Quay")  # at 0.95


def test_a_full_supply_point_above_the_neighbour_limits_the_tie():
    study = fleet(Tie("Mill", "Park", 10), Mill=30, Quay=50, Park=50)
    study = replace(study, network=replace(study.network, sites=SITES))
    assert decision(study.assuming("West", ratings=(Rating(60, 30),)), "Mill").action == "order"
    assert decision(study.assuming("West", ratings=(Rating(99, 50),)), "Mill").action == "transfer"


@pytest.mark.parametrize(
    "text",
    [
        "substation,neighbour,size\nMill,Park,4.5\nPark,Mill,4.5",
        "from,to,MW\nMILL,park,4.5",
        "Substation A,Substation B,Transfer capacity (MW)\nMill,Park,4.5",
        "substation 1,substation 2,limit,notes\nMill,Park,4.5 MW,new cable",
        "Subestación;Vecina;Capacidad (MW)\nMill;Park;4,5",
        "source,target,capacity\nMill,Park,4.5",
    ],
)
def test_ties_are_read_under_their_usual_headings(text):
    study = with_ties(fleet(Mill=30, Park=50), read_ties(Upload("ties.csv", text.encode())))
    assert study.network.ties == (Tie("Mill", "Park", 4.5, "MW"),)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("Mill,Pork,4", "row 2: There is no substation named 'Pork'"),
        ("Mill,Mill,4", "two different substations"),
        ("Mill,Park,4\nMill,,4", "row 3: 'to' is blank"),
        ("Mill,Park,4\nPark,Mill,5", "row 3: Park and Mill are tied twice"),
    ],
)
def test_a_wrong_tie_is_refused_with_its_row(rows, said):
    with pytest.raises(InputError, match=said):
        with_ties(
            fleet(Mill=30, Park=50), read_ties(Upload("t.csv", f"from,to,size\n{rows}".encode()))
        )


def test_past_transfers_are_sought_only_among_neighbours():
    study = Study((history("Mill", -8), history("Quay", 8), history("Park", 1e-9)))

    def partners(**network):
        found = findings_of(replace(study, network=Network(**network)))["Mill"]
        return {finding.partner for finding in found} - {""}

    far = replace(SITES[1], latitude=55.1)  # 122 km north
    assert (
        partners() == partners(sites=SITES) == partners(ties=(Tie("Mill", "Quay", 9),)) == {"Quay"}
    )
    assert partners(sites=(SITES[0], far)) == partners(ties=(Tie("Mill", "Park", 9),)) == set()


def test_only_the_nearest_eight_are_neighbours():
    row = Network(tuple(NetworkSite(str(at), latitude=at / 100, longitude=0) for at in range(30)))
    assert np.flatnonzero(possible_partners(row, list(row.by_name))[0]).tolist() == [*range(1, 9)]


@pytest.fixture(scope="module")
def mapped():
    study = fleet(Mill=30, Quay=50, Park=20)
    study = replace(study, network=Network(SITES, (Tie("Mill", "Quay", 9, "MW"),)))
    return study, plan_fleet(study)


def test_groups_count_each_site_once(mapped):
    study, plan = mapped
    columns = ["substations", "to_order", "to_transfer"]
    for by, names in (("region", ["Hills", "Coast"]), ("supply-point", ["West", "East"])):
        table = grouped(study, plan, by)
        assert list(table.iloc[:, 0]) == names
        assert table[columns].to_numpy().tolist() == [[1, 1, 0], [2, 0, 1]]
    assert plan.part(sites_in(study, "coast")).verdict() == "No substation needs an order now."
    with pytest.raises(InputError, match="Choose from: Coast, Hills"):
        sites_in(study, "Moor")


def test_a_region_has_its_share_of_the_whole_fleets_programme(mapped):
    study = replace(mapped[0], network=Network(SITES))
    whole = plan_programme(study)
    whole = whole.within(Budget(yearly=whole.projects["capital_cost"].max()))
    parts = [whole.part(sites_in(study, region)) for region in ("Coast", "Hills")]
    assert all(part.totals.spending.any() for part in parts)
    assert list(sum(part.totals.spending for part in parts)) == list(whole.totals.spending)
    assert grouped(study, whole)["capital_cost"].sum() == whole.totals.spending.sum()


def test_geojson_puts_longitude_first_and_keeps_a_site_with_no_position(mapped):
    """RFC 7946, sections 3.1.1 and 3.2."""
    study, plan = mapped
    *sites, tie = json.loads(fleet_geojson(study, plan))["features"]
    found = {site["properties"]["substation"]: site for site in sites}
    assert found["Mill"]["geometry"] == {"type": "Point", "coordinates": [-1.0, 54.0]}
    assert found["Park"]["geometry"] is None
    assert tie["geometry"] == {"type": "LineString", "coordinates": [[-1.0, 54.0], [-1.03, 54.02]]}
    expected = available_load(assess(study.case("Quay")), 2030, 2030)
    assert found["Quay"]["properties"]["available_2030"] == pytest.approx(expected, rel=1e-5)


def test_the_programme_warns_where_its_transfer_could_spare_a_supply_points_project():
    study = fleet(Tie("Mill", "Park", 10), Mill=30, Quay=50, Park=50)
    study = replace(study, network=replace(study.network, sites=SITES))
    for firm, warned in ((60, True), (90, False)):  # East carries about 64 MW
        plan = plan_programme(study.assuming("East", ratings=(Rating(2 * firm, firm),)))
        assert any("moves load away from East" in text for text in plan.urgent()) == warned


def test_a_budget_does_not_delay_a_transfer_that_comes_before_its_project():
    study = fleet(Tie("Mill", "Park", 4), Mill=30, Park=50, Dock=20)
    study = study.assuming("Mill", changes=(LoadChange("Mine", 15, 2032),))
    whole = plan_programme(study)
    for plan in (whole, whole.within(Budget(yearly=1, by_year=((2034, 1e9),)))):
        transfer, project = plan.projects[plan.projects.substation == "Mill"].year
        assert transfer == 2026
        assert project == (2032 if plan is whole else 2034)
