"""Missing months, for methods that need an unbroken series."""

import numpy as np

from forecasting.messages import FitError, Message, plural
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.baseline import baseline


def fill_gaps(values: Array) -> Array:
    """Give each gap its trend and month's value, plus its neighbours' departure from theirs."""
    time, known = np.arange(len(values)), np.isfinite(values)
    usual = baseline(values)
    departures = np.interp(time, time[known], (values - usual)[known])
    return np.where(known, values, usual + departures)


def gap_warnings(history: PeakHistory) -> tuple[Message, ...]:
    """Say that months are estimated. Raises FitError when most of them would be."""
    total = len(history.peaks)
    missing = total - history.count
    if missing > history.count:
        raise FitError(
            Message(
                "{missing} of {total} months are missing, too many for this method. "
                "Add the missing peaks or try another method.",
                missing=missing,
                total=total,
            )
        )
    warning = plural(
        missing,
        Message(
            "1 of {total} months is missing. It was estimated from the trend, the season and "
            "the months on either side.",
            total=total,
        ),
        Message(
            "{missing} of {total} months are missing. They were estimated from the trend, the"
            " season and the months on either side.",
            missing=missing,
            total=total,
        ),
    )
    return (warning,) if missing else ()
