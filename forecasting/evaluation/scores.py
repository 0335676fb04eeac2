"""Error measures. MASE is that of Hyndman and Koehler (2006)."""

import numpy as np
import pandas as pd

from forecasting.evaluation.backtest import Backtest
from forecasting.numerics.arrays import Array

MEASURES = ("mape", "mad", "mse", "mase", "pinball", "above_poe10", "annual_error", "skill")
_PINBALL_POE = (90, 50, 10)


def _mean(values: Array | pd.Series) -> float:
    values = np.asarray(values, dtype=float)
    usable = values[np.isfinite(values)]
    return float(usable.mean()) if usable.size else np.nan


def errors(actual: Array, forecast: Array) -> dict[str, float]:
    """MAPE in percent, MAD and MSE. Gaps are left out, and from MAPE so are zeros."""
    miss = np.abs(actual - forecast)
    with np.errstate(all="ignore"):
        return {"mape": 100 * _mean(miss / actual), "mad": _mean(miss), "mse": _mean(miss**2)}


def pinball(years: pd.DataFrame) -> pd.Series:
    """Each case's mean quantile loss at POE90, POE50 and POE10, in percent of the last peak."""
    actual = years["actual"].to_numpy()
    misses = {poe / 100: actual - years[f"poe{poe}"].to_numpy() for poe in _PINBALL_POE}
    loss = sum(np.maximum((1 - p) * miss, -p * miss) for p, miss in misses.items())
    return 100 * loss / len(misses) / years["last"]


def score(result: Backtest) -> dict[str, float]:
    """`skill` is the percentage of last year's value's error that the method removes."""
    months, years = result.months, result.years
    miss, naive_miss = ((months["actual"] - months[name]).abs() for name in ("forecast", "naive"))
    naive = _mean(naive_miss)
    return errors(months["actual"].to_numpy(), months["forecast"].to_numpy()) | {
        "mase": _mean(miss / months["scale"]),
        "pinball": _mean(pinball(years)),
        "above_poe10": 100 * _mean(years["actual"] > years["poe10"]),
        "annual_error": errors(years["actual"].to_numpy(), years["poe50"].to_numpy())["mape"],
        "skill": 100 * (1 - _mean(miss[naive_miss.notna()]) / naive) if naive > 0 else np.nan,
    }
