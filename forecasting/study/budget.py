"""The capital that may be spent in each year."""

import math
from dataclasses import dataclass

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array


@dataclass(frozen=True)
class Budget:
    """`by_year` has (planning year, amount) pairs. Any other year has `yearly`, or no limit."""

    yearly: float | None = None
    by_year: tuple[tuple[int, float], ...] = ()

    def __post_init__(self) -> None:
        amounts = [self.yearly or 0, *(amount for _, amount in self.by_year)]
        if not all(0 <= amount < math.inf for amount in amounts):
            raise InputError(Message("Give a budget of zero or more."))
        if len(dict(self.by_year)) < len(self.by_year):
            raise InputError(Message("The budget has a year twice. Give each year one amount."))

    def __bool__(self) -> bool:
        return self.yearly is not None or bool(self.by_year)

    def limits(self, years: Array) -> Array:
        named, usual = dict(self.by_year), math.inf if self.yearly is None else self.yearly
        return np.array([named.get(year, usual) for year in years.tolist()], dtype=float)
