"""The history of a supply point that has no meter, from those of the sites that it feeds."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from forecasting.inputs.options import listing
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.risk.supply_points.readings import Coincident, coincident
from forecasting.risk.supply_points.total import total_of
from forecasting.shortterm.stored import Meter
from forecasting.study.load_changes import LoadChange


class Feed(NamedTuple):
    """A site's edited `history`. `scale` turns its unit into the supply point's.

    `spoiled` are the first and last months of each run whose peaks were excluded or replaced.
    """

    history: PeakHistory
    scale: float
    changes: tuple[LoadChange, ...] = ()
    closed: bool = False
    meter: Meter | None = None
    spoiled: tuple[tuple[int, int], ...] = ()


class Summed(NamedTuple):
    """`basis` is as in `Case`, and `meter` is the sum of the readings, if they have hours."""

    history: PeakHistory
    basis: str
    notes: tuple[Message, ...]
    meter: Meter | None = None


@lru_cache(maxsize=1024)
def summed_history(
    name: str, unit: str, feeds: tuple[Feed, ...], direct: tuple[LoadChange, ...], factor: float
) -> Summed:
    """The largest of the `feeds` comes first. `direct` loads are in none of their peaks.

    The coincidence `factor` spares the block loads, so that each counts in full at every level.
    """
    start, end = min(f.history.start for f in feeds), max(f.history.end for f in feeds)
    months = np.arange(start, end)
    peaks = np.full((len(feeds), len(months)), np.nan)
    for row, feed in zip(peaks, feeds, strict=True):
        row[feed.history.months - start] = feed.scale * feed.history.peaks
    lead = feeds[0].history
    known = np.array([feed.scale * _arrived(feed.changes, lead, months) for feed in feeds])
    total = total_of(peaks, known, [feed.closed for feed in feeds])
    readings = None if lead.periods else _readings(feeds, unit)
    if len(feeds) == 1:
        loads, basis = total.peaks, "readings" if readings else "estimate"
        note = Message("It has no meter, so its peaks are those of the one site that it feeds.")
    elif readings:
        spoiled = np.zeros(len(months), bool)
        for first, last in (run for feed in feeds for run in feed.spoiled):
            spoiled |= (months >= first) & (months <= last)
        loads = total.peaks * readings.factors_in(months, spoiled)
        basis, note = "daily" if readings.daily else "readings", _of_readings(readings)
    else:
        blocks = np.minimum(known.sum(axis=0), total.peaks)
        loads, basis = factor * (total.peaks - blocks) + blocks, "estimate"
        note = Message(
            "Its peaks are an estimate: the sum of its substations' peaks, times a coincidence "
            "factor of {factor:g}. Its own metered peaks, or its substations' interval readings, "
            "would replace the estimate.",
            factor=factor,
        )
    if np.isnan(loads).all():  # a record of zeros, which its own forecast will refuse
        loads = np.zeros(len(months))
    blank = np.full(lead.start - start, np.nan)
    history = PeakHistory(
        name,
        start,
        np.maximum(loads + _arrived(direct, lead, months), 0),
        unit,
        drivers={key: np.concatenate([blank, values]) for key, values in lead.drivers.items()},
        periods=lead.periods,
    )
    hourly = readings.meter if readings and not readings.daily else None
    return Summed(history, basis, (note, *_of_gaps(feeds, total.filled)), hourly)


def _arrived(changes: Sequence[LoadChange], like: PeakHistory, months: Array) -> Array:
    """The certain changes' load in each month. The months of one period share its last month's."""
    certain = [change for change in changes if change.probability == 1]
    when = months
    if certain and like.periods:
        labels = like.periods.numbers(months)
        when = np.where(labels[:, None] == labels, months, 0).max(axis=1)
    return sum((change.since(int(months[0]), when) for change in certain), np.zeros(len(months)))


def _readings(feeds: Sequence[Feed], unit: str) -> Coincident | None:
    """Every site that is open must have readings."""
    working = [feed for feed in feeds if not feed.closed]
    meters = tuple(feed.meter for feed in working if feed.meter)
    if not meters or len(meters) < len(working):
        return None
    return coincident(meters, tuple(feed.scale for feed in working), unit)


def _of_readings(readings: Coincident) -> Message:
    if readings.daily:
        return Message(
            "Its peaks add the daily peaks of its substations. Those came at different hours, so "
            "the sum is a little too high."
        )
    return Message("Its peaks are the coincident sum of its substations' readings.")


def _of_gaps(feeds: Sequence[Feed], filled: Array) -> tuple[Message, ...]:
    names = [f.history.substation for f, gaps in zip(feeds, filled, strict=True) if gaps.any()]
    if not names:
        return ()
    return (
        Message(
            "Gaps in the peaks of {names} were filled from other years, so that they do not show "
            "as a fall in the total.",
            names=listing(sorted(names)),
        ),
    )
