"""Past transfers: which are applied, at what size, and how they restate the earlier months."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from forecasting.inputs.quality.edits import Edit, MonthlyAmounts, apply_edits
from forecasting.messages import InputError, Message
from forecasting.peaks.history import PeakHistory, month_label
from forecasting.risk.load_changes.coupling import TransferEstimate, estimate_transfers
from forecasting.risk.load_changes.shares import shared_out
from forecasting.study.load_changes import PastTransfer, Transfer

_NEAR = 3  # months by which a step that was found may miss the date that is known
_SHOWN = 2  # standard errors
_UNIT_CHANGE = 100  # a factor beyond this mends a unit, and is no step of load


def ends(transfer: Transfer | PastTransfer) -> tuple[tuple[str, int], ...]:
    return (transfer.source, -1), (transfer.target, 1)


def describe(transfer: Transfer | PastTransfer) -> Message:
    return Message(
        "Transfer from {source} to {target}", source=transfer.source, target=transfer.target
    )


def peak_before(history: PeakHistory, month: int) -> float:
    """The highest of the last twelve peaks before a month number; inf if there are none."""
    peaks = history.peaks[(history.months < month) & (history.peaks > 0)]
    return float(peaks[-12:].max()) if peaks.size else math.inf


def step_of(history: PeakHistory, edit: Edit, date: int) -> float:
    """The step of load near `date` that an edit takes out; zero if it is another kind of edit."""
    near, value = 11 if history.periods else _NEAR, edit.value or 0.0
    if edit.first <= history.start and abs(edit.last + 1 - date) <= near:
        sign, beside = 1, (history.months <= edit.last) & (history.months > edit.last - 12)
    elif edit.last >= history.end - 1 and abs(edit.first - date) <= near:
        sign, beside = -1, (history.months >= edit.first) & (history.months < edit.first + 12)
    else:
        return 0.0
    peaks = history.peaks[beside & (history.peaks > 0)]
    if edit.action == "scale" and 1 / _UNIT_CHANGE < value < _UNIT_CHANGE and peaks.size:
        return sign * (value - 1) * float(peaks.mean())
    return sign * value if edit.action == "add" else 0.0


def explained(history: PeakHistory, edit: Edit, moves: Sequence[tuple[int, float]]) -> bool:
    """Whether stated `moves` (date, size) are the step of an edit, to within a factor of two."""
    steps = ((step_of(history, edit, date), size) for date, size in moves)
    return 0.5 <= sum(size / step for step, size in steps if step) <= 2


def block_of(history: PeakHistory, edit: Edit, transfer: PastTransfer) -> float:
    """The load that an edit takes out of a temporary transfer's months; zero if it is another."""
    if transfer.back is None or edit.action not in ("add", "scale") or edit.value is None:
        return 0.0
    if max(abs(edit.first - transfer.date), abs(edit.last + 1 - transfer.back)) > 1:
        return 0.0
    if edit.action == "add":
        return -edit.value
    held = (history.months >= edit.first) & (history.months <= edit.last) & (history.peaks > 0)
    mends_unit = not 1 / _UNIT_CHANGE < edit.value < _UNIT_CHANGE
    return 0.0 if mends_unit or not held.any() else (1 - edit.value) * history.peaks[held].mean()


def settle(
    histories: Mapping[str, PeakHistory],
    edits: Mapping[str, Sequence[Edit]],
    past: Sequence[PastTransfer],
    planned: Sequence[Transfer] = (),
) -> tuple[TransferEstimate, ...]:
    """One for each of `past`. `histories` are as read, so that no edit has hidden a step."""
    stepped = {}
    for name, history in histories.items():
        own = [t for t in past if name in (t.source, t.target)]
        kept = [
            e
            for e in edits[name]
            if not any(
                step_of(history, e, date) or block_of(history, e, t)
                for t in own
                for date in t.dates
            )
        ]
        stepped[name] = apply_edits(history, kept)
    twins = {(t.source, t.target, t.year, t.month) for t in planned}
    found: dict[PastTransfer, TransferEstimate] = {}
    for t in past:
        if not {t.source, t.target} <= histories.keys():
            unusable = Message("The edits of one of its substations cannot be applied. Undo them.")
            found[t] = TransferEstimate(t, math.nan, math.nan, unusable)
        elif (t.source, t.target, t.year, t.month) in twins:
            twice = Message("It is also listed with its size, and counts once. Remove one.")
            found[t] = TransferEstimate(t, math.nan, math.nan, twice)
        elif t.size is not None:
            found[t] = _judged(TransferEstimate(t, t.size, 0.0), stepped)
    shares = [t for t in past if t.share is not None and t not in found]
    known = [*found.values(), *_shares(shares, stepped, list(found.values()))]
    rest = {
        name: apply_edits(history, restating(history, known)) for name, history in stepped.items()
    }
    for estimate in estimate_transfers(rest, [t for t in past if not (t in found or t.stated)]):
        found[estimate.transfer] = _judged(estimate, stepped)
    # A share is of the load that earlier transfers had left, whose sizes are only now all known.
    found |= {
        estimate.transfer: estimate for estimate in _shares(shares, stepped, list(found.values()))
    }
    return tuple(found[t] for t in past)


