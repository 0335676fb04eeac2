"""Synthetic loads whose peaks are known, to be written as historians and control systems do."""

import numpy as np
import pandas as pd

HOURS = pd.date_range("2023-01-01", "2023-02-28 23:00", freq="h")
MONTHS = pd.date_range("2019-01-01", periods=36, freq="MS")


def load(seed, level=20.0, times=HOURS, peak_hour=18):
    """A daily and a yearly cycle with noise."""
    daily = 0.25 * np.cos((times.hour - peak_hour) * np.pi / 12) * (times is not MONTHS)
    yearly = 0.2 * np.cos((times.month - 1) * np.pi / 6)
    noise = np.random.default_rng(seed).normal(0, 0.02, len(times))
    return (level * (1 + np.asarray(daily + yearly) + noise)).round(2)


def monthly(values, times=HOURS):
    """Each month's highest value, found by pandas and not by the reader."""
    return pd.Series(values, dtype=float).groupby(times.strftime("%Y-%m")).max().dropna().to_dict()


def stamps(times=HOURS):
    return list(times.strftime("%Y-%m" if times is MONTHS else "%Y-%m-%d %H:%M"))


def wide(columns, times=HOURS, heading="Time"):
    return [[heading, *columns], *map(list, zip(stamps(times), *columns.values(), strict=True))]


def long(header, series, times=HOURS):
    """`series` maps the cells that stand before the time to their values."""
    rows = [
        [*([key] if isinstance(key, str) else key), time, value]
        for key, values in series.items()
        for time, value in zip(stamps(times), values, strict=True)
    ]
    return [header, *rows]


def spoiled(values, cells):
    """With some cells overwritten, and the same with gaps in their place."""
    written, left = list(values), np.array(values, float)
    for at, cell in cells.items():
        written[at], left[at] = cell, np.nan
    return written, left
