"""Every method's annual peaks on real loads, by ../shared/backtest/score.py.

Usage: python benchmarks/methods.py [METHOD ...]
"""

import runpy
import subprocess
import sys
from pathlib import Path

from forecasting import METHODS

FOLDER = Path(__file__).parents[2] / "shared" / "backtest"
NEED_MORE_THAN_PEAKS = {"drivers", "trend-saturating"}

if __name__ == "__main__":
    score = runpy.run_path(str(FOLDER / "score.py"))["run"]
    command = [sys.executable, "-m", "peakplan", "forecast", "{}", "--years=10", "--poe=90,50,10,2"]
    for name in sys.argv[1:] or [name for name in METHODS if name not in NEED_MORE_THAN_PEAKS]:
        try:
            scores = score(FOLDER / "peaks.csv", [*command, "--method", name])
        except subprocess.CalledProcessError:
            print(f"| `{name}` | could not fit every case |", flush=True)
            continue
        near, far = scores.loc["1-5"], scores.loc["6-10"]
        shares = " | ".join(f"{near[f'above_poe{poe}']:.1f}" for poe in (90, 50, 10, 2))
        later = f"{far.pinball:.2f} | {far.above_poe10:.1f}"
        print(f"| `{name}` | {near.pinball:.2f} | {shares} | {later} |", flush=True)
