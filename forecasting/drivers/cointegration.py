"""The two steps of Engle and Granger (1987), as Ariza Ramírez (2013) applies them to demand."""

from typing import NamedTuple

import numpy as np

from forecasting.drivers.least_squares import LeastSquares, least_squares
from forecasting.numerics.arrays import Array

_MOST_SERIES = 6  # as far as MacKinnon's tables go


class Cointegration(NamedTuple):
    """A low `p_value` says that the peaks keep returning to what the drivers predict."""

    statistic: float
    p_value: float


def engle_granger(residuals: Array, growing: int, has_trend: bool) -> Cointegration | None:
    """Dickey-Fuller with one lagged change, for `growing` drivers; None where it does not apply.

    statsmodels' `coint` takes no gaps, and closing them up would join months that are not adjacent.
    """
    from statsmodels.regression.linear_model import OLS
    from statsmodels.tsa.adfvalues import mackinnonp

    changes = _changes(residuals)
    rows = np.column_stack([changes, _lagged(residuals), _lagged(changes)])
    rows = rows[np.isfinite(rows).all(axis=1)]
    if not 0 < growing < _MOST_SERIES or len(rows) < 12:
        return None
    statistic = float(OLS(rows[:, 0], rows[:, 1:]).fit().tvalues[0])
    p_value = mackinnonp(statistic, "ct" if has_trend else "c", growing + 1)
    return Cointegration(statistic, float(p_value))


def error_correction(long_run: LeastSquares, drivers: int = 0, lags: int = 0) -> LeastSquares:
    """The month's change on last month's gap from the long run, and on each term's change.

    Then, for each of `lags` earlier months, on the changes of the peak and of the first `drivers`
    terms (Ariza Ramírez, 2013, section 2.3).
    """
    columns = [_lagged(long_run.residuals), _changes(long_run.matrix[:, 1:])]
    earlier = lagging_changes(long_run, drivers)
    for _ in range(lags):
        columns.append(earlier := _lagged(earlier))
    return least_squares(_changes(long_run.values), np.column_stack(columns))


def lagging_changes(long_run: LeastSquares, drivers: int) -> Array:
    """(months, 1 + drivers): each month's change in the peak, then in each driver."""
    return _changes(np.column_stack([long_run.values, long_run.matrix[:, 1 : 1 + drivers]]))


def _lagged(values: Array) -> Array:
    return np.concatenate([np.full_like(values[:1], np.nan), values[:-1]])


def _changes(values: Array) -> Array:
    return values - _lagged(values)
