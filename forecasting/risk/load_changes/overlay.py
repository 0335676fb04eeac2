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
from forecasting.numerics.arrays import Array
from forecasting.study.load_changes import LoadChange

_MOST_FUTURES = 64  # ways in which the doubtful changes may fall, to be worked out one by one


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

    def swing(self) -> PeakDistribution:
        """Whether a change goes ahead is not swing, so each takes its likelier course."""
        settled = tuple(float(chance > 0.5) for chance in self.probabilities)
        return replace(self, base=self.base.swing(), probabilities=settled)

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
