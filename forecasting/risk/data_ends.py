"""Where a fleet's data end, which substations lag behind, and which peaks are dated far beyond."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.inputs.quality.checks import Finding
from forecasting.inputs.quality.edits import Edit
from forecasting.messages import Message
from forecasting.peaks.history import PeakHistory, is_counted, month_label

STALE_MONTHS = 12  # data that end longer than this before the fleet's are stale
_MOST_STRAYS = 3  # monthly peaks; more after a gap are a meter that came back
_UNOPPOSED_MONTHS = 24  # where every record has the same gap, only a long one is suspect


@dataclass(frozen=True, eq=False)
class DataEnds:
    """Of edited `histories`. Counted years and calendar years cannot be compared, so are apart."""

    histories: Mapping[str, PeakHistory]
    edits: Mapping[str, tuple[Edit, ...]]

    def fleet_end(self, history: PeakHistory) -> int:
        """The month number after the fleet's last peak, misdated ones apart."""
        return self._fleet_ends.get(_counted(history), history.end)

    def stale(self) -> list[str]:
        return [
            name
            for name, history in self.histories.items()
            if self.fleet_end(history) - history.end > STALE_MONTHS
        ]

    @cached_property
    def misdated(self) -> dict[str, Finding]:
        """A few last peaks, alone after a gap, and over a year beyond the rest of the fleet."""
        found = {}
        for counted in (True, False):
            alike = {n: h for n, h in self.histories.items() if _counted(h) == counted}
            trusted = {name: self._trusted_ends[name] for name in alike}
            latest = max(trusted.values(), default=0)
            opposed = any(trusted[name] == history.end for name, history in alike.items())
            for name, history in alike.items():
                limit = STALE_MONTHS if opposed else _UNOPPOSED_MONTHS
                lead = history.end - latest - (0 if opposed or not history.periods else 12)
                if lead > limit:
                    found[name] = _finding(history, trusted[name], latest)
        return found

    @cached_property
    def _trusted_ends(self) -> dict[str, int]:
        """A substation with only a few peaks cannot say where the fleet's data end."""
        ends = {name: _trusted_end(h, self.edits[name]) for name, h in self.histories.items()}
        scant = {n for n, h in self.histories.items() if _is_scant(h, self.edits[n])}
        for name in scant:
            counted = _counted(self.histories[name])
            others = (n for n in ends.keys() - scant if _counted(self.histories[n]) == counted)
            ends[name] = min(ends[name], max(map(ends.__getitem__, others), default=ends[name]))
        return ends

    @cached_property
    def _fleet_ends(self) -> dict[bool, int]:
        ends = sorted(
            (self._trusted_ends[name] if name in self.misdated else history.end, _counted(history))
            for name, history in self.histories.items()
        )
        return {counted: end for end, counted in ends}


def _counted(history: PeakHistory) -> bool:
    return is_counted(history.end // 12)


def _last_is_kept(history: PeakHistory, edits: tuple[Edit, ...]) -> bool:
    last = history.months[np.isfinite(history.peaks)][-1]
    return any(edit.action == "keep" and edit.first <= last <= edit.last for edit in edits)


def _is_scant(history: PeakHistory, edits: tuple[Edit, ...]) -> bool:
    months = history.months[np.isfinite(history.peaks)]
    if history.periods:
        few = len(np.unique(history.periods.numbers(months))) == 1
    else:
        few = len(months) <= _MOST_STRAYS
    return few and not _last_is_kept(history, edits)


def _trusted_end(history: PeakHistory, edits: tuple[Edit, ...]) -> int:
    """The end, less any few peaks that follow a gap of a year and were not kept as real."""
    months = history.months[np.isfinite(history.peaks)]
    if _last_is_kept(history, edits):
        return history.end
    periods, most = (
        (history.periods.numbers(months), 1) if history.periods else (months, _MOST_STRAYS)
    )
    for at in np.flatnonzero(np.diff(months) > STALE_MONTHS):
        if len(np.unique(periods[at + 1 :])) <= most:
            return int(months[at]) + 1
    return history.end


def _finding(history: PeakHistory, trusted_end: int, fleet_end: int) -> Finding:
    months = history.months[np.isfinite(history.peaks)]
    first, periods = int(months[months >= trusted_end][0]), history.periods

    def label(month: int) -> str:
        return periods.label(month, month) if periods else month_label(month)

    detail = Message(
        "The peak of {peak:g} is dated {date}, but the other data end in {end}. Correct its date, "
        "or exclude it.",
        peak=float(history.peaks[first - history.start]),
        date=label(first),
        end=label(fleet_end - 1),
    )
    last = history.end - 1
    return Finding("date", first, last, detail, Edit("exclude", first, last, detail), periods)
