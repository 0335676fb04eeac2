"""Supply points on synthetic loads. Expected values are sums that are worked out in each test."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import Edit, Growth, GrowthRate, InputError, PeakHistory, Settings
from forecasting.peaks.history import Periods
from forecasting.planning import (
    Economics,
    EndUse,
    FleetEndUses,
    LoadChange,
    Network,
    NetworkSite,
    Override,
    PastTransfer,
    Rating,
    Study,
    Transfer,
    assess,
    available_load,
    demand_table,
    dump_study,
    load_study,
    merge_substations,
    plan_fleet,
    plan_programme,
    remove_substation,
    rename_substation,
    sum_of_substations,
    what_changed,
)
from forecasting.risk.end_uses.additions import Additions
from forecasting.risk.forecast import forecast_case
from forecasting.shortterm.stored import Meters
from forecasting.study.supplement import Supplement
from tests.series import START, altered, history_of, steady

PARENTS = {"A": "East", "B": "East", "C": "West", "D": "West", "East": "Grid", "West": "Grid"}
NETWORK = Network(tuple(NetworkSite(*pair) for pair in PARENTS.items()), coincidence=0.9)
LOADS = {name: steady(8, seed, name) for seed, name in enumerate("ABCD")}
STUDY = Study(tuple(LOADS.values()), settings=Settings(years=6), network=NETWORK)
NEXT = STUDY.original("A").end // 12


def with_peaks(*histories, study=STUDY):
    held = study.originals | {history.substation: history for history in histories}
    return replace(study, histories=tuple(held.values()))


def total(*names):
    return sum(LOADS[name].peaks for name in names)


def poe(study, name, level=50):
    return forecast_case(study.case(name)).annual((level,))[-1, 0]


METERED = with_peaks(history_of(0.85 * total("A", "B"), "East"))


def test_with_no_meter_the_history_is_the_sum_times_the_factor_and_is_called_an_estimate():
    for name, below in (("East", "AB"), ("Grid", "ABCD")):
        assert STUDY.case(name).history.peaks == pytest.approx(0.9 * total(*below))
    assert any("estimate" in text for text in STUDY.case("East").forecast().warnings)
    assert poe(STUDY, "Grid", 10) < 0.9 * sum(poe(STUDY, name, 10) for name in "ABCD")


def test_a_meter_is_used_at_its_own_level_and_above_and_teaches_the_fleet_nothing():
    assert METERED.case("East").history == METERED.originals["East"]
    expected = 0.9 * (0.85 * total("A", "B") + total("C", "D"))
    assert METERED.case("Grid").history.peaks == pytest.approx(expected)
    alone = Study(STUDY.histories, settings=STUDY.settings)
    assert METERED.case("A") == alone.case("A")
    assert METERED.lessons_before(START + 72) == alone.lessons_before(START + 72)


def test_readings_are_added_hour_by_hour():
    hours = pd.date_range(f"{START // 12}-01-01", f"{START // 12}-12-31 23:00", freq="h")
    random = np.random.default_rng(1)
    loads = pd.DataFrame({name: random.uniform(5, 20, len(hours)) for name in "AB"}, hours)
    peaks = loads.resample("MS").max()
    study = Study(
        tuple(history_of(peaks[name].to_numpy(), name) for name in "AB"),
        network=NETWORK,
        supplement=Supplement(Meters.of({n: loads[n].to_frame("load") for n in "AB"})),
    )
    case = study.case("East")
    assert (case.basis, case.load_shapes is None) == ("readings", False)
    expected = loads.sum(axis=1).resample("MS").max()
    assert case.history.peaks == pytest.approx(expected.to_numpy(), rel=1e-4)


@pytest.mark.parametrize("gap", [slice(0, 30), slice(40, 52), slice(80, None)])
@pytest.mark.parametrize("missing", [np.nan, 0.0])
def test_a_gap_at_one_substation_is_no_fall_in_the_total(gap, missing):
    peaks = with_peaks(altered(LOADS["A"], gap, missing)).case("Grid").history.peaks
    # Leaving it out would take a quarter off.
    assert np.mean(peaks[gap] / total(*"ABCD")[gap]) == pytest.approx(0.9, abs=0.02)


def test_a_new_substation_that_took_a_neighbour_s_load_is_not_filled_in_before_it_was_built():
    before = np.arange(96) < 48
    new = history_of(np.where(before, np.nan, LOADS["A"].peaks), "A")
    old = history_of(LOADS["B"].peaks + before * LOADS["A"].peaks, "B")
    assert with_peaks(new, old).case("East").history.peaks == pytest.approx(0.9 * total("A", "B"))


def test_a_correction_at_a_substation_reaches_the_total():
    spiked = with_peaks(altered(LOADS["A"], 50, 900.0))
    mended = Edit("correct", START + 50, START + 50, "log", LOADS["A"].peaks[50])
    assert spiked.assuming("A", edits=(mended,)).case("Grid").history == STUDY.case("Grid").history


def test_units_are_converted_and_unlike_periods_are_refused():
    kilowatts = replace(LOADS["A"], peaks=1000 * LOADS["A"].peaks, unit="kW")
    case = with_peaks(kilowatts).assuming("A", changes=(LoadChange("", 500, NEXT),)).case("East")
    in_mw = 1e-3 if case.history.unit == "kW" else 1
    assert in_mw * case.history.peaks == pytest.approx(0.9 * total("A", "B"))
    assert in_mw * case.changes[0].size == pytest.approx(0.5)
    with pytest.raises(InputError, match="cannot be added"):
        with_peaks(PeakHistory("A", START, np.full(96, 9.0), "MW", periods=Periods())).case("East")


@pytest.mark.parametrize("study", [STUDY, METERED])
def test_a_block_load_counts_in_full_at_every_level_above_it(study):
    loaded = study.assuming("A", changes=(LoadChange("Mine", 30, NEXT + 1),))
    rises = [poe(loaded, name) - poe(study, name) for name in ("A", "East", "Grid", "West")]
    assert rises == pytest.approx([30, 30, 30, 0], abs=0.1)


def test_a_load_that_has_connected_is_not_read_as_growth_or_added_again():
    connected = history_of(LOADS["A"].peaks + 10 * (np.arange(96) >= 60), "A")
    study = with_peaks(connected).assuming("A", changes=(LoadChange("Mine", 10, START // 12 + 5),))
    assert study.case("Grid").underlying.peaks == pytest.approx(0.9 * total(*"ABCD"))


@pytest.mark.parametrize("study", [STUDY, METERED])
def test_transfers_conserve_load_at_every_level(study):
    moves = Transfer("A", "B", 2, NEXT), Transfer("B", "C", 3, NEXT), Transfer("D", "A", 1, NEXT)
    moved = replace(study, transfers=moves)
    rise = {name: sum(change.size for change in moved.case(name).changes) for name in PARENTS}
    assert rise == {"A": -1, "B": -1, "C": 3, "D": -1, "East": -2, "West": 2}
    assert moved.case("Grid") == study.case("Grid")
    assert poe(moved, "East") - poe(study, "East") == pytest.approx(-2, abs=0.1)


def test_a_past_transfer_restates_the_points_whose_boundary_it_crossed():
    past = (PastTransfer("A", "C", START // 12 + 4, 1, 3.0),)
    for study, size in ((STUDY, 0.9 * 3), (METERED, 3)):
        moved = replace(study, past_transfers=past)
        step = moved.case("East").history.peaks - study.case("East").history.peaks
        assert step == pytest.approx(-size * (np.arange(96) < 48))
        assert moved.case("Grid").history.peaks == pytest.approx(study.case("Grid").history.peaks)


def test_a_planner_s_forecast_moves_each_level_by_the_same_load_unless_one_has_its_own():
    last = int(forecast_case(STUDY.case("A")).years[-1])
    stated = STUDY.assuming("A", override=Override("Estate", ((last, poe(STUDY, "A") + 12),)))
    for name in ("East", "Grid"):
        assert poe(stated, name) - poe(STUDY, name) == pytest.approx(12, abs=0.05)
    both = stated.assuming("East", override=Override("Study", ((last, poe(STUDY, "East") + 5),)))
    for name in ("East", "Grid"):
        assert poe(both, name) - poe(STUDY, name) == pytest.approx(5, abs=0.05)
    fast = STUDY.assuming("A", growth=Growth(rate=GrowthRate(8, 7, 9)))
    rise = poe(fast, "A") - poe(STUDY, "A")
    assert poe(fast, "Grid") - poe(STUDY, "Grid") == pytest.approx(rise, abs=0.05)


def test_the_counts_of_end_uses_add_up():
    def cars(name):
        case = study.case(name)
        horizon = forecast_case(case).horizon
        return Additions.of(case, case.end_uses, horizon).counts[:, -1].sum()

    study = replace(STUDY, end_uses=FleetEndUses((EndUse("cars", 10, 300, NEXT + 4),)))
    study = study.assuming("A", end_uses=(EndUse("cars", 50, 9000, NEXT + 2),))
    study = study.assuming("C", end_uses_off=True)
    assert cars("Grid") == pytest.approx(cars("A") + cars("B") + cars("D"))


def test_a_supply_point_has_a_row_a_decision_and_room_that_shrinks_with_its_substations_loads():
    rated = STUDY.assuming("East", ratings=(Rating(2 * total("A", "B").max()),))
    rows = plan_fleet(rated).ranking.set_index("substation")
    assert list(rows.columns[-3:]) == ["parent", "region", "site_kind"]
    assert rows.loc["East", ["action", "parent", "site_kind"]].tolist() == [
        "none",
        "Grid",
        "supply-point",
    ]
    assert "parent" not in plan_fleet(replace(rated, network=Network())).ranking
    loaded = rated.assuming("B", changes=(LoadChange("Mine", 4, NEXT),))
    room = available_load(assess(loaded.case("East")))
    assert room == pytest.approx(rows.loc["East", "available"] - 4, abs=0.05)
    (change,) = what_changed(rated, loaded, only=["East"]).substations.values()
    assert change.causes["loads"].iloc[-1] == pytest.approx(4, abs=0.1)


def test_the_check_adds_the_substations_poe50():
    last = sum_of_substations(STUDY, "East").table.iloc[-1]
    assert last["sum_of_peaks"] == pytest.approx(poe(STUDY, "A") + poe(STUDY, "B"))
    assert last["coincidence"] == pytest.approx(0.9, abs=0.05)


def test_the_programme_counts_once_the_load_that_two_levels_would_shed():
    """Both have the same load and rating, so the second adds no risk."""
    rating = (Rating(0.9 * LOADS["A"].peaks[-12:].max()),)
    study = Study(
        (LOADS["A"],),
        settings=Settings(years=6),
        economics=Economics(lost_load_value=30_000),
        network=NETWORK,
    ).assuming("A", ratings=rating)
    alone, both = (plan_programme(s) for s in (study, study.assuming("East", ratings=rating)))
    assert set(both.prospects) == {"A", "East"}
    assert alone.nothing.unserved.sum() > 0
    assert both.nothing.unserved == pytest.approx(alone.nothing.unserved, rel=0.05)
    assert both.nothing.cost == pytest.approx(alone.nothing.cost, rel=0.05)


def test_the_network_follows_a_new_name_a_merger_and_a_removal():
    study = rename_substation(STUDY.assuming("East", ratings=(Rating(60),)), "East", "Orient")
    assert (study.network.ancestors("A"), study.case("Orient").ratings[0].normal) == (
        ("Orient", "Grid"),
        60,
    )
    assert load_study(dump_study(study)) == study
    assert remove_substation(STUDY, "East").network.children("Grid") == ("A", "B", "West")
    assert merge_substations(STUDY, "C", "A", add=True).network.children("West") == ("D",)
    for change in (rename_substation, merge_substations):
        with pytest.raises(InputError):
            change(STUDY, "A", "West")
    with pytest.raises(InputError, match="supply point"):
        replace(STUDY, transfers=(Transfer("East", "C", 1, NEXT),))


def test_the_table_to_publish_has_every_supply_point_in_full():
    found = demand_table(STUDY.assuming("East", ratings=(Rating(90, 60),)))
    rows = found.table.groupby("substation").first()
    assert set(rows.index) == {*"ABCD", "East", "West", "Grid"}
    assert rows.loc["East", f"firm_capacity_{found.years[0]}"] == 60
    assert rows.loc["Grid", f"poe50_{found.years[0]}"] > rows.loc["East", f"poe50_{found.years[0]}"]
    assert "supply point" in rows.loc["Grid", "caveats"][0]


def test_a_renamed_supply_point_is_compared_with_itself():
    recorded = rename_substation(STUDY, "East", "Este")
    for new in (recorded, recorded.assuming("Este", former_names=())):
        table = what_changed(STUDY, new).table(NEXT + 2)
        assert "East" not in set(table.substation)
        assert not table.change.any()


def test_a_closed_site_passes_up_no_coming_load_and_its_recorded_load_is_named():
    closed = STUDY.assuming("A", closed=True)
    asked = closed.assuming("A", changes=(LoadChange("Mine", 7, NEXT + 1),))
    assert poe(asked, "East") == poe(closed, "East")
    assert any("have closed: A." in text for text in closed.case("Grid").forecast().warnings)


@pytest.mark.parametrize("shown", [False, True])
def test_a_committed_load_whose_date_has_passed_counts_once_at_every_level(shown):
    """It is due a year before the data end. Late or on time, it adds its 12 MW."""
    peaks = LOADS["A"].peaks + 12 * shown * (LOADS["A"].months >= 12 * (NEXT - 1))
    load = LoadChange("Mine", 12, NEXT - 1, status="committed")
    study = with_peaks(history_of(peaks, "A")).assuming("A", changes=(load,))
    for name in ("A", "East", "Grid"):
        assert poe(study, name) - poe(STUDY, name) == pytest.approx(12, abs=0.01)
