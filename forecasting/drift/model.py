"""The fitted drifting-level model of one substation."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.drift.decomposition import Decomposition
from forecasting.drift.filtering import filter_years
from forecasting.drift.fleet import built_in, corrected_parts
from forecasting.drift.hypotheses import COURSE, noise_sizes, usual_growth
from forecasting.drift.kalman import State
from forecasting.drift.lessons import Lessons
from forecasting.drift.priors import PRIORS, Priors
from forecasting.drift.response import Response
from forecasting.drift.tails import Tail, fit_tail
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.seasons import Seasons, in_season
from forecasting.settings import Settings

LEAST_MONTHS = 24
LEAST_YEARS = 3


@dataclass(frozen=True, eq=False)
class Posterior:
    """What the last year may have been. `weight` and `state` are (hypotheses, kinds of year).

    `shift` and `year_effect` are each hypothesis's standard deviations.
    """

    weight: Array
    state: State
    shift: Array
    year_effect: Array

    def mean(self, values: Array) -> float:
        """Of a value for each hypothesis, or for each hypothesis and kind of year."""
        return float((self.weight.T * values.T).sum())


@dataclass(frozen=True, eq=False)
class DriftModel:
    """`tails` has one for each season, and none for annual peaks.

    With a `response`, everything else is of the history as corrected for weather.
    """

    history: PeakHistory
    settings: Settings
    priors: Priors
    lessons: Lessons
    parts: Decomposition
    posterior: Posterior
    tails: tuple[Tail, ...]
    response: Response | None

    @cached_property
    def level(self) -> float:
        """Today's yearly value [log]."""
        return self.posterior.mean(self.posterior.state.level)

    @property
    def growth(self) -> Array:
        """Today's rate [log/year], for each hypothesis and kind of year."""
        fleet = self.lessons.shared.growth_at(self.parts.ends[-1:])
        return usual_growth(fleet, self.priors)[COURSE] + self.posterior.state.growth

    def by_month(self, values: Array) -> Array:
        """A value for each of the decomposition's cells, as one for each month of the history."""
        lead = self.history.start - (self.parts.end - 12 * len(values))
        return values[:, self.parts.columns].ravel()[lead : lead + len(self.history.peaks)]

    def fitted(self) -> Array:
        """The yearly value, the month's offset and its weather, for each month of the history."""
        weather = self.response.effect(self.history.months) if self.response else 0
        return np.exp(self.by_month(self.parts.yearly[:, None] + self.parts.offsets) + weather)


Fit = tuple[PeakHistory, Settings, Lessons | None]
_filtered_ahead: dict[Decomposition, tuple[Lessons, Posterior]] = {}  # of the latest batch alone


def fit_drift(
    history: PeakHistory,
    settings: Settings,
    lessons: Lessons | None = None,
    priors: Priors = PRIORS,
) -> DriftModel:
    _check_length(history)
    lessons = _lessons_used(settings, lessons, priors)
    parts, response = corrected_parts(history, lessons.slopes, priors)
    filtered_with, posterior = _filtered_ahead.pop(parts, (None, None))
    if posterior is None or filtered_with != lessons:
        (posterior,) = _posteriors([(parts, lessons)], priors)
    tails = fit_tails(parts, settings.seasons, lessons, priors)
    return DriftModel(history, settings, priors, lessons, parts, posterior, tails, response)


def filter_ahead(fits: Iterable[Fit]) -> None:
    """Filter the years of several coming fits at once, which is far quicker than one by one.

    Each `fit_drift` then picks up its posterior, and gives just what it would have given alone.
    """
    batch = []
    for history, settings, lessons in fits:
        with suppress(FitError, np.linalg.LinAlgError, ArithmeticError):  # its own fit will say
            _check_length(history)
            used = _lessons_used(settings, lessons, PRIORS)
            batch.append((corrected_parts(history, used.slopes, PRIORS)[0], used))
    _filtered_ahead.clear()
    if batch:
        for (parts, used), posterior in zip(batch, _posteriors(batch, PRIORS), strict=True):
            _filtered_ahead[parts] = used, posterior


def _lessons_used(settings: Settings, lessons: Lessons | None, priors: Priors) -> Lessons:
    return built_in(priors) if lessons is None or settings.alone else lessons


def _posteriors(batch: Sequence[tuple[Decomposition, Lessons]], priors: Priors) -> list[Posterior]:
    courses = [lessons.shared for _, lessons in batch]
    filtered = filter_years([parts for parts, _ in batch], courses, priors)
    return [
        Posterior(
            lessons.shares.posterior(filtered.scores[at])[:, None] * filtered.chances[:, at].T,
            State(*(part[:, at].copy().T for part in filtered.state)),
            *noise_sizes(parts, priors),
        )
        for at, (parts, lessons) in enumerate(batch)
    ]


def fit_tails(
    parts: Decomposition, seasons: Seasons, lessons: Lessons, priors: Priors
) -> tuple[Tail, ...]:
    if len(parts.offsets) == 1:
        return ()
    months, columns = parts.end + np.arange(12), np.arange(len(parts.offsets))
    held = (
        (columns[:, None] == parts.columns[in_season(season, months)]).any(axis=1)
        for season in seasons
    )
    return tuple(fit_tail(parts, its_columns, lessons, priors) for its_columns in held)


def _check_length(history: PeakHistory) -> None:
    if history.periods and (history.by_period()[1] > 0).any(axis=1).sum() < LEAST_YEARS:
        raise FitError(
            Message(
                "Fewer than {least} years have a peak above zero. Add more history.",
                least=LEAST_YEARS,
            )
        )
    if not history.periods and (history.peaks > 0).sum() < LEAST_MONTHS:
        raise FitError(
            Message(
                "Fewer than {least} months have a peak above zero. Add more history.",
                least=LEAST_MONTHS,
            )
        )
