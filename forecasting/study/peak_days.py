"""The load through the 24 hours of each month's peak day, as a study holds it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array, frozen

# Starting values in percent of the peak, from midnight. They are drawn, not measured.
_TYPICAL = {
    "evening": "58 52 48 46 46 50 60 72 76 74 73 73 73 73 74 77 84 94 100 98 93 85 75 65",
    "afternoon": "56 52 49 48 48 51 57 65 73 80 86 91 95 98 99 100 99 96 91 86 81 75 68 61",
    "morning": "62 59 58 58 61 69 84 97 100 95 89 85 82 80 79 80 84 90 93 91 87 81 73 66",
    "flat": "82 81 80 80 81 84 90 95 98 99 100 99 98 99 99 98 96 94 92 90 88 86 84 83",
}
TYPICAL_DAYS = {
    name: tuple(int(percent) / 100 for percent in text.split()) for name, text in _TYPICAL.items()
}
TYPICAL_TITLES = {
    "evening": Message("Evening peak (homes)"),
    "afternoon": Message("Afternoon peak (offices, air conditioning)"),
    "morning": Message("Morning peak (electric heating)"),
    "flat": Message("Nearly flat (industry)"),
}


@dataclass(frozen=True)
class PeakDays:
    """The load through the 24 hours of each month's peak day.

    Parameters
    ----------
    days : tuple of tuple of float
        One day for all months, or twelve from January. Each has 24 loads from midnight, on
        any scale.
    estimate : bool
        False only where the substation's own readings give every month.
    """

    days: tuple[tuple[float, ...], ...] = (TYPICAL_DAYS["evening"],)
    estimate: bool = True

    def __post_init__(self) -> None:
        if len(self.days) not in (1, 12) or not all(map(_is_day, self.days)):
            raise InputError(
                Message("A peak day needs 24 hourly loads: none below zero, and one above it.")
            )

    @classmethod
    def typical(cls, day: Sequence[float]) -> "PeakDays":
        """The same 24 loads, on any scale, for every month."""
        return cls((tuple(map(float, day)),))

    @cached_property
    def shares(self) -> Array:
        """(12, 24), January first. Each row's maximum is 1."""
        days = np.broadcast_to(np.array(self.days), (12, 24))
        return frozen(days / days.max(axis=1, keepdims=True))

    def of_month(self, month: int) -> Array:
        """`month` is from 1 to 12."""
        return self.shares[month - 1]


def _is_day(loads: Sequence[float]) -> bool:
    return len(loads) == 24 and all(0 <= load < math.inf for load in loads) and max(loads) > 0
