"""Known changes that began within the history: taken out of it, so as not to be learned twice."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.normal import MAD_TO_SD
from forecasting.peaks.history import PeakHistory, month_label, year_and_month
from forecasting.settings import Growth
from forecasting.study.load_changes import LoadChange

_SHOWN = 0.5  # the share of a change by which the peaks must have moved for it to count as seen
_PLAIN = 2.0  # a change of this many usual yearly moves cannot hide in the peaks
_SWITCHED_OFF = 0.2  # a load may be missing from this share of its months, as in an outage


@dataclass(frozen=True)
class Split:
    """A history as its `underlying` load plus the `changes`, whose past is settled."""

    underlying: PeakHistory
    changes: tuple[LoadChange, ...]
    warnings: tuple[Message, ...] = ()


def split(history: PeakHistory, changes: Sequence[LoadChange]) -> Split:
    """Raises FitError if the changes are more than the peaks can have held."""
    if not any(change.begun(history) for change in changes):
        return Split(history, tuple(changes))
    settled, warnings = list(changes), []
    for at, change in sorted(enumerate(changes), key=lambda pair: pair[1].date):
        if change.begun(history):
            others = [other for other in settled[:at] + settled[at + 1 :] if other.probability == 1]
            settled[at], warning = _settled(change, history, others)
            warnings.append(warning)
    begun = [change for change in settled if change.begun(history)]
    return Split(_without(history, begun), tuple(settled), tuple(warnings))


def _settled(
    change: LoadChange, history: PeakHistory, others: Sequence[LoadChange]
) -> tuple[LoadChange, Message]:
    """A doubtful change has gone ahead if the peaks show it, and is otherwise still to come."""
    name, (moved, stated, usual) = change.name, _movement(change, history, others)
    missing = moved * stated < _SHOWN * stated**2
    if change.probability < 1 and missing:
        year, month = year_and_month(history.end)
        return replace(change, year=year, month=month), Message(
            "'{name}' is uncertain, and its date has passed. The peaks do not show it, so it is "
            "taken as still to come, from {month}. Give it a new date, or remove it.",
            name=name,
            month=month_label(history.end),
        )
    if change.probability < 1:
        return replace(change, probability=1.0, status=change.status and "connected"), Message(
            "'{name}' is uncertain, and its date has passed. The peaks do not rule it out, so it "
            "is taken as having gone ahead. If it has not, give it a new date.",
            name=name,
        )
    if change.may_be_late and missing:
        year, month = year_and_month(history.end)
        return replace(change, year=year, month=month), Message(
            "'{name}' is committed, and its date has passed. The peaks do not show it, so it is "
            "taken as still to come, from {month}. Give it a new date, or mark it as connected.",
            name=name,
            month=month_label(history.end),
        )
    if change.may_be_late:  # so that a supply point above does not judge it again
        change = replace(change, status="connected")
    if missing and abs(stated) > _PLAIN * usual:
        return change, Message(
            "'{name}' should have moved the peaks by {stated:+.3g} from {month}, but they moved "
            "by {moved:+.3g}. It is not added again. If it is late, give it a new date.",
            name=name,
            stated=stated,
            month=month_label(change.date),
            moved=moved,
        )
    return change, Message(
        "'{name}' starts before the data end. What had arrived by then is taken to be in the "
        "recorded peaks: it is not read as growth, and is not added again.",
        name=name,
    )


def _movement(
    change: LoadChange, history: PeakHistory, others: Sequence[LoadChange]
) -> tuple[float, float, float]:
    """How far the peaks moved in a year with the change, how far it says, and their usual move.

    All are zero where no month of its ramp has a peak a year before it.
    """
    peaks = np.where(history.peaks > 0, history.peaks, np.nan) - _load(others, history)[1]
    load = _load([change], history)[1]
    moves, steps = peaks[12:] - peaks[:-12], load[12:] - load[:-12]
    during, apart = (moves[np.isfinite(moves) & held] for held in (steps != 0, steps == 0))
    if not during.size:
        return 0.0, 0.0, 0.0
    growth = np.median(apart) if apart.size else 0.0
    usual = MAD_TO_SD * np.median(np.abs(apart - growth)) if apart.size else 0.0
    return float(np.median(during) - growth), float(np.median(steps[steps != 0])), float(usual)


def _load(changes: Sequence[LoadChange], history: PeakHistory) -> Array:
    """The changes' load in the first and last month of each month's period, as (2, months)."""
    ends = _period_ends(history)
    return sum((change.since(history.start, ends) for change in changes), np.zeros(ends.shape))


def _period_ends(history: PeakHistory) -> Array:
    months, periods = history.months, history.periods
    if periods is None:
        return np.array([months, months])
    labels = periods.numbers(months)
    same = labels[:, None] == labels
    return months[[same.argmax(axis=1), len(months) - 1 - same[:, ::-1].argmax(axis=1)]]


def _without(history: PeakHistory, changes: Sequence[LoadChange]) -> PeakHistory:
    peaks, load = history.peaks, _in_peaks(history, changes)
    held = (peaks > 0) & (load != 0)  # a zero stands for a missing reading, and stays one
    short = held & (peaks <= load)
    if short.sum() > _SWITCHED_OFF * held.sum():
        at = int(short.argmax())
        month = history.start + at
        raise FitError(
            Message(
                "The known loads come to {load:g} in {month}, but the recorded peak is only "
                "{peak:g}. Check the size, unit and date of: {names}.",
                load=load[at],
                month=month_label(month),
                peak=peaks[at],
                names=", ".join(change.name for change in changes if change.size > 0),
            )
        )
    return replace(history, peaks=np.where(held & ~short, peaks - load, peaks))


def _in_peaks(history: PeakHistory, changes: Sequence[LoadChange]) -> Array:
    """How much of each recorded peak is due to the changes.

    A change in the middle of a year or season may have come before its peak or after it. The
    years on either side say which, or how much of it counted.
    """
    first, last = _load(changes, history)
    rest = np.where(first == last, history.peaks - last, np.nan)
    moves = np.abs(rest[12:] - rest[:-12])
    usual = _PLAIN * np.median(moves[np.isfinite(moves)]) if np.isfinite(moves).any() else 0.0
    load = last.copy()
    for at in np.flatnonzero((first != last) & np.isfinite(history.peaks)):
        beside = rest[[near for near in (at - 12, at + 12) if 0 <= near < len(rest)]]
        if np.isfinite(beside).any():
            ends = np.array([first[at], last[at]])
            seen = np.clip(history.peaks[at] - np.nanmean(beside), ends.min(), ends.max())
            nearest = ends[np.abs(ends - seen).argmin()]
            load[at] = nearest if abs(nearest - seen) <= usual else seen
    return load


def underlying_growth(growth: Growth, history: PeakHistory, parts: Split) -> Growth:
    """A ceiling and horizon-year loads are of the whole load, so the begun changes come off."""
    begun = [change for change in parts.changes if change.begun(history)]
    if not begun:
        return growth

    def load(months: Array) -> Array:
        return np.sum([change.since(history.start, months) for change in begun], axis=0)

    ceiling = growth.ceiling
    if ceiling is not None:
        most = float(load(history.end + np.arange(12 * max(c.ramp_years for c in begun))).max())
        highest = float(np.nanmax(parts.underlying.peaks))
        if ceiling - most < highest:
            growth.check_ceiling(history)
        ceiling = max(ceiling - most, highest)
    points = tuple(
        (year, whole - float(load(np.array(12 * year + 11))))
        for year, whole in growth.horizon_points
    )
    return replace(growth, ceiling=ceiling, horizon_points=points)
