"""Which column holds the temperature, and on which scale. The models work in °C."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from forecasting.inputs import Ambiguous
from forecasting.inputs.options import not_a_choice
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.meaning.quantities import TEMPERATURE, quantity_named
from forecasting.messages import FitError, InputError, Message

SCALES = ("C", "F")
COLDEST, HOTTEST = -70.0, 60.0  # °C; daily maxima beyond these are not weather
_HIGHEST = words.PEAK | {"tmax", "high"}
_SCALE_WORDS = {
    "C": frozenset({"c", "degc", "celsius", "centigrade", "centigrados"}),
    "F": frozenset({"f", "degf", "fahrenheit"}),
}
_NEARBY_DAYS = 10
_MOST_IMPLAUSIBLE = 0.05


def to_celsius(degrees: Any, scale: str) -> Any:
    return (degrees - 32) / 1.8 if scale == "F" else degrees


def from_celsius(degrees: Any, scale: str) -> Any:
    return degrees * 1.8 + 32 if scale == "F" else degrees


def find_column(columns: Sequence[str], chosen: str | None) -> str:
    """Among the columns other than the load. A maximum goes before a mean or a minimum."""
    if chosen and columns:
        if chosen not in columns:
            raise not_a_choice("temperature_column", chosen, columns)
        return chosen
    found = [name for name in columns if is_temperature(name)]
    found = [name for name in found if words.says(name, _HIGHEST)] or found
    if len(found) == 1:
        return found[0]
    if not columns:
        raise InputError(
            Message("The readings have no temperatures. Add a column such as tmax_C or tmax_F.")
        )
    question = Message("It is not clear which column is the temperature.")
    raise Ambiguous(question, "temperature_column", found or columns)


def is_temperature(column: str) -> bool:
    """A forecast of it is one too, but not its range or its quality flag."""
    role = quantity_named(column).role
    return role == "temperature" or (role == "other" and words.says(column, TEMPERATURE))


def stated_scale(column: str) -> str | None:
    found = [scale for scale, names in _SCALE_WORDS.items() if words.says(column, names)]
    return found[0] if len(found) == 1 else None


def find_scale(column: str, chosen: str | None) -> str:
    """Never from the values: 30 is a hot day in °C and a cold one in °F."""
    scale = chosen or stated_scale(column)
    if scale is None:
        question = Message("Column '{column}' does not say if it is in °C or °F.", column=column)
        raise Ambiguous(question, "temperature_unit", SCALES)
    if scale not in SCALES:
        raise not_a_choice("temperature_unit", scale, SCALES)
    return scale


def plausible(degrees: pd.Series, scale: str) -> pd.Series:
    """In °C, without impossible values. Many of those above the range mean the wrong scale."""
    celsius = to_celsius(degrees, scale)
    if (celsius > HOTTEST).sum() > _MOST_IMPLAUSIBLE * celsius.count():
        raise not_weather(float(degrees.max()), scale)
    return celsius.where(celsius.between(COLDEST, HOTTEST))


def not_weather(degrees: float, scale: str) -> InputError:
    return InputError(
        Message(
            "{degrees:g} °{scale} is not an air temperature. Check the value and its unit.",
            degrees=degrees,
            scale=scale,
        )
    )


def typical(past: pd.Series, dates: pd.DatetimeIndex) -> pd.DataFrame:
    """The `mean` and `std` of the temperatures around each date's time of year."""
    past = past.dropna()
    if past.empty:
        raise FitError(Message("No day has both a peak and a temperature."))
    rows = []
    for day in dates.dayofyear:
        apart = np.abs((past.index.dayofyear.to_numpy() - day + 182) % 365 - 182)
        reach = max(_NEARBY_DAYS, np.sort(apart)[: 2 * _NEARBY_DAYS][-1])
        near = past.to_numpy()[apart <= reach]
        rows.append((near.mean(), near.std()))
    return pd.DataFrame(rows, dates, ["mean", "std"])
