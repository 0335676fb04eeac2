"""Peaks without their unit."""

from typing import NamedTuple

import numpy as np

from forecasting.numerics.arrays import Array


class Scaled(NamedTuple):
    """`values` are (peaks - centre) / spread, and keep their gaps."""

    values: Array
    centre: float
    spread: float

    def restore(self, values: Array) -> Array:
        return self.centre + self.spread * values


def standardise(peaks: Array) -> Scaled:
    centre, spread = float(np.nanmean(peaks)), float(np.nanstd(peaks))
    # Searches amplify last-digit differences; rounding hands them the same numbers in kW and MW.
    return Scaled(np.round((peaks - centre) / spread, 8), centre, spread)


def in_percent(peaks: Array) -> Scaled:
    """As a percentage of the mean, for methods that take ratios or logs and so need their zero."""
    spread = float(np.nanmean(peaks)) / 100
    return Scaled(np.round(peaks / spread, 7), 0.0, spread)
