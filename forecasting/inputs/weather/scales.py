"""Whether a station's temperatures are in °C or °F, and which of them are no temperatures."""

from collections.abc import Mapping, Sequence

import numpy as np

from forecasting.inputs import Ambiguous, Table
from forecasting.inputs.options import listing, not_a_choice
from forecasting.inputs.reading.cells.dates import DAY
from forecasting.inputs.weather.headings import LOW, read_heading
from forecasting.inputs.weather.series import Series
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.temperature import COLDEST, HOTTEST, SCALES, not_weather, to_celsius

_CODES = (-99, -99.9, -99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 32767)
_CODES_IN_CELSIUS = (99, 99.9, 99.99)
_LEAST_SUMMER = 50  # °F, which the warm days pass wherever there is a town
_WARM = 0.98
_MOST_IMPLAUSIBLE = 0.05
_STUCK = 15  # days with one same value


def settle_scales(
    table: Table, places: Mapping[str, Sequence[Series]], monthly: bool, chosen: str | None
) -> dict[str, str]:
    """For each place: as chosen, as its heading or the title says, or as only its values can be."""
    if chosen and chosen.upper() not in SCALES:
        raise not_a_choice("temperature_unit", chosen, SCALES)
    titles = (read_heading(cell) for row in table.header.titles for cell in row if cell)
    titled = {title.scale for title in titles if title.sure and title.scale}
    shown = {name: _by_values(own, monthly) for name, own in places.items()}
    scales, inferred = {}, set(shown.values()) - {""}
    for name, own in places.items():
        stated = {series.heading.scale for series in own if series.heading.scale} or titled
        scale = (chosen or "").upper() or (next(iter(stated)) if len(stated) == 1 else "")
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
    real = ~_is_code(series.values, "C")
    if not real.any():
        return ""
    warm = np.quantile(series.values[real], _WARM)
    if warm > HOTTEST:
        return "F"
    months = series.times[real] if monthly else (series.times[real] // DAY).astype("M8[D]")
    all_year = len(np.unique(months.astype("M8[M]").astype(int) % 12)) == 12
    return "C" if all_year and warm < _LEAST_SUMMER and series.heading.kind != LOW else ""


def _is_code(values: Array, scale: str) -> Array:
    codes = _CODES + (_CODES_IN_CELSIUS if scale == "C" else ())
    return np.isin(values, codes) | (values <= -999)


def possible(values: Array, scale: str) -> Array:
    """Which are air temperatures. Many that are not, and are no code, mean the wrong scale."""
    celsius = to_celsius(values, scale)
    inside = (celsius >= COLDEST) & (celsius <= HOTTEST)
    strange = ~inside & ~_is_code(values, scale)
    if strange.sum() > _MOST_IMPLAUSIBLE * (inside | strange).sum():
        raise not_weather(float(values[strange].max()), scale)
    return inside


def stuck(days: Array) -> Array:
    """Which days lie in a long run of one value, as where gaps were filled with zeros."""
    runs = np.cumsum(np.diff(days, prepend=np.nan) != 0)
    return np.bincount(runs)[runs] >= _STUCK
