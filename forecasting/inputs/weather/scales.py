"""Whether a station's temperatures are in °C or °F, and which of them are no temperatures."""

from collections.abc import Sequence

import numpy as np

from forecasting.inputs import Ambiguous, Table
from forecasting.inputs.options import listing, not_a_choice
from forecasting.inputs.reading.cells.dates import DAY
from forecasting.inputs.weather.degrees import WARM, Places, in_degrees, is_code
from forecasting.inputs.weather.headings import LOW, read_heading
from forecasting.inputs.weather.joined_records import on_one_scale
from forecasting.inputs.weather.series import Series
from forecasting.messages import Control, InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.temperature import COLDEST, HOTTEST, SCALES, UNITS, from_celsius, to_celsius

_LEAST_SUMMER = 50  # °F, which the warm days pass wherever there is a town
_MOST_IMPLAUSIBLE = 0.05
_STUCK = 15  # days with one same value


def in_one_unit(
    table: Table, places: Places, monthly: bool, chosen: str | None
) -> tuple[Places, dict[str, str]]:
    """Each place's series in degrees of one scale, and that scale."""
    if chosen and chosen.upper() not in UNITS:
        raise not_a_choice("temperature_unit", chosen, UNITS)
    chosen = (chosen or "").upper()
    places = in_degrees(table, places, chosen)
    chosen = chosen.replace("K", "C")
    joined = {}
    for name, own in places.items():
        own = own if chosen else [_on_scale(series, own[0].heading.scale) for series in own]
        joined[name] = on_one_scale(
            table, name, own, monthly, chosen or own[0].heading.scale or "C"
        )
    return joined, _settle_scales(table, joined, monthly, chosen)


def _on_scale(series: Series, scale: str) -> Series:
    """For minima that are headed with another scale than their maxima."""
    own = series.heading.scale
    if not (own and scale) or own == scale:
        return series
    values = from_celsius(to_celsius(series.values, own), scale)
    values = np.where(is_code(series.values, own), series.values, values)
    return Series(series.heading._replace(scale=scale), series.times, values)


def _settle_scales(table: Table, places: Places, monthly: bool, chosen: str) -> dict[str, str]:
    """For each place: as chosen, as its heading or the title says, or as only its values can be."""
    titles = (read_heading(cell) for row in table.header.titles for cell in row if cell)
    titled = {title.scale for title in titles if title.sure and title.scale in SCALES}
    shown = {name: _by_values(own, monthly) for name, own in places.items()}
    scales, inferred = {}, set(shown.values()) - {""}
    for name, own in places.items():
        stated = {series.heading.scale for series in own if series.heading.scale} or titled
        scale = chosen or (next(iter(stated)) if len(stated) == 1 else "")
        if not scale:
            scale = shown[name] or (next(iter(inferred)) if len(inferred) == 1 else "")
            if not scale or len(stated) > 1:
                question = Message(
                    "{place}: the temperatures could be in °C or in °F.", place=table.place
                )
                raise Ambiguous(question, "temperature_unit", SCALES)
            table.notices.append(
                Message(
                    "{place} names no scale. By their values, temperatures were taken as °{scale}.",
                    place=table.place,
                    scale=scale,
                )
            )
        scales[name] = scale
    if cold := [name for name in places if (scales[name], shown[name]) == ("F", "C")]:
        table.notices.append(
            Message(
                "In °F it would hardly ever be above 10 °C at {names}. Check the scale.",
                names=listing(name or table.place for name in cold),
            )
        )
    return scales


def _by_values(own: Sequence[Series], monthly: bool) -> str:
    """Empty where both are plausible: 30 is a hot day in °C, and a cold one in °F."""
    series = own[0]
    real = ~is_code(series.values, "C")
    if not real.any():
        return ""
    warm = np.quantile(series.values[real], WARM)
    if warm > HOTTEST:
        return "F"
    months = series.times[real] if monthly else (series.times[real] // DAY).astype("M8[D]")
    all_year = len(np.unique(months.astype("M8[M]").astype(int) % 12)) == 12
    return "C" if all_year and warm < _LEAST_SUMMER and series.heading.kind != LOW else ""


def possible(place: str, values: Array, scale: str) -> Array:
    """Which are air temperatures. Many that are not, and are no code, mean the wrong scale."""
    celsius = to_celsius(values, scale)
    inside = (celsius >= COLDEST) & (celsius <= HOTTEST)
    strange = ~inside & ~is_code(values, scale)
    coded = (
        inside.sum() > strange.sum() and len(np.unique(values[strange])) == 1
    )  # a code that is not listed
    if not coded and strange.sum() > _MOST_IMPLAUSIBLE * (inside | strange).sum():
        raise InputError(
            Message(
                "{place}: {degrees:g} °{scale} is not an air temperature. Check {unit}, {factor} "
                "and {roles}.",
                place=place,
                degrees=float(values[strange].max()),
                scale=scale,
                unit=Control("temperature_unit"),
                factor=Control("scale"),
                roles=Control("roles"),
            )
        )
    return inside


def stuck(days: Array) -> Array:
    """Which days lie in a long run of one value, as where gaps were filled with zeros."""
    runs = np.cumsum(np.diff(days, prepend=np.nan) != 0)
    return np.bincount(runs)[runs] >= _STUCK
