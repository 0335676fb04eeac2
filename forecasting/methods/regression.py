"""Regression on a straight line and the calendar month."""

import numpy as np

from forecasting.arima.likelihood import Estimate, Model, Solution, estimate
from forecasting.arima.orders import Orders
from forecasting.arima.simulation import simulate
from forecasting.distributions import MonthlyPaths
from forecasting.evidence.diagnostics import correlogram, error_tests, ljung_box
from forecasting.evidence.tables import P_VALUE, SIGNIFICANCE, coefficient_table, table
from forecasting.forecast import Evidence, Forecast
from forecasting.horizon import Horizon
from forecasting.messages import Message
from forecasting.methods.method import Method, Option
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.baseline import trend_and_month_design
from forecasting.preparation.checks import check_every_month, check_noise, unused_growth
from forecasting.preparation.scaling import Scaled, standardise
from forecasting.settings import Settings


def _forecast(
    history: PeakHistory, settings: Settings, *, errors: str, evidence: bool = True
) -> Forecast:
    check_every_month(history)
    check_noise(history)
    horizon = Horizon.after(history, settings.years, settings.first_month)
    scaled = standardise(history.peaks)
    design = trend_and_month_design(np.arange(history.start, history.end + horizon.steps))
    fit = estimate(Model(scaled.values, design, Orders(p=int(errors == "correlated"))))
    paths = scaled.restore(simulate(fit, np.random.default_rng(settings.seed)))
    line = design[: len(history.peaks)] @ fit.best.slopes
    return Forecast(
        history,
        settings,
        MonthlyPaths.from_steps(horizon, paths),
        unused_growth(settings.growth),
        scaled.restore(line),
        _evidence(fit, scaled, line) if evidence else (),
    )


def _evidence(fit: Estimate, scaled: Scaled, line: Array) -> tuple[Evidence, ...]:
    return (
        _overall_fit(fit.best, line),
        _coefficients(fit, scaled),
        correlogram(Message("Autocorrelation of the errors"), fit.best.residuals),
        ljung_box(fit.best.residuals, len(fit.best.coefficients)),
        error_tests(scaled.values - line, line),
    )


def _overall_fit(best: Solution, line: Array) -> Evidence:
    """R², and the F test that every term but the intercept is zero."""
    from scipy.special import fdtrc

    model, slopes = best.model, best.slopes[1:]
    unexplained = np.nanmean((model.values - line) ** 2) / np.nanvar(model.values)
    f = slopes @ np.linalg.solve(best.slope_covariance[1:, 1:], slopes) / len(slopes)
    p_value = fdtrc(len(slopes), model.freedom, f)
    columns = {
        Message("R²"): [1 - unexplained],
        Message("Adjusted R²"): [1 - unexplained * (model.count - 1) / model.freedom],
        Message("F"): [f],
        P_VALUE: [p_value],
    }
    verdict = (
        Message("Trend and month explain more of the history than chance would.")
        if p_value < SIGNIFICANCE
        else Message("Trend and month explain no more of the history than chance would.")
    )
    return Evidence(Message("Model"), table(columns), verdict=verdict)


def _coefficients(fit: Estimate, scaled: Scaled) -> Evidence:
    best = fit.best
    names = [
        Message("Starting level, as in January"),
        Message("Growth per year"),
        *(Message("Month {month} less January", month=month) for month in range(2, 13)),
        *(Message("Correlation with the month before") for _ in best.coefficients),
    ]
    estimates = np.append(best.slopes * scaled.spread, best.coefficients)
    estimates[0] += scaled.centre
    variances = np.append(np.diag(best.slope_covariance) * scaled.spread**2, fit.covariance)
    return coefficient_table(names, estimates, np.sqrt(variances), best.model.freedom)


METHOD = Method(
    "regression",
    Message("Regression, trend + month"),
    Message("Easy to explain. Suits steady growth, and assumes that it stays on one line."),
    _forecast,
    options=(
        Option(
            "errors",
            Message("Errors"),
            "correlated",
            Message("Independent errors give ordinary least squares, usually with narrower bands."),
            choices=(
                ("correlated", Message("Correlated between months")),
                ("independent", Message("Independent")),
            ),
        ),
    ),
    seconds=0.15,
    slow_evidence=True,
)
