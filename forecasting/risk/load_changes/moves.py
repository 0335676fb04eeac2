"""Planned transfers and reductions, held to the load that there is to take."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from forecasting.messages import Message
from forecasting.peaks.history import PeakHistory
from forecasting.risk.load_changes.past_transfers import describe, peak_before, too_large
from forecasting.study.load_changes import LoadChange, Transfer

_ROUNDING = 1 + 1e-9


class Excess(NamedTuple):
    """An `entry` that takes more from the first of `names` than it has."""

    entry: LoadChange | Transfer
    names: tuple[str, ...]
    problem: Message
    warning: Message


@dataclass(frozen=True)
class Moves:
    """Each substation's own changes, then its ends of transfers."""

    changes: Mapping[str, tuple[LoadChange, ...]]
    excesses: tuple[Excess, ...]


def planned_moves(
    own: Mapping[str, Sequence[LoadChange]],
    transfers: Sequence[Transfer],
    history_of: Callable[[str], PeakHistory],
) -> Moves:
    """What is too large is cut to the load, at both ends, so that no load is created."""
    placed: defaultdict[str, dict[int, LoadChange]] = defaultdict(dict)
    takings: list[tuple[str, LoadChange, LoadChange | Transfer, int]] = []
    # A load with no chance, such as an enquiry, goes no further, so that it can move no result.
    entries = [(name, load) for name, loads in own.items() for load in loads if load.probability]
    for at, (name, change) in enumerate(entries):
        if change.size < 0:
            takings.append((name, change, change, at))
        else:
            placed[name][at] = change
    for at, t in enumerate(transfers, len(entries)):
        takings.append((t.source, LoadChange(describe(t), -t.size, t.year, t.month), t, at))
    takings.sort(key=lambda move: move[1].date)

    def load_for(name: str, change: LoadChange) -> float:
        return _load_at(history_of(name), change, list(placed[name].values())) * _ROUNDING

    excesses = []
    while takings:
        # Load that arrives in a month may move on in that month, so what fits goes first.
        due = takewhile(lambda move: move[1].date == takings[0][1].date, takings)
        fitting = (n for n, move in enumerate(due) if _taken(move[1]) <= load_for(*move[:2]))
        name, change, entry, at = takings.pop(next(fitting, 0))
        names = (name, entry.target) if isinstance(entry, Transfer) else (name,)
        history, size = history_of(name), _taken(change)
        load = _load_at(history, change, list(placed[name].values()))
        if size > load * _ROUNDING:
            problem = too_large(size, load, history)
            warning = Message(
                "'{name}' was reduced to the load that the substation has. {problem}",
                name=change.name,
                problem=problem,
            )
            excesses.append(Excess(entry, names, problem, warning))
            change = replace(change, size=-load / change.coincidence)
        placed[name][at] = change
        for target in names[1:]:
            placed[target][at] = replace(change, size=-change.size)
    changes = {
        name: tuple(by_place[at] for at in sorted(by_place)) for name, by_place in placed.items()
    }
    return Moves(changes, tuple(excesses))


def _taken(change: LoadChange) -> float:
    return -change.size * change.coincidence


def _load_at(history: PeakHistory, change: LoadChange, others: Sequence[LoadChange]) -> float:
    """The last recorded peak before a change, with what the others bring or surely take since."""
    seen, done = min(change.date, history.end), change.date + 12 * (change.ramp_years - 1)
    counted = (other for other in others if other.size > 0 or other.probability == 1)
    since = sum(float(other.since(seen - 1, np.array(done))) for other in counted)
    return max(peak_before(history, seen) + since, 0.0)
