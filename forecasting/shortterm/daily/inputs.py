"""Everything that a user gives for the daily peak."""

import math
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import pandas as pd

from forecasting.messages import InputError, Message, unknown_choice
from forecasting.peaks.temperature import SCALES, from_celsius, to_celsius
from forecasting.shortterm.daily import synthetic
from forecasting.shortterm.daily.days import MOST_DAYS, DayOptions, Days, wrong_days
from forecasting.shortterm.daily.evaluation import METHODS
from forecasting.shortterm.stored import Meters


@dataclass(frozen=True)
class Outage:
    """What is typed for one substation. `rating` is in the unit of its readings.

    `temperatures` and `holidays` override the file's. A temperature of None is the typical one.
    `scale` is the one that they were typed on, so that they mean the same under another.
    """

    substation: str
    rating: float | None = None
    days: int | None = None
    temperatures: tuple[tuple[date, float | None], ...] = ()
    holidays: tuple[tuple[date, bool], ...] = ()
    scale: str = "C"

    def __post_init__(self) -> None:
        if self.rating is not None and not 0 < self.rating < math.inf:
            raise InputError(Message("Give a rating above zero."))
        if self.scale not in SCALES:
            raise unknown_choice(self.scale, SCALES)
        if self.days is not None and not 1 <= self.days <= MOST_DAYS:
            raise wrong_days()
        if not all(math.isfinite(degrees or 0) for _, degrees in self.temperatures):
            raise InputError(Message("Give each temperature as a number, or leave it blank."))

    def coming(self, days: Days, count: int | None = None) -> pd.DataFrame:
        """`Days.coming`, with what was typed."""
        table = days.coming(count or self.days)
        cells = {"temperature": self._temperatures_on(days.scale), "holiday": self.holidays}
        for column, typed in cells.items():
            for day, value in typed:
                if (stamp := pd.Timestamp(day)) in table.index:
                    table.loc[stamp, column] = math.nan if value is None else value
        return table

    def with_coming(self, days: Days, table: pd.DataFrame) -> "Outage":
        """Keeps the cells of `table` that differ from the file's, and those of other days."""
        given = days.coming(MOST_DAYS)

        def typed(column: str, earlier: Any, kind: type) -> Any:
            cells = dict(earlier)
            for stamp, value in table[column].items():
                cells.pop(stamp.date(), None)
                own, filed = (
                    None if pd.isna(cell) else kind(cell)
                    for cell in (value, given.loc[stamp, column])
                )
                if own != filed:
                    cells[stamp.date()] = own
            return tuple(sorted(cells.items()))

        degrees = typed("temperature", self._temperatures_on(days.scale), float)
        holidays = typed("holiday", self.holidays, bool)
        scale = days.scale if degrees else "C"
        return replace(self, temperatures=degrees, holidays=holidays, scale=scale)

    def _temperatures_on(self, scale: str) -> tuple[tuple[date, float | None], ...]:
        def converted(degrees: float | None) -> float | None:
            if degrees is None or scale == self.scale:
                return degrees
            return round(float(from_celsius(to_celsius(degrees, self.scale), scale)), 6)

        return tuple((day, converted(degrees)) for day, degrees in self.temperatures)


@dataclass(frozen=True)
class DailyInputs:
    """Without `own` readings, those that came with the study's peaks are used."""

    own: Meters = field(default_factory=Meters)
    options: DayOptions = field(default_factory=DayOptions)
    method: str = "weather"
    temperature_error: float = 0.0
    outages: tuple[Outage, ...] = ()

    def __post_init__(self) -> None:
        for chosen, known in ((self.method, METHODS), (self.options.temperature_unit, SCALES)):
            if chosen is not None and chosen not in known:
                raise unknown_choice(chosen, known)

    def outage(self, name: str) -> Outage:
        return next((outage for outage in self.outages if outage.substation == name), Outage(name))

    def with_outage(self, outage: Outage) -> "DailyInputs":
        named = {entry.substation: entry for entry in (*self.outages, outage)}
        typed = (entry for name, entry in sorted(named.items()) if entry != Outage(name))
        return replace(self, outages=tuple(typed))

    def with_options(self, **changed: str | None) -> "DailyInputs":
        return replace(self, options=replace(self.options, **changed))

    def carried(self, old: Meters, new: Meters) -> "DailyInputs":
        """For other readings: a rating or a scale needs the same name, unit and columns."""
        if old.synthetic:
            return DailyInputs()
        same = {meter.layout for meter in old.meters} & {meter.layout for meter in new.meters}
        names = {name for name, _, _ in same}
        kept = replace(self, outages=tuple(o for o in self.outages if o.substation in names))
        return kept if same else kept.with_options(temperature_column=None, temperature_unit=None)


def synthetic_inputs() -> DailyInputs:
    own = Meters.of({"Synthetic": synthetic.synthetic_readings()}, synthetic=True)
    return DailyInputs(own, outages=(Outage("Synthetic", synthetic.RATING),))
