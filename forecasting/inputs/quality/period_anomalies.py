"""Gross faults in a run of yearly log peaks. Ten values can show nothing finer."""

import numpy as np

from forecasting.inputs.quality.anomalies import Found
from forecasting.numerics.arrays import Array
from forecasting.numerics.normal import MAD_TO_SD

# A least ratio, and robust standard deviations of the yearly change; both must be passed.
_OUTLIER = (np.log(1.6), 4.0)
_STEP = (np.log(1.4), 3.5)
_ALWAYS = np.log(1.9)  # however noisy the series, and at either end
_LASTING = 2  # years on each side of a step
_LEAST_FOR_SPREAD = 5


def find_yearly_anomalies(logs: Array) -> tuple[Found, Found]:
    """Outliers and steps, each as (position, log ratio)."""
    where = np.flatnonzero(np.isfinite(logs))
    if len(where) < 3:
        return [], []
    changes = np.diff(logs[where]) / np.diff(where)
    growth = noise = 0.0
    if len(changes) >= _LEAST_FOR_SPREAD:
        growth = float(np.median(changes))
        noise = MAD_TO_SD * float(np.median(np.abs(changes - growth)))
    outlier, step = (max(ratio, min(sds * noise, _ALWAYS)) for ratio, sds in (_OUTLIER, _STEP))
    flat, outliers = logs[where] - growth * where, []
    while len(flat) >= 3 and (found := _worst_outlier(flat, outlier)):
        at, size = found
        outliers.append((int(where[at]), size))
        flat, where = np.delete(flat, at), np.delete(where, at)
    steps = []
    for at in range(_LASTING, len(flat) - _LASTING + 1):
        if abs(flat[at] - flat[at - 1]) <= step:
            continue
        before, after = flat[at - _LASTING : at], flat[at : at + _LASTING]
        if max(after.min() - before.max(), before.min() - after.max()) > step:
            steps.append((int(where[at]), float(after.mean() - before.mean())))
    return sorted(outliers), steps


def _worst_outlier(flat: Array, least: float) -> tuple[int, float] | None:
    """A year beyond both its neighbours; the first and last are judged by the nearest two."""
    left, right = np.append(flat[2], flat[:-1]), np.append(flat[1:], flat[-3])
    beyond = np.maximum(flat - np.maximum(left, right), np.minimum(left, right) - flat)
    odd = beyond > _ALWAYS
    odd[1:-1] = beyond[1:-1] > least
    if not odd.any():
        return None
    at = int(np.argmax(np.where(odd, np.abs(flat - np.median(flat)), -1)))
    return at, float(flat[at] - (left[at] + right[at]) / 2)
