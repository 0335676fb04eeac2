"""The promises that the README makes for the default method."""

import runpy
import sys

import pytest

from benchmarks.drift_simulation import exceedance


def test_probabilities_hold_on_real_loads(shared):
    scorer = runpy.run_path(str(shared / "backtest" / "score.py"))
    command = [
        sys.executable,
        "-m",
        "peakplan",
        "forecast",
        "{}",
        "--years",
        "10",
        "--poe",
        "90,50,10,2",
    ]
    scores = scorer["run"](shared / "backtest" / "peaks.csv", command)
    near, far = scores.loc["1-5"], scores.loc["6-10"]
    assert near.pinball <= 1.95
    assert 85 <= near.above_poe90 <= 95
    assert 40 <= near.above_poe50 <= 60
    assert 7 <= near.above_poe10 <= 14
    assert near.above_poe2 <= 4
    assert far.pinball <= 4.5
    assert 5 <= far.above_poe10 <= 15


@pytest.mark.parametrize("kind", ["block-loads", "saturation", "decline"])
def test_risk_is_not_badly_understated_on_synthetic_substations(kind):
    # A method blind to drift passes POE10 in 30% of years or more. docs/validation.md has ours.
    near, far = exceedance(kind, 500, seed=2026)
    assert max(near[2], far[2]) < 20
    assert max(near[3], far[3]) < 7
    assert 70 < near[0] - near[2] < 90  # POE90 to POE10 should hold 80%
