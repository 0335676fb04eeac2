"""Expansion options compared by present cost, with the expected cost of overload."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from forecasting.history import year_label
from forecasting.messages import InputError, Message
from forecasting.planning.assessment import Assessment
from forecasting.units import POWER


@dataclass(frozen=True)
class Alternative:
    """Adds `size`, in the unit of the peaks, to the normal rating from planning year `year` on."""

    name: str
    size: float
    year: int
    cost: float

    def __post_init__(self) -> None:
        if not (0 < self.size < math.inf and 0 <= self.cost < math.inf):
            raise InputError(Message("An alternative needs a size above zero and a cost."))


@dataclass(frozen=True)
class Economics:
    """`overload_cost` is for each MW (or MVA) of a year's worst overload. The rate is in %."""

    discount_rate: float = 8.0
    overload_cost: float = 0.0

    def __post_init__(self) -> None:
        if not (0 <= self.discount_rate <= 100 and 0 <= self.overload_cost < math.inf):
            raise InputError(
                Message("Give a discount rate from 0 to 100% and an overload cost of zero or more.")
            )


def alternatives_verdict(table: pd.DataFrame, first_month: int = 1) -> Message:
    best = table.loc[table["best_total_cost"].idxmin()]
    if np.isnan(best["best_year"]):
        return Message("No alternative saves more than it costs.")
    year = year_label(int(best["best_year"]), first_month)
    return Message(
        "The least costly plan is {name}, built in {year}.", name=best["alternative"], year=year
    )


def compare_alternatives(
    assessment: Assessment, alternatives: Sequence[Alternative], economics: Economics
) -> pd.DataFrame:
    """Doing nothing, then each alternative. Costs are discounted to the first forecast year.

    `best_year` is blank where building in no year of the horizon beats doing nothing.
    """
    forecast, years = assessment.forecast, assessment.forecast.years
    label = partial(year_label, first_month=forecast.settings.first_month)
    discount = (1 + economics.discount_rate / 100) ** -np.arange(len(years), dtype=float)
    price = economics.overload_cost * POWER.get(forecast.history.unit, 1.0) * discount
    without = price * assessment.normal.expected_overload
    nothing = without.sum()
    rows: list[tuple] = [
        (Message("Do nothing"), np.nan, np.nan, 0.0, nothing, nothing, np.nan, nothing)
    ]
    for option in alternatives:
        if option.year not in years:
            raise InputError(
                Message(
                    "'{name}' is dated {year}. Give it a year from {first} to {last}.",
                    name=option.name,
                    year=label(option.year),
                    first=label(years[0]),
                    last=label(years[-1]),
                )
            )
        saved = without - price * forecast.expected_overload(assessment.normal.limits + option.size)
        building, overload = (
            option.cost * discount,
            np.maximum(nothing - saved[::-1].cumsum()[::-1], 0),
        )
        total, at = building + overload, option.year - years[0]
        best = (
            years[total.argmin()] if total.min() < nothing else np.nan,
            min(total.min(), nothing),
        )
        rows.append(
            (option.name, option.size, option.year, building[at], overload[at], total[at], *best)
        )
    costs = ["present_cost", "overload_cost", "total_cost", "best_year", "best_total_cost"]
    return pd.DataFrame(rows, columns=["alternative", "size", "year", *costs])
