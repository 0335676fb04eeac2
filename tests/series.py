"""Synthetic histories that several test modules use."""

from pathlib import Path

import numpy as np

from forecasting import PeakHistory, month_number
from forecasting.peaks.synthetic import synthetic_peaks

DATA = Path(__file__).parents[1] / "data"
FIXTURES = Path(__file__).parent / "fixtures"
START = month_number(2010, 1)


def history_of(peaks, name="North", start=START):
    return PeakHistory(name, start, peaks, "MW")


def steady(years=10, seed=0, name="North", kind="steady"):
    return history_of(20 * synthetic_peaks(kind, years, np.random.default_rng(seed)), name)


def altered(history, where, value):
    peaks = history.peaks.copy()
    peaks[where] = value
    return history_of(peaks, history.substation, history.start)


def peaking(rises, seed=0):
    """Ten years of a flat load that rises around each month given, by that share of itself."""
    months = np.arange(120) % 12 + 1
    logs = np.random.default_rng(seed).normal(0, 0.03, 120)
    for month, rise in rises.items():
        logs += rise * np.exp(-(((months - month + 6) % 12 - 6) ** 2) / 3)
    return history_of(20 * np.exp(logs), f"Site {seed}")
