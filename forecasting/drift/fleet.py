"""One pass over a fleet's histories, for what they teach about any one of them."""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from forecasting.drift.decomposition import Decomposition, decompose
from forecasting.drift.filtering import BATCH, filter_years
from forecasting.drift.hypotheses import SHAPE, Shares
from forecasting.drift.lessons import Lessons, Slopes
from forecasting.drift.priors import PRIORS, Priors
from forecasting.drift.response import Degrees, Response, fleet_slopes, own_slopes, respond
from forecasting.drift.shared_course import flat_course, shared_course
from forecasting.drift.tails import own_shape
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory

_MOST_POOLED = 250  # more would change the lessons by less than their error, and slow each edit
_LEAST_MONTHS = 24
_ROUNDS = 6


@cache
def built_in(priors: Priors = PRIORS) -> Lessons:
    """For a substation with no fleet."""
    shares, slopes = Shares.built_in(priors), Slopes.built_in(priors)
    return Lessons(0, flat_course(priors), shares, priors.shape, priors.month_spread, slopes)


def learn(histories: Sequence[PeakHistory], priors: Priors = PRIORS) -> Lessons:
    """Neither the histories' names nor their order or units have any part in the result."""
    drawn = sorted(
        (key, at)
        for at, history in enumerate(histories)
        if (key := _sampling_key(history)) is not None
    )
    return _learned(tuple(histories[at] for _, at in drawn[:_MOST_POOLED]), priors)


@lru_cache(maxsize=20_000)
def _sampling_key(history: PeakHistory) -> float | None:
    """As good as random, but fixed by the first years' shape. None for too short a history."""
    loads = history.peaks[history.peaks > 0]
    if len(loads) < _LEAST_MONTHS:
        return None
    return float((0.5 + 1e4 * np.log(loads[: 3 * 12]).std()) % 1)


@lru_cache(maxsize=2 * _MOST_POOLED)
def _weather_evidence(history: PeakHistory, priors: Priors) -> tuple[Degrees, Array] | None:
    if (degrees := Degrees.of(history)) is None:
        return None
    return degrees, own_slopes(decompose(history, priors), degrees)


def weather_response(history: PeakHistory, fleet: Slopes, priors: Priors) -> Response | None:
    evidence = _weather_evidence(history, priors) if history.climate else None
    return respond(*evidence, fleet) if evidence else None


@lru_cache(maxsize=2 * _MOST_POOLED)
def corrected_parts(
    history: PeakHistory, slopes: Slopes, priors: Priors
) -> tuple[Decomposition, Response | None]:
    """With any weather taken out. Kept, as the fleet's pass and the substation's fit both ask."""
    response = weather_response(history, slopes, priors)
    parts = response.decomposed(history, priors) if response else decompose(history, priors)
    return parts, response


@lru_cache(maxsize=2 * _MOST_POOLED)
def _summary(history: PeakHistory, slopes: Slopes, priors: Priors) -> tuple[Decomposition, float]:
    parts, _ = corrected_parts(history, slopes, priors)
    return parts, own_shape(parts) if parts.has_months else np.nan


@lru_cache(maxsize=32)
def _learned(pooled: tuple[PeakHistory, ...], priors: Priors) -> Lessons:
    if len(pooled) < 2:
        return built_in(priors)
    own = [found[1] for history in pooled if (found := _weather_evidence(history, priors))]
    slopes = fleet_slopes(own, _trust(len(own), priors), priors)
    fleet, shapes = zip(*(_summary(history, slopes, priors) for history in pooled), strict=True)
    shared = shared_course(fleet, priors)
    batches = (fleet[at : at + BATCH] for at in range(0, len(fleet), BATCH))
    scores = [filter_years(batch, shared, priors).scores for batch in batches]
    shares = _shares(np.concatenate(scores), priors)
    spreads = [parts.spread for parts in fleet if parts.has_months]
    return Lessons(
        len(fleet),
        shared,
        shares,
        _typical(np.array(shapes), priors.shape, priors),
        _typical(np.array(spreads), priors.month_spread, priors),
        slopes,
    )


def _trust(count: int, priors: Priors) -> float:
    """The fleet's weight beside the built-in values. A substation is no evidence for itself."""
    others = max(count - 1, 0)
    return others / (others + priors.prior_substations)


def _typical(values: Array, usual: float, priors: Priors) -> float:
    values = values[np.isfinite(values)]
    if not values.size:
        return usual
    return round(usual + _trust(len(values), priors) * (float(np.median(values)) - usual), 3)


def _shares(scores: Array, priors: Priors) -> Shares:
    """How common each kind of substation is in the fleet, by expectation and maximisation."""
    usual = shares = Shares.built_in(priors)
    trust, axes = _trust(len(scores), priors), set(range(len(SHAPE)))
    for _ in range(_ROUNDS):
        found = shares.posterior(scores).mean(axis=0).reshape(SHAPE)
        mixed = [
            (1 - trust) * np.array(prior) + trust * found.sum(axis=tuple(axes - {axis}))
            for axis, prior in enumerate(usual)
        ]
        shares = Shares(*(tuple(np.maximum(axis.round(3), 1e-3).tolist()) for axis in mixed))
    return shares
