"""Seeded synthetic hourly loads of three substations under the same weather."""

import numpy as np
import pandas as pd

from forecasting.numerics.arrays import Array

# Night load in MW, weekend share of the daytime load, and its humps as (hour, width, height).
_KINDS = {
    "Synthetic homes": (9, 1.05, ((7.5, 1.5, 0.35), (13, 3.5, 0.35), (20, 2.0, 0.95))),
    "Synthetic offices": (6, 0.35, ((10, 2.2, 1.0), (15, 2.4, 1.15))),
    "Synthetic industry": (13, 0.5, ((8.5, 2.2, 0.45), (14, 3.5, 0.35))),
}


def synthetic_readings(years: int = 4, seed: int = 7) -> dict[str, pd.DataFrame]:
    """Like `Reading.detail`, to the end of 2025."""
    random = np.random.default_rng(seed)
    times = pd.date_range(f"{2026 - years}-01-01", "2025-12-31 23:00", freq="h", name="time")
    age, hour = np.arange(len(times)) / 8766, times.hour.to_numpy()
    weather = 0.12 * np.cos(2 * np.pi * (age - 0.55)) + 0.04 * _spells(random, len(times), 72)
    frames = {}
    for name, (night, weekend, humps) in _KINDS.items():
        daytime = sum(top * np.exp(-0.5 * ((hour - at) / width) ** 2) for at, width, top in humps)
        shape = 1 + daytime * np.where(times.weekday >= 5, weekend, 1)
        noise = 0.02 * _spells(random, len(times), 3)
        load = night * shape * np.exp(0.03 * age + weather + noise)
        frames[name] = pd.DataFrame({"load": load.round(2)}, times)
        frames[name].attrs["unit"] = "MW"
    return frames


def _spells(random: np.random.Generator, count: int, hours: int) -> Array:
    """Noise of variance 1 that lasts for about `hours`."""
    memory = np.exp(-np.arange(5 * hours) / hours)
    shocks = random.normal(size=count + len(memory) - 1)
    return np.convolve(shocks, memory / np.linalg.norm(memory), "valid")
