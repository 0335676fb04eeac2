"""Errors and coverage on months that a forecast has not seen."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from forecasting.numerics.arrays import Array
from forecasting.shortterm.hourly.curves import Curve
from forecasting.shortterm.hourly.readings import HourlyLoad

COLUMNS = ["months", "mape", "band", "coverage"]


def held_out_months(load: HourlyLoad) -> list[np.datetime64]:
    """The last twelve."""
    return list(load.months[-1] - np.arange(12)[::-1])


def score(curves: Mapping[int, Curve], actual: Sequence[Array]) -> pd.DataFrame:
    """A row for each band. `actual` holds each month's (days, 24), at the positions of `curves`.

    A band of the mean curve is set against the month's mean at each hour.
    """
    pairs = [(curve, actual[at]) for at, curve in curves.items() if np.isfinite(actual[at]).any()]
    if not pairs:
        return pd.DataFrame(columns=COLUMNS)
    errors = np.concatenate([np.abs(curve.loads / days - 1) for curve, days in pairs])
    mape = 100 * float(np.mean(errors[np.isfinite(errors)]))
    hits: dict[str, list[Array]] = {}
    for curve, days in pairs:
        means = pd.DataFrame(days).mean().to_numpy()
        for name, (lower, upper) in curve.bands.items():
            seen = means if name.startswith("mean") else days
            hits.setdefault(name, []).append(((lower <= seen) & (seen <= upper))[np.isfinite(seen)])
    rows = [(len(pairs), mape, name, np.concatenate(each).mean()) for name, each in hits.items()]
    return pd.DataFrame(rows, columns=COLUMNS)
