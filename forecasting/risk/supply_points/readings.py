"""What the readings of several sites say of their sum."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.numerics.arrays import Array
from forecasting.shortterm.hourly.shapes import LoadShapes, load_shapes
from forecasting.shortterm.stored import Meter

_LEAST_SHARED = 0.8  # of a month's readings, which every site must have
_LEAST_DAYS = 20


class Coincident(NamedTuple):
    """`factors` are the peak of the sum over the sum of the peaks, by month number.

    `meter` is the sum itself. If `daily`, the readings are each day's peak, whose hour is unknown.
    """

    factors: pd.Series
    meter: Meter
    daily: bool

    def factors_in(self, months: Array, spoiled: Array) -> Array:
        """A month with no readings, or a `spoiled` peak, has its calendar month's usual one."""
        own = self.factors.reindex(months).mask(spoiled)
        sound = own.dropna() if own.notna().any() else self.factors
        usual = sound.groupby(sound.index % 12).median().reindex(months % 12).fillna(sound.median())
        return np.where(own.isna(), usual, own)


@lru_cache(maxsize=256)
def coincident(
    meters: tuple[Meter, ...], scales: tuple[float, ...], unit: str
) -> Coincident | None:
    """`scales` turn each meter's readings into `unit`. None if they share no whole month."""
    columns = [
        scale * meter.frame()["load"].dropna().groupby(level=0).max()
        for meter, scale in zip(meters, scales, strict=True)
    ]
    shared = pd.concat(columns, axis=1, join="inner").sort_index()
    shared = shared[(shared != 0).all(axis=1)]  # a zero stands for a missing reading
    if shared.empty:
        return None
    months, total = _month_numbers(shared), shared.sum(axis=1)
    days = pd.Series(shared.index.to_numpy().astype("M8[D]")).groupby(months).nunique()
    counts = total.groupby(months).size()
    usual = counts.sum() / days.sum()
    whole = (days >= _LEAST_DAYS) & (counts >= _LEAST_SHARED * usual * days)
    factors = total.groupby(months).max() / shared.groupby(months).max().sum(axis=1)
    factors = factors[whole & (factors > 0)]
    if factors.empty:
        return None
    frame = total.to_frame("load")
    frame.attrs["unit"] = unit
    return Coincident(factors, Meter.of("", frame), bool(usual < 2))


def _month_numbers(frame: pd.DataFrame) -> Array:
    return frame.index.to_numpy().astype("M8[M]").astype(int) + 12 * 1970


@lru_cache(maxsize=256)
def shapes_of(meter: Meter) -> LoadShapes | None:
    return load_shapes(meter.frame())
