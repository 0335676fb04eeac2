"""Tests of a series or of a fit's errors, each with a verdict. Series may have NaN for gaps."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from forecasting.evidence.tables import P_VALUE, SIGNIFICANCE, table
from forecasting.forecast import Evidence
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.normal import NORMAL_95
from forecasting.numerics.quiet import quietly

ERROR_TESTS = Message("Tests of the errors")
_MOST_LAGS = 24
_LAG = Message("Lag (months)")


def correlogram(title: Message, values: Array) -> Evidence:
    """ACF and PACF, with the 95% bound for noise."""
    from statsmodels.tsa.stattools import levinson_durbin

    acf, count = _autocorrelations(values)
    lags, bound = np.arange(1, len(acf)), float(NORMAL_95 / np.sqrt(count))
    pacf = levinson_durbin(acf, len(lags), isacov=True)[2]
    verdict = Message(
        "The ACF is outside the bounds at {outside} of {lags} lags. Chance explains 1 in 20.",
        outside=int((np.abs(acf[1:]) > bound).sum()),
        lags=len(lags),
    )
    columns = {_LAG: lags, Message("ACF"): acf[1:], Message("PACF"): pacf[1:]}
    return Evidence(title, table(columns), "bars", verdict, bound)


def ljung_box(residuals: Array, fitted_terms: int = 0) -> Evidence:
    """At lag 12 and the longest lag, which gives the verdict. `fitted_terms` counts ARMA terms."""
    from scipy.special import chdtrc
    from statsmodels.tsa.stattools import q_stat

    acf, count = _autocorrelations(residuals, least_lags=fitted_terms + 1)
    longest = len(acf) - 1
    lags = np.array([12, longest] if fitted_terms < 12 < longest else [longest])
    statistics = q_stat(acf[1:], count)[0][lags - 1]
    p_values = chdtrc(lags - fitted_terms, statistics)
    verdict = (
        Message("The errors still hold a pattern, so the bands may be too narrow.")
        if p_values[-1] < SIGNIFICANCE
        else Message("The errors show no clear pattern.")
    )
    columns = {_LAG: lags, Message("Statistic"): statistics, P_VALUE: p_values}
    return Evidence(Message("Ljung-Box test of the errors"), table(columns), verdict=verdict)


def error_tests(residuals: Array, fitted: Array) -> Evidence:
    """Jarque and Bera's test of normality, and Koenker's form of Breusch and Pagan's test of
    whether the errors' variance changes with the fitted value.
    """
    from scipy.stats import jarque_bera
    from statsmodels.stats.diagnostic import het_breuschpagan

    known = np.isfinite(residuals + fitted)
    errors, sizes = residuals[known] / np.std(residuals[known]), fitted[known]
    normal, even = tuple(jarque_bera(errors)), (np.nan, np.nan)
    if np.ptp(sizes) > 1e-9 * np.abs(sizes).max():
        design = np.column_stack([np.ones(len(sizes)), (sizes - sizes.mean()) / sizes.std()])
        even = het_breuschpagan(errors, design)[:2]
    if normal[1] < SIGNIFICANCE:
        verdict = Message("The errors are not normal, so rare peaks may be misjudged.")
    elif even[1] < SIGNIFICANCE:
        verdict = Message("The errors' size changes with the load, which the bands do not follow.")
    else:
        verdict = Message("The errors look normal, and of constant size.")
    columns: dict[Message, Iterable[Any]] = {
        Message("Test"): (
            Message("Normal (Jarque-Bera)"),
            Message("Constant variance (Breusch-Pagan)"),
        ),
        Message("Statistic"): (normal[0], even[0]),
        P_VALUE: (normal[1], even[1]),
    }
    return Evidence(ERROR_TESTS, table(columns), verdict=verdict)


def stationarity(values: Array, differenced: Array) -> Evidence:
    """ADF and KPSS tests before and after differencing. Neither series may have gaps."""
    adf, kpss = zip(_unit_root_tests(values), _unit_root_tests(differenced), strict=True)
    if adf[1] < SIGNIFICANCE <= kpss[1]:
        verdict = Message("Both tests find the differenced series stationary, as ARIMA needs.")
    elif kpss[1] < SIGNIFICANCE <= adf[1]:
        verdict = Message("Neither test finds the series stationary. Try one more difference.")
    else:
        verdict = Message("The tests do not settle whether the differenced series is stationary.")
    columns = {
        Message("Series"): (Message("As recorded"), Message("Differenced")),
        Message("ADF p-value (low if stationary)"): adf,
        Message("KPSS p-value (high if stationary)"): kpss,
    }
    return Evidence(Message("Stationarity"), table(columns), verdict=verdict)


def _autocorrelations(values: Array, least_lags: int = 1) -> tuple[Array, int]:
    """From lag 0, and the number of values. A pair with a gap in it adds nothing."""
    from statsmodels.tsa.stattools import acf

    count = int(np.isfinite(values).sum())
    lags = max(min(_MOST_LAGS, count // 2), least_lags)
    return acf(np.nan_to_num(values - np.nanmean(values)), nlags=lags, fft=False), count


def _unit_root_tests(values: Array) -> tuple[float, float]:
    """The ADF and KPSS p-values; NaN for a series too short or too regular to test."""
    from statsmodels.tsa.stattools import adfuller, kpss

    try:
        with quietly():
            return float(adfuller(values)[1]), float(kpss(values)[1])
    except (ValueError, OverflowError):
        return np.nan, np.nan
