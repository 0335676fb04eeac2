"""Log peaks as a yearly value, plus a monthly offset, plus what is left. All are [log].

    log peak[t, m] = yearly[t] + offset[m] + residual[t, m],   the highest offset being 0

Years here are counted back from the end of the data, so that the last one is whole and the fit
does not depend on the planning year. Annual and seasonal peaks keep the years that they came in.
"""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.drift.priors import Priors
from forecasting.inputs.quality.anomalies import find_anomalies
from forecasting.numerics.arrays import Array, known_median
from forecasting.numerics.normal import MAD_TO_SD
from forecasting.peaks.history import PeakHistory

OUTLYING = 3.5  # robust standard deviations
_SWEEPS = 4
_RECENT_YEARS = 8
_LEAST_SPREAD = 0.01


@dataclass(frozen=True, eq=False)
class Decomposition:
    """A row is a year, and a column a month, a season or the whole year, as the data have them.

    `end` is the month number that follows the last row, and `columns` gives the column of each
    of a row's twelve months. `residuals` is NaN in gaps. `weights` say how much each column counts
    in the yearly value, and `seen` how much of that weight a year has. `stepped` marks the years
    in which the months show a lasting step.
    """

    end: int
    columns: Array
    yearly: Array
    seen: Array
    stepped: Array
    offsets: Array
    residuals: Array
    spread: float
    recency: Array
    weights: Array
    weather_free: bool = False

    @property
    def has_months(self) -> bool:
        return len(self.offsets) == 12

    @property
    def ends(self) -> Array:
        """The month number that follows each row."""
        return self.end - 12 * np.arange(len(self.yearly))[::-1]

    @property
    def gap_variance(self) -> Array:
        """What a year's missing months add to the error of its value; inf if all are missing."""
        with np.errstate(divide="ignore"):
            return self.spread**2 * (1 / self.seen - 1) * min(3 / len(self.offsets), 1)

    def columns_of(self, months: Array) -> Array:
        return self.columns[(months - self.end) % 12]


def decompose(history: PeakHistory, priors: Priors) -> Decomposition:
    if history.periods:
        years, peaks = history.by_period()
        end, logs = 12 * int(years[-1] + 1) + history.periods.first_month - 1, _logs(peaks)
        return split_rows(logs, end, history.periods.slots, np.zeros(len(logs), bool), priors)
    logs = _logs(history.by_year(history.end % 12 + 1)[1])
    lead = logs.size - len(history.peaks)
    outliers, steps = find_anomalies(logs.ravel()[lead:], history.start)
    stepped = _move_steps_between_rows(logs, [lead + at for at, _ in steps])
    usual = logs.copy()
    # Switching and outages say nothing of the level.
    usual.flat[[lead + at for at, _ in outliers]] = np.nan
    parts = split_rows(usual, history.end, np.arange(12), stepped, priors)
    return replace(parts, residuals=logs - parts.yearly[:, None] - parts.offsets)


def _logs(peaks: Array) -> Array:
    return np.log(np.where(peaks > 0, peaks, np.nan))


def _move_steps_between_rows(logs: Array, steps: list[int]) -> Array:
    """Blanks one side of each step within its year, and returns the years that start with a step.

    Else half a step would fall in each of two years, and pass for growth.
    """
    stepped = np.zeros(len(logs), dtype=bool)
    for at in steps:
        row, month = divmod(at, 12)
        if month > 6 and row < len(logs) - 1:
            logs[row, month:], stepped[row + 1] = np.nan, True
        else:
            logs[row, :month], stepped[row] = np.nan, True
    return stepped


def split_rows(
    logs: Array, end: int, columns: Array, stepped: Array, priors: Priors
) -> Decomposition:
    """By alternating means, starting from medians:

        yearly[t] = mean over m of (log peak - offset[m]), by `peak_weights`
        offset[m] = mean over t of (log peak - yearly[t]), by recency^age

    Outliers are winsorised for both, but stay whole in the residuals.
    """
    known = np.isfinite(logs)
    recency = priors.recency ** np.arange(len(logs))[::-1]
    recent = np.flatnonzero(known.any(axis=1))[-_RECENT_YEARS:]
    offsets = _fill_unseen(known_median((logs - known_median(logs)[:, None]).T))
    yearly = known_median(logs - offsets)
    for _ in range(_SWEEPS):
        fitted = yearly[:, None] + offsets
        departures = logs - fitted
        spread = robust_spread(departures[recent])
        winsorised = fitted + departures.clip(-OUTLYING * spread, OUTLYING * spread)
        weights = peak_weights(offsets, spread, priors.peak_weight)
        yearly = _mean(winsorised - offsets, known * weights, axis=1)
        offsets = _fill_unseen(
            _mean(winsorised - yearly[:, None], known * recency[:, None], axis=0)
        )
    residuals, top = logs - yearly[:, None] - offsets, offsets.max()
    seen = np.minimum(known @ weights, 1)
    return Decomposition(
        end,
        columns,
        yearly + top,
        seen,
        stepped,
        offsets - top,
        residuals,
        spread,
        recency,
        weights,
    )


def robust_spread(residuals: Array) -> float:
    """The standard deviation [log] of (years, columns) residuals, from their median size.

        spread = 1.4826 median |residual| √(years / (years - 1) columns / (columns - 1))

    The root is there because each offset and each yearly value took one of the values.
    """
    years, columns = residuals.shape
    fitted_away = np.sqrt(years / max(years - 1, 1) * columns / max(columns - 1, 1))
    middle = float(known_median(np.abs(residuals).reshape(1, -1))[0])
    return max(MAD_TO_SD * fitted_away * middle, _LEAST_SPREAD)


def peak_weights(offsets: Array, spread: float, share: float) -> Array:
    """Each column's part in the yearly value: `share` goes to those that could hold the peak.

    nearness[m] = exp((offset[m] - highest offset) / (2 spread))
    weight[m]   = share nearness[m] / Σ nearness + (1 - share) / columns
    """
    nearness = np.exp((offsets - offsets.max()) / (2 * spread))
    return share * nearness / nearness.sum() + (1 - share) / len(offsets)


def _mean(values: Array, weights: Array, axis: int) -> Array:
    total = weights.sum(axis=axis)
    weighted = np.where(weights > 0, values * weights, 0).sum(axis=axis)
    return weighted / np.where(total > 0, total, np.nan)


def _fill_unseen(offsets: Array) -> Array:
    seen, width = np.flatnonzero(np.isfinite(offsets)), len(offsets)
    if len(seen) == width:
        return offsets
    return np.interp(np.arange(width), seen, offsets[seen], period=width)
