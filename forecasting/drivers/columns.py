"""A history's driver columns, with the zeros that stand for missing readings blanked."""

from collections.abc import Iterable

import numpy as np

from forecasting.drivers.choices import Choices
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory

_MOST_MISSING = 0.25  # more zeros than this are a pattern, as with degree days in winter


def check_names(history: PeakHistory, names: Iterable[str]) -> None:
    if not history.drivers:
        raise FitError(
            Message(
                "There are no driver columns. Add columns such as temperature or population "
                "beside the monthly peaks."
            )
        )
    for name in names:
        if name not in history.drivers:
            raise FitError(
                Message(
                    "{substation} has no driver column '{name}'. Choose from: {known}.",
                    substation=history.substation,
                    name=name,
                    known=", ".join(history.drivers),
                )
            )


def column(history: PeakHistory, name: str, choices: Choices) -> Array:
    """From the history's first month to at least its last, with NaN where there is no value."""
    values = _recorded(history, name, choices)
    return np.where(values == 0, np.nan, values) if _blanks_zeros(values, choices) else values


def zero_warnings(history: PeakHistory, names: Iterable[str], choices: Choices) -> list[Message]:
    """Says how zeros were read, except in a column that is only ever off or on."""
    blanked, kept = [], []
    for name in names:
        values = _recorded(history, name, choices)
        if (values == 0).any() and _blanks_zeros(values, choices):
            blanked.append(name)
        elif (values == 0).any() and len(np.unique(_others(values))) > 1:
            kept.append(name)
    missing = Message("Zeros were taken as missing values in: {names}.", names=", ".join(blanked))
    real = Message(
        "Zeros were taken as real values in: {names}. Check that none is a missing reading.",
        names=", ".join(kept),
    )
    return [missing] * bool(blanked) + [real] * bool(kept)


def varies(values: Array) -> bool:
    return len(np.unique(values[np.isfinite(values)])) > 1


def _recorded(history: PeakHistory, name: str, choices: Choices) -> Array:
    size = len(history.peaks)
    values = history.drivers[name][: None if choices.rows == "use" else size]
    values = np.where(np.isfinite(values), values, np.nan)
    return np.pad(values, (0, max(size - len(values), 0)), constant_values=np.nan)


def _others(values: Array) -> Array:
    return values[np.isfinite(values) & (values != 0)]


def _blanks_zeros(values: Array, choices: Choices) -> bool:
    """Left to itself: when zeros are few, and over a standard deviation below every other value."""
    if choices.zeros != "auto":
        return choices.zeros == "missing"
    others = _others(values)
    are_few = (values == 0).sum() <= _MOST_MISSING * np.isfinite(values).sum()
    return bool(are_few and varies(others) and others.min() > others.std())
