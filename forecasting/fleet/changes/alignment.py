"""An earlier study under a later one's names and units, so that the two can be compared."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from forecasting.messages import Message
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.units import APPARENT_POWER, ENERGY, REAL_POWER
from forecasting.settings import Growth
from forecasting.study.load_changes import LoadChange
from forecasting.study.study import Assumptions, Study
from forecasting.study.substation_names import current_names, following

_FEWEST_PROVING = 3  # different peaks that two names must share to be one substation


class Aligned(NamedTuple):
    """All by the later name. `factors` turn the earlier unit into the later one."""

    study: Study
    former: dict[str, str]
    factors: dict[str, float]
    refused: dict[str, Message]


def aligned(old: Study, new: Study) -> Aligned:
    former = _former_names(old, new)
    for name, earlier in former.items():
        old = following(old, earlier, name)
    factors, refused = {}, {}
    for name in old.originals.keys() & new.originals.keys():
        before, after = old.originals[name], new.originals[name]
        if before.unit == after.unit or _same_peaks(before, after):  # only the label has changed
            continue
        for units in (REAL_POWER, APPARENT_POWER, ENERGY):
            if before.unit in units and after.unit in units:
                factors[name] = units[before.unit] / units[after.unit]
        if name not in factors:
            refused[name] = Message(
                "Its peaks were in {old} and are now in {new}, which cannot be compared. "
                "Give both studies the same unit.",
                old=before.unit or Message("no unit"),
                new=after.unit or Message("no unit"),
            )
    return Aligned(_converted(old, new, factors) if factors else old, former, factors, refused)


def _former_names(old: Study, new: Study) -> dict[str, str]:
    """By what either study records of its names, or else by peaks that are the same."""
    gone = [name for name in old.originals if name not in new.originals]
    come = [name for name in new.originals if name not in old.originals]
    former, then = {}, current_names(old)
    for name in come:
        recorded = [*new.of(name).former_names, then.get(name)]
        if earlier := next((other for other in gone if other in recorded), None):
            former[name] = earlier
            gone.remove(earlier)
    by_peak: dict[tuple[int, float], list[str]] = {}
    for name in gone:
        for mark in _marks(old.originals[name]):
            by_peak.setdefault(mark, []).append(name)
    for name in (name for name in come if name not in former):
        history = new.originals[name]
        likely = {other for mark in _marks(history) for other in by_peak.get(mark, ())}
        same = [other for other in likely if _same_peaks(old.originals[other], history)]
        if len(same) == 1 and same[0] not in former.values():
            former[name] = same[0]
    return former | _former_supply_points(old, new, former)


def _former_supply_points(old: Study, new: Study, renamed: Mapping[str, str]) -> dict[str, str]:
    """Those with no peaks of their own: by a former name, or else by feeding the same sites."""
    gone = [name for name in old.supply_points if name not in {*new.site_names, *old.originals}]
    former = {}
    for name in new.supply_points:
        if name in old.site_names or name in new.originals:
            continue
        fed = {renamed.get(site, site) for site in new.network.substations_under(name)}
        same = [other for other in gone if other in new.of(name).former_names] or [
            other for other in gone if set(old.network.substations_under(other)) == fed
        ]
        if len(same) == 1:
            former[name] = same[0]
            gone.remove(same[0])
    return former


def _marks(history: PeakHistory) -> list[tuple[int, float]]:
    """Each January's and July's peak, by which to look up a history without trying every one."""
    kept = (history.months % 6 == 0) & (history.peaks > 0)
    return list(zip(history.months[kept].tolist(), history.peaks[kept].tolist(), strict=True))


def _same_peaks(old: PeakHistory, new: PeakHistory) -> bool:
    _, in_old, in_new = np.intersect1d(old.months, new.months, return_indices=True)
    before, after = old.peaks[in_old], new.peaks[in_new]
    known = (before > 0) & (after > 0)
    agree = known & np.isclose(before, after, rtol=1e-6)
    return bool(2 * agree.sum() > known.sum() and len(set(before[agree])) >= _FEWEST_PROVING)


def _converted(old: Study, new: Study, factors: Mapping[str, float]) -> Study:
    # A substation that has gone must keep the unit of those with which it shares a transfer.
    by_unit = {old.originals[name].unit: name for name in factors}
    like = {name: name for name in factors} | {
        name: by_unit[history.unit]
        for name, history in old.originals.items()
        if name not in new.originals and history.unit in by_unit
    }
    factors = {name: factors[other] for name, other in like.items()}
    said = {
        name: _scaled(old.of(name), old.growth_of(name), old.originals[name].unit, factors[name])
        for name in factors
    }
    histories = [
        replace(history, peaks=history.peaks * factors[name], unit=new.originals[like[name]].unit)
        if name in factors
        else history
        for name, history in old.originals.items()
    ]
    return replace(
        old,
        histories=tuple(histories),
        assumptions={**old.assumptions, **said},
        transfers=tuple(
            replace(move, size=move.size * factors.get(move.source, 1)) for move in old.transfers
        ),
        past_transfers=tuple(
            replace(move, size=move.size and move.size * factors.get(move.source, 1))
            for move in old.past_transfers
        ),
    )


def _scaled(own: Assumptions, growth: Growth, unit: str, factor: float) -> Assumptions:
    def points(pairs: tuple[tuple[int, float], ...]) -> tuple[tuple[int, float], ...]:
        return tuple((year, load * factor) for year, load in pairs)

    def loads(changes: tuple[LoadChange, ...]) -> tuple[LoadChange, ...]:
        return tuple(replace(change, size=change.size * factor) for change in changes)

    if growth.ceiling or growth.horizon_points:
        ceiling = growth.ceiling and growth.ceiling * factor
        growth = replace(growth, ceiling=ceiling, horizon_points=points(growth.horizon_points))
        own = replace(own, growth=growth)
    if stated := own.override:
        known = stated.known and replace(stated.known, changes=loads(stated.known.changes))
        own = replace(own, override=replace(stated, peaks=points(stated.peaks), known=known))
    return replace(
        own,
        changes=loads(own.changes),
        edits=tuple(
            replace(edit, value=edit.value * factor)
            if edit.value and edit.action in ("correct", "add")
            else edit
            for edit in own.edits
        ),
        ratings=tuple(replace(rating, unit=rating.unit or unit) for rating in own.ratings),
        alternatives=tuple(replace(stage, unit=stage.unit or unit) for stage in own.alternatives),
    )
