"""The transformers on a site and the ratings that they give, before and after a stage."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.units import POWER, REAL_POWER, convert_power
from forecasting.risk.schedule import RatingSchedule
from forecasting.study.catalogue import STANDARD_MVA

MOST_UNITS = 4  # that a site is taken to have room for
_NAMEPLATES = np.array([*STANDARD_MVA, 1.5, 3, 7.5, 15, 30, 33, 45, 60, 90, 120])
_LARGER = 1 + 1e-9


class Conversion(NamedTuple):
    """Between the unit of the peaks and any other, at one power factor."""

    peaks_unit: str
    power_factor: float

    def to_peaks(self, size: float, unit: str) -> float:
        return convert_power(size, unit, self.peaks_unit, self.power_factor)

    def from_peaks(self, size: float, unit: str) -> float:
        """Without the rounding error of converting there and back."""
        return float(f"{size / self.to_peaks(1, unit):.10g}")

    @property
    def catalogue_unit(self) -> str:
        """Peaks with no unit are taken to be in the catalogue's own."""
        return "MVA" if self.peaks_unit in POWER else ""


@dataclass(frozen=True, eq=False)
class TransformerBank:
    """Today's `schedule` with any stages built. Ratings are (years, 12), with inf for none.

    The ratings and each year's `units` are in the unit of the peaks. The units are as in the
    year's lowest-rated month, whose power factor is in that year's `conversions`. They are known
    in `nameplate_unit`, and are `guessed` where no rating lists them.
    """

    schedule: RatingSchedule
    normal: Array
    firm: Array
    units: tuple[tuple[float, ...], ...]
    conversions: tuple[Conversion, ...]
    nameplate_unit: str
    guessed: bool

    @classmethod
    def of(cls, schedule: RatingSchedule, history: PeakHistory) -> "TransformerBank":
        normal, firm, factors = schedule.normal, schedule.firm, schedule.power_factor
        peak = float(np.nanmax(history.peaks[-12:], initial=0)) or 1.0
        conversions, found, guessed = [], [], False
        for at, listed in enumerate(schedule.transformers):
            month = np.lexsort((factors[at], firm[at], normal[at]))[0]
            conversions.append(conversion := Conversion(schedule.unit, float(factors[at, month])))
            if listed.sizes and listed.current:
                sizes = (conversion.to_peaks(size, listed.unit) for size in listed.nameplates)
                found.append((tuple(sizes), listed.unit))
            else:
                ratings = float(normal[at, month]), float(firm[at, month])
                found.append(_likely_units(*ratings, peak, conversion))
                guessed = True
        units = tuple(sizes for sizes, _ in found)
        return cls(schedule, normal, firm, units, tuple(conversions), found[0][1], guessed)

    def with_capacity(self, size: float, unit: str) -> "TransformerBank":
        """On the normal rating, or on the firm one where that stands alone."""
        if np.isinf(self.normal).all():
            return replace(self, firm=self.firm + self._by_month(size, unit))
        return replace(self, normal=self.normal + self._by_month(size, unit))

    def with_units(self, count: int, size: float, unit: str) -> "TransformerBank":
        """The firm rating loses the largest unit, and a new one that is larger takes that place."""
        each, known = self._by_month(size, unit), np.isfinite(self.normal) & np.isfinite(self.firm)
        largest = self._largest_by_month()
        np.subtract(self.normal, self.firm, out=largest, where=known)
        units = zip(self.units, self._by_year(size, unit), strict=True)
        return replace(
            self,
            normal=self.normal + count * each,
            firm=self.firm + count * each - np.maximum(each - largest, 0),
            units=tuple(old + (new,) * count for old, new in units),
        )

    def replaced(self, count: int | None, size: float, unit: str) -> "TransformerBank":
        """At nameplate, in the years in which that is more than the site has or is to get."""
        counts = np.array([[count or len(own)] for own in self.units])
        each = self._by_month(size, unit)
        normal = np.where(np.isfinite(self.normal), counts * each, np.inf)
        firm = np.where(np.isfinite(self.firm), (counts - 1) * each, np.inf)
        gains = (normal > self.normal * _LARGER) | (firm > self.firm * _LARGER)
        done: Array = np.asarray(gains.any(axis=1, keepdims=True))
        sizes = self._by_year(size, unit)
        units = zip(self.units, sizes, counts[:, 0].tolist(), done[:, 0], strict=True)
        return replace(
            self,
            normal=np.where(done, normal, self.normal),
            firm=np.where(done, firm, self.firm),
            units=tuple((new,) * many if gain else old for old, new, many, gain in units),
        )

    def _by_year(self, size: float, unit: str) -> list[float]:
        return [conversion.to_peaks(size, unit) for conversion in self.conversions]

    def _by_month(self, size: float, unit: str) -> Array:
        """Each month at its own power factor. An annual peak meets the least of its year."""
        factors = self.schedule.power_factor
        sizes = np.empty(factors.shape)
        for factor in np.unique(factors).tolist():
            sizes[factors == factor] = convert_power(size, unit, self.schedule.unit, factor)
        if self.schedule.annual:
            sizes[:] = sizes.min(axis=1, keepdims=True)
        return sizes

    def _largest_by_month(self) -> Array:
        unit = self.nameplate_unit
        seasonal = self._by_month(1, unit) / np.array(self._by_year(1, unit))[:, None]
        return np.array([[max(own)] for own in self.units]) * seasonal


@lru_cache(maxsize=256)
def _likely_units(
    normal: float, firm: float, peak: float, conversion: Conversion
) -> tuple[tuple[float, ...], str]:
    """Like units that would give these ratings, and the unit in which they are a usual size."""
    if normal == np.inf:
        shapes = [(2, firm)] if 0 < firm < np.inf else [(1, peak)]
    elif firm < normal:
        count = min(round(normal / (normal - firm)), MOST_UNITS)
        count = max(count, 2) if firm else 1
        shapes = [(count, normal / count)]
    else:
        shapes = [(count, normal / count) for count in (2, 3)]
    for unit in (conversion.catalogue_unit, *["MW"] * (conversion.peaks_unit in REAL_POWER)):
        for count, size in shapes:
            if is_nameplate(conversion.from_peaks(size, unit)):
                return (size,) * count, unit
    return (shapes[0][1],) * shapes[0][0], conversion.catalogue_unit


def is_nameplate(size: float) -> bool:
    return bool((abs(size / _NAMEPLATES - 1) < 0.005).any())
