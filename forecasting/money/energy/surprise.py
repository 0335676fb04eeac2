"""The part of a distant peak's range that could not be seen coming in time to build.

Most of the range in year 15 is growth that will have shown itself by year 12. So for money, each
year after the first in which a project could serve keeps its median, and has that year's spread.
"""

import numpy as np

from forecasting.distributions.base import alike_months
from forecasting.forecast import Forecast
from forecasting.money.energy.peaks import WEIGHTS
from forecasting.numerics.arrays import Array
from forecasting.risk.case import Case

_MIDDLES = np.cumsum(WEIGHTS) - WEIGHTS / 2
# Interpolates the median from the two strata on either side of it.
_MEDIAN = np.array([np.interp(0.5, _MIDDLES, stratum) for stratum in np.eye(len(WEIGHTS))])
_RARITY = -np.log(1 - _MIDDLES)
_TAIL_THROUGH = 6, 9  # the strata at about POE20 and POE4


def surprise_row(case: Case, forecast: Forecast) -> int | None:
    """The row of the year whose spread the later ones take. None if nothing is narrowed."""
    row = case.earliest_service_year - int(forecast.years[0])
    row = max(row, int(forecast.horizon.starts_midyear))
    return None if case.economics.full_spread or row >= len(forecast.years) - 1 else row


def narrowed(ranked: Array, medians: Array, row: int) -> Array:
    """`ranked` is (years, ..., rising peaks), and `medians` lacks the last axis.

    After `row`, no peak is further from its median, in proportion, than that year's of the same
    rank. None moves away from its median.
    """
    medians = medians[..., None]
    known = medians[row] > 0
    ratios = np.maximum(ranked[row], 0) / np.where(known, medians[row], 1)
    later, centre = ranked[row + 1 :], medians[row + 1 :]
    kept = np.clip(centre * ratios, np.minimum(later, centre), np.maximum(later, centre))
    return np.concatenate([ranked[: row + 1], np.where(known, kept, later)])


def narrowed_strata(peaks: Array, row: int | None) -> Array:
    """Of thinned peaks, as (years, 12, WEIGHTS): each month about its own median."""
    if row is None:
        return peaks
    peaks = np.concatenate([peaks[:row], with_steady_tail(peaks[row:])])
    return narrowed(peaks, peaks @ _MEDIAN, row)


def with_steady_tail(peaks: Array) -> Array:
    """The rarest strata rise no faster than an exponential tail through two well-sampled ones.

    Lost load rises so steeply with the peak that a few dozen paths would else set the value of a
    project, and the seed would move it by up to 40%.
    """
    low, high = _TAIL_THROUGH
    slope = (peaks[..., [high]] - peaks[..., [low]]) / (_RARITY[high] - _RARITY[low])
    tail = peaks[..., [high]] + slope * (_RARITY[high:] - _RARITY[high])
    return np.concatenate([peaks[..., :high], np.minimum(peaks[..., high:], tail)], axis=-1)


class PricedOverload:
    """Each year's expected overload, of the peaks that are priced."""

    def __init__(self, case: Case, forecast: Forecast) -> None:
        self._forecast, self._row = forecast, surprise_row(case, forecast)
        self._peaks: dict[bytes, Array] = {}

    def above(self, limits: Array) -> Array:
        """`limits` is (years, 12), with inf for none."""
        whole, row = self._forecast.expected_overload(limits), self._row
        if row is None:
            return whole
        excess = np.zeros((len(limits), 1))
        for months, member in alike_months(limits):
            excess = np.maximum(excess, self._highest(months, row) - limits[:, [member]])
        return np.r_[whole[: row + 1], excess[row + 1 :].mean(axis=1)]

    def _highest(self, months: Array, row: int) -> Array:
        """Each path keeps its rank, so that the seasons of a year still move together."""
        if (key := months.tobytes()) not in self._peaks:
            forecast = self._forecast
            paths = np.maximum(forecast.distribution.highest(months & forecast.horizon.open), 0)
            order = paths.argsort(axis=1)
            ranked = np.take_along_axis(paths, order, axis=1)
            kept = narrowed(ranked, ranked[:, ranked.shape[1] // 2], row)
            np.put_along_axis(paths, order, kept, axis=1)
            self._peaks[key] = paths
        return self._peaks[key]
