"""Expansion options compared by present cost, with the expected cost of overload."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from forecasting.history import is_counted, year_label
from forecasting.messages import InputError, Message
from forecasting.planning.assessment import Assessment
from forecasting.planning.economics import Economics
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


def alternatives_verdict(table: pd.DataFrame, first_month: int = 1) -> Message:
    """Of a table from `compare_alternatives`."""
    if table.attrs.get("unpriced"):
        return Message("Add an alternative and a cost of overload to compare them.")
    label = partial(year_label, first_month=first_month)
    earliest, last = table.attrs.get("years", (0, 0))
    if earliest > last:
        return Message(
            "Nothing can be in service before {year}, which is past the horizon. Lengthen it.",
            year=label(earliest),
        )
    best = table.loc[table["best_total_cost"].idxmin()]
    if np.isnan(best["best_year"]):
        verdict = Message("No alternative saves more than it costs.")
    else:
        verdict = Message(
            "The least costly plan is {name}, built in {year}.",
            name=best["alternative"],
            year=label(int(best["best_year"])),
        )
    if not table.attrs.get("moved"):
        return verdict
    return Message(
        "{verdict} With the lead time nothing is in service before {year}, so earlier dates were "
        "moved to it.",
        verdict=verdict,
        year=label(earliest),
    )


def compare_alternatives(
    assessment: Assessment, alternatives: Sequence[Alternative], economics: Economics
) -> pd.DataFrame:
    """Doing nothing, then each alternative. Costs are discounted to the first forecast year.

    `best_year` is blank where building in no year of the horizon beats doing nothing. Nothing
    is in service before the data's end plus the lead time, and an earlier year is moved to that.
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
    earliest = assessment.case.earliest_service_year
    for option in alternatives:
        if earliest > years[-1]:
            rows.append((option.name, option.size, earliest, *[np.nan] * 4, nothing))
            continue
        if option.year > years[-1] or is_counted(option.year) != is_counted(earliest):
            raise InputError(
                Message(
                    "'{name}' is dated {year}. Give it a year from {first} to {last}.",
                    name=option.name,
                    year=label(option.year),
                    first=label(earliest),
                    last=label(years[-1]),
                )
            )
        saved = without - price * forecast.expected_overload(assessment.normal.limits + option.size)
        building, overload = (
            option.cost * discount,
            np.maximum(nothing - saved[::-1].cumsum()[::-1], 0),
        )
        year = max(option.year, earliest)
        total, at = np.where(years >= earliest, building + overload, np.inf), year - years[0]
        best = (
            years[total.argmin()] if total.min() < nothing else np.nan,
            min(total.min(), nothing),
        )
        rows.append((option.name, option.size, year, building[at], overload[at], total[at], *best))
    costs = ["present_cost", "overload_cost", "total_cost", "best_year", "best_total_cost"]
    table = pd.DataFrame(rows, columns=["alternative", "size", "year", *costs])
    table.attrs = {
        "unpriced": not economics.overload_cost,
        "moved": any(option.year < earliest for option in alternatives),
        "years": (earliest, int(years[-1])),
    }
    return table
