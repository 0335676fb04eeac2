"""Daily or finer readings, as a study holds them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from forecasting.numerics.packed import Packed

_FIRST, _LAST = np.array(["0000", "10000"], "datetime64[s]").astype(np.int64)


@dataclass(frozen=True)
class Meter:
    """One substation's readings. `steps` are the seconds since the one before, or since 1970."""

    substation: str
    unit: str
    columns: tuple[str, ...]
    steps: Packed
    values: tuple[Packed, ...]

    def __post_init__(self) -> None:
        named = "load" in self.columns and len(set(self.columns)) == len(self.columns)
        even = {packed.shape for packed in (self.steps, *self.values)} == {(self.steps.size,)}
        if not (named and even and len(self.values) == len(self.columns)):
            raise ValueError("readings")

    @classmethod
    def of(cls, substation: str, frame: pd.DataFrame) -> Self:
        """From an entry of `Reading.detail`."""
        seconds = frame.index.to_numpy().astype("datetime64[s]").astype(np.int64)
        values = tuple(Packed.of(frame[column]) for column in frame)
        steps = Packed.of(np.diff(seconds, prepend=0))
        return cls(substation, frame.attrs.get("unit", ""), tuple(frame), steps, values)

    @cached_property
    def is_sound(self) -> bool:
        if not all(packed.is_whole for packed in (self.steps, *self.values)):
            return False
        steps = self.steps.unpack()
        return bool((steps[1:] >= 0).all() and _FIRST <= steps[0] <= steps.sum() < _LAST)

    @property
    def layout(self) -> tuple[str, str, tuple[str, ...]]:
        """What a newer export of the same meter would share with this one."""
        return self.substation, self.unit, self.columns

    def frame(self) -> pd.DataFrame:
        times = self.steps.unpack().cumsum().astype(np.int64).astype("datetime64[s]")
        index = pd.DatetimeIndex(times, name="time")
        if index[0].year >= 1900 and index[-1].year < 2262:  # as the reader gives them
            index = index.as_unit("ns")
        columns = {
            name: packed.unpack() for name, packed in zip(self.columns, self.values, strict=True)
        }
        frame = pd.DataFrame(columns, index)
        frame.attrs["unit"] = self.unit
        return frame

    def extending(self, old: "Meter | None") -> "Meter":
        """With the readings of `old` from before and after these, if it is the same meter."""
        if old is None or old.layout != self.layout or old == self:
            return self
        before, new = old.frame(), self.frame()
        earlier, later = before[before.index < new.index[0]], before[before.index > new.index[-1]]
        joined = pd.concat([earlier, new, later])
        joined.attrs["unit"] = self.unit
        return Meter.of(self.substation, joined)


@dataclass(frozen=True)
class Meters:
    """The readings of some substations, false if of none. `source` names their file."""

    meters: tuple[Meter, ...] = ()
    source: str = ""
    synthetic: bool = False

    def __post_init__(self) -> None:
        if len(self.by_name) != len(self.meters):
            raise ValueError("readings")

    @classmethod
    def of(
        cls, detail: Mapping[str, pd.DataFrame], source: str = "", *, synthetic: bool = False
    ) -> Self:
        meters = tuple(Meter.of(name, frame) for name, frame in detail.items() if len(frame))
        return cls(meters, source, synthetic)

    def __bool__(self) -> bool:
        return bool(self.meters)

    @cached_property
    def by_name(self) -> dict[str, Meter]:
        return {meter.substation: meter for meter in self.meters}

    def with_units(self, units: Mapping[str, str]) -> "Meters":
        """For the substations whose file stated none."""
        meters = (replace(m, unit=m.unit or units.get(m.substation, "")) for m in self.meters)
        return replace(self, meters=tuple(meters))

    def arrays(self) -> Iterator[Packed]:
        for meter in self.meters:
            yield from (meter.steps, *meter.values)
