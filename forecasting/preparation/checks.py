"""What a seasonal method needs of a history, and what it leaves unused in the settings."""

import numpy as np

from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.baseline import baseline
from forecasting.settings import Growth

_LEAST_NOISE = 1e-6  # as a share of the series' spread; anything less is rounding error


def check_every_month(history: PeakHistory) -> None:
    seen = history.months[np.isfinite(history.peaks)] % 12
    unseen = np.setdiff1d(np.arange(12), seen)
    if unseen.size:
        raise FitError(
            Message(
                "Month {month} has no peak in any year, so its level is unknown. "
                "Add one or try another method.",
                month=int(unseen[0]) + 1,
            )
        )


def check_noise(history: PeakHistory) -> None:
    departures = history.peaks - baseline(history.peaks)
    if np.nanstd(departures) < _LEAST_NOISE * np.nanstd(history.peaks):
        raise FitError(
            Message(
                "The peaks follow a line or a yearly pattern exactly, so their uncertainty "
                "cannot be estimated. Check that they are measured values."
            )
        )


def unused_growth(growth: Growth) -> tuple[Message, ...]:
    """For a method that takes its growth from the history alone."""
    if growth.trend in ("auto", "linear") and growth.ceiling is None and growth.rate is None:
        return ()
    return (Message("This method ignores the chosen trend, ceiling and growth rate."),)


def check_positive(values: Array) -> None:
    if (values <= 0).any():
        raise FitError(
            Message(
                "This method needs every peak to be above zero. "
                "Leave false zeros blank or try another method."
            )
        )
