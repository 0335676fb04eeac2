"""From the reader's daily or finer readings to one row for each day."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.inputs.daily_columns import find_column, find_scale, flag_columns, stated_scale
from forecasting.messages import FitError, InputError, Message
from forecasting.peaks.temperature import from_celsius
from forecasting.shortterm.daily import temperature
from forecasting.shortterm.daily.days_off import with_calendar
from forecasting.shortterm.public_holidays import is_holiday

MOST_DAYS = 14
_CALENDAR_DAYS = MOST_DAYS + 7  # so that the last day's week is whole
_LEAST_COVERAGE = 0.9
_FIRST_YEAR = 1900

NO_READING = Message("No reading")
PART_DAY = Message("Hours are missing")
NOT_POSITIVE = Message("Zero or negative")
NO_TEMPERATURE = Message("No usable temperature")


@dataclass(frozen=True, kw_only=True)
class DayOptions:
    """What a file of daily readings may leave unsaid.

    Parameters
    ----------
    temperature_column : str, optional
        The heading of the temperatures, where several columns could be meant.
    temperature_unit : {"C", "F"}, optional
        Their scale, where the heading does not state it.
    country : str, optional
        A code such as "MX" or "AU-VIC". Its holidays are added to those of the file.
    """

    temperature_column: str | None = None
    temperature_unit: str | None = None
    country: str | None = None


@dataclass(frozen=True, eq=False)
class Days:
    """One substation's record with a row for each day, from `read_days`.

    Attributes
    ----------
    table : pandas.DataFrame
        Every day of the record, and three weeks more. `peak` and `temperature` [°C] are NaN
        where unusable. It also has the `reading` as it came, any `fault`, and the calendar.
    end : int
        The first row after the record.
    unit : str
        The unit of the peaks.
    scale : {"C", "F"}
        The scale of the user's temperatures.
    notes : tuple of Message
        What was assumed.
    """

    table: pd.DataFrame
    end: int
    unit: str
    scale: str
    notes: tuple[Message, ...]

    @cached_property
    def _content(self) -> tuple[object, ...]:
        rows = pd.util.hash_pandas_object(self.table.drop(columns="fault")).to_numpy().tobytes()
        return rows, self.end, self.unit, self.scale, self.notes

    def __eq__(self, other: object) -> bool:
        """By content, so that the work done on the same days can be remembered."""
        return isinstance(other, Days) and self._content == other._content

    def __hash__(self) -> int:
        return hash(self._content)

    @property
    def past(self) -> pd.DataFrame:
        return self.table.iloc[: self.end]

    @property
    def days_given(self) -> int:
        """How far the file's own temperatures reach beyond its loads; a week if they do not."""
        given = np.flatnonzero(self.table["temperature"].iloc[self.end :].notna())
        return min(int(given[-1]) + 1, MOST_DAYS) if given.size else 7

    def coming(self, count: int | None = None) -> pd.DataFrame:
        """The `temperature`, on the user's scale, and `holiday` of the next days, to fill in."""
        count = self.days_given if count is None else count
        if not 1 <= count <= MOST_DAYS:
            raise wrong_days()
        rows = self.table.iloc[self.end : self.end + count]
        degrees = from_celsius(rows["temperature"], self.scale).round(6)
        return rows[["holiday"]].assign(temperature=degrees)


def no_days() -> InputError:
    return InputError(
        Message("These are monthly peaks, or coarser ones. Give daily or finer readings.")
    )


def wrong_days() -> InputError:
    return InputError(
        Message("Give 1 to {most} days, from the day after the last peak.", most=MOST_DAYS)
    )


def read_days(readings: pd.DataFrame, options: DayOptions | None = None) -> Days:
    """Reduce daily or finer readings to each day's peak, highest temperature and calendar.

    Parameters
    ----------
    readings : pandas.DataFrame
        One substation's entry in `Reading.detail`, with a column of temperatures.
    options : DayOptions, optional
        What the file leaves unsaid.

    Returns
    -------
    Days
        The record, in the unit of the readings.

    Raises
    ------
    Ambiguous
        If the column of temperatures, or its scale, is not clear.
    InputError
        If there are no temperatures, or no usable day.
    """
    options = options or DayOptions()
    if readings.index[0].year < _FIRST_YEAR:
        raise FitError(Message("Weekdays need calendar dates. Give the years in full."))
    others = [name for name in readings.columns if name != "load"]
    holiday, extended = flag_columns(others)
    measures = [name for name in others if name not in (*holiday, *extended)]
    column = find_column(measures, options.temperature_column)
    scale = find_scale(column, options.temperature_unit)
    degrees, whole = daily_maxima(temperature.plausible(readings[column], scale))
    table, end = _peaks(readings["load"])
    table["temperature"] = degrees.where(whole)
    lacking = table["fault"].isna() & table["temperature"].isna()
    table["fault"] = [NO_TEMPERATURE if a else b for a, b in zip(lacking, table.fault, strict=True)]
    table["holiday"] = _flagged(readings[holiday], table.index)
    table["marked"] = _flagged(readings[extended], table.index)
    if options.country:
        table["holiday"] |= is_holiday(options.country, table.index.to_numpy())
    is_ahead_known = bool(options.country) or readings.index[-1] >= table.index[end]
    notes = _notes(table, column, scale, is_ahead_known)
    return Days(with_calendar(table), end, readings.attrs.get("unit", ""), scale, notes)


def daily_maxima(values: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Each day's highest value, and whether the day has about as many hours as is usual."""
    values = values.dropna()
    hourly = values.groupby(values.index.floor("h")).max()
    days = hourly.groupby(hourly.index.normalize())
    hours = days.size()
    return days.max(), hours >= _LEAST_COVERAGE * hours.median()


def _peaks(load: pd.Series) -> tuple[pd.DataFrame, int]:
    """The record ends with its last sound day, so a day still under way is forecast."""
    highest, whole = daily_maxima(load)
    sound = highest[whole & (highest > 0)]
    if sound.empty:
        raise FitError(Message("No day has both a peak and a temperature."))
    last = sound.index[-1] + pd.Timedelta(days=_CALENDAR_DAYS)
    table = pd.DataFrame(index=pd.date_range(highest.index[0], last, name="date"))
    table = table.assign(reading=highest, peak=sound)
    table["fault"] = list(map(_fault, table["reading"], table["peak"]))
    return table, len(table) - _CALENDAR_DAYS


def _fault(reading: float, peak: float) -> Message | None:
    if peak > 0:
        return None
    return PART_DAY if reading > 0 else NOT_POSITIVE if reading <= 0 else NO_READING


def _flagged(flags: pd.DataFrame, dates: pd.DatetimeIndex) -> pd.Series:
    marked = flags.index[(flags > 0).any(axis=1)].normalize()
    return pd.Series(dates.isin(marked), dates)


def _notes(
    table: pd.DataFrame, column: str, scale: str, is_ahead_known: bool
) -> tuple[Message, ...]:
    notes = []
    if stated_scale(column) not in (None, scale):
        text = Message("Column '{column}' was taken as °{scale}.", column=column, scale=scale)
        notes.append(text)
    if not table["holiday"].any():
        notes.append(
            Message("No holidays are known. Choose a country, or add a holiday column of 0 and 1.")
        )
    elif not is_ahead_known:
        notes.append(Message("Mark any coming holidays, or choose a country."))
    return tuple(notes)
