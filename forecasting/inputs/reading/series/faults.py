"""Numbers that are not readings: a logger's codes, and a meter that is frozen or dead."""

import numpy as np
import pandas as pd

from forecasting.inputs.reading.cells.dates import DAY
from forecasting.messages import Message
from forecasting.numerics.arrays import Array

FAULTS = {
    "quality": Message("marked as bad"),
    "text": Message("text in place of a number"),
    "sentinel": Message("a code such as 9999"),
    "stamp": Message("no time"),
    "frozen": Message("a frozen meter"),
    "dead": Message("a dead meter"),
}
_NEVER_LOADS = (-999, -999.9, -9999, -9999.9, -99999)
# Rows of nines and the limits of 16-bit and 32-bit registers. A load in kW can pass through these.
_NINES = (9999, 9999.9, 9999.99, 99999, 99999.9, 999999, 9999999, 99999999, 999999999)
_CODES = (*_NINES, 32767, 32768, 65535, 65536, 2**31 - 1, 2**31, 2**32 - 1)
_SMALL_CODES = (99.99, 999, 999.9, 999.99, 327.67, 655.35, 3276.7, 6553.5, 8888)
_FLOAT_LIMIT = 1e15
_APART = 1.25
_FROZEN = DAY
_DEAD = 3 * DAY  # longer than a works' weekend
_LEAST_RUN = 7  # readings
_QUIET = 0.01  # of the highest loads


def sentinels(load: Array, *, monthly: bool) -> Array:
    """Which readings are a code for a gap: such a number, where it stands apart from the rest."""
    size = np.abs(load)
    if monthly and not (size >= min(_SMALL_CODES)).any():
        return np.zeros(len(load), bool)  # most of a large fleet
    coded = np.isin(size, _CODES + _SMALL_CODES) | (size > _FLOAT_LIMIT)
    found = np.isin(load, _NEVER_LOADS) | (size > _FLOAT_LIMIT)
    sound = np.flatnonzero(~coded & ~np.isnan(load))
    if sound.size < 3:
        return found
    highest = size[sound].max()
    if coded.any():
        usual = highest if monthly else np.quantile(size[sound], 0.995)
        found |= coded & (size > (2 if monthly else 1.5) * usual)
        spots = np.flatnonzero(coded & ~found & (size >= min(_CODES)))
        if spots.size and not monthly:
            after = np.searchsorted(sound, spots).clip(1, sound.size - 1)
            beside = load[sound[[after - 1, after]]]
            sign = np.sign(load[spots])
            above = size[spots] > _APART * (sign * beside).max(axis=0)
            below = 2 * size[spots] < (sign * beside).min(axis=0)
            repeated = (size[spots] > highest) & (spots.size > 2)
            found[spots[above | below | repeated]] = True
    top = size == highest
    if not monthly and top.sum() > 1:  # a code of the logger's own, such as 88888
        rest = size[sound][size[sound] < highest]
        if rest.size and highest > 10 * rest.max() and len(pd.unique(rest[:1000])) > 20:
            found |= top
    return found


def stopped(time: Array, load: Array) -> dict[str, Array]:
    """Which of a meter's readings, in order of time, are from when it was "dead" or "frozen"."""
    known = np.flatnonzero(~np.isnan(load))
    time, values = time[known], load[known]
    found = {"dead": np.zeros(len(load), bool), "frozen": np.zeros(len(load), bool)}
    if len(values) < 4 * _LEAST_RUN:
        return found
    size, same = np.abs(values), values[1:] == values[:-1]
    if size.min() <= _QUIET * size.max() and (level := np.quantile(size, 0.99)):
        for first, last in _long_runs(size <= _QUIET * level, time, _DEAD):
            if not _moves_like_load(values[first : last + 1]):
                found["dead"][known[first : last + 1]] = True
    runs = [run for run in _long_runs(same, time[1:], _FROZEN) if values[run[0]] != 0]
    if runs:
        moving = np.ones(len(same), bool)
        for first, last in runs:
            moving[first : last + 1] = False
        # A record that is flat by nature, or coarsely rounded, has long runs without any fault.
        if moving.sum() >= 4 * _LEAST_RUN and same[moving].mean() < 0.5:
            for first, last in runs:
                genuine = first > 0 and size[first] <= _APART * size[first - 1]
                found["frozen"][known[first + genuine : last + 2]] = True
    found["frozen"] &= ~found["dead"]
    return found


def _long_runs(flags: Array, time: Array, seconds: int) -> list[tuple[int, int]]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    first, last = edges[::2], edges[1::2] - 1
    long = (last - first + 1 >= _LEAST_RUN) & (time[last] - time[first] >= seconds)
    return list(zip(first[long].tolist(), last[long].tolist(), strict=True))


def _moves_like_load(values: Array) -> bool:
    """A stretch in MW among kW is tiny too, but each reading follows from the last."""
    if len(np.unique(values)) <= 10:
        return False
    return bool(np.diff(values).var() < values.var())  # a correlation above one half
