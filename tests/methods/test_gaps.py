import numpy as np
import pytest

from forecasting.messages import FitError
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.baseline import baseline
from forecasting.preparation.gaps import fill_gaps, gap_warnings

TIME = np.arange(60)
TRUTH = 20 + 0.3 * TIME + 4 * np.cos(TIME * np.pi / 6)


def test_a_gap_over_the_peak_season_is_filled_with_the_peak():
    assert fill_gaps(np.where(abs(TIME - 24) < 4, np.nan, TRUTH)) == pytest.approx(TRUTH)


def test_a_gap_takes_its_neighbours_departure_and_known_months_stay():
    values = TRUTH + 5 * (abs(TIME - 30) < 3)
    values[30] = np.nan
    filled = fill_gaps(values)
    # The neighbours' month offsets absorb a fifth of their 5, there being five years.
    assert filled[30] == pytest.approx(TRUTH[30] + 4, abs=0.01)
    assert np.array_equal(np.delete(filled, 30), np.delete(values, 30))


def test_baseline_continues_and_gives_an_unseen_month_the_mean_offset():
    values = np.where(TIME % 12 == 3, np.nan, TRUTH)[:40]  # that month's true offset is the mean
    assert baseline(values, 20) == pytest.approx(TRUTH)


def test_a_history_that_is_mostly_gaps_is_refused():
    assert gap_warnings(PeakHistory("A", 0, TRUTH)) == ()
    with pytest.raises(FitError, match="35 of 60"):
        gap_warnings(PeakHistory("A", 0, np.where(abs(TIME - 30) < 18, np.nan, TRUTH)))
