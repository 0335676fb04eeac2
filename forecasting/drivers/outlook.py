"""How one driver is expected to go on: as typical weather, or at a growth rate."""

from dataclasses import dataclass

import numpy as np

from forecasting.drivers.choices import TYPICAL, Choices
from forecasting.drivers.columns import column
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.normal import NORMAL_80
from forecasting.peaks.history import PeakHistory
from forecasting.settings import GrowthRate

_PERSISTENT = 0.85  # month-to-month correlation; two years of steady growth give 0.91
_LEAST_DOUBT = 0.25  # of the rate: interpolated census figures look steadier than growth is
_LEAST_PAIRS = 3
_POOLED_YEARS = 4
_FASTEST = 50.0


@dataclass(frozen=True, eq=False)
class Weather:
    """Each calendar month's mean, with departures that follow an AR(1) process.

    `values` and `surprises` start with the history; `means` and `spreads` with its first month.
    """

    values: Array
    surprises: Array
    means: Array
    spreads: Array
    memory: float

    def paths(self, shocks: Array, first: int, lean: int) -> Array:
        """Months from index `first` on, as (months, paths). `lean` is -1, 0 or 1."""
        steps = np.arange(first, first + len(shocks) - 1)
        departures = shocks[1:].astype(float)
        for step in range(1, len(departures)):
            departures[step] *= np.sqrt(1 - self.memory**2)
            departures[step] += self.memory * departures[step - 1]
        lags = np.abs(np.arange(12)[:, None] - np.arange(12))
        one_year_in_ten = NORMAL_80 * np.sqrt(np.mean(self.memory**lags))
        departures += lean * one_year_in_ten
        drawn = self.means[steps % 12, None] + self.spreads[steps % 12, None] * departures
        given = _at(self.values, steps)[:, None]
        return np.where(np.isnan(given), drawn, given)


@dataclass(frozen=True, eq=False)
class Growing:
    """A random walk in logarithms from the last value, at a rate that is itself uncertain.

    `pattern` is each month's usual step beyond growth; `wander` the walk's spread after a year.
    """

    values: Array
    surprises: Array
    rate: GrowthRate
    pattern: Array
    wander: float

    def paths(self, shocks: Array, first: int, lean: int) -> Array:
        """As for Weather. The first row of `shocks` sets each path's rate."""
        steps = np.arange(first, first + len(shocks) - 1)
        known = np.flatnonzero(np.isfinite(self.values))
        seasonal = np.cumsum(self.pattern)
        level = self.values[known] * np.exp(-seasonal[known % 12])
        given = np.interp(steps, known, level) * np.exp(seasonal[steps % 12])
        ahead = np.maximum(steps - known[-1], 0)
        walked = np.sqrt(np.diff(ahead, prepend=0) / 12)[:, None] * shocks[1:]
        growth = ahead[:, None] / 12 * self._log_rates(shocks[0], lean)
        return given[:, None] * np.exp(growth + self.wander * np.cumsum(walked, axis=0))

    def _log_rates(self, draws: Array, lean: int) -> Array:
        ends = np.log1p(np.array([self.rate.low, self.rate.central, self.rate.high]) / 100)
        below, above = np.diff(ends) / NORMAL_80
        return ends[lean + 1] + draws * np.where(draws < 0, below, above)


Outlook = Weather | Growing


def outlook(history: PeakHistory, name: str, choices: Choices) -> Outlook:
    values, rule = column(history, name, choices), choices.future.get(name)
    past = values[: len(history.peaks)]
    if np.isfinite(past[12:] + past[:-12]).sum() < _LEAST_PAIRS:
        raise FitError(
            Message("'{name}' has too few values to project. Add more, or leave it out.", name=name)
        )
    if isinstance(rule, GrowthRate):
        return _growing(values, rule)
    if rule == TYPICAL or not is_persistent(past):
        return _weather(values, past, name)
    return _growing(values, None)


def is_persistent(past: Array) -> bool:
    """Whether departures from the month's mean last, as population's do and weather's do not."""
    known = past[np.isfinite(past)]
    moves_in_steps = np.count_nonzero(np.diff(known)) <= len(known) / 12
    return bool(moves_in_steps) or _memory(_departures(past)) > _PERSISTENT


def past_rate(values: Array) -> GrowthRate:
    """The mean yearly change, and its 80% range. Zero if any value is not positive."""
    changes = _log_changes(values, 12)
    changes = changes[np.isfinite(changes)]
    if not changes.size:
        return GrowthRate(0.0, 0.0, 0.0)
    mean, error = changes.mean(), changes.std() / np.sqrt(max(len(changes) / 12, 1))
    doubt = max(NORMAL_80 * error, _LEAST_DOUBT * abs(mean))
    rates = 100 * np.expm1([mean, mean - doubt, mean + doubt])
    return GrowthRate(*np.clip(rates, -_FASTEST, _FASTEST).tolist())


def _weather(values: Array, past: Array, name: str) -> Weather:
    grid = _by_month(past)
    counts = np.isfinite(grid).sum(axis=0)
    if not counts.all():
        raise FitError(
            Message("'{name}' has too few values to project. Add more, or leave it out.", name=name)
        )
    means = np.nanmean(grid, axis=0)
    squares = np.nansum((grid - means) ** 2, axis=0)
    # A few years say little about one month's spread, so it is pulled towards that of all months.
    pooled = squares.sum() / (counts - 1).sum()
    variances = (squares + _POOLED_YEARS * pooled) / (counts - 1 + _POOLED_YEARS)
    spreads = np.sqrt(variances * (1 + 1 / counts))  # the mean is an estimate too
    departures = _departures(past)
    return Weather(values, departures, means, spreads, float(np.clip(_memory(departures), 0, 0.95)))


def _growing(values: Array, rate: GrowthRate | None) -> Growing:
    yearly, monthly = _log_changes(values, 12), _by_month(_log_changes(values, 1))
    pattern = np.zeros(12)
    if np.isfinite(monthly).any(axis=0).all():
        pattern = np.nanmedian(monthly, axis=0)  # a single step, as in a tariff, is no pattern
    known = yearly[np.isfinite(yearly)]
    wander = float(known.std()) if known.size else 0.0
    return Growing(values, yearly, rate or past_rate(values), pattern - pattern.mean(), wander)


def _log_changes(values: Array, lag: int) -> Array:
    changes = np.full(len(values), np.nan)
    if not (values <= 0).any():
        changes[lag:] = np.log(values[lag:] / values[:-lag])
    return changes


def _by_month(values: Array) -> Array:
    return np.pad(values, (0, -len(values) % 12), constant_values=np.nan).reshape(-1, 12)


def _departures(values: Array) -> Array:
    grid = _by_month(values)
    means = np.nansum(grid, axis=0) / np.maximum(np.isfinite(grid).sum(axis=0), 1)
    return (grid - means).ravel()[: len(values)]


def _memory(departures: Array) -> float:
    """The correlation of each month with the one before."""
    pairs = np.array([departures[1:], departures[:-1]])
    later, earlier = pairs[:, np.isfinite(pairs).all(axis=0)]
    size = np.sqrt((later @ later) * (earlier @ earlier))
    return float(later @ earlier / size) if size > 0 else 0.0


def _at(values: Array, steps: Array) -> Array:
    return np.where(steps < len(values), values.take(steps, mode="clip"), np.nan)
