"""The model's named steps, against the matrix form of the filter and against sums by hand."""

import numpy as np
import pytest

from forecasting.drift.decomposition import peak_weights, robust_spread
from forecasting.drift.growth import under_ceiling
from forecasting.drift.kalman import State, collapse, observe, predict
from forecasting.drift.tails import month_stretch, pooled_l_scale, pooled_shape


def test_a_year_of_the_filter_is_the_textbook_step_in_matrices():
    mean, variance = np.array([3.0, 0.02]), np.array([[0.004, 0.0005], [0.0005, 0.0003]])
    move, wander = np.array([[1, 0.9], [0, 0.9]]), np.ones((2, 2)) * 0.0001
    mean = move @ mean + [0.01, 0]
    variance = move @ variance @ move.T + wander + np.diag([0.002, 0])
    gain = variance[0] / (variance[0, 0] + 0.003)
    mean, variance = mean + gain * (3.1 - mean[0]), variance - np.outer(gain, variance[0])

    before = predict(State(3.0, 0.02, 0.004, 0.0005, 0.0003), 0.01, 0.9, 0.002, 0.0001)
    after, _ = observe(before, 3.1, 0.003)
    assert after == pytest.approx([*mean, *variance[0], variance[1, 1]])
    assert observe(before, 9.9, np.inf)[0] == before


def test_a_mixture_keeps_the_spread_between_its_parts():
    # Levels 0 and 4 at odds of 3 to 1: the mean is 1, and they add 0.75 * 1 + 0.25 * 9 = 3.
    each = State(*np.array([[0, 4], [0, 0], [1, 1], [0, 0], [1, 1]], dtype=float))
    assert collapse(each, np.array([0.75, 0.25])) == pytest.approx((1, 0, 4, 0, 1))


def test_the_steps_of_the_decomposition_by_hand():
    assert robust_spread(np.full((2, 2), 0.1)) == pytest.approx(1.4826 * 0.1 * 2, rel=1e-4)
    # The second column is a third as near the peak: half of (3/4, 1/4), and half shared evenly.
    assert peak_weights(np.array([0, -0.2 * np.log(3)]), 0.1, 0.5) == pytest.approx([0.625, 0.375])


def test_the_steps_of_the_tail_by_hand():
    # The season's variance is 8 / 8, so the months have (4 + 2) / 8 and (4 + 6) / 8 of it.
    assert month_stretch(np.array([2, 6]), np.array([4, 4]), 4) ** 2 == pytest.approx([0.75, 1.25])
    assert pooled_l_scale(0.07, 4, 0.01, 4) == pytest.approx((0.05, 0.25))
    # A prior as sure as 100 values meets them half-way.
    assert pooled_shape(0.1, 100, -0.1, 0.005633**0.5) == pytest.approx((0, 0.0028165**0.5))


def test_a_ceiling_bends_only_what_is_above_the_bend():
    bent = under_ceiling(np.array([1.0, 3.0, 99.0]), np.array(2.0), np.array(3.0))
    assert bent == pytest.approx([1, 2 + np.tanh(1), 3])
