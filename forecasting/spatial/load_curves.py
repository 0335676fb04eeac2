"""Each class's load through the peak day, for the coincident peak (equation 5.14)."""

from collections.abc import Mapping, Sequence

import numpy as np

from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import HOURS
from forecasting.peaks.names import fold

# Illustrative, not measured: (hours, shares of the class's peak), joined by straight lines.
_SHAPES = {
    ("resid", "domest"): ((3, 7, 10, 16, 20, 23), (0.35, 0.6, 0.5, 0.6, 1, 0.6)),
    ("commer", "comer"): ((0, 6, 10, 15, 18, 21), (0.3, 0.3, 0.9, 1, 0.85, 0.5)),
    ("industr",): ((0, 5, 8, 11, 16, 20), (0.6, 0.6, 0.95, 1, 0.95, 0.7)),
}


def class_curves(
    classes: Sequence[str], given: Mapping[str, Array]
) -> tuple[Array, tuple[Message, ...]]:
    """(classes, 24). A class with no curve is flat, which cannot understate a peak."""
    own = {fold(name): curve for name, curve in given.items()}
    curves = [own[fold(name)] if fold(name) in own else _typical(name) for name in classes]
    assumed = ", ".join(name for name in classes if fold(name) not in own)
    note = Message("These classes have assumed daily curves, not measured: {names}.", names=assumed)
    return np.array(curves), (note,) if assumed and len(classes) > 1 else ()


def _typical(name: str) -> Array:
    for starts, (hours, shares) in _SHAPES.items():
        if fold(name).startswith(starts):
            return np.interp(HOURS, hours, shares, period=24)
    return np.ones(24)


def coincident_peak(loads: Array, curves: Array) -> Array:
    """From class peaks on the last axis."""
    return (loads @ curves).max(-1)
