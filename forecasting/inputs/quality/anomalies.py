"""Lone outliers and lasting steps in log peaks, by medians so that neither hides the other."""

from functools import lru_cache

import numpy as np

from forecasting.numerics.arrays import Array, known_median
from forecasting.numerics.normal import MAD_TO_SD

_LEAST_MONTHS = 8
_WINDOW = 12
# Each threshold is a least ratio and a number of robust standard deviations; both must be passed.
# A record heat wave adds 10 to 25%, and must not be called a fault.
_SPIKE = (np.log(1.35), 5.0)
_DIP = (np.log(1.6), 5.0)
_STEP = (np.log(1.15), 3.5)
_ALWAYS = np.log(1.9)  # however noisy the series
_GROSS = np.log(2.5)
_LONG = 48
_LASTING = 4  # months on each side of a step

Found = list[tuple[int, float]]


def find_anomalies(logs: Array, start: int) -> tuple[Found, Found]:
    """Outliers and steps, each as (position, log ratio). `logs` begins at month number `start`."""
    outliers, steps = _anomalies(np.asarray(logs, dtype=float).tobytes(), start % 12)
    return list(outliers), list(steps)


@lru_cache(maxsize=512)
def _anomalies(content: bytes, start: int) -> tuple[Found, Found]:
    """Kept by content, as the checks and the fit both search the same peaks."""
    logs = np.frombuffer(content)
    where = np.flatnonzero(np.isfinite(logs))
    if len(where) < _LEAST_MONTHS:
        return [], []
    values, months = logs[where], (start + where) % 12
    flat = _deseasonalised(values, months)
    if (gross := _gross_excursions(flat)).any():
        values = values - gross
        flat = _deseasonalised(values, months)
    steps: Found = []
    while step := _largest_step(flat, where, [at for at, _ in steps]):
        at, size = step
        earlier = np.arange(len(values)) < at
        # The step itself bent the seasons and the growth it was measured against.
        rest = _deseasonalised(values + size * earlier, months)
        size += _shifts(rest - _growth(rest) * where)[at]
        values = values + size * earlier
        flat = _deseasonalised(values, months)
        steps.append((at, float(size)))
    residuals = flat - _local_level(flat)
    noise = _spread(residuals)
    residuals += gross
    high, low = (max(ratio, min(sds * noise, _ALWAYS)) for ratio, sds in (_SPIKE, _DIP))
    odd = np.flatnonzero((residuals > high) | (residuals < -low))
    outliers = [(int(where[at]), float(residuals[at])) for at in odd]
    return outliers, [(int(where[at]), size) for at, size in sorted(steps)]


def _middle(values: Array) -> float:
    """np.median spends most of its time on such short series in checking them."""
    ordered = np.sort(values)
    return float(ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2


def _windows(values: Array, before: int, after: int) -> Array:
    """For each value, the `before` values ahead of it and the `after` values from it on."""
    padded = np.full(before + len(values) + after, np.nan)
    padded[before : before + len(values)] = values
    return np.ndarray((len(values), before + after), float, padded, strides=padded.strides * 2)


def _spread(values: Array) -> float:
    return MAD_TO_SD * _middle(np.abs(values - _middle(values)))


def _growth(values: Array) -> float:
    """The usual change from one month to the next."""
    lag = min(_WINDOW, len(values) // 4)
    return _middle(values[lag:] - values[:-lag]) / lag


def _local_level(values: Array) -> Array:
    trend = _growth(values) * np.arange(len(values))
    return trend + known_median(_windows(values - trend, _WINDOW, _WINDOW + 1))


def _deseasonalised(values: Array, months: Array) -> Array:
    """A calendar month seen fewer than three times has no usual place of its own."""
    residuals = values - _local_level(values)
    by_month = np.where(months == np.arange(12)[:, None], residuals, np.nan)
    offsets = known_median(by_month)
    counts = np.bincount(months, minlength=12)
    if counts.min() <= 2:
        # Two readings that disagree cannot say which is right, so the one nearer the level stands.
        closest = np.nan_to_num(np.abs(by_month), nan=np.inf).argmin(axis=1)
        nearest = by_month[np.arange(12), closest]
        offsets = np.where(counts > 2, offsets, np.where(counts == 2, nearest, 0))
    return values - offsets.clip(-_ALWAYS * 2, _ALWAYS)[months]


def _gross_excursions(values: Array) -> Array:
    """How far each month lies beyond both the years before and the years after, if grossly.

    A faulty meter can stay wrong for over a year, which would otherwise pass for two steps.
    """
    flat = values - _growth(values) * np.arange(len(values))
    if np.ptp(flat) <= _GROSS:
        return np.zeros(len(values))
    sides = np.array(
        [known_median(_windows(flat, _LONG, 0)), known_median(_windows(flat, 0, _LONG))]
    )
    above, below = flat - sides.max(axis=0), flat - sides.min(axis=0)
    return np.where(above > _GROSS, above, np.where(below < -_GROSS, below, 0))


def _shifts(values: Array) -> Array:
    return known_median(_windows(values, 0, _WINDOW)) - known_median(_windows(values, _WINDOW, 0))


def _largest_step(values: Array, where: Array, taken: list[int]) -> tuple[int, float] | None:
    """A step is sudden, as growth is not, and lasting, as a hot summer is not."""
    flat = values - _growth(values) * where
    before, after = _windows(flat, _WINDOW, 0), _windows(flat, 0, _WINDOW)
    old, new = known_median(before), known_median(after)
    size = new - old
    noise = _spread(np.diff(flat)) / np.sqrt(2)
    unsteady = min(_STEP[1] * _spread(size[1:]), _SPIKE[0])  # where growth comes in fits and starts
    least = max(_STEP[0], _STEP[1] * noise, unsteady)
    if not (np.abs(size) > least).any():
        return None
    sudden = known_median(after[:, :_LASTING]) - known_median(before[:, -_LASTING:])
    with np.errstate(invalid="ignore"):
        side, middle = np.sign(size)[:, None], ((old + new) / 2)[:, None]
        strays = (side * (before - middle) > 0).sum(1) + (side * (after - middle) < 0).sum(1)
        found = (np.abs(size) > least) & (sudden * np.sign(size) > 0.75 * np.abs(size).clip(least))
    months_used = np.isfinite(before).sum(axis=1) + np.isfinite(after).sum(axis=1)
    found &= strays <= months_used // 10
    # Near either end a shift must be gross, as it has had little time to prove lasting.
    room = np.minimum(np.arange(len(flat)), len(flat) - np.arange(len(flat)))
    found &= (room >= 2 * _LASTING) | ((room >= _LASTING) & (np.abs(size) > _SPIKE[0]))
    found[taken] = False
    if not found.any():
        return None
    misfit = np.nansum(np.abs(np.hstack([before - old[:, None], after - new[:, None]])), axis=1)
    both = np.hstack([before, after])
    gain = np.nansum(np.abs(both - known_median(both)[:, None]), axis=1) - misfit
    at = int(np.argmax(np.where(found, gain, -np.inf)))
    return at, float(size[at])
