"""Past transfers that are a share of their source's load, as an amount for each month."""

from collections.abc import Sequence

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.risk.load_changes.coupling import TransferEstimate
from forecasting.study.load_changes import PastTransfer


def shared_out(
    transfer: PastTransfer, source: PeakHistory, target: PeakHistory, beside: Sequence[PastTransfer]
) -> TransferEstimate:
    """`source` is restated for earlier transfers. Its size is the mean of the nearest year.

    Those `beside` it that leave the same source on the same dates are shares of the same load.
    """
    share, key = transfer.share or 0.0, (transfer.source, transfer.dates)
    whole = sum(other.share or 0 for other in beside if (other.source, other.dates) == key)
    if whole >= 1:
        raise InputError(Message("The shares that leave on that date come to 100% or more."))
    if source.periods != target.periods:
        raise InputError(
            Message("A share needs peaks of the same periods at both ends. Give its size instead.")
        )
    if transfer.back is None:
        first = min(source.start, target.start, transfer.date - 1)
        amounts = share * _load(source, np.arange(first, transfer.date))
        return TransferEstimate(transfer, float(amounts[-12:].mean()), 0.0, None, (*amounts,))
    # What was recorded meanwhile is what the shares had left.
    amounts = share / (1 - whole) * _load(source, np.arange(transfer.date, transfer.back))
    return TransferEstimate(transfer, float(amounts[:12].mean()), 0.0, None, (*amounts,))


def _load(source: PeakHistory, months: Array) -> Array:
    """A month with no peak takes the nearest of `months` that has one, in its season if any."""
    held = (source.peaks > 0) & (source.months >= months[0]) & (source.months <= months[-1])
    if not held.any():
        raise InputError(
            Message(
                "{name} has no peaks of which to take the share. Check the date, or give its size.",
                name=source.substation,
            )
        )
    apart = np.abs(months[:, None] - source.months[held])
    return source.peaks[held][(apart + len(months) * (apart % 12 > 0)).argmin(axis=1)]
