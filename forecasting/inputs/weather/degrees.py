"""From tenths of a degree and from kelvin to degrees, and the codes that stand for no value."""

from collections.abc import Mapping, Sequence

import numpy as np

from forecasting.inputs import Ambiguous, Table
from forecasting.inputs.weather.series import Series
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.temperature import HOTTEST

Places = Mapping[str, Sequence[Series]]

WARM = 0.98  # the quantile that stands for a record's warm days
_CODES = (-88.8, -99, -99.9, -99.99, 888, 888.8, 999, 999.9, 999.99)
_CODES_IN_CELSIUS = (88.8, 99, 99.9, 99.99)
_FREEZING = 273.15  # K
_KELVIN = (200, 335)
_HOTTEST_FAHRENHEIT = 135


def is_code(values: Array, scale: str) -> Array:
    codes = _CODES + (_CODES_IN_CELSIUS if scale == "C" else ())
    return np.isin(values, codes) | _is_far(values)


def _is_far(values: Array) -> Array:
    """A code even among tenths, where -99 is a frost."""
    return (values <= -888) | (values >= 2000)


def in_degrees(table: Table, places: Places, chosen: str) -> Places:
    """Values alone settle it only under a heading that names a temperature: 250 may be a load."""
    places = {
        name: [_as_stated(table, series, chosen) for series in own] for name, own in places.items()
    }
    if table.options.scale:
        return places
    unsettled = {name: own for name, own in places.items() if all(map(_may_be_tenths, own))}
    if not any(_warm(own[0]) > _HOTTEST_FAHRENHEIT for own in unsettled.values()):
        return places
    every = [series for own in unsettled.values() for series in own]
    if not chosen and all(_may_be_kelvin(series) and not series.heading.scale for series in every):
        question = Message(
            "{place}: the temperatures could be in tenths of a degree C, or in kelvin.",
            place=table.place,
        )
        raise Ambiguous(question, "temperature_unit", ("C", "K"))
    return places | {
        name: [_from_tenths(table, series) for series in own]
        for name, own in unsettled.items()
        if _warm(own[0]) > HOTTEST
    }


def _as_stated(table: Table, series: Series, chosen: str) -> Series:
    if series.heading.tenths and _is_whole(series) and not table.options.scale:
        series = _from_tenths(table, series)
    scale = chosen or series.heading.scale
    plainly = not scale and series.heading.sure and not _is_whole(series)
    if scale != "K" and not (plainly and _may_be_kelvin(series)):
        return series
    table.notices.append(
        Message("{place}: the temperatures were converted from kelvin to °C.", place=table.place)
    )
    values = np.where(is_code(series.values, "C"), series.values, series.values - _FREEZING)
    return Series(series.heading._replace(scale="C"), series.times, values)


def _from_tenths(table: Table, series: Series) -> Series:
    table.notices.append(
        Message("{place}: the values were read as tenths of a degree.", place=table.place)
    )
    values = np.where(_is_far(series.values), series.values, series.values / 10)
    return Series(series.heading._replace(tenths=True), series.times, values)


def _real(series: Series) -> Array:
    return series.values[~is_code(series.values, "C")]


def _is_whole(series: Series) -> bool:
    return not (_real(series) % 1).any()


def _may_be_tenths(series: Series) -> bool:
    return series.heading.sure and not series.heading.tenths and _is_whole(series)


def _may_be_kelvin(series: Series) -> bool:
    real = _real(series)
    return ((real >= _KELVIN[0]) & (real <= _KELVIN[1])).sum() > 0.95 * len(real)


def _warm(series: Series) -> float:
    real = _real(series)
    return float(np.quantile(real, WARM)) if len(real) else 0.0
