"""Hours and energy above a rating, from a load-duration curve scaled to the forecast peak."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.distributions.base import alike_months
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.risk.assessment import Risk
from forecasting.shortterm.hourly.duration import duration_hours, load_duration
from forecasting.study.study import Study

_BINS = 1024


def with_durations(study: Study, readings: Mapping[str, pd.DataFrame]) -> Study:
    """The study with a curve for each substation that has a year of hourly readings."""
    curves = {name: load_duration(readings[name]) for name in study.originals if name in readings}
    own = {name: replace(study.of(name), load_duration=c) for name, c in curves.items() if c}
    return replace(study, assumptions={**study.assumptions, **own})


def energy_at_risk(risk: Risk, duration: Sequence[float]) -> tuple[Array, Array]:
    """Each forecast year's expected hours above the rating, and energy (the peaks' unit times h).

    The curve is scaled to each sample path's peak. Where ratings differ within a year, a path
    takes the rating that it loads most heavily, with its peak under that rating, for the whole
    curve. So there are hours at risk on just the paths that pass a rating.
    """
    shares = checked_curve(duration)
    totals = np.zeros((2, len(risk.limits)))
    for year, limit, peaks, paths in _overloads(risk):
        means, counts = _binned(peaks)
        hours, area = _above(shares, limit / means)
        totals[:, year] += counts @ hours / paths, counts @ (area * means) / paths
    return totals[0], totals[1]


def checked_curve(duration: Sequence[float]) -> Array:
    shares = np.asarray(duration, dtype=float)
    sound = len(shares) > 1 and np.isfinite(shares).all() and (np.diff(shares) <= 0).all()
    if not sound or shares[0] != 1:
        raise InputError(
            Message("The load-duration curve must fall from 1. Load a year of hourly readings.")
        )
    return shares


def _overloads(risk: Risk) -> Iterator[tuple[int, float, Array, int]]:
    """A year's row, a rating, the peaks of the paths that pass it worst, and the count of paths."""
    horizon, parts = risk.forecast.horizon, []
    for group, member in alike_months(risk.limits):
        future = risk.forecast.distribution.highest(group & horizon.open)
        seen = np.fmax.reduce(horizon.observed[:, group], axis=1, initial=0)
        parts.append((future, seen.tolist(), risk.limits[:, member].tolist()))
    for year in range(len(risk.limits)):
        peaks = [np.maximum(future[year], seen[year]) for future, seen, _ in parts]
        limits = [own[year] for *_, own in parts]
        # One transformer has a firm rating of zero; the floor ranks its seasons by their peaks.
        loading = [own / max(limit, 1e-12) for own, limit in zip(peaks, limits, strict=True)]
        worst = np.maximum.reduce(loading)
        waiting = worst > 1
        for own, limit, used in zip(peaks, limits, loading, strict=True):
            if (chosen := waiting & (used == worst)).any():
                yield year, limit, own[chosen], len(own)
                waiting &= ~chosen


def _binned(peaks: Array) -> tuple[Array, Array]:
    """Means and counts of neighbouring peaks, so that the curve is read at few points."""
    starts = np.arange(0, len(peaks), -(-len(peaks) // _BINS))
    counts = np.diff(starts, append=len(peaks))
    return np.add.reduceat(np.sort(peaks).astype(float), starts) / counts, counts


def _above(shares: Array, levels: Array) -> tuple[Array, Array]:
    """The hours for which the curve is above each level, and the area between the two."""
    knots = duration_hours(len(shares))
    areas = np.r_[0, np.cumsum(-np.diff(shares) * (knots[1:] + knots[:-1]) / 2)]
    hours = np.interp(-levels, -shares, knots)
    last = np.maximum(np.searchsorted(-shares, -levels) - 1, 0)
    return hours, areas[last] + np.maximum(shares[last] - levels, 0) * (knots[last] + hours) / 2
