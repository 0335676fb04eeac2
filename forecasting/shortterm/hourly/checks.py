"""Whether a spline's residuals behave as its variance bands assume."""

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.numerics.quiet import quietly
from forecasting.shortterm.hourly.spline import Spline

_LEVEL = 0.05


def residual_checks(spline: Spline) -> pd.DataFrame:
    from scipy import stats

    residuals = spline.residuals
    hours = [column[np.isfinite(column)] for column in residuals.T]
    pairs = np.isfinite(residuals[:, 1:] + residuals[:, :-1])
    with quietly():
        results = {
            Message("Same variance at every hour (Levene)"): stats.levene(*hours),
            Message("No correlation between hours"): stats.pearsonr(
                residuals[:, 1:][pairs], residuals[:, :-1][pairs]
            ),
            Message("Normal (Jarque-Bera)"): stats.jarque_bera(np.concatenate(hours)),
        }
    rows = [(name, float(r.statistic), float(r.pvalue)) for name, r in results.items()]
    table = pd.DataFrame(rows, columns=["test", "statistic", "p_value"]).dropna()
    verdicts = [
        Message("Rejected") if p < _LEVEL else Message("Not rejected") for p in table.p_value
    ]
    return table.assign(verdict=pd.Series(verdicts, table.index, object))
