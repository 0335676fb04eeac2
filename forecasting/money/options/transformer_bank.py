"""The transformers on a site and the ratings that they give, before and after a stage."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from forecasting.forecast import Forecast
from forecasting.numerics.arrays import Array
from forecasting.peaks.units import POWER, REAL_POWER, USUAL_POWER_FACTOR, convert_power
from forecasting.risk.schedule import rating_schedule
from forecasting.study.catalogue import STANDARD_MVA
from forecasting.study.ratings import Rating

MOST_UNITS = 4  # that a site is taken to have room for
_NAMEPLATES = np.array([*STANDARD_MVA, 1.5, 3, 7.5, 15, 30, 33, 45, 60, 90, 120])
_LARGER = 1 + 1e-9


@dataclass(frozen=True, eq=False)
class TransformerBank:
    """Ratings are (years, 12), inf for none. They and each year's `units` are in `peaks_unit`.

    `nameplate_unit` is the one in which the site's transformers are known. They are `guessed` where
    no rating lists them.
    """

    normal: Array
    firm: Array
    units: tuple[tuple[float, ...], ...]
    peaks_unit: str
    nameplate_unit: str
    power_factor: float
    guessed: bool

    @classmethod
    def of(cls, ratings: Sequence[Rating], forecast: Forecast) -> "TransformerBank":
        unit, unrated = forecast.history.unit, np.full(forecast.horizon.months.shape, np.inf)
        limits = (
            rating_schedule(ratings, forecast).limits("normal"),
            rating_schedule(ratings, forecast).limits("firm"),
        )
        normal, firm = (unrated if limit is None else limit for limit in limits)
        factor = min((r.power_factor for r in ratings if r.power_factor), default=None)
        bare = cls(normal, firm, (), unit, unit, factor or USUAL_POWER_FACTOR, False)
        peak = float(np.nanmax(forecast.history.peaks[-12:], initial=0)) or 1.0
        found: dict[tuple, tuple[tuple[float, ...], str]] = {}
        keys = []
        for at, year in enumerate(forecast.years.tolist()):
            month = np.lexsort((firm[at], normal[at]))[0]
            listing = _listing(ratings, year)
            keys.append(key := (listing, float(normal[at, month]), float(firm[at, month])))
            if key not in found and listing:
                sizes = tuple(listing.convert(size, unit) for size in listing.transformers)
                found[key] = sizes, listing.unit or unit
            elif key not in found:
                found[key] = bare._guess(*key[1:], peak)
        units, guessed = tuple(found[key][0] for key in keys), not all(key[0] for key in keys)
        return replace(bare, units=units, nameplate_unit=found[keys[0]][1], guessed=guessed)

    def in_peaks(self, size: float, unit: str) -> float:
        return convert_power(size, unit, self.peaks_unit, self.power_factor)

    def in_unit(self, size: float, unit: str) -> float:
        """From the unit of the peaks, without the dust of converting there and back."""
        return float(f"{size / self.in_peaks(1, unit):.10g}")

    @property
    def catalogue_unit(self) -> str:
        """Peaks with no unit are taken to be in the catalogue's own."""
        return "MVA" if self.peaks_unit in POWER else ""

    def with_capacity(self, size: float) -> "TransformerBank":
        """On the normal rating, or on the firm one where that stands alone."""
        if np.isinf(self.normal).all():
            return replace(self, firm=self.firm + size)
        return replace(self, normal=self.normal + size)

    def with_units(self, count: int, size: float) -> "TransformerBank":
        """The firm rating loses the largest unit, and a new one that is larger takes that place."""
        known = np.isfinite(self.normal) & np.isfinite(self.firm)
        largest = np.array([[max(own)] for own in self.units]) + np.zeros(12)
        np.subtract(self.normal, self.firm, out=largest, where=known)
        return replace(
            self,
            normal=self.normal + count * size,
            firm=self.firm + count * size - np.maximum(size - largest, 0),
            units=tuple(own + (size,) * count for own in self.units),
        )

    def replaced(self, count: int | None, size: float) -> "TransformerBank":
        """At nameplate, in the years in which that is more than the site has or is to get."""
        counts = np.array([[count or len(own)] for own in self.units])
        normal = np.where(np.isfinite(self.normal), counts * size, np.inf)
        firm = np.where(np.isfinite(self.firm), (counts - 1) * size, np.inf)
        gains = (normal > self.normal * _LARGER) | (firm > self.firm * _LARGER)
        done: Array = np.asarray(gains.any(axis=1, keepdims=True))
        units = zip(self.units, counts[:, 0].tolist(), done[:, 0], strict=True)
        return replace(
            self,
            normal=np.where(done, normal, self.normal),
            firm=np.where(done, firm, self.firm),
            units=tuple((size,) * many if new else old for old, many, new in units),
        )

    def _guess(self, normal: float, firm: float, peak: float) -> tuple[tuple[float, ...], str]:
        """Like units that would give these ratings, and the unit in which they are a usual size."""
        if normal == np.inf:
            shapes = [(2, firm)] if 0 < firm < np.inf else [(1, peak)]
        elif firm < normal:
            count = min(round(normal / (normal - firm)), MOST_UNITS)
            count = max(count, 2) if firm else 1
            shapes = [(count, normal / count)]
        else:
            shapes = [(count, normal / count) for count in (2, 3)]
        for unit in (self.catalogue_unit, *["MW"] * (self.peaks_unit in REAL_POWER)):
            for count, size in shapes:
                if is_nameplate(self.in_unit(size, unit)):
                    return (size,) * count, unit
        return (shapes[0][1],) * shapes[0][0], self.catalogue_unit


def is_nameplate(size: float) -> bool:
    return bool((abs(size / _NAMEPLATES - 1) < 0.005).any())


def _listing(ratings: Sequence[Rating], year: int) -> Rating | None:
    """Of the latest ratings that hold in a year, the first that lists its transformers."""
    dates = [rating.year or -1 for rating in ratings]
    latest = max((date for date in dates if date <= year), default=min(dates))
    return next((r for r in ratings if r.transformers and (r.year or -1) == latest), None)
