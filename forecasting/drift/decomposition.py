"""Log peaks as a yearly value, plus a monthly offset, plus what is left.

Years here are counted back from the end of the data, so that the last one is whole and the fit
does not depend on the planning year. Annual and seasonal peaks keep the years that they came in.
"""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.arrays import Array, known_median
from forecasting.drift.priors import Priors
from forecasting.history import PeakHistory
from forecasting.inputs.quality.anomalies import find_anomalies
from forecasting.normal import MAD_TO_SD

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
    outliers, steps = find_anomalies(logs.ravel(), history.end - logs.size)
    stepped = _move_steps_between_rows(logs, [at for at, _ in steps])
    usual = logs.copy()
    usual.flat[[at for at, _ in outliers]] = (
        np.nan
    )  # switching and outages say nothing of the level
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
    """Outliers are reined in for the yearly value and offsets, but stay whole in the residuals."""
    known, width = np.isfinite(logs), logs.shape[1]
    recency = priors.recency ** np.arange(len(logs))[::-1]
    rows = np.flatnonzero(known.any(axis=1))[-_RECENT_YEARS:]
    # Each offset and each yearly value took one of the values that its spread is measured on.
    fitted_away = np.sqrt(len(rows) / max(len(rows) - 1, 1) * width / max(width - 1, 1))
    weights = np.full(width, 1 / width)
    offsets = _fill_unseen(known_median((logs - known_median(logs)[:, None]).T))
    yearly = known_median(logs - offsets)
    for _ in range(_SWEEPS):
        fitted = yearly[:, None] + offsets
        sizes = np.abs(logs - fitted)[rows].reshape(1, -1)
        spread = max(MAD_TO_SD * fitted_away * float(known_median(sizes)[0]), _LEAST_SPREAD)
        reined = fitted + (logs - fitted).clip(-OUTLYING * spread, OUTLYING * spread)
        peakiness = np.exp((offsets - offsets.max()) / (2 * spread))
        weights = priors.peak_weight * peakiness / peakiness.sum()
        weights += (1 - priors.peak_weight) / width
        yearly = _mean(reined - offsets, known * weights, axis=1)
        offsets = _fill_unseen(_mean(reined - yearly[:, None], known * recency[:, None], axis=0))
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


def _mean(values: Array, weights: Array, axis: int) -> Array:
    total = weights.sum(axis=axis)
    weighted = np.where(weights > 0, values * weights, 0).sum(axis=axis)
    return weighted / np.where(total > 0, total, np.nan)


def _fill_unseen(offsets: Array) -> Array:
    seen, width = np.flatnonzero(np.isfinite(offsets)), len(offsets)
    if len(seen) == width:
        return offsets
    return np.interp(np.arange(width), seen, offsets[seen], period=width)
