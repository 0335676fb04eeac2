"""A study's daily and hourly readings: taking them in with its peaks, and giving them out."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from forecasting.inputs.daily_columns import is_temperature
from forecasting.messages import InputError, Message
from forecasting.risk.peak_days import with_peak_days
from forecasting.shortterm.stored import Meters
from forecasting.study.study import Study


def with_readings(
    study: Study, detail: Mapping[str, pd.DataFrame], *, extend: bool = True
) -> tuple[Study, tuple[Message, ...]]:
    """`detail` is `Reading.detail`. Readings too many to hold are left out, with a notice.

    Earlier and later readings of the same substations stay, unless `extend` is false.
    """
    try:
        supplement = study.supplement.with_readings(Meters.of(detail), extend=extend)
    except InputError as error:
        notice = Message(
            "The peaks were taken, but not the daily or hourly readings. {problem}",
            problem=error.message,
        )
        return with_peak_days(study, detail), (notice,)
    return replace(study, supplement=supplement), ()


def daily_readings(study: Study) -> Meters:
    return study.supplement.daily.own or _of_peaks(study)


def hourly_readings(study: Study) -> Meters:
    return study.supplement.hourly.own or _of_peaks(study)


def with_temperatures(study: Study | None, name: str, readings: pd.DataFrame) -> pd.DataFrame:
    """Readings that have no temperature take the daily highs of the substation's station."""
    if not (study and study.weather and name in study.weather_columns):
        return readings
    station = study.weather.by_column[study.weather_columns[name]]
    if station.monthly or any(map(is_temperature, readings.columns)):
        return readings
    highs = pd.Series(station.highs.unpack(), station.dates.astype("M8[s]"))
    days = readings.index.normalize().as_unit("s")
    return readings.assign(**{f"tmax_{station.scale}": highs.reindex(days).to_numpy()})


def _of_peaks(study: Study) -> Meters:
    """A unit that the file did not state may have been given to its peaks since."""
    units = {history.substation: history.unit for history in study.histories}
    return study.supplement.readings.with_units(units)


def relabelled(study: Study, old: str, new: str) -> Study:
    """The peaks in unit `old`, and the readings that came with them, are said to be in `new`."""
    names = {history.substation for history in study.histories if history.unit == old}
    histories = (replace(h, unit=new) if h.substation in names else h for h in study.histories)
    meters = (
        replace(meter, unit=new) if meter.substation in names and meter.unit == old else meter
        for meter in study.supplement.readings.meters
    )
    supplement = replace(study.supplement, readings=Meters(tuple(meters)))
    return replace(study, histories=tuple(histories), supplement=supplement)
