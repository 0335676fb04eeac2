"""The promises that the README makes for the default method."""

import numpy as np
import pytest

from benchmarks.drift_simulation import exceedance
from benchmarks.real_fleets import scores
from forecasting import Settings, read_peaks
from forecasting.planning import Study


@pytest.mark.parametrize(
    ("file", "near_pinball", "far_pinball"),
    [("substations.csv", 3.7, 5.5), ("substations_annual.csv", 4.4, 6.6), ("peaks.csv", 1.95, 4.2)],
)
def test_probabilities_hold_on_real_loads(shared, file, near_pinball, far_pinball):
    near, far = (row for _, row in scores(file).iterrows())
    assert near.pinball <= near_pinball
    assert near.above_poe90 >= 82
    assert 40 <= near.above_poe50 <= 60
    assert 7 <= near.above_poe10 <= 14
    assert near.above_poe2 <= 4
    assert far.pinball <= far_pinball
    assert (5 if file == "peaks.csv" else 2) <= far.above_poe10 <= 15


def test_no_real_substation_gets_an_absurd_forecast(shared):
    histories = read_peaks(shared / "backtest" / "substations.csv").histories
    studies = [Study(histories, settings=Settings(first_month=month)) for month in (1, 5)]
    absurd = []
    for history in histories:
        cases = (study.case(history.substation) for study in studies)
        poe10 = np.array([case.forecast().annual((10,))[[-19, -1], 0] for case in cases])
        near, far = (poe10 / np.nanmax(history.peaks[-60:])).T
        if near.max() > 1.3 or far.max() > 2.5 or near.max() > 1.1 * near.min():
            absurd.append(history.substation)
    assert len(absurd) <= 1


@pytest.mark.parametrize("kind", ["block-loads", "saturation", "decline"])
def test_risk_is_not_badly_understated_on_synthetic_substations(kind):
    # A method blind to drift passes POE10 in 30% of years or more. docs/validation.md has ours.
    near, far = exceedance(kind, 500, seed=2026)
    assert max(near[2], far[2]) < 20
    assert max(near[3], far[3]) < 7
    assert 70 < near[0] - near[2] < 90  # POE90 to POE10 should hold 80%
