"""From a fleet's histories to the transfers that they show."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.inputs.quality.switching.pairing import Move, paired
from forecasting.inputs.quality.switching.shared_weather import Normalised, normalised
from forecasting.inputs.quality.switching.shifts import shifts_of
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, is_counted

_LEAST_MONTHS = 36  # with fewer, a step cannot be told from the seasons
_MOST_YEARS = 40
_WINDOW = 36  # months on each side, in which a share is told from a fixed amount
_PLAIN = 2.0  # the log likelihood ratio by which a share must fit better
Partners = Callable[[Sequence[str]], Array]


@dataclass(frozen=True)
class Switch:
    """`size` left `source` for `target` in month number `first`, and returned in `back`, if ever.

    A `proportional` one rose and fell with the source's load, and `size` is its mean.
    """

    source: str
    target: str
    first: int
    back: int | None
    size: float
    proportional: bool


def find_switches(
    histories: Iterable[PeakHistory], partners: Partners | None = None
) -> list[Switch]:
    """Among monthly histories of one unit and calendar. Their order plays no part.

    `partners` takes their names, and says of each pair whether load can have moved within it.
    """
    fleets = defaultdict(list)
    for history in sorted(histories, key=lambda history: history.substation):
        if history.periods is None:
            fleets[history.unit, is_counted(history.start // 12)].append(history)
    return [switch for fleet in fleets.values() for switch in _switches(fleet, partners)]


def _switches(histories: Sequence[PeakHistory], partners: Partners | None) -> list[Switch]:
    end = max(history.end for history in histories)
    years = min(-((min(history.start for history in histories) - end) // 12), _MOST_YEARS)
    start, peaks = end - 12 * years, np.full((len(histories), 12 * years), np.nan)
    for row, history in zip(peaks, histories, strict=True):
        held = (history.months >= start) & (history.peaks > 0)
        row[history.months[held] - start] = history.peaks[held]
    rows = np.flatnonzero(np.isfinite(peaks).sum(axis=1) >= _LEAST_MONTHS)
    if len(rows) < 2:
        return []
    peaks, names = peaks[rows], [histories[row].substation for row in rows.tolist()]
    fleet = normalised(peaks)
    return [
        Switch(
            names[move.source],
            names[move.target],
            start + move.first,
            None if move.back is None else start + move.back,
            move.size,
            move.alone and _is_share(peaks, fleet, move),
        )
        for move in paired(shifts_of(fleet), partners(names) if partners else None)
    ]


def _is_share(peaks: Array, fleet: Normalised, move: Move) -> bool:
    """Whether both ends keep their seasons better with a share put back than with an amount."""
    months = np.arange(peaks.shape[1])
    back = len(months) if move.back is None else move.back
    near = (months >= move.first - _WINDOW) & (months < (move.back or move.first) + _WINDOW)
    near &= np.isfinite(peaks[[move.source, move.target]]).all(axis=0)
    during = ((months >= move.first) & (months < back))[near]
    if during.all() or not during.any():
        return False
    time = (months[near] - move.first) / _WINDOW
    # The source's peaks would bring their own noise, so its pattern stands for them.
    usual = fleet.pattern[move.source, near]
    swing = during * move.size * (usual / usual[during].mean() - 1)
    gain = 0.0
    for site, sign in ((move.source, -1), (move.target, 1)):
        pattern = fleet.pattern[site, near]
        weights = 1 / (fleet.noise[site, near] * fleet.level[site, near])
        columns = np.column_stack([time**0, time, time**2, pattern, pattern * time, during])
        values = np.column_stack([peaks[site, near], peaks[site, near] - sign * swing])
        columns, values = columns * weights[:, None], values * weights[:, None]
        misfits = ((values - columns @ np.linalg.lstsq(columns, values)[0]) ** 2).sum(axis=0)
        gain += len(time) / 2 * np.log((misfits[0] + 1e-9) / (misfits[1] + 1e-9))
    return bool(gain > _PLAIN)
