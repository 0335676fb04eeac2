"""Known changes of load, laid over any method's forecast."""

import math
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from forecasting.distributions import Band, PeakDistribution, Target
from forecasting.distributions.base import alike_months, moved_band
from forecasting.forecast import Forecast
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, month_number

_MOST_FUTURES = 64  # ways in which the doubtful changes may fall, to be worked out one by one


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

    @property
    def date(self) -> int:
        return month_number(self.year, self.month)

    def begun(self, history: PeakHistory) -> bool:
        """Whether the recorded peaks should hold some of it."""
        return self.date < history.end and self.size * self.coincidence * self.probability != 0

    def since(self, month: int, months: Array) -> Array:
        """The load in each of `months` that had not yet arrived in month number `month`."""

        def steps(when: Array | int) -> Array:
            return np.clip((when - self.date) // 12 + 1, 0, self.ramp_years)

        new = np.maximum(steps(months) - steps(month), 0)
        return self.size * self.coincidence * new / self.ramp_years

    def profile(self, months: Array, data_end: int) -> Array:
        """The load added in each month, less the steps that the recorded peaks already hold."""
        return self.since(data_end - 1, months)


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
    """`base` plus each profile, on the paths where it goes ahead."""

    base: PeakDistribution
    profiles: Array
    probabilities: tuple[float, ...]
    seed: int
    names: tuple[str, ...]

    def highest(self, months: Array) -> Array:
        parts = []
        for group, member in alike_months(*self.profiles):
            peaks = self.base.highest(months & group)
            added = self.profiles[:, :, member].T.astype(np.float32)
            parts.append(peaks + added @ self._going_ahead(peaks.shape[1]))
        return np.maximum.reduce(parts)

    def _going_ahead(self, paths: int) -> Array:
        """Drawn by name, so that entering one change does not move another's paths."""
        draws = []
        for at, (name, chance) in enumerate(zip(self.names, self.probabilities, strict=True)):
            key = zlib.crc32(name.encode(errors="replace")), self.names[:at].count(name)
            random = np.random.default_rng([self.seed, 1, *key])
            draws.append(random.permutation(paths) + 0.5 < chance * paths)
        return np.array(draws, dtype=np.float32)

    def exceedance(self, limits: Array) -> tuple[Array, Array]:
        """By the base's formula if it has one, or sampling could make more load look safer."""
        ways = [[way for way in ((1, p), (0, 1 - p)) if way[1]] for p in self.probabilities]
        sampled = type(self.base).exceedance is PeakDistribution.exceedance
        if sampled or math.prod(map(len, ways)) > _MOST_FUTURES:
            return super().exceedance(limits)
        total = np.zeros((2, len(limits)))
        for future in product(*ways):
            ahead, chances = np.transpose(future)
            left = limits - np.tensordot(ahead, self.profiles, 1)
            total += chances.prod() * np.array(self.base.exceedance(left))
        return np.minimum(total[0], 1), np.minimum(total[1], 1)

    def band(self, target: Target, levels: Array, interval: str) -> Band:
        """The base's band, moved with the levels: the changes' sizes are taken as known."""
        return moved_band(self.base, target, levels, interval)


def with_changes(forecast: Forecast, changes: Sequence[LoadChange], since: int) -> Forecast:
    """Adds what arrives after month number `since`. The forecast holds the rest already."""
    if not changes:
        return forecast
    profiles = np.array([change.since(since, forecast.horizon.months) for change in changes])
    probabilities = tuple(change.probability for change in changes)
    seed, names = forecast.settings.seed, tuple(change.name for change in changes)
    changed = _Changed(forecast.distribution, profiles, probabilities, seed, names)
    return replace(forecast, distribution=changed)
