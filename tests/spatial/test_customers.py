"""Expected values are derived in each test from equations 5.4 to 5.11 of Ariza Ramírez (2013)."""

import numpy as np
import pytest
from pytest import approx

from forecasting.spatial import customers
from forecasting.spatial.poles import Pole, allocate, attraction
from forecasting.spatial.settings import LAWS

YEARS = np.array([2023, 2024, 2025])
COUNTS = np.array([100.0, 120, 126])


def test_the_three_open_ended_laws():
    assert customers.arithmetic(YEARS, COUNTS, 4) == approx(126 + 4 * 13)
    assert customers.uniform_rate(YEARS, COUNTS, 4) == approx(126 * (1 + (0.20 + 0.05) / 2) ** 4)
    assert customers.geometric(YEARS, COUNTS, 4) == approx(126 * 1.26**2)


def test_uneven_years_are_not_closed_up():
    years = np.array([2010, 2018, 2020])
    counts = 100 * 1.03 ** (years - 2010)
    for law in (customers.uniform_rate, customers.geometric):
        assert law(years, counts, 5) == approx(100 * 1.03**15)


def s_curve(years):
    return 1000 / (1 + 9 * np.exp(-0.2 * (years - 2005)))


def test_three_counts_give_back_their_logistic_curve():
    years = np.arange(2004, 2026)  # an even number, so the first is not one of the three
    assert customers.three_point_ceiling(*s_curve(np.array([2005, 2015, 2025]))) == approx(1000)
    assert customers.logistic(years, s_curve(years), 7, np.array(5000)) == approx(s_curve(2032))


def test_two_counts_take_the_ceiling_from_the_land():
    years = np.array([2015, 2025])
    assert customers.logistic(years, s_curve(years), 7, np.array(1000)) == approx(s_curve(2032))


def test_accelerating_counts_have_no_three_point_ceiling():
    assert np.isnan(customers.three_point_ceiling(*np.array([100.0, 110, 150])))


@pytest.mark.parametrize("law", LAWS)
def test_growth_from_nothing_is_arithmetic_and_stops_at_the_land(law):
    counts = np.array([[0.0, 0, 0], [5, 5, 0], [20, 20, 0]])
    assert customers.projected(law, YEARS, counts, 3, np.array([99, 30, 9])) == approx([50, 30, 0])


def test_pull_falls_by_e_with_each_radius():
    positions = np.array([[0, 0], [0, 2], [2.4, 3.2]])
    assert attraction(positions, [Pole(0, 0, 2)]) == approx(np.exp([0, -1, -2]))


def test_land_fills_at_the_rate_of_its_pull():
    # Where the weaker keeps half its room, twice the pull keeps a quarter.
    assert allocate(125, np.array([100.0, 100]), np.array([1, 0.5])) == approx([75, 50])
    assert allocate(500, np.array([100.0, 100]), np.array([1, 0.5])) == approx([100, 100])
