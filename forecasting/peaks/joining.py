"""Two records of peaks made into one."""

from dataclasses import replace

import numpy as np

from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory

_LATE_MONTHS = 12  # a record that ends no earlier than this before the other may just be late


def summed(first: PeakHistory, second: PeakHistory, *, closed: bool = False) -> PeakHistory:
    """The load of both, under the name of the first. They share a unit and a kind of period.

    A site carries nothing before its first peak, or once its record is over a year behind. A
    `closed` second site carries nothing after its last peak. Any other gap is a gap in the sum.
    """
    start, end = min(first.start, second.start), max(first.end, second.end)

    def load(history: PeakHistory, ended: bool) -> Array:
        loads = np.zeros(end - start)
        loads[history.start - start : history.end - start] = history.peaks
        if not ended and end - history.end <= _LATE_MONTHS:
            loads[history.end - start :] = np.nan
        return loads

    lead = np.full(first.start - start, np.nan)
    return replace(
        first,
        start=start,
        peaks=load(first, False) + load(second, closed),
        coverage=None,
        drivers={name: np.concatenate([lead, values]) for name, values in first.drivers.items()},
        non_coincident=True,
    )
