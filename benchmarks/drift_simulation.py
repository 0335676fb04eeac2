"""Calibration of the default method on synthetic substations.

Usage: python benchmarks/drift_simulation.py
"""

import time

import numpy as np
import pandas as pd

from forecasting import Growth, PeakHistory, Settings, fit
from forecasting.peaks.synthetic import KINDS, synthetic_peaks

POE = (90, 50, 10, 2)


def exceedance(kind, count, seed, stated_ceiling=False):
    """Percent of years above each POE level, 1 to 5 and 6 to 10 years after 5 to 12 of history."""
    random, above = np.random.default_rng(seed), []
    for index in range(count):
        years = 5 + index % 8
        peaks = synthetic_peaks(kind, years + 30 * stated_ceiling + 10, random)
        annual, past = peaks.reshape(-1, 12).max(axis=1), peaks[: 12 * years]
        growth = Growth()
        if stated_ceiling:  # known to within about a tenth
            ceiling = annual[-10:].mean() * np.exp(random.normal(0, 0.1))
            growth = Growth("logistic", max(ceiling, 1.01 * past.max()))
        forecast = fit(PeakHistory(kind, 24000, past), Settings(years=10, growth=growth))
        above.append(annual[years : years + 10, None] > forecast.annual(POE))
    return 100 * np.reshape(above, (count, 2, 5, len(POE))).mean(axis=(0, 2))


if __name__ == "__main__":
    start = time.process_time()
    rows = {kind: exceedance(kind, 500, 2026).ravel() for kind in KINDS}
    each = (time.process_time() - start) / (500 * len(KINDS))
    rows["saturation, ceiling stated"] = exceedance("saturation", 500, 2026, True).ravel()
    columns = pd.MultiIndex.from_product([["1-5", "6-10"], [f"POE{poe}" for poe in POE]])
    print(pd.DataFrame(rows, columns).T.round(1).to_string())
    print(f"{1000 * each:.1f} ms a series")
