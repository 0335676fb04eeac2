"""Seasonal ARIMA, with the evidence of the Box-Jenkins procedure."""

import numpy as np

from forecasting.arima.likelihood import Estimate, Model, Solution, estimate
from forecasting.arima.orders import Orders, choose_orders, parse_orders
from forecasting.arima.simulation import simulate
from forecasting.distributions import MonthlyPaths
from forecasting.evidence.diagnostics import correlogram, ljung_box, stationarity
from forecasting.evidence.tables import coefficient_table, table
from forecasting.forecast import Evidence, Forecast
from forecasting.horizon import Horizon
from forecasting.messages import Message
from forecasting.methods.method import Method, Option, check_history
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.checks import check_every_month, check_noise, unused_growth
from forecasting.preparation.gaps import fill_gaps, gap_warnings
from forecasting.preparation.scaling import Scaled, standardise
from forecasting.settings import Settings

_SPARE_MONTHS = 8  # beyond differencing and coefficients, to estimate the size of the errors


def _forecast(
    history: PeakHistory, settings: Settings, *, orders: str, evidence: bool = True
) -> Forecast:
    check_every_month(history)
    check_noise(history)
    warnings = gap_warnings(history) + unused_growth(settings.growth)
    horizon = Horizon.after(history, settings.years, settings.first_month)
    scaled = standardise(history.peaks)
    chosen = _orders(orders, scaled.values)
    check_history(history, chosen.lost + sum(chosen.terms) + _SPARE_MONTHS)
    design = _constant(chosen, len(history.peaks) + horizon.steps)
    fit = estimate(Model(scaled.values, design, chosen))
    paths = scaled.restore(simulate(fit, np.random.default_rng(settings.seed)))
    return Forecast(
        history,
        settings,
        MonthlyPaths.from_steps(horizon, paths),
        warnings + _cautions(fit),
        scaled.restore(fit.best.one_step_fit),
        _evidence(fit, scaled) if evidence else (),
    )


def _orders(text: str, values: Array) -> Orders:
    if text.strip().lower() in ("", "auto"):
        return choose_orders(fill_gaps(values))
    return parse_orders(text)


def _constant(orders: Orders, months: int) -> Array:
    """A mean with no difference, a yearly growth with one, and nothing with more."""
    differences = orders.d + orders.D
    years = np.arange(months)[:, None] / 12
    return years**differences if differences < 2 else np.empty((months, 0))


def _cautions(fit: Estimate) -> tuple[Message, ...]:
    cautions = []
    orders = fit.best.model.orders
    if not fit.is_clear:
        cautions.append(
            Message(
                "The data do not pin down the coefficients, and the bands leave out that "
                "uncertainty. Try lower orders."
            )
        )
    if not orders.D:
        cautions.append(
            Message("Without a seasonal difference the season fades, and annual peaks run low.")
        )
    return tuple(cautions)


def _evidence(fit: Estimate, scaled: Scaled) -> tuple[Evidence, ...]:
    orders, filled = fit.best.model.orders, fill_gaps(scaled.values)
    differenced = orders.difference(filled)
    return (
        _criteria(fit.best, scaled.spread),
        stationarity(filled, differenced),
        correlogram(Message("Autocorrelation of the differenced series"), differenced),
        *_coefficients(fit, scaled),
        correlogram(Message("Autocorrelation of the errors"), fit.best.residuals),
        ljung_box(fit.best.residuals, sum(orders.terms)),
    )


def _criteria(best: Solution, spread: float) -> Evidence:
    count = best.model.count
    log_likelihood = best.log_likelihood - count * np.log(spread)
    parameters = len(best.coefficients) + len(best.slopes) + 1
    columns = {
        Message("Orders"): [str(best.model.orders)],
        Message("Log-likelihood"): [log_likelihood],
        Message("AIC"): [2 * parameters - 2 * log_likelihood],
        Message("BIC"): [np.log(count) * parameters - 2 * log_likelihood],
    }
    verdict = Message("Lower AIC and BIC are better, among models with the same differences.")
    return Evidence(Message("Model"), table(columns), verdict=verdict)


def _coefficients(fit: Estimate, scaled: Scaled) -> tuple[Evidence, ...]:
    best, orders = fit.best, fit.best.model.orders
    names, constant = _term_names(orders), best.slopes * scaled.spread
    if not orders.lost:
        names.append(Message("Mean"))
        constant = constant + scaled.centre
    elif constant.size:
        names.append(Message("Growth per year"))
    if not names:
        return ()
    variances = np.append(np.diag(fit.covariance), best.slope_covariance * scaled.spread**2)
    estimates = np.append(best.coefficients, constant)
    return (coefficient_table(names, estimates, np.sqrt(variances), best.model.count - len(names)),)


def _term_names(orders: Orders) -> list[Message]:
    return [
        *(Message("AR {lag}", lag=lag + 1) for lag in range(orders.p)),
        *(Message("MA {lag}", lag=lag + 1) for lag in range(orders.q)),
        *(Message("Seasonal AR {lag}", lag=lag + 1) for lag in range(orders.P)),
        *(Message("Seasonal MA {lag}", lag=lag + 1) for lag in range(orders.Q)),
    ]


METHOD = Method(
    "arima",
    Message("Seasonal ARIMA"),
    Message("Follows the recent level and season. Best for the next few years."),
    _forecast,
    options=(
        Option(
            "orders",
            Message("ARIMA orders"),
            "auto",
            Message("auto, or (p,d,q)(P,D,Q) such as (1,0,0)(0,1,1)."),
        ),
    ),
    seconds=0.4,
    slow_evidence=True,
)
