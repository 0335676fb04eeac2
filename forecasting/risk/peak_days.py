"""The load through the 24 hours of each month's peak day."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from forecasting.messages import FitError, InputError, Message
from forecasting.numerics.arrays import Array, frozen
from forecasting.shortterm.hourly.readings import hourly_load
from forecasting.shortterm.stored import Meter

if TYPE_CHECKING:
    from forecasting.study.study import Study

_YEARS = 3  # the latest, since solar and tariffs reshape the day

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
    """Each hour's load over the day's peak, from midnight: one day for all months, or twelve.

    `estimate` is false only where the substation's own readings give every month.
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


def measured_peak_days(readings: pd.DataFrame) -> PeakDays | None:
    """Each month's highest whole day, averaged over its latest three years. None without hours.

    A month with no whole day borrows the nearest month's. Reverse flow counts as no load.
    """
    try:
        hourly = hourly_load("", readings)
    except FitError:
        return None
    whole = hourly.loads.max(axis=1) > 0  # a gap makes it NaN
    loads, months = hourly.loads[whole], hourly.months[whole].astype(int)
    found: dict[int, list[Array]] = {}
    for month in np.unique(months):
        days = loads[months == month]
        highest = days[days.max(axis=1).argmax()]
        found.setdefault(int(month % 12), []).append(np.maximum(highest / highest.max(), 0))
    if not found:
        return None
    nearest = (min(found, key=lambda held: abs((held - at + 6) % 12 - 6)) for at in range(12))
    means = np.array([np.mean(found[month][-_YEARS:], axis=0) for month in nearest])
    shares = (means / means.max(axis=1, keepdims=True)).round(3)
    return PeakDays(tuple(map(tuple, shares.tolist())), estimate=len(found) < 12)


_measured: WeakKeyDictionary[Meter, PeakDays | None] = WeakKeyDictionary()


def own_peak_days(study: "Study", name: str) -> PeakDays | None:
    """From the substation's interval readings, if the study has them or was made from them."""
    supplement = study.supplement
    for meters in (supplement.readings, supplement.hourly.own):
        if meters.synthetic or (meter := meters.by_name.get(name)) is None:
            continue
        if meter not in _measured:
            _measured[meter] = measured_peak_days(meter.frame())
        if days := _measured[meter]:
            return days
    kept = study.of(name).peak_days
    return kept if kept and len(kept.days) == 12 else None


def peak_days_of(study: "Study", name: str) -> PeakDays:
    """The measured ones, else those chosen for the substation, else those of the fleet."""
    return own_peak_days(study, name) or study.of(name).peak_days or study.end_uses.peak_days


def with_peak_days(study: "Study", detail: Mapping[str, pd.DataFrame]) -> "Study":
    """For a study that does not keep the readings themselves. `detail` is `Reading.detail`."""
    found = {name: measured_peak_days(detail[name]) for name in study.originals if name in detail}
    own = {name: replace(study.of(name), peak_days=days) for name, days in found.items() if days}
    return replace(study, assumptions={**study.assumptions, **own}) if own else study
