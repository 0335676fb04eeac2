"""Suitability, roads and new substations. Expected values are derived in each test."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from forecasting import InputError
from forecasting.spatial import AreaSettings, Pole, Road, Site, forecast_areas, new_substations
from forecasting.spatial.inputs import StoredCells
from forecasting.spatial.poles import attraction
from forecasting.spatial.synthetic import SYNTHETIC_SITES, synthetic_town
from tests.spatial.town import HEADER, cells_of

FULL = "A,0,0,homes,20,20,100,150,200,1,1.5,2"


def vacant(*suitability):
    """A full cell, and two vacant ones at the same distance from it."""
    rows = [f"{n},{x},0,homes,0,30,0,0,0,0,0,0" for n, x in (("B", 1), ("C", -1))]
    marked = (f"{row},{value}" for row, value in zip([FULL, *rows], suitability, strict=True))
    return cells_of(*marked, header=HEADER + ",suitability")


def test_free_land_fills_at_a_rate_in_proportion_to_its_suitability():
    cells = StoredCells.of(vacant("", 1, 0.25)).unpack()
    _, good, poor = forecast_areas(cells).development.customers(10)[:, 0]
    assert good + poor == approx(100)
    assert np.log(1 - poor / 300) == approx(0.25 * np.log(1 - good / 300))


def test_unsuitable_land_is_never_built_on():
    assert list(forecast_areas(vacant(1, 1, 0)).development.full[:, 0]) == [200, 300, 0]
    with pytest.raises(InputError, match="row 3: Suitability goes from 0"):
        vacant(1, 80, 1)


def test_a_road_pulls_by_the_distance_to_its_nearest_point():
    positions = np.array([[2, 0], [2, 1], [7, 4], [-2, 0]])
    assert attraction(positions, [Road(0, 0, 4, 0, 1)]) == approx(np.exp([0, -1, -5, -2]))
    settings = AreaSettings(poles=(Pole(0, 0, 1),), roads=(Road(-1, -5, -1, 5, 0.2),))
    _, far, beside = forecast_areas(vacant(1, 1, 1), (), settings).development.customers(5)[:, 0]
    assert beside > 3 * far


def test_the_new_substation_goes_to_the_far_load():
    rows = [
        f"{x},{x},0,homes,10,10,99,99,99,{mw},{mw},{mw}" for x, mw in enumerate([4, 1, 1, 5, 1])
    ]
    forecast = forecast_areas(cells_of(*rows), [Site("Old", 0, 0, 10)])
    (row,) = new_substations(forecast).itertuples()
    # At x = 3 the moment is 1 + 1 + 1, and cells 2 to 4 move.
    assert (row.year, row.x_km, row.new_peak, row.peak_left) == (2025, 3, approx(7), approx(5))
    assert row.relieved_to == 2045


def test_each_proposal_holds_when_it_is_built():
    cells = synthetic_town()
    forecast = forecast_areas(cells, SYNTHETIC_SITES)
    table = new_substations(forecast)
    assert sorted(table.year) == sorted(y for y in forecast.first_years_over() if y > 0) != []
    for row in table.itertuples():
        old = next(site for site in SYNTHETIC_SITES if site.name == row.substation)
        names = np.array(forecast.areas.names)[forecast.areas.of_cell]
        others = replace(cells, served_by=tuple(np.where(names == old.name, "", "Rest")))
        sites = [old, Site("New", row.x_km, row.y_km), Site("Rest", 7, 20)]
        built = forecast_areas(others, sites)
        assert list(built.area_peaks(2045)[:2]) == approx([row.peak_left, row.new_peak])
        assert not built.first_years_over()[0] <= row.relieved_to
