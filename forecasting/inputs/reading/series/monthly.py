"""Join one substation's readings, settle repeats, and reduce them to monthly peaks."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from forecasting.inputs.options import Ambiguous, ReadOptions
from forecasting.inputs.reading.cells.dates import DAY
from forecasting.inputs.reading.meaning.rating_columns import rating_kind
from forecasting.inputs.reading.meaning.stated_units import unit_factor
from forecasting.inputs.reading.meaning.timeline import month_starts, months_of
from forecasting.inputs.reading.series.faults import stopped
from forecasting.inputs.reading.series.intervals import usual_gap
from forecasting.inputs.reading.series.series import Series
from forecasting.messages import Aside, InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, month_label

# In percent. With three days missing, the month's peak is among them about one time in ten.
MIN_COVERAGE = 90.0
_COVERAGE = "\0coverage"  # travels with the other columns; no header can be called this


@dataclass
class Remarks:
    """What happened to each substation, gathered so that a fleet gets one notice of each kind."""

    thin: list[str] = field(default_factory=list)
    repeats: list[str] = field(default_factory=list)
    negative: list[str] = field(default_factory=list)
    blanked: list[str] = field(default_factory=list)
    converted: list[str] = field(default_factory=list)
    one_season: list[str] = field(default_factory=list)
    also_annual: list[str] = field(default_factory=list)
    calendars: list[Message] = field(default_factory=list)
    faults: Counter[str] = field(default_factory=Counter)
    reversed: list[str] = field(default_factory=list)
    transformers: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)
    non_coincident: list[str] = field(default_factory=list)
    metered: list[str] = field(default_factory=list)
    incomplete: list[str] = field(default_factory=list)
    unrated: list[str] = field(default_factory=list)

    def count(self, name: str, faults: Mapping[str, int]) -> None:
        if faults:
            self.faults.update(faults)
            self.blanked.append(name)


def reduce_to_months(
    name: str, parts: list[Series], options: ReadOptions, remarks: Remarks
) -> tuple[PeakHistory | None, pd.DataFrame | None]:
    """The history, if any month is full enough, and the finest readings, if finer than months."""
    unit = next((part.unit for part in parts if part.unit), "")
    by_resolution: defaultdict[str, list[Series]] = defaultdict(list)
    for part in parts:
        if (factor := unit_factor(part.unit, unit, name)) != 1:
            part = replace(part, load=part.load * factor)
            remarks.converted.append(f"{name} ({part.unit} → {unit})")
        by_resolution[part.resolution].append(part)
    monthly, detail = by_resolution["monthly"], None
    for resolution in ("daily", "intraday"):
        if by_resolution[resolution]:
            readings = sound_readings(name, by_resolution[resolution], options, remarks)
            if not np.isnan(readings.load).all():
                detail = _frame(readings, options.unit or unit)
                monthly.append(_peaks(name, readings, options, remarks))
    for part in monthly:
        _check_not_negative(name, part)
    if all(np.isnan(part.load).all() for part in monthly):
        return None, detail
    months = sound_readings(name, monthly, options, remarks)
    start = int(months.time[0])

    def spread(values: Array) -> Array:
        full = np.full(months.time[-1] - start + 1, np.nan)
        full[months.time - start] = values
        return full

    rated = {
        rating.column for part in parts for rating in part.ratings if rating.kind != "power_factor"
    }
    drivers = {
        key: spread(values)
        for key, values in months.others.items()
        if not (np.isnan(values).all() or key in rated or rating_kind(key) in ("normal", "firm"))
    }
    coverage = drivers.pop(_COVERAGE, None)
    peaks = spread(months.load)
    if coverage is not None:
        coverage = np.where(np.isnan(coverage), ~np.isnan(peaks), coverage)
    summed = any(part.non_coincident for part in parts)
    unit = options.unit or unit
    return PeakHistory(name, start, peaks, unit, coverage, drivers, non_coincident=summed), detail


def sound_readings(
    name: str, parts: list[Series], options: ReadOptions, remarks: Remarks
) -> Series:
    """Parts of one resolution in order of time, with gaps where the meter had stopped."""
    for part in parts:
        remarks.count(name, part.faults)
    joined = _joined(name, parts, options, remarks)
    if joined.resolution == "monthly":
        return joined
    kept = options.doubtful_readings == "keep"
    for fault, flags in ({} if kept else stopped(joined.time, joined.load)).items():
        if flags.any():
            remarks.count(name, {fault: int(flags.sum())})
            joined = replace(joined, load=np.where(flags, np.nan, joined.load))
    return replace(joined, faults={})  # counted by now


def _check_not_negative(name: str, months: Series) -> None:
    if (negative := months.load < 0).any():
        at = negative.argmax()
        raise InputError(
            Message(
                "{place}, row {row}: the peak of {name} in {month} is negative ({value:g}). "
                "Correct it or leave the cell blank.",
                place=months.place,
                row=int(months.row[at]),
                name=name,
                month=month_label(int(months.time[at])),
                value=float(months.load[at]),
            )
        )


def _joined(name: str, parts: list[Series], options: ReadOptions, remarks: Remarks) -> Series:
    """In order of time, with one entry for each."""
    first = parts[0]
    if len(parts) == 1 and (np.diff(first.time) > 0).all():
        return first
    time, load, row = (
        np.concatenate([getattr(p, a) for p in parts]) for a in ("time", "load", "row")
    )
    origin = np.repeat(np.arange(len(parts), dtype=np.int32), [len(part.time) for part in parts])
    order = np.argsort(time, kind="stable")
    time, load, row, origin = time[order], load[order], row[order], origin[order]
    others = {
        key: np.concatenate([p.others.get(key, np.full(len(p.time), np.nan)) for p in parts])[order]
        for key in dict.fromkeys(key for part in parts for key in part.others)
    }
    starts = np.flatnonzero(np.r_[True, np.diff(time) > 0])
    if len(starts) == len(time):
        return replace(first, time=time, load=load, row=row, others=others)
    known = np.flatnonzero(~np.isnan(load))
    repeated = np.diff(time[known]) == 0
    earlier, later = known[:-1][repeated], known[1:][repeated]
    if later.size and not options.duplicates:
        clash = load[earlier] != load[later]
        if first.resolution == "monthly":  # the same month twice in one table is a slip
            clash |= origin[earlier] == origin[later]
        elif first.resolution == "intraday":
            clash &= ~_clock_changes(time[later], clash)
        if clash.any():
            pair = [earlier[clash.argmax()], later[clash.argmax()]]
            places = [parts[at].place for at in origin[pair]]
            raise repeat_question(name, _label(first, time[pair[0]]), places, row[pair], load[pair])
    if later.size:
        remarks.repeats.append(f"{name} {_label(first, time[later[0]])}")
    groups = pd.Series(load).groupby(time, sort=False)
    rule = options.duplicates or "max"
    load = (groups.sum(min_count=1) if rule == "sum" else groups.agg(rule)).to_numpy()
    others = {
        key: pd.Series(values).groupby(time, sort=False).first().to_numpy()
        for key, values in others.items()
    }
    return replace(first, time=time[starts], load=load, row=row[starts], others=others)


def _clock_changes(moments: Array, clash: Array) -> Array:
    """Repeats at night, on one or two days a year and within an hour, are the clocks going back."""
    evening = moments + 2 * 3600
    night = evening % DAY < 6 * 3600
    days = np.unique(evening[clash & night] // DAY)
    rare = len(days) < 2 or bool((np.diff(days) > 150).all())
    return night & rare


def _label(series: Series, time: int) -> str:
    if series.resolution == "monthly":
        return month_label(int(time))
    text = str(np.datetime64(int(time), "s")).replace("T", " ")
    return text[: 10 if series.resolution == "daily" else 16]


def repeat_question(
    name: str, when: str, places: list[str], rows: Array, loads: Array
) -> Ambiguous:
    question = Message(
        "{name} has a duplicate for {when}: {first:g} in {place}, row {row}, and {second:g} in "
        "{other_place}, row {other_row}. "
        "Delete one, name the column that tells them apart{aside}, or say how to combine them.",
        name=name,
        when=when,
        first=float(loads[0]),
        second=float(loads[1]),
        place=places[0],
        other_place=places[1],
        row=int(rows[0]),
        other_row=int(rows[1]),
        aside=Aside("substation_column"),
    )
    return Ambiguous(question, "duplicates")


def _frame(readings: Series, unit: str) -> pd.DataFrame:
    index = pd.DatetimeIndex(readings.time.astype("datetime64[s]"))
    if index[0].year >= 1900:  # nanoseconds cannot hold years counted 1, 2, 3
        index = index.as_unit("ns")
    others = {"load (2)" if key == "load" else key: v for key, v in readings.others.items()}
    frame = pd.DataFrame({"load": readings.load, **others}, index=index.rename("time"))
    frame.attrs["unit"] = unit
    return frame


def _peaks(name: str, readings: Series, options: ReadOptions, remarks: Remarks) -> Series:
    """Each month's highest reading, or NaN where too little of the month was recorded."""
    known = ~np.isnan(readings.load)
    time, load, row = readings.time[known], readings.load[known], readings.row[known]
    if (load < 0).any():
        remarks.negative.append(name)
    first, last = months_of(time[[0, -1]])
    edges = month_starts(np.arange(first, last + 2))
    bounds = np.searchsorted(time, edges)
    used = np.diff(bounds) > 0
    starts = bounds[:-1][used]
    # Counting hours, not readings, lets a meter change from hourly to quarter-hourly part way.
    slot = max(usual_gap(readings.time), 3600)
    if slot > DAY and usual_gap(readings.time) % (7 * DAY):
        slot = DAY  # scattered days, not weekly peaks
    fresh = np.r_[True, np.diff(time // slot) > 0]
    fresh[starts] = True
    slots = np.add.reduceat(fresh, starts, dtype=np.int64)
    coverage = np.minimum(slots * slot / np.diff(edges)[used], 1.0)
    needed = MIN_COVERAGE if options.min_coverage is None else options.min_coverage
    thin = 100 * coverage < needed - 1e-9
    months = np.arange(first, last + 1)[used]
    remarks.thin += [
        f"{name} {month_label(month)} ({int(100 * share)}%)"
        for month, share in zip(months[thin], coverage[thin], strict=True)
    ]
    peaks = np.where(thin, np.nan, np.maximum.reduceat(load, starts))
    return replace(
        readings,
        resolution="monthly",
        time=months,
        load=peaks,
        row=row[starts],
        others={_COVERAGE: coverage},
    )
