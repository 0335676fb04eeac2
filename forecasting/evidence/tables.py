"""Tables of evidence."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from forecasting.forecast import Evidence
from forecasting.messages import Message, plural
from forecasting.numerics.arrays import Array

SIGNIFICANCE = 0.05
P_VALUE = Message("p-value")


def table(columns: Mapping[Message, Iterable[Any]]) -> pd.DataFrame:
    """Holds text as objects: pandas' string type would strip a Message of its template."""
    cells = [list(column) for column in columns.values()]
    series = [pd.Series(c, dtype=object if isinstance(c[0], str) else None) for c in cells]
    return pd.concat(series, axis=1).set_axis(pd.Index(list(columns), dtype=object), axis=1)


def coefficient_table(
    names: Sequence[Message], estimates: Array, std_errors: Array, freedom: int
) -> Evidence:
    """Estimates with two-sided t tests against zero."""
    from scipy.special import stdtr

    t = estimates / std_errors
    p_values = 2 * stdtr(freedom, -np.abs(t))
    columns: dict[Message, Iterable[Any]] = {
        Message("Term"): names,
        Message("Estimate"): estimates,
        Message("Standard error"): std_errors,
        Message("t"): t,
        P_VALUE: p_values,
    }
    verdict = plural(
        int((p_values < SIGNIFICANCE).sum()),
        Message(
            "{clear} of {total} terms differs clearly from zero, at the 5% level.",
            clear=int((p_values < SIGNIFICANCE).sum()),
            total=len(names),
        ),
        Message(
            "{clear} of {total} terms differ clearly from zero, at the 5% level.",
            clear=int((p_values < SIGNIFICANCE).sum()),
            total=len(names),
        ),
    )
    return Evidence(Message("Coefficients"), table(columns), verdict=verdict)


def estimates_table(estimates: Mapping[Message, float], verdict: Message) -> Evidence:
    columns: dict[Message, Iterable[Any]] = {
        Message("Term"): estimates.keys(),
        Message("Estimate"): estimates.values(),
    }
    return Evidence(Message("Estimates"), table(columns), verdict=verdict)
