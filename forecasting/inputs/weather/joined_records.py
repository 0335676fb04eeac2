"""Records that were joined from parts on different scales.

A month is much the same from year to year. Julys of 31, 88 and 86 are therefore one July in °C and
two in °F, since 87 °F is 31 °C.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from forecasting.inputs import Table
from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells.dates import DAY
from forecasting.inputs.weather.degrees import is_code
from forecasting.inputs.weather.series import Series, date_of
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.temperature import from_celsius, to_celsius

_FEWEST_DAYS = 10  # for a month's median to stand for it
_MILD = 50  # °F; colder months differ too much by nature, and too little between the scales
_SAME_MONTH = 6  # °C
_WIDEST_SUMMERS = 15  # °C between one warm month and the same month of any other year
_CLEAR_STEP = 10  # °F


def on_one_scale(
    table: Table, name: str, own: Sequence[Series], monthly: bool, scale: str
) -> Sequence[Series]:
    """Parts on the other scale are converted to `scale`. The first series shows where they are."""
    step = 1 if monthly else DAY
    levels = _levels(own[0], monthly)
    known = dict(_scales_of_months(_by_month(levels, monthly)))
    if not known:
        return own
    place = " · ".join(filter(None, (table.place, name)))
    months, order = _months(levels, monthly), sorted(known)
    changes = [
        _change(place, levels[(months >= a) & (months <= b)], monthly, to_fahrenheit=known[b])
        for a, b in pairwise(order)
        if known[a] != known[b]
    ]
    table.notices.append(
        Message(
            "{place}: the temperatures change between °C and °F on {dates}. All were put in "
            "°{scale}.",
            place=place,
            dates=listing(date_of(change * step, monthly) for change in changes),
            scale=scale,
        )
    )

    def converted(series: Series) -> Series:
        passed = np.searchsorted(changes, series.times // step, side="right")
        fahrenheit = (passed % 2 == 1) != known[order[0]]
        code = np.where(fahrenheit, is_code(series.values, "F"), is_code(series.values, "C"))
        other = (to_celsius if scale == "C" else from_celsius)(series.values, "F")
        values = np.where(fahrenheit == (scale == "F"), series.values, other)
        heading = series.heading._replace(scale=scale)
        return Series(heading, series.times, np.where(code, -999, values))

    return [converted(series) for series in own]


def _levels(series: Series, monthly: bool) -> pd.Series:
    """The highest reading of each day or month."""
    real = ~is_code(series.values, "C")
    times = series.times[real] // (1 if monthly else DAY)
    return pd.Series(series.values[real]).groupby(times).max()


def _months(levels: pd.Series, monthly: bool) -> Array:
    times = levels.index.to_numpy(np.int64)
    return times if monthly else times.astype("M8[D]").astype("M8[M]").astype(np.int64)


def _by_month(levels: pd.Series, monthly: bool) -> pd.Series:
    months = levels.groupby(_months(levels, monthly))
    return months.median()[months.count() >= (1 if monthly else _FEWEST_DAYS)]


def _splits(medians: pd.Series) -> Iterator[tuple[pd.Series, pd.Series]]:
    """Each calendar month's years, in the two groups that have the widest gap between them."""
    for _, years in medians.groupby(medians.index % 12):
        if len(years) > 1:
            ranked = years.sort_values()
            at = int(np.diff(ranked).argmax()) + 1
            yield ranked.iloc[:at], ranked.iloc[at:]


def _scales_of_months(medians: pd.Series) -> Iterator[tuple[int, bool]]:
    """Whether it is in °F, for each month that another year has on the other scale."""
    if not (medians > _MILD).any():
        return
    for lower, upper in _splits(medians):
        alike = abs(to_celsius(upper.median(), "F") - lower.median()) < _SAME_MONTH
        if alike and upper.median() > _MILD and upper.min() - lower.max() > 20:
            yield from ((month, False) for month in lower.index)
            yield from ((month, True) for month in upper.index)


def _change(place: str, levels: pd.Series, monthly: bool, *, to_fahrenheit: bool) -> int:
    """The first day or month on the new scale: the step that converting would best smooth out."""
    values = levels.to_numpy()
    other = from_celsius(values, "F")
    # Both sides in °F, on the supposition that the scale changes between them.
    before, after = (other, values) if to_fahrenheit else (values, other)
    gains = np.abs(np.diff(values)) - np.abs(after[1:] - before[:-1])
    at = int(gains.argmax())
    if gains[at] < _CLEAR_STEP:
        ends = levels.index[[0, -1]] * (1 if monthly else DAY)
        first, last = (date_of(end, monthly) for end in ends)
        raise InputError(
            Message(
                "{place}: the temperatures change between °C and °F somewhere from {first} to "
                "{last}. Put them all on one scale.",
                place=place,
                first=first,
                last=last,
            )
        )
    return int(levels.index[at + 1])


def check_summers(place: str, celsius: Array, start: int, monthly: bool) -> None:
    """Whatever the cause, one summer far from the others is no weather."""
    medians = _by_month(pd.Series(celsius, start + np.arange(len(celsius))).dropna(), monthly)
    warmest = medians.groupby(medians.index % 12).max().nlargest(3).index
    if len(set(medians.index % 12)) < 12:
        return
    for lower, upper in _splits(medians[(medians.index % 12).isin(warmest)]):
        if upper.min() - lower.max() > _WIDEST_SUMMERS:
            raise InputError(
                Message(
                    "{place}: {cold} is {degrees:.0f} °C colder than {warm}, which weather does "
                    "not explain. Put all the values in one unit, and leave missing ones blank.",
                    place=place,
                    cold=date_of(lower.idxmax(), monthly=True),
                    warm=date_of(upper.idxmin(), monthly=True),
                    degrees=upper.min() - lower.max(),
                )
            )
