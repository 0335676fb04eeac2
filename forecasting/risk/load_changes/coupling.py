"""Load transfer coupling: the size of past transfers, from the neighbours fitted together.

After Ariza Ramírez (2013), 5.1.2.5, and González Andrade (2010), 5.4. Each substation keeps its
own seasons and trend, but what one loses the other must gain. Weather that they share cancels.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, month_label
from forecasting.study.load_changes import PastTransfer

_WINDOW = 48  # months on each side; over more, a quadratic no longer follows the growth
_LEAST_EACH_SIDE = 6
_LEAST_MONTHS = 30
_MEMORIES = (0.0, 0.3, 0.6)  # correlation of neighbouring months' errors
_WANDERS = (0.0, 0.01, 0.03, 0.1, 0.3, 1.0)  # variance of a month's drift, over that of the error
_SHRINK = 0.05  # of the covariances between substations, so that twins stay solvable
_Dates = tuple[int, ...]


@dataclass(frozen=True)
class TransferEstimate:
    """One with a `problem` is not applied. `size` is NaN if it could not be estimated.

    Of a share, `amounts` holds the load of each month that is restated, up to the last.
    """

    transfer: PastTransfer
    size: float
    std_error: float
    problem: Message | None = None
    amounts: tuple[float, ...] = ()

    @property
    def applied(self) -> bool:
        return self.problem is None


def estimate_transfers(
    histories: Mapping[str, PeakHistory],
    transfers: Sequence[PastTransfer],
) -> tuple[TransferEstimate, ...]:
    """Transfers of one date that share a substation are solved together."""
    groups: list[list[PastTransfer]] = []
    for transfer in transfers:
        linked = [
            g for g in groups if g[0].dates == transfer.dates and _names(g) & _names([transfer])
        ]
        groups = [group for group in groups if group not in linked]
        groups.append([*(member for group in linked for member in group), transfer])
    found: dict[PastTransfer, TransferEstimate] = {}
    for group in groups:
        names = _names(group)
        others = {t.dates for t in transfers if t.source in names or t.target in names}
        ends = tuple(histories[name] for name in sorted(names))
        try:
            estimates = _estimate(ends, tuple(group), tuple(sorted(others - {group[0].dates})))
        except InputError as error:
            estimates = [TransferEstimate(t, math.nan, math.nan, error.message) for t in group]
        found |= {estimate.transfer: estimate for estimate in estimates}
    return tuple(found[transfer] for transfer in transfers)


def _names(transfers: Sequence[PastTransfer]) -> set[str]:
    return {name for transfer in transfers for name in (transfer.source, transfer.target)}


@lru_cache(maxsize=1024)  # every edit makes a new study, and most leave these as they were
def _estimate(
    ends: tuple[PeakHistory, ...], group: tuple[PastTransfer, ...], others: tuple[_Dates, ...]
) -> list[TransferEstimate]:
    """`others` are the dates of the ends' other transfers."""
    names, date = [history.substation for history in ends], group[0].date
    if any(history.periods for history in ends):
        raise InputError(
            Message(
                "Estimating the transfer of {month} needs monthly peaks, and these are annual or "
                "seasonal. Give its size.",
                month=month_label(date),
            )
        )
    months = np.arange(date - _WINDOW, group[0].dates[-1] + _WINDOW)
    peaks = np.column_stack([_peaks_in(history, months) for history in ends])
    shared = np.isfinite(peaks).all(axis=1)
    months, peaks = months[shared], peaks[shared]
    signs = np.array([[(name == t.target) - (name == t.source) for t in group] for name in names])
    during = _during(months, group[0].dates)
    least = _LEAST_EACH_SIDE if group[0].back is None else 1
    if (
        (months < date).sum() < _LEAST_EACH_SIDE
        or during.sum() < least
        or len(months) < _LEAST_MONTHS
    ):
        raise InputError(
            Message(
                "The transfer of {month} needs 30 months that both substations recorded, with "
                "six or more on each side of it. Check its date, or give its size.",
                month=month_label(date),
            )
        )
    if np.linalg.matrix_rank(signs) < len(group):
        raise InputError(
            Message(
                "The transfers of {month} repeat or form a loop, so their sizes cannot be told "
                "apart. Remove one.",
                month=month_label(date),
            )
        )
    steps, covariance = _own_steps(months, peaks, (group[0].dates, *others))
    weighted = signs.T @ np.linalg.pinv(covariance)
    variance = np.linalg.pinv(weighted @ signs)
    sizes, errors = variance @ weighted @ steps, np.sqrt(np.diag(variance))
    return [
        TransferEstimate(transfer, float(size), float(error))
        for transfer, size, error in zip(group, sizes, errors, strict=True)
    ]


def _peaks_in(history: PeakHistory, months: Array) -> Array:
    inside = (months >= history.start) & (months < history.end)
    return np.where(inside, np.take(history.peaks, months - history.start, mode="clip"), np.nan)


def _during(months: Array, dates: _Dates) -> Array:
    return np.searchsorted(dates, months, side="right") == 1


def _own_steps(months: Array, peaks: Array, dates: Sequence[_Dates]) -> tuple[Array, Array]:
    """Each substation's step at the first `dates` by generalised least squares, with covariance.

    Errors persist from month to month and the level wanders. How much of each is chosen by
    restricted likelihood.
    """
    time = (months - dates[0][0]) / _WINDOW
    steps = [_during(months, when) for when in dates]
    columns = np.column_stack([*steps, time, time**2, np.eye(12)[months % 12]])
    apart, age = np.abs(months[:, None] - months), months - months[0]
    fits = [
        _whitened_fit(columns, peaks, memory**apart + wander * np.minimum(age[:, None], age))
        for memory in _MEMORIES
        for wander in _WANDERS
    ]
    return min(fits, key=lambda fit: fit[0])[1:]


def _whitened_fit(columns: Array, peaks: Array, errors: Array) -> tuple[float, Array, Array]:
    """The misfit, and the first column's coefficients and their covariance."""
    root = np.linalg.cholesky(errors)
    design, values = np.linalg.solve(root, columns), np.linalg.solve(root, peaks)
    solver, sizes = np.linalg.pinv(design, rtol=1e-9), np.linalg.svdvals(design)
    sizes = sizes[sizes > 1e-9 * sizes[0]]
    free, residuals = len(peaks) - len(sizes), values - design @ (solver @ values)
    covariance = residuals.T @ residuals / free
    covariance = (1 - _SHRINK) * covariance + _SHRINK * np.diag(np.diag(covariance))
    covariance += 1e-12 * peaks.mean() ** 2 * np.eye(len(covariance))
    volume = 2 * (np.log(np.diag(root)).sum() + np.log(sizes).sum())
    misfit = free * np.linalg.slogdet(covariance)[1] + len(covariance) * volume
    return float(misfit), solver[0] @ values, covariance * (solver[0] @ solver[0])
