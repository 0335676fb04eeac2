"""Temperatures as a study holds them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.packed import Packed
from forecasting.peaks.climate import Climate, Days
from forecasting.peaks.names import matches
from forecasting.peaks.temperature import COLDEST, HOTTEST, SCALES, to_celsius

MOST_VALUES = 50_000_000
FIRST_YEAR, LAST_YEAR = 1800, 2200
_EPOCH = 12 * 1970


@dataclass(frozen=True)
class Station:
    """A value for each day, or each month, from `start` (counted from 1970), on its `scale`.

    `highs` stand for the heat, and for the cold too unless there are `lows`.
    """

    start: int
    monthly: bool
    scale: str
    highs: Packed
    lows: Packed | None = None

    def __post_init__(self) -> None:
        size, per_year = self.highs.size, 12 if self.monthly else 365.2425
        first, last = (1970 + step / per_year for step in (self.start, self.start + size))
        even = {packed.shape for packed in self.arrays} == {(size,)}
        if not (even and self.scale in SCALES and FIRST_YEAR - 1 < first < last < LAST_YEAR + 2):
            raise ValueError("weather")

    @property
    def arrays(self) -> tuple[Packed, ...]:
        return (self.highs,) if self.lows is None else (self.highs, self.lows)

    @property
    def dates(self) -> Array:
        return (self.start + np.arange(self.highs.size)).astype(
            "M8[M]" if self.monthly else "M8[D]"
        )

    @cached_property
    def is_sound(self) -> bool:
        if not all(packed.is_whole for packed in self.arrays):
            return False
        return not any(
            ((degrees < COLDEST - 1) | (degrees > HOTTEST + 1)).any() for degrees in self._celsius()
        )

    @cached_property
    def climate(self) -> Climate:
        if self.monthly:
            series = self._celsius()
            return Climate(self.start + _EPOCH, np.column_stack([series[0], series[-1]]))
        return self.climate_with(None)

    def climate_with(self, peaks: Days | None) -> Climate:
        """Of daily temperatures."""
        highs, *lows = (Days(self.dates, values) for values in self._celsius())
        return Climate.of_days(highs, lows[0] if lows else None, peaks)

    def _celsius(self) -> list[Array]:
        return [to_celsius(packed.unpack(), self.scale) for packed in self.arrays]


@dataclass(frozen=True)
class Weather:
    """`columns` pairs each name in the file with a place in `stations`, which are all different.

    `links` pairs substations with those names. `source` names the file.
    """

    stations: tuple[Station, ...]
    columns: tuple[tuple[str, int], ...]
    links: tuple[tuple[str, str], ...] = ()
    source: str = ""

    def __post_init__(self) -> None:
        check_values(sum(packed.size for station in self.stations for packed in station.arrays))
        # One span for all, so that a drawn year is the same year at every substation.
        spans = {(station.start, station.monthly, station.highs.size) for station in self.stations}
        placed = {at for _, at in self.columns} == set(range(len(self.stations)))
        if not (len(spans) == 1 and placed and all(station.is_sound for station in self.stations)):
            raise ValueError("weather")

    @property
    def span(self) -> tuple[int, int]:
        """The first and last month numbers."""
        first, last = self.stations[0].dates[[0, -1]].astype("M8[M]").astype(int) + _EPOCH
        return int(first), int(last)

    @cached_property
    def by_column(self) -> dict[str, Station]:
        return {name: self.stations[at] for name, at in self.columns}

    def assigned(self, substations: tuple[str, ...]) -> dict[str, str]:
        """Each substation's column: its station's, or else its own, or a lone one that is nobody's.

        The last answer is kept, as every edit makes a new study of the same substations.
        """
        if (found := self._assigned.get(substations)) is None:
            links = dict(self.links)
            stations = matches(list(dict.fromkeys(links.values())), self.by_column)
            found = matches(substations, self.by_column) | {
                name: stations[links[written]]
                for name, written in matches(substations, links).items()
                if links[written] in stations
            }
            if not found and len(self.columns) == 1:
                found = dict.fromkeys(substations, self.columns[0][0])
            self._assigned.clear()
            self._assigned[substations] = found
        return found

    @cached_property
    def _assigned(self) -> dict[tuple[str, ...], dict[str, str]]:
        return {}


def check_values(count: int) -> None:
    if count > MOST_VALUES:
        raise InputError(
            Message(
                "A study holds up to {count} million temperatures. Give fewer stations or years.",
                count=MOST_VALUES // 1_000_000,
            )
        )