def _shares(
    shares: Sequence[PastTransfer],
    histories: Mapping[str, PeakHistory],
    others: Sequence[TransferEstimate],
) -> list[TransferEstimate]:
    found: list[TransferEstimate] = []
    for t in sorted(shares, key=lambda estimate: estimate.date):
        earlier = [estimate for estimate in (*others, *found) if estimate.transfer.date < t.date]
        try:
            source = apply_edits(histories[t.source], restating(histories[t.source], earlier))
            found.append(_judged(shared_out(t, source, histories[t.target], shares), histories))
        except InputError as error:
            found.append(TransferEstimate(t, math.nan, math.nan, error.message))
    return found


def _judged(estimate: TransferEstimate, histories: Mapping[str, PeakHistory]) -> TransferEstimate:
    t, size = estimate.transfer, estimate.size
    if estimate.problem:
        return estimate
    source, problem = histories[t.source], None
    if t.date > max(source.end, histories[t.target].end):
        problem = Message("Its date is after the data. Enter it as a planned transfer.")
    elif not t.stated and not t.confirmed and size < _SHOWN * estimate.std_error:
        problem = Message(
            "The data do not show it: the estimate is {size:.3g} ± {error:.2g} {unit}. Are its "
            "date and direction right? If so, give its size, or confirm the estimate.",
            size=size,
            error=estimate.std_error,
            unit=source.unit,
        )
    elif t.share is None and size > (load := peak_before(source, t.date)):
        problem = too_large(size, load, source)
    return replace(estimate, problem=problem)


def too_large(size: float, load: float, history: PeakHistory) -> Message:
    return Message(
        "{size:.4g} {unit} cannot leave {name}, whose recorded peak and known changes come to "
        "{load:.4g} {unit} by then. Check the size, its unit and the date.",
        size=size,
        unit=history.unit,
        name=history.substation,
        load=load,
    )


def not_applied(estimate: TransferEstimate) -> Message:
    return Message(
        "{transfer}, {month}, is not applied. {problem}",
        transfer=describe(estimate.transfer),
        month=month_label(estimate.transfer.date),
        problem=estimate.problem,
    )


def moves_at(name: str, estimates: Iterable[TransferEstimate]) -> list[tuple[PastTransfer, float]]:
    """The load that each applied transfer brought to a substation, gains first."""
    moves = [
        (e.transfer, sign * e.size)
        for e in estimates
        for end, sign in ends(e.transfer)
        if e.applied and end == name
    ]
    return sorted(moves, key=lambda move: move[1] < 0)


def restating(history: PeakHistory, estimates: Sequence[TransferEstimate]) -> tuple[Edit, ...]:
    """Earlier months are restated as if today's boundaries had always held.

    A temporary transfer's own months are restated as if it had not happened. A month that had
    less than what is taken from it, as in an outage, says nothing and is excluded.
    """
    additions = [
        addition
        for estimate in estimates
        for end, sign in ends(estimate.transfer)
        if estimate.applied and end == history.substation
        if (addition := _addition(history, estimate, sign))
    ]
    edits: list[Edit] = []
    for addition in sorted(additions, key=lambda edit: (edit.value or 0) < 0):
        now = apply_edits(history, edits)
        amounts = (
            addition.amounts if isinstance(addition, MonthlyAmounts) else [addition.value or 0]
        )
        added = np.take(amounts, now.months - addition.first, mode="clip")
        held = (now.months >= addition.first) & (now.months <= addition.last)
        if now.periods:
            periods = now.periods.numbers(now.months)
            held = np.isin(periods, periods[held])
        short = now.months[held & (now.peaks + added < 0)]
        for _, run in groupby(enumerate(short.tolist()), lambda pair: pair[1] - pair[0]):
            months = [month for _, month in run]
            edits.append(Edit("exclude", months[0], months[-1], addition.reason))
        edits.append(addition)
    return tuple(edits)


def _addition(history: PeakHistory, estimate: TransferEstimate, sign: int) -> Edit | None:
    t = estimate.transfer
    first, end = history.start, t.date
    if t.back is not None:
        first, end, sign = max(t.date, first), t.back, -sign
    if end <= first:
        return None
    if not estimate.amounts:
        return Edit("add", first, end - 1, describe(t), sign * estimate.size)
    amounts = tuple(sign * amount for amount in estimate.amounts[first - end :])
    reason = Message(
        "{transfer}: {share:.1%} of each month's load", transfer=describe(t), share=t.share
    )
    return MonthlyAmounts("add", first, end - 1, reason, sign * estimate.size, amounts=amounts)
