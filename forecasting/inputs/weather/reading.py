"""Files of temperatures, and of each substation's station. docs/weather.md has the formats."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.inputs import ReadOptions, Source, Table
from forecasting.inputs.options import listing
from forecasting.inputs.reading.by_hand.kinds import (
    NOT_READ,
    OF_ANY_FILE,
    SUBSTATION,
    FileKind,
    Role,
)
from forecasting.inputs.reading.by_hand.plain_table import read_plain
from forecasting.inputs.reading.by_hand.times import OF_TIME
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import DAY
from forecasting.inputs.reading.files.sources import name_of
from forecasting.inputs.weather.by_hand import ROLES
from forecasting.inputs.weather.headings import HIGH, LOW, MEAN, PLAIN
from forecasting.inputs.weather.joined_records import check_summers
from forecasting.inputs.weather.pairs import WIDEST_RANGE, crossings
from forecasting.inputs.weather.scales import in_one_unit, possible, stuck
from forecasting.inputs.weather.series import STATION, Series, column_roles, date_of, read_series
from forecasting.messages import Control, InputError, Message, plural
from forecasting.numerics.arrays import Array
from forecasting.numerics.packed import Packed
from forecasting.peaks.temperature import to_celsius
from forecasting.peaks.weather import Station, Weather, check_values

_PARTS_OF_A_DAY = 4
_MOST_REPEATED = 0.01  # of the readings; more than a change of the clocks would explain
WEATHER = FileKind(
    "weather",
    ROLES,
    (*OF_ANY_FILE, "temperature_unit", "scale", *OF_TIME, "substation_column"),
    column_roles,
)
STATIONS = FileKind(
    "stations",
    {"substation": SUBSTATION, "station": Role(ROLES["station"].label, "station"), **NOT_READ},
    recognise=lambda table: dict(zip(_link_columns(table), ("substation", "station"), strict=True)),
)


@dataclass(frozen=True)
class WeatherReading:
    """`notices` say what was assumed, and what was left out."""

    weather: Weather
    notices: tuple[Message, ...] = ()


def read_weather(
    source: Source, options: ReadOptions | None = None, *, temperature_unit: str | None = None
) -> WeatherReading:
    r"""Read monthly, daily or finer temperatures of one station or several.

    Parameters
    ----------
    source : str, path or Upload
        A CSV or Excel file.
    options : ReadOptions, optional
        Corrections to how the file is understood.
    temperature_unit : {"C", "F", "K"}, optional
        The scale, for a file that does not state it.

    Returns
    -------
    WeatherReading
        `weather` is for `with_weather`. `notices` say what was assumed, and what was left out.

    Raises
    ------
    Ambiguous
        If the dates or the scale can be read in two ways.

    Examples
    --------
    >>> from forecasting import Upload
    >>> file = Upload("weather.csv", b"date,Airport tmax_C\n2024-07-13,31\n2024-07-14,34")
    >>> read_weather(file).weather.by_column["Airport"].highs.unpack().tolist()
    [31.0, 34.0]
    """
    table = read_plain(source, options, WEATHER)
    found, monthly = read_series(table)
    chosen = temperature_unit or table.options.temperature_unit
    places, scales = in_one_unit(table, _places(table, found), monthly, chosen)
    step = 1 if monthly else DAY
    times = [series.times for own in places.values() for series in own]
    first, last = min(t.min() for t in times) // step, max(t.max() for t in times) // step
    grid = _Grid(table, int(first), int(last - first + 1), monthly)
    stations: dict[Station, int] = {}
    columns = []
    for name, own in places.items():
        station = grid.station(own, scales[name])
        columns.append((name, stations.setdefault(station, len(stations))))
        check_values(len(stations) * grid.size)
    weather = Weather(tuple(stations), tuple(columns), source=name_of(source))
    return WeatherReading(weather, tuple(dict.fromkeys([*table.notices, *grid.notices()])))


def _places(table: Table, found: Sequence[Series]) -> dict[str, list[Series]]:
    """For each place, the series that stands for its heat, and any other that does for its cold."""
    kinds: defaultdict[str, defaultdict[str, list[Series]]] = defaultdict(lambda: defaultdict(list))
    for series in found:
        if len(series.values):
            kinds[series.heading.name][series.heading.kind].append(series)
    if not kinds:
        raise InputError(
            Message("{place} has no temperatures. Choose another file.", place=table.place)
        )
    places = {}
    for name, own in kinds.items():
        heat = next(kind for kind in (HIGH, PLAIN, MEAN, LOW) if kind in own)
        cold = next(kind for kind in (LOW, MEAN, PLAIN, HIGH) if kind in own)
        places[name] = [_joined(own[kind]) for kind in dict.fromkeys((heat, cold))]
        if heat == LOW:
            table.notices.append(
                Message(
                    "{place} has only minima for some stations, and minima say little about hot"
                    " days. Add the maxima if you have them.",
                    place=table.place,
                )
            )
    return places


def _joined(parts: Sequence[Series]) -> Series:
    """Of a series that a table spreads over several columns. One given on both scales is one."""
    same = [part for part in parts if part.heading.scale == parts[0].heading.scale]
    times, values = (np.concatenate([part[field] for part in same]) for field in (1, 2))
    return Series(parts[0].heading, times, values)


class _Grid:
    """Puts readings on the days or months that all stations share, and counts what it drops."""

    def __init__(self, table: Table, start: int, size: int, monthly: bool) -> None:
        self.place, self.start, self.size, self.monthly = table.place, start, size, monthly
        self.step = 1 if monthly else DAY
        self._counts: Counter[str] = Counter()

    def station(self, own: Sequence[Series], scale: str) -> Station:
        extremes = [self._extremes(series, scale) for series in own]
        highs, lows = extremes[0][0], extremes[-1][1]
        place = self._place_of(own[0].heading.name)
        if len(own) > 1:
            highs, lows = self._in_order(place, highs, lows, scale)
        check_summers(place, to_celsius(highs, scale), self.start, self.monthly)
        same = np.array_equal(highs, lows, equal_nan=True)
        packed = [Packed.of(values.round(2)) for values in ([highs] if same else [highs, lows])]
        return Station(self.start, self.monthly, scale, *packed)

    def _place_of(self, name: str) -> str:
        return " · ".join(filter(None, (self.place, name)))

    def _in_order(self, place: str, highs: Array, lows: Array, scale: str) -> tuple[Array, Array]:
        """With no maximum below its minimum."""
        crossed, swapped, few = crossings(highs, lows)
        first = date_of((self.start + int(crossed.argmax())) * self.step, self.monthly)
        if not (few or swapped):
            raise InputError(
                Message(
                    "{place}: the maximum is often below the minimum, first on {date}. Check that "
                    "each heading is over its own column, or correct them with {control}.",
                    place=place,
                    date=first,
                    control=Control("roles"),
                )
            )
        self._counts["swapped" if swapped else "crossed"] += int(crossed.sum())
        highs, lows = np.where(crossed, [lows, highs] if swapped else np.nan, [highs, lows])
        ranges = to_celsius(highs, scale) - to_celsius(lows, scale)
        # A month's extremes lie further apart than a day's.
        if not self.monthly and (ranges > WIDEST_RANGE).sum() > (ranges <= WIDEST_RANGE).sum():
            raise InputError(
                Message(
                    "{place}: on most days the maximum is over {degrees} °C above the minimum. "
                    "Give each column its scale, as in tmax_F and tmin_C, or check {control}.",
                    place=place,
                    degrees=WIDEST_RANGE,
                    control=Control("roles"),
                )
            )
        return highs, lows

    def _extremes(self, series: Series, scale: str) -> Array:
        """The highest and the lowest reading of each day or month, as (2, size)."""
        real = possible(self._place_of(series.heading.name), series.values, scale)
        self._counts["impossible"] += int((~real).sum())
        times, values = series.times[real], series.values[real]
        self._check_repeats(series.heading.name, times, values)
        at = times // self.step - self.start
        extremes = np.repeat([[-np.inf], [np.inf]], self.size, axis=1)
        np.maximum.at(extremes[0], at, values)
        np.minimum.at(extremes[1], at, values)
        extremes[np.isinf(extremes)] = np.nan
        if not self.monthly and len(at):
            seen = np.zeros((self.size, _PARTS_OF_A_DAY), bool)
            seen[at, times % DAY * _PARTS_OF_A_DAY // DAY] = True
            parts = seen.sum(axis=1)
            extremes[:, parts < np.median(parts[parts > 0])] = np.nan
            frozen = stuck(extremes[0])
            self._counts["stuck"] += int(frozen.sum())
            extremes[:, frozen] = np.nan
        return extremes

    def _check_repeats(self, name: str, times: Array, values: Array) -> None:
        order = np.argsort(times, kind="stable")
        differ = (np.diff(times[order]) == 0) & (np.diff(values[order]) != 0)
        self._counts["repeated"] += int(differ.sum())
        if differ.sum() > _MOST_REPEATED * len(times):
            raise InputError(
                Message(
                    "{place} has different temperatures for the same date, such as {date}. Give "
                    "each station a column of its own, or add a column named station.",
                    place=self._place_of(name),
                    date=date_of(times[order][differ.argmax()], self.monthly),
                )
            )

    def notices(self) -> list[Message]:
        counts, place = self._counts, self.place
        texts = {
            "impossible": plural(
                counts["impossible"],
                Message(
                    "{place}: 1 value cannot be an air temperature, such as -999. It was "
                    "taken as a gap.",
                    place=place,
                ),
                Message(
                    "{place}: {count} values cannot be air temperatures, such as -999. They"
                    " were taken as gaps.",
                    place=place,
                    count=counts["impossible"],
                ),
            ),
            "swapped": plural(
                counts["swapped"],
                Message(
                    "{place}: on 1 date, the maximum and the minimum were in each other's "
                    "column. They were exchanged.",
                    place=place,
                ),
                Message(
                    "{place}: on {count} dates, the maximum and the minimum were in each "
                    "other's column. They were exchanged.",
                    place=place,
                    count=counts["swapped"],
                ),
            ),
            "crossed": plural(
                counts["crossed"],
                Message(
                    "{place}: 1 date has a maximum below the minimum. It was taken as a gap.",
                    place=place,
                ),
                Message(
                    "{place}: {count} dates have a maximum below the minimum. They were "
                    "taken as gaps.",
                    place=place,
                    count=counts["crossed"],
                ),
            ),
            "stuck": Message(
                "{place}: {count} days repeat the same temperature in a long run. They were "
                "taken as gaps.",
                place=place,
                count=counts["stuck"],
            ),
            "repeated": plural(
                counts["repeated"],
                Message(
                    "{place}: 1 time has two temperatures. The more extreme one was taken.",
                    place=place,
                ),
                Message(
                    "{place}: {count} times have two temperatures. The more extreme one was taken.",
                    place=place,
                    count=counts["repeated"],
                ),
            ),
        }
        return [text for fault, text in texts.items() if counts[fault]]


def read_stations(source: Source, options: ReadOptions | None = None) -> dict[str, str]:
    r"""Read which weather station serves each substation.

    Parameters
    ----------
    source : str, path or Upload
        A CSV or Excel file with the columns substation and station.
    options : ReadOptions, optional
        Corrections to how the file is understood.

    Returns
    -------
    dict of str to str
        Each substation's station. One whose station is left blank is left out.

    Examples
    --------
    >>> from forecasting import Upload
    >>> read_stations(Upload("stations.csv", b"substation,station\nNorth,Airport"))
    {'North': 'Airport'}
    """
    table = read_plain(source, options, STATIONS)
    substation, station = _link_columns(table)
    links: dict[str, str] = {}
    for name, its in zip(table.text(substation), table.text(station), strict=True):
        if name and its and links.setdefault(name, its) != its:
            raise InputError(
                Message(
                    "{place} gives {name} two stations. Keep one.", place=table.place, name=name
                )
            )
    return links


def _link_columns(table: Table) -> tuple[str, str]:
    def is_station(column: str) -> bool:
        return words.says(column, STATION) and not words.says(column, frozenset({"sub"}))

    def plainest(columns: list[str]) -> str:
        return min(columns, key=lambda c: (words.says(c, words.CODE), len(words.words(c))))

    stations = [column for column in table.columns if is_station(column)]
    others = [column for column in table.columns if column not in stations]
    named = [c for c in others if words.says(c, words.NAME.union(*words.PLACES))]
    if stations and (named or len(others) == 1):
        return plainest(named or others), plainest(stations)
    if len(named) == 1 and len(others) == 2:
        return named[0], next(column for column in others if column not in named)
    raise InputError(
        Message(
            "{place} needs the columns substation and station, but has {columns}.",
            place=table.place,
            columns=listing(table.columns),
        )
    )
