"""Joint sample paths of the drivers, in the low, base or high scenario."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from forecasting.drivers.outlook import Growing, Outlook
from forecasting.extrapolation.paths import PATHS
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, month_label

SCENARIOS = {"low": Message("Low"), "base": Message("Base"), "high": Message("High")}
_LEANS = {"low": -1, "base": 0, "high": 1}


def project(
    history: PeakHistory,
    outlooks: Mapping[str, Outlook],
    effects: Mapping[str, float],
    scenario: str,
    steps: int,
    rng: np.random.Generator,
) -> dict[str, Array]:
    """Each driver as (1 + steps, PATHS), from the month of the last peak on.

    A scenario is low or high in demand, so a driver whose effect is negative leans the other way.
    """
    root = _correlation_root(list(outlooks.values())).astype(np.float32)
    shocks = rng.standard_normal((len(outlooks), steps + 2, PATHS), dtype=np.float32)
    return {
        name: outlook.paths(
            np.tensordot(weights, shocks, 1),
            len(history.peaks) - 1,
            _LEANS[scenario] * int(np.sign(effects[name])),
        )
        for weights, (name, outlook) in zip(root, outlooks.items(), strict=True)
    }


def _correlation_root(outlooks: Sequence[Outlook]) -> Array:
    """Drivers of one kind surprise together as they did in the past: hot months are sunny too."""
    if not outlooks:
        return np.empty((0, 0))
    surprises = pd.concat([pd.Series(outlook.surprises) for outlook in outlooks], axis=1)
    grows = np.array([isinstance(outlook, Growing) for outlook in outlooks])
    correlation = np.nan_to_num(surprises.corr().to_numpy()) * (grows[:, None] == grows)
    np.fill_diagonal(correlation, 1)
    # Correlations taken over different months need not be consistent with each other.
    sizes, axes = np.linalg.eigh(correlation)
    root = axes * np.sqrt(np.maximum(sizes, 0)) @ axes.T
    return root / np.linalg.norm(root, axis=1, keepdims=True)


def last_given(history: PeakHistory, outlook: Outlook) -> int:
    """The month number of the driver's last value."""
    return history.start + int(np.flatnonzero(np.isfinite(outlook.values))[-1])


def projection_warnings(
    history: PeakHistory, outlooks: Mapping[str, Outlook], scenario: str
) -> list[Message]:
    """Where the drivers' future carries no uncertainty, or is not the likeliest one."""
    warnings = [
        Message(
            "'{name}' is held at its last value. State a growth rate to change that.", name=name
        )
        for name, outlook in outlooks.items()
        if isinstance(outlook, Growing) and outlook.rate.low == outlook.rate.high == 0
    ]
    last = max((last_given(history, outlook) for outlook in outlooks.values()), default=0)
    if last >= history.end:
        warnings.append(
            Message(
                "The file's driver values up to {month} are taken as certain, in every scenario.",
                month=month_label(last),
            )
        )
    if scenario != "base":
        warnings.append(Message("Scenario of the drivers: {name}.", name=SCENARIOS[scenario]))
    return warnings
