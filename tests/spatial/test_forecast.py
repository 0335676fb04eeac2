"""Expected values are worked out in each test, on the cells of `town.py` unless it has its own."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from forecasting import Growth, InputError, PeakHistory, month_number
from forecasting.spatial import AreaSettings, Pole, Site, forecast_areas, held_out_errors, summary
from forecasting.spatial.ceiling import with_ceiling
from forecasting.spatial.settings import LAWS, SCENARIOS, TECHNIQUES
from forecasting.spatial.synthetic import SYNTHETIC_SITES, synthetic_town
from tests.spatial.town import HEADER, THREE, cells_of


def forecast_of(*rows, sites=(), curves=None, **settings):
    return forecast_areas(cells_of(*rows), sites, AreaSettings(**settings), curves)


def test_land_use_technique_builds_new_land_at_the_class_index():
    forecast = forecast_of(*THREE)
    assert summary.class_table(forecast, 2025)["demand_index"][0] == approx(1000 * 10 / 30)
    assert forecast.cell_peaks(None) == approx([2 + 1 / 3, 8 + 20 / 3, 30 / 3])
    assert forecast.total_peak(None) == approx(81 / 3)  # equation 3.34: index times planned land
    # 20 customers a year, at the class's 0.025 MW each.
    peaks = [forecast.total_peak(2035, scenario) for scenario in SCENARIOS]
    assert peaks == approx([10 + 3.75, 10 + 5, 10 + 6.25])


def test_saturation_technique_gives_unexplained_growth_to_the_vacant_cell():
    forecast = forecast_of(*THREE, technique="saturation")
    # The class reaches 600. A is full at 210 and B's trend gives 300, which leaves 90 for C.
    table = summary.cell_table(forecast, 2035)
    factors = np.array([210 / 210, 300 / 600, 90 / 400])
    built_up = np.array([0.1 * 21, 0.8 * 30, 30 / 3])
    assert list(table["customers"]) == approx([210, 300, 90])
    assert list(table["saturation_factor"]) == approx(factors)
    assert list(table["saturation"]) == approx(built_up)
    assert list(table["peak"]) == approx(factors * built_up)  # equation 5.12


def test_growth_lands_near_the_pole():
    rows = ["A,0,0,homes,10,10,50,75,100,1,1.5,2"]
    rows += [f"{name},{x},0,homes,0,10,0,0,0,0,0,0" for name, x in (("B", 1), ("C", 2))]
    # B pulls twice as hard as C. Of the 125 customers in 25 years it takes 75, and C takes 50.
    forecast = forecast_of(*rows, years=25, poles=(Pole(0, 0, 1 / np.log(2)),))
    assert forecast.cell_peaks(2050) == approx([2, 1.5, 1])


def test_rezoned_land_is_not_counted_twice():
    rows = "A,0,0,works,10,4,5,5,5,5,5,5", "A,0,0,homes,10,16,40,70,100,0.4,0.7,1"
    forecast = forecast_of(*rows)
    assert forecast.loads(2030)[0] == approx([5 - 3 / 2, 1.3])  # half of the 6 ha is rebuilt
    assert forecast.loads(None)[0] == approx([2, 1.6])
    assert "'homes' is full by 2035" in " ".join(forecast.warnings)


@pytest.mark.parametrize("technique", TECHNIQUES)
def test_a_shrinking_class_shrinks_most_in_the_low_scenario(technique):
    forecast = forecast_of("A,0,0,homes,10,20,120,110,100,12,11,10", technique=technique)
    assert [forecast.total_peak(2035, s) for s in SCENARIOS] == approx([7.5, 8, 8.5])


def test_demand_per_customer_follows_its_history_within_a_limit():
    def peak(rate, **settings):
        history = ",".join(f"{(1 + rate) ** n:.12f}" for n in (-10, -5, 0))
        return forecast_of(f"A,0,0,homes,9,9,7,7,7,{history}", **settings).total_peak(2035)

    assert peak(0.01) == approx(1.01**10)
    assert peak(0.06) == approx(1.02**10)
    assert peak(0.06, usage_growth=5) == approx(1.05**10)


def test_classes_that_peak_apart_do_not_add_their_peaks():
    day, night = np.full(24, 0.5), np.full(24, 0.25)
    day[12] = night[20] = 1
    rows = "A,0,0,shops,1,1,1,1,1,4,4,4", "B,1,0,homes,1,1,1,1,1,8,8,8"
    forecast = forecast_of(*rows, curves={"Shops": day, "homes": night})
    assert forecast.area_peaks(2025) == approx([8 + 0.5 * 4])
    assert forecast.contributions(2025) == approx([2, 8])


def test_service_areas_centres_and_capacity():
    sites = Site("West", 0.8, 0.6, 12_500, "kVA", 0.96), Site("East", 2.1, 0)
    forecast = forecast_of(*THREE, sites=sites, technique="saturation")
    west, east = summary.area_table(forecast, 2025).to_dict("records")
    assert (west["peak"], west["capacity"], east["peak"]) == approx((10, 12, 0))
    assert (west["centre_x_km"], west["offset_km"]) == approx((8 / 10, 0.6))
    assert np.isnan(east["centre_x_km"])
    # A stops at 2.1 MW and B adds 0.4 a year: 11.7 MW in 2029 and 12.1 in 2030.
    assert (
        summary.capacity_verdict(forecast) == "West is the first to exceed its capacity, in 2030."
    )
    assert "in 2029" in summary.high_verdict(forecast)  # 10 + 1.25 * 1.7 MW


def test_a_named_substation_overrides_the_nearest():
    rows = [f"{row},{name}" for row, name in zip(THREE, ("East", "", ""), strict=True)]
    cells = cells_of(*rows, header=HEADER + ",substation")
    sites = Site("West", 0.5, 0), Site("East", 2, 0)
    assert forecast_areas(cells, sites).area_peaks(2025) == approx([8, 2])
    assert forecast_areas(cells).areas.names == ["East", "Other cells"]
    with pytest.raises(InputError, match="'East', which has no site"):
        forecast_areas(cells, sites[:1])


@pytest.mark.parametrize(
    ("given", "problem"),
    [
        ({"sites": [Site("Far", 500, 0)]}, "far from every cell"),
        ({"poles": (Pole(500, 0, 1),)}, "far from every cell"),
        ({"sites": [Site("West", 0, 0, 20, "MVA")]}, "power factor"),
        ({"spread": -1}, "spread"),
    ],
)
def test_inputs_that_do_not_fit_are_refused(given, problem):
    with pytest.raises(InputError, match=problem):
        forecast_of(*THREE, **given)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("technique", TECHNIQUES)
def test_cells_add_up_to_their_totals(technique, law):
    forecast = forecast_areas(synthetic_town(), SYNTHETIC_SITES, AreaSettings(technique, law))
    for year in (2025, 2031, 2045):
        cells, areas = summary.cell_table(forecast, year), summary.area_table(forecast, year)
        added = cells.groupby("substation")["at_area_peak"].sum()[areas["substation"]]
        assert list(added) == approx(list(areas["peak"]))
        customers = summary.class_table(forecast, year)["customers"].sum()
        assert cells["customers"].sum() == approx(customers)
        assert cells["peak"].sum() >= areas["peak"].sum() >= forecast.total_peak(year)
        assert cells["saturation_factor"].between(0, 1 + 1e-12).all()
        assert (cells["low"] <= cells["peak"]).all() and (cells["peak"] <= cells["high"]).all()


def test_held_out_errors_do_not_see_the_last_years_demand():
    # From 100 and 150 customers, 200 are forecast at 0.01 MW each. The truth is 2.5 MW.
    errors = held_out_errors(forecast_of("A,0,0,homes,10,90,100,150,200,1,1.5,2.5"))
    errors = errors.set_index(["technique", "law"])
    row = errors.loc["land-use", "arithmetic"]
    assert (row["origin"], row["cell_error"], row["areas_in_range"]) == approx((2020, 20, 0))
    assert errors.loc["saturation", "geometric"]["total_error"] == approx(10)  # 225 customers
    assert errors.loc["none", ""]["area_error"] == approx(40)


def test_two_years_forecast_but_leave_nothing_to_hold_out():
    forecast = forecast_areas(cells_of(*THREE).first_years(2))
    assert "three years" in summary.error_verdict(forecast, held_out_errors(forecast))


HISTORY = PeakHistory("North", month_number(2020, 1), np.full(36, 9000.0), "kVA")


def test_the_ceiling_is_converted_and_keeps_the_trend():
    growth = with_ceiling(Growth("logistic"), HISTORY, 18, "MW", 0.9)
    assert (growth.trend, growth.ceiling) == ("logistic", approx(20_000))


@pytest.mark.parametrize(
    ("unit", "factor", "problem"),
    [
        ("kVA", None, "power factor"),
        ("kW", None, "below the peak"),
        ("", 0.9, "no unit of power"),
        ("GWh", 0.9, "no unit of power"),
    ],
)
def test_a_ceiling_that_cannot_hold_is_refused(unit, factor, problem):
    with pytest.raises(InputError, match=problem):
        with_ceiling(Growth(), replace(HISTORY, unit=unit), 8, "MW", factor)
