"""Known future changes of load, laid over any method's forecast."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from forecasting.arrays import Array
from forecasting.distributions import Band, PeakDistribution, Target
from forecasting.distributions.base import alike_months
from forecasting.forecast import Forecast
from forecasting.history import month_number
from forecasting.messages import InputError, Message


def check_date(year: int, month: int) -> None:
    if not (1 <= month <= 12 and 0 <= year <= 9999):
        raise InputError(Message("Give the date as a year and a month from 1 to 12."))


@dataclass(frozen=True)
class LoadChange:
    """A block load, or with a negative `size` a reduction, in the unit of the peaks.

    It arrives in `ramp_years` equal yearly steps. `coincidence` is the share of it that is
    drawn at the substation's peak, and `probability` the chance that it goes ahead, both 0 to 1.
    """

    name: str
    size: float
    year: int
    month: int = 1
    ramp_years: int = 1
    coincidence: float = 1.0
    probability: float = 1.0

    def __post_init__(self) -> None:
        check_date(self.year, self.month)
        shares = (self.coincidence, self.probability)
        if not (
            math.isfinite(self.size) and self.ramp_years >= 1 and all(0 <= s <= 1 for s in shares)
        ):
            raise InputError(
                Message(
                    "A change needs a size, a ramp of one year or more, and a coincidence factor "
                    "and a probability from 0 to 1."
                )
            )

    def profile(self, months: Array, data_end: int) -> Array:
        """The load added in each month, less the steps that the recorded peaks already hold."""

        def steps(when: Array) -> Array:
            return np.clip(
                (when - month_number(self.year, self.month)) // 12 + 1, 0, self.ramp_years
            )

        new = np.maximum(steps(months) - steps(np.array(data_end - 1)), 0)
        return self.size * self.coincidence * new / self.ramp_years


@dataclass(frozen=True)
class Transfer:
    """Load that will leave `source` and reach `target`, in the unit of the source's peaks."""

    source: str
    target: str
    size: float
    year: int
    month: int = 1

    def __post_init__(self) -> None:
        check_date(self.year, self.month)
        if self.source == self.target or not 0 < self.size < math.inf:
            raise InputError(Message("A transfer needs two different substations and a size."))


@dataclass(frozen=True, eq=False)
class _Changed(PeakDistribution):
    """`base` times a factor for each year, plus each profile on the paths where it goes ahead."""

    base: PeakDistribution
    factor: Array
    profiles: Array
    probabilities: tuple[float, ...]
    seed: int

    def highest(self, months: Array) -> Array:
        parts = []
        for group, member in alike_months(*self.profiles):
            peaks = self.base.highest(months & group) * self.factor
            added = self.profiles[:, :, member].T.astype(np.float32)
            parts.append(peaks + added @ self._going_ahead(peaks.shape[1]))
        return np.maximum.reduce(parts)

    def _going_ahead(self, paths: int) -> Array:
        random = np.random.default_rng([self.seed, 1])
        draws = [random.permutation(paths) + 0.5 < p * paths for p in self.probabilities]
        return np.array(draws, dtype=np.float32)

    def band(self, target: Target, levels: Array, interval: str) -> Band:
        """The base's band, moved with the levels: the changes' sizes are taken as known."""
        base = self.base.levels(target)
        band = self.base.band(target, base, interval)
        with np.errstate(invalid="ignore"):
            lower, upper = (levels + self.factor * (end - base) for end in (band.lower, band.upper))
        return Band(self.factor * band.std_error, lower, upper, band.name)


def with_changes(
    forecast: Forecast, changes: Sequence[LoadChange], extra_growth: float = 0.0
) -> Forecast:
    """`extra_growth` is in percent a year, on top of the forecast's own."""
    if not changes and not extra_growth:
        return forecast
    horizon, end = forecast.horizon, forecast.history.end
    ahead = np.arange(len(horizon.years)) + (not horizon.starts_midyear)
    factor = ((1 + extra_growth / 100) ** ahead[:, None]).astype(np.float32)
    profiles = [change.profile(horizon.months, end) for change in changes]
    probabilities = tuple(change.probability for change in changes)
    changed = _Changed(
        forecast.distribution,
        factor,
        np.array(profiles or [0.0 * horizon.months]),
        probabilities or (1.0,),
        forecast.settings.seed,
    )
    warnings = tuple(
        Message(
            "'{name}' starts before the data end. What had arrived by then is taken to be in the "
            "recorded peaks, and is not added again.",
            name=change.name,
        )
        for change in changes
        if month_number(change.year, change.month) < end
    )
    return replace(forecast, distribution=changed, warnings=forecast.warnings + warnings)
