"""The fitted drifting-level model of one substation."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.arrays import Array
from forecasting.drift.decomposition import Decomposition, decompose
from forecasting.drift.filtering import State, filter_years
from forecasting.drift.priors import PRIORS, Priors
from forecasting.drift.tails import Tail, fit_tail
from forecasting.history import PeakHistory
from forecasting.messages import FitError, Message
from forecasting.seasons import in_season
from forecasting.settings import Settings

LEAST_MONTHS = 24


@dataclass(frozen=True, eq=False)
class DriftModel:
    """`excess` is the mean log of the annual peak over the yearly value; NaN with no whole year."""

    history: PeakHistory
    settings: Settings
    priors: Priors
    parts: Decomposition
    state: State
    tails: tuple[Tail, ...]
    excess: float

    def fitted(self) -> Array:
        """The yearly value plus the month's offset, for each month of the history."""
        lead = (self.history.start - self.settings.first_month + 1) % 12
        values = np.exp(self.parts.yearly[:, None] + self.parts.offsets).ravel()
        return values[lead : lead + len(self.history.peaks)]

    def table(self) -> pd.DataFrame:
        """Posterior means and standard deviations, in percent but for the shapes."""
        state = self.state

        def summary(values: Array, variance: Array | float = 0.0) -> tuple[float, float]:
            mean = state.weight @ values
            return 100 * mean, 100 * np.sqrt(state.weight @ ((values - mean) ** 2 + variance))

        rows = [
            (Message("Growth now (% a year)"), *summary(state.growth, state.covariance[2])),
            (Message("Yearly shift in level (%)"), *summary(state.noise[0])),
            (Message("Yearly change in growth (%)"), *summary(state.noise[1])),
            (Message("Year effect (%)"), *summary(state.noise[2])),
        ]
        for season, tail in zip(self.settings.seasons, self.tails, strict=True):
            scale = 100 * tail.scale
            name = season.name
            rows += [
                (Message("GEV scale, {season} (%)", season=name), scale, scale * tail.scale_error),
                (Message("GEV shape, {season}", season=name), tail.shape, tail.shape_error),
            ]
        columns = [Message("Parameter"), Message("Estimate"), Message("Standard error")]
        return pd.DataFrame(rows, columns=columns)


def fit_drift(history: PeakHistory, settings: Settings, priors: Priors = PRIORS) -> DriftModel:
    _, grid = history.by_year(settings.first_month)
    logs = np.log(np.where(grid > 0, grid, np.nan))
    if np.isfinite(logs).sum() < LEAST_MONTHS:
        raise FitError(
            Message(
                "Too few months: fewer than {least} have a peak above zero. Add more history.",
                least=LEAST_MONTHS,
            )
        )
    parts = decompose(logs, priors)
    calendar = settings.first_month - 1 + np.arange(12)
    tails = tuple(fit_tail(parts, in_season(one, calendar), priors) for one in settings.seasons)
    whole = np.isfinite(logs).all(axis=1)
    excesses = logs[whole].max(axis=1) - parts.yearly[whole]
    excess = _reined_mean(excesses, parts.recency[whole], parts.spread) if whole.any() else np.nan
    return DriftModel(history, settings, priors, parts, filter_years(parts, priors), tails, excess)


def _reined_mean(values: Array, weights: Array, spread: float) -> float:
    """One freak year belongs in the tail, and must not lift the middle as well."""
    return float(np.average(np.minimum(values, np.median(values) + 3 * spread), weights=weights))
