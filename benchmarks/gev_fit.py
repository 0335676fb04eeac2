"""Speed and quality of the GEV fit against R's evd::fgev (Debian: r-cran-evd), in one run."""

import io
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from forecasting.extremes import gev
from forecasting.extremes.fitting import SHAPE_BOUNDS, GevFits, fit_many
from forecasting.numerics.arrays import Array
from forecasting.numerics.growth_curves import growth_curve

LINEAR = growth_curve("linear")


def times(months: int) -> Array:
    return np.arange(months) // 6 + 1.0


def simulate(count: int, years: int) -> Array:
    rng = np.random.default_rng(years)
    slope, scale, shape = rng.uniform([0, 0.5, -0.3], [3, 3, 0.3], (count, 3)).T[..., None]
    location = 20 + slope * times(6 * years)
    return gev.from_gumbel(rng.gumbel(size=location.shape), location, scale, shape)


def fgev(series: Array) -> tuple[Array, Array, float]:
    """R's negative log-likelihoods and shapes, and its seconds for each fit."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "series.csv")
        np.savetxt(path, series, delimiter=",")
        command = ["Rscript", str(Path(__file__).with_suffix(".R")), str(path)]
        printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    value, shape, seconds = np.genfromtxt(io.StringIO(printed)).T
    return value, shape, float(seconds[0])


def timed(batches: list[Array]) -> tuple[GevFits, float]:
    t = times(batches[0].shape[1])
    start = time.perf_counter()
    fits = [fit_many(batch, t, LINEAR) for batch in batches]
    return fits[-1], (time.perf_counter() - start) / sum(map(len, batches))


def report_speed(label: str, series: Array, batches: list[Array]) -> None:
    theirs, ours = fgev(series[:500])[2], timed(batches)[1]
    print(f"{label}: {ours * 1e3:.3f} ms a fit, fgev {theirs * 1e3:.3f} ms, {theirs / ours:.1f}x")


def report_quality(years: int) -> None:
    series = simulate(500, years)
    value, shape, _ = fgev(series)
    fits = timed([series])[0]
    gap = fits.negative_log_likelihood - value
    # Past a shape of -1 the likelihood is unbounded, so what fgev stops at is no optimum.
    bounded = (shape > SHAPE_BOUNDS[0]) & (shape < SHAPE_BOUNDS[1])
    print(
        f"{years:2d} years, 500 series: worse than fgev {np.sum(gap[bounded] > 1e-6)}, "
        f"better by over 0.001 {np.sum(gap[bounded] < -1e-3)}, failed {np.sum(~fits.converged)}, "
        f"fgev failed or left the shape bounds {np.sum(~bounded)}"
    )


if __name__ == "__main__":
    cfe = pd.read_csv(Path(__file__).parents[1] / "data" / "cfe_substation.csv")
    summer = np.tile(cfe.peak_mw[cfe.month.between(4, 9)], (500, 1))
    fleet = simulate(5000, 8)
    report_speed("CFE summer, one at a time", summer, list(summer[:, None]))
    report_speed("Simulated, one at a time", fleet, list(fleet[:500, None]))
    report_speed("Simulated, 5,000 at once", fleet, [fleet])
    for length in (5, 8, 12, 20):
        report_quality(length)
