"""Settle each series' sign, and add transformers up to their substations where that is asked."""

from collections import defaultdict
from dataclasses import replace
from pathlib import PurePath

import numpy as np
import pandas as pd

from forecasting.inputs.options import Ambiguous, ReadOptions, listing
from forecasting.inputs.reading.cells.quantities import split_transformer
from forecasting.inputs.reading.meaning.stated_units import unit_factor
from forecasting.inputs.reading.series.intervals import usual_gap
from forecasting.inputs.reading.series.monthly import Remarks, repeat_question, sound_readings
from forecasting.inputs.reading.series.period_series import PeriodSeries
from forecasting.inputs.reading.series.series import Series
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array

Fleet = dict[str, list[Series]]


def settle_substations(fleet: Fleet, options: ReadOptions, remarks: Remarks) -> Fleet:
    fleet = _signed(fleet, options, remarks)
    members: defaultdict[str, list[str]] = defaultdict(list)
    for name, parts in fleet.items():
        members[_substation(name, parts[0], options)].append(name)
    if options.transformers in (None, "each"):
        groups = {name: own for name, own in members.items() if len(set(own) - {name}) > 1}
        remarks.transformers += [] if options.transformers else list(groups)
        # A row of totals beside its transformers would count their load twice.
        return {n: parts for n, parts in fleet.items() if not (n in groups and parts[0].substation)}
    totals: Fleet = {}
    for name, own in members.items():
        if name in own or len(own) == 1:
            remarks.metered += [name] if len(own) > 1 else []
            totals[name] = fleet[name if name in own else own[0]]
        else:
            totals[name] = _total(name, {member: fleet[member] for member in own}, options, remarks)
    return totals


def _substation(name: str, series: Series, options: ReadOptions) -> str:
    substation = series.substation or split_transformer(name)[0]
    file, _, sheet = series.place.partition(" [")
    tab = sheet.removesuffix("]") if sheet.removesuffix("]") != name else ""
    return substation or options.name or tab or PurePath(file).stem


def _signed(fleet: Fleet, options: ReadOptions, remarks: Remarks) -> Fleet:
    """A site that mostly exports looks just like a load that is metered the other way round."""
    negative = [name for name, parts in fleet.items() if _is_negative(parts)]
    if not negative or options.sign == "positive":
        return fleet
    if not options.sign:
        question = Message(
            "Most readings of {names} are negative. Either load has a negative sign there, or it "
            "is positive and the site exports.",
            names=listing(negative),
        )
        raise Ambiguous(question, "sign", ("negative", "positive"))
    remarks.reversed += negative
    return fleet | {n: [replace(p, load=0.0 - p.load) for p in fleet[n]] for n in negative}


def _is_negative(parts: list[Series]) -> bool:
    below = sum(np.count_nonzero(part.load < 0) for part in parts)
    if not below or below <= sum(np.count_nonzero(part.load > 0) for part in parts):
        return False
    return sum(np.nansum(part.load) for part in parts) < 0  # not a dead meter's offset


def _total(name: str, members: Fleet, options: ReadOptions, remarks: Remarks) -> list[Series]:
    resolutions = [{part.resolution for part in parts} for parts in members.values()]
    if any(own != resolutions[0] for own in resolutions):
        raise InputError(
            Message(
                "The transformers of {name} are not all read at the same interval, so they cannot "
                "be added. Give monthly peaks for all, or readings for all.",
                name=name,
            )
        )
    everything = [part for parts in members.values() for part in parts]
    unit = next((part.unit for part in everything if part.unit), "")
    remarks.unrated += [name] if any(part.ratings for part in everything) else []
    totals = []
    for resolution in sorted(resolutions[0]):
        own = {
            member: [
                replace(part, load=part.load * unit_factor(part.unit, unit, name), unit=unit)
                for part in parts
                if part.resolution == resolution
            ]
            for member, parts in members.items()
        }
        first = next(iter(own.values()))[0]
        if isinstance(first, PeriodSeries):
            loads = {member: _by_period(member, parts, options) for member, parts in own.items()}
            others = {}
        else:
            sound = [sound_readings(member, p, options, remarks) for member, p in own.items()]
            loads, others = dict(zip(own, _on_one_clock(sound), strict=True)), _shared(sound)
        total = _added(name, pd.DataFrame(loads).sort_index(), options, remarks)
        fields = {
            level: total.index.get_level_values(level).to_numpy() for level in total.index.names
        }
        totals.append(
            replace(
                first,
                name=name,
                load=total.to_numpy(),
                row=np.resize(first.row, len(total)),
                others={key: v.reindex(total.index).to_numpy() for key, v in others.items()},
                ratings=(),
                faults={},
                non_coincident=resolution != "intraday",
                **fields,
            )
        )
    (remarks.added if resolutions[0] == {"intraday"} else remarks.non_coincident).append(name)
    return totals


def _by_period(name: str, series: list[Series], options: ReadOptions) -> pd.Series:
    parts = [part for part in series if isinstance(part, PeriodSeries)]
    keys = ["time", "season", "kind"]
    columns = {k: np.concatenate([getattr(p, k) for p in parts]) for k in (*keys, "load", "row")}
    rows = pd.DataFrame(columns).dropna().sort_values(keys, kind="stable")
    repeated = rows[rows.duplicated(keys, keep=False)][:2]
    if len(repeated) and not options.duplicates:
        when, places = str(repeated.time.iloc[0]), [parts[0].place, parts[-1].place]
        raise repeat_question(name, when, places, repeated.row.to_numpy(), repeated.load.to_numpy())
    return rows.groupby(keys).load.agg(options.duplicates or "max")


def _on_one_clock(members: list[Series]) -> list[pd.Series]:
    """Meters that are read seconds apart, or at different intervals, meet at the longest one."""
    loads = [pd.Series(member.load, pd.Index(member.time, name="time")) for member in members]
    first = members[0]
    if first.resolution != "intraday" or all(np.array_equal(m.time, first.time) for m in members):
        return loads
    gaps = [max(round(usual_gap(member.time) / 60) * 60, 1) for member in members]
    slot, slack = max(gaps), min(gaps) // 4
    return [load.groupby((load.index + slack) // slot * slot).mean() for load in loads]


def _shared(members: list[Series]) -> dict[str, pd.Series]:
    """Columns such as temperature, which are the same for every transformer."""
    first = members[0]
    return {
        key: pd.Series(values, first.time)
        for key, values in first.others.items()
        if all(
            np.array_equal(member.others.get(key, ()), values, equal_nan=True) for member in members
        )
    }


def _added(name: str, loads: pd.DataFrame, options: ReadOptions, remarks: Remarks) -> pd.Series:
    """A sum that lacks a transformer would be too low, so it is a gap."""
    known: Array = loads.notna().to_numpy()
    begun, unfinished = (
        np.logical_or.accumulate(k)[::s] for k, s in ((known, 1), (known[::-1], -1))
    )
    if options.transformers == "in-service":
        loads = loads.where(begun & unfinished, 0.0)
    total = loads.sum(axis=1, skipna=False).where(known.any(axis=1))
    if lost := int((known.any(axis=1) & total.isna()).sum()):
        remarks.incomplete.append(f"{name} ({lost})")
    return total
