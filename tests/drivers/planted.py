"""Histories whose true relation to their drivers is known."""

from pathlib import Path

import numpy as np

from forecasting import PeakHistory, Settings, fit, month_number, read_peaks
from forecasting.methods.drivers import with_options

START = month_number(2010, 1)
PENINSULAR = read_peaks(Path(__file__).parents[2] / "data" / "peninsular.csv").histories[0]


def typical_heat(months):
    return 25 - 6 * np.cos(2 * np.pi * np.arange(months) / 12)


def planted(months=120, future=0, seed=1, noise=1.0):
    """peak = 10 + 2 heat + 0.05 people + noise. Heat varies by 1.5; people grow 3% a year."""
    rng, size = np.random.default_rng(seed), months + future
    heat = typical_heat(size) + rng.normal(0, 1.5, size)
    people = 1000 * 1.03 ** (np.arange(size) / 12)
    peaks = 10 + 2 * heat + 0.05 * people + rng.normal(0, noise, size)
    drivers = {"heat": heat, "people": people, "unrelated": rng.normal(50, 5, size)}
    return PeakHistory("Planted", START, peaks[:months], "MW", drivers=drivers)


def forecast_of(history, years=3, **options):
    return fit(history, with_options(Settings("drivers", years), **options))
