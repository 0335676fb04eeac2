"""How far the model's forecast must move in each year for its POE50 to be the planner's."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.distributions import Target
from forecasting.forecast import Forecast
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import year_label
from forecasting.risk.case import Case
from forecasting.risk.override.included import Included
from forecasting.risk.override.overlay import Move, moved
from forecasting.study.override import Override

_MOST_STEPS = 30
_PRECISION = 3e-7  # that of the sample paths
_ROUNDING = 1e-3  # a stated peak this near to a recorded one is that peak, as a table printed it
_OFF_PEAK = 0.9  # months that typically stay below this share of the annual peak are out of season
_SHRUNK = 0.5  # below this share of today's, the model's level no longer sets the relative spread


def _medians(forecast: Forecast, months: Array) -> Array:
    return forecast.distribution.levels(Target(np.array([0.5]), months))[:, 0].astype(float)


@dataclass(frozen=True, eq=False)
class Calibration:
    """`underlying` is the method's forecast of the case, without known changes or end uses.

    A *level* is a whole year's typical peak of that underlying load.
    """

    case: Case
    override: Override
    underlying: Forecast

    @cached_property
    def included(self) -> Included:
        return Included(self.case, self.override, self.underlying.horizon)

    @cached_property
    def first_year(self) -> int:
        return int(self.underlying.years[0])

    @cached_property
    def recorded(self) -> float:
        """The highest peak that the first year already has, or zero."""
        return float(np.fmax.reduce(self.underlying.horizon.observed[0], initial=0))

    @property
    def season_over(self) -> bool:
        """Whether the months left in the first year are out of the peak season."""
        return self._open_share < _OFF_PEAK

    @cached_property
    def overtaken(self) -> bool:
        """Whether the first year's record stands in place of its stated peak."""
        if (stated := dict(self.override.peaks).get(self.first_year)) is None:
            return False
        newer = self.included.known.data_end < self.case.history.end
        return stated <= self.recorded * (1 + _ROUNDING) or (newer and self.season_over)

    @cached_property
    def move(self) -> Move:
        wanted = np.array([self._stated.get(year, np.nan) for year in self.underlying.years])
        wanted[0] = np.maximum(wanted[0], self.recorded)
        solved = self._solved(wanted)
        levels = self._course(self._anchors(solved))
        if self.overtaken:  # the months that are left go with next year's, and set no new peak
            levels[0] = min(self._model[0] * levels[1] / self._reference[1], solved[0])
        elif np.isfinite(solved[0]):
            levels[0] = solved[0]
        return self._move_to(levels)

    @cached_property
    def _stated(self) -> dict[int, float]:
        """Past years count only where the statement runs on from them."""
        peaks, growth = self.override.peaks, self.override.growth
        last = peaks[-1][0] if peaks else None
        runs_on = last is not None and growth and growth[0][0] <= last + 1
        return dict(peaks) if runs_on or (last is not None and last >= self.first_year) else {}

    @cached_property
    def _open_medians(self) -> Array:
        return _medians(self.underlying, self.underlying.horizon.open)

    @cached_property
    def _open_share(self) -> float:
        """Of a year's typical peak, for the months left in the first. The next year shows it."""
        horizon = self.underlying.horizon
        if not horizon.starts_midyear or self._open_medians[1] <= 0:
            return 1.0
        months = np.zeros_like(horizon.open)
        months[1] = horizon.months[0] >= self.case.history.end
        return float(np.clip(_medians(self.underlying, months)[1] / self._open_medians[1], 0.01, 1))

    @cached_property
    def _model(self) -> Array:
        levels = np.maximum(self._open_medians, 0)
        levels[0] /= self._open_share
        if levels.max() <= 0:
            raise FitError(
                Message(
                    "The model forecasts no load here, so it has no spread to give the planner's "
                    "forecast. Choose another method, or check the peaks."
                )
            )
        return levels

    @cached_property
    def _reference(self) -> Array:
        """A trend that runs down to zero keeps its spread, which scaling up would make absurd."""
        return np.maximum(self._model, _SHRUNK * (self._model[0] or self._model.max()))

    def _move_to(self, levels: Array) -> Move:
        if (levels <= 0).any():
            raise self._too_low(int(self.underlying.years[(levels <= 0).argmax()]))
        scale = levels / self._reference
        return Move(scale, scale * (self._reference - self._model))

    def _too_low(self, year: int) -> FitError:
        return FitError(
            Message(
                "The planner's forecast for {year} is no more than the known loads and end uses "
                "that it includes. Raise it, or say that it leaves them out.",
                year=year_label(year, self.case.settings.first_month),
            )
        )

    def _solved(self, wanted: Array) -> Array:
        """The levels at which the POE50 is as `wanted`, by secants. NaN where nothing is."""
        asked = np.isfinite(wanted)
        months, least = self.underlying.horizon.open & asked[:, None], 1e-6 * self._reference
        levels, slope, last = self._reference, np.ones(len(wanted)), None
        for _ in range(_MOST_STEPS if asked.any() else 0):
            whole = self.included.over(moved(self.underlying, self._move_to(levels)))
            miss = np.where(asked, wanted - _medians(whole, months), 0)
            if last:
                step = levels - last[0]
                slope = np.divide(last[1] - miss, step, out=slope, where=step != 0).clip(0.05, 5)
            if (np.abs(miss) <= _PRECISION * wanted)[asked].all():
                break
            last, levels = (levels, miss), np.maximum(levels + miss / slope, least)
        return np.where(asked, np.where(levels > least, levels, 0), np.nan)

    def _anchors(self, solved: Array) -> dict[int, float]:
        """The level of each stated year. Only a whole year of the forecast can be solved for it."""
        horizon, first_month = self.underlying.horizon, self.case.settings.first_month
        whole = slice(int(horizon.starts_midyear), None)
        exact = dict(zip(horizon.years[whole].tolist(), solved[whole].tolist(), strict=True))
        anchors = {
            year: exact.get(year, peak - self.included.expected(12 * year + first_month + 10))
            for year, peak in self._stated.items()
        }
        for year, level in anchors.items():
            if min(level, level + self.included.arrived) <= 0:
                raise self._too_low(year)
        return anchors

    def _course(self, anchors: Mapping[int, float]) -> Array:
        """Each year's level. Growth is that of the load which the substation already carried."""
        first, arrived = self.first_year, self.included.arrived
        reference = self._reference
        # A year before the first, the model is taken to have grown as it does just after.
        before = reference[0] ** 2 / reference[min(1, len(reference) - 1)]
        reference = np.append(before, reference)
        start = max((year for year in anchors if year < first), default=first - 1)
        level, levels = anchors.get(start, before), []
        for year in range(start + 1, first + len(self._model)):
            rates = [rate for since, rate in self.override.growth if since <= year]
            if later := [other for other in anchors if other >= year]:
                factor = (anchors[later[0]] + arrived) / (level + arrived)
                level = (level + arrived) * abs(factor) ** (1 / (later[0] - year + 1)) - arrived
            elif rates:
                level = (level + arrived) * (1 + rates[-1] / 100) - arrived
            else:
                at = year - first
                level *= reference[at + 1] / reference[at]
            levels.append(level)
        return np.array(levels[-len(self._model) :])
