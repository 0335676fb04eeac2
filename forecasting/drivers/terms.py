"""The regression's response and its candidate terms, on the scale of the chosen form."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.drivers.choices import Choices
from forecasting.drivers.columns import column
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory


@dataclass(frozen=True, eq=False)
class Term:
    """`columns` has a row for each month: a driver's for the history, the calendar's beyond it.

    `driver` holds a driver's values before any logarithm, and is None for a calendar term.
    """

    name: str
    labels: tuple[str, ...]
    columns: Array
    driver: Array | None = None
    is_logged: bool = False

    def scaled(self, paths: Array) -> Array:
        """A driver's future values on the regression's scale."""
        if self.driver is None or not self.is_logged:
            return paths
        # Normal weather can stray below zero, where there is no logarithm.
        return np.log(np.where(paths > 0, paths, np.nanmin(self.driver)))


def response(history: PeakHistory, choices: Choices) -> Array:
    if choices.form == "linear":
        return history.peaks
    if (history.peaks == 0).any():
        raise FitError(
            Message("A peak of zero has no logarithm. Blank it, or use the linear form.")
        )
    return np.log(history.peaks)


def driver_term(history: PeakHistory, name: str, choices: Choices) -> Term:
    """A driver with a zero or a negative value has no logarithm, and enters as it is."""
    values = column(history, name, choices)
    is_logged = choices.form != "linear" and not (values <= 0).any()
    past = values[: len(history.peaks)]
    label = Message("log of {name}", name=name) if is_logged else name
    return Term(name, (label,), (np.log(past) if is_logged else past)[:, None], past, is_logged)


def calendar_terms(history: PeakHistory, steps: int) -> Mapping[str, Term]:
    months = np.arange(history.start, history.end + steps)
    trend = Message("Growth per year")
    labels = tuple(Message("Month {month} less January", month=month) for month in range(2, 13))
    return {
        "trend": Term(trend, (trend,), (months[:, None] - history.start) / 12),
        "months": Term(Message("Month"), labels, 1.0 * (months[:, None] % 12 == np.arange(1, 12))),
    }


def design(terms: tuple[Term, ...], size: int) -> Array:
    """A constant, then each term's columns, for the first `size` months."""
    return np.hstack([np.ones((size, 1)), *(term.columns[:size] for term in terms)])


def complete(values: Array, terms: tuple[Term, ...]) -> Array:
    """Which months have a peak and every term."""
    return np.isfinite(values + design(terms, len(values)).sum(axis=1))
