"""The tables behind a regression on drivers. Their titles let a page group them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from forecasting.drivers.cautions import NOT_COINTEGRATED, collinearity, correlation
from forecasting.drivers.least_squares import LeastSquares
from forecasting.drivers.model import DriverModel
from forecasting.drivers.outlook import Growing, Outlook
from forecasting.drivers.projection import last_given
from forecasting.evidence.diagnostics import error_tests
from forecasting.evidence.tables import P_VALUE, SIGNIFICANCE, coefficient_table, table
from forecasting.forecast import Evidence
from forecasting.horizon import Horizon
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import month_label

_Columns = dict[Message, Iterable[Any]]

DRIVER = Message("Driver")
CORRELATIONS = Message("Correlations")
SELECTION = Message("Selection")
MODEL = Message("Model")
COEFFICIENTS = Message("Coefficients")
ELASTICITIES = Message("Elasticities")
COLLINEARITY = Message("Collinearity")
COINTEGRATION = Message("Cointegration")
CORRECTION = Message("Error correction")
FUTURE = Message("Future drivers")
YEARLY_MEANS = Message("Yearly means in this scenario")
TYPICAL_WEATHER = Message("Typical weather")
GROWTH_RATE = Message("Growth (% a year)")


def fit_evidence(model: DriverModel, correction: LeastSquares | None) -> list[Evidence]:
    fit = model.fit
    labels = _as_messages([Message("Constant"), *model.labels])
    items = [_correlations(model)]
    items += [_selection(model)] if model.steps else []
    items += [_overall(model), coefficient_table(labels, fit.slopes, fit.std_errors, fit.freedom)]
    items += [_elasticities(model), _collinearity(model)] if model.drivers else []
    items.append(_cointegration(model))
    items += [_correction(model, correction)] if correction else []
    return [*items, error_tests(fit.residuals, fit.fitted), *_against_each(model)]


def _against_each(model: DriverModel) -> Iterator[Evidence]:
    history, peak = model.history, Message("Peak ({unit})", unit=model.history.unit)
    for term in model.candidates:
        if term.driver is not None and (both := np.isfinite(history.peaks + term.driver)).any():
            columns: _Columns = {
                _as_messages([term.name])[0]: term.driver[both],
                peak if history.unit else Message("Peak demand"): history.peaks[both],
            }
            yield Evidence(Message("Peak against {name}", name=term.name), table(columns), "points")


def future_evidence(
    model: DriverModel,
    outlooks: Mapping[str, Outlook],
    paths: Mapping[str, Array],
    horizon: Horizon,
) -> list[Evidence]:
    if not outlooks:
        return []
    rates = [o.rate if isinstance(o, Growing) else None for o in outlooks.values()]
    ends = [month_label(last_given(model.history, o)) for o in outlooks.values()]
    rules: _Columns = {
        DRIVER: list(outlooks),
        Message("In the file up to"): ends,
        Message("After that"): [GROWTH_RATE if rate else TYPICAL_WEATHER for rate in rates],
        Message("Low"): [rate.low if rate else np.nan for rate in rates],
        Message("Base"): [rate.central if rate else np.nan for rate in rates],
        Message("High"): [rate.high if rate else np.nan for rate in rates],
    }
    whole = horizon.steps // 12
    means = {Message("Year"): horizon.years[-whole:]} | {
        _as_messages([name])[0]: np.median(months[-12 * whole :].reshape(whole, 12, -1).mean(1), 1)
        for name, months in paths.items()
    }
    return [Evidence(FUTURE, table(rules)), Evidence(YEARLY_MEANS, table(means))]


def _as_messages(names: list[str]) -> list[Message]:
    """A column's own name goes in as a value, so that it is never translated."""
    return [name if isinstance(name, Message) else Message("{name}", name=name) for name in names]


def _correlations(model: DriverModel) -> Evidence:
    peaks = model.history.peaks
    drivers = {term.name: term.driver for term in model.candidates if term.driver is not None}
    columns: _Columns = {
        DRIVER: list(drivers),
        Message("Months"): [int(np.isfinite(peaks + values).sum()) for values in drivers.values()],
        Message("With the peak"): [correlation(peaks, values) for values in drivers.values()],
        Message("Change from a year before"): [
            correlation(peaks[12:] - peaks[:-12], values[12:] - values[:-12])
            for values in drivers.values()
        ],
    }
    verdict = Message(
        "Any two series that grow are correlated. Changes from a year before are a harder test."
    )
    return Evidence(CORRELATIONS, table(columns), verdict=verdict)


def _selection(model: DriverModel) -> Evidence:
    columns: _Columns = {
        Message("Action"): [
            Message("Added") if s.is_added else Message("Removed") for s in model.steps
        ],
        Message("Term"): [step.term.name for step in model.steps],
        Message("BIC"): [step.bic for step in model.steps],
    }
    verdict = Message(
        "Each step lowers BIC. A term nearly collinear with those in use cannot join."
    )
    return Evidence(SELECTION, table(columns), verdict=verdict)


def _overall(model: DriverModel) -> Evidence:
    result, has_terms = model.fit.result, bool(model.terms)
    columns: _Columns = {
        Message("Months"): [int(result.nobs)],
        Message("R²"): [result.rsquared],
        Message("Adjusted R²"): [result.rsquared_adj],
        Message("F"): [result.fvalue if has_terms else np.nan],
        P_VALUE: [result.f_pvalue if has_terms else np.nan],
        Message("Errors' monthly correlation"): [model.fit.memory],
    }
    verdict = Message(
        "t and F assume independent errors and no selection, so they make the fit look better "
        "than it is. The prediction interval allows for correlated errors."
    )
    return Evidence(MODEL, table(columns), verdict=verdict)


def _elasticities(model: DriverModel) -> Evidence:
    values = model.elasticities
    columns: _Columns = {DRIVER: list(values), Message("Elasticity"): list(values.values())}
    verdict = Message("The percent change in the peak for 1% more of a driver, at its mean.")
    return Evidence(ELASTICITIES, table(columns), verdict=verdict)


def _collinearity(model: DriverModel) -> Evidence:
    factors = model.inflation
    columns: _Columns = {
        DRIVER: list(factors),
        Message("Variance inflation factor"): list(factors.values()),
    }
    verdict = collinearity(model) or Message("No variance inflation factor is above 10.")
    return Evidence(COLLINEARITY, table(columns), verdict=verdict)


def _cointegration(model: DriverModel) -> Evidence:
    test = model.cointegration
    if test is None:
        verdict = Message("The test needs one to five growing drivers, and consecutive months.")
    elif test.p_value < SIGNIFICANCE:
        verdict = Message("Cointegrated: the peaks keep returning to what the drivers predict.")
    else:
        verdict = NOT_COINTEGRATED
    columns: _Columns = {
        Message("Test"): ["Engle-Granger"],
        Message("Statistic"): [test.statistic if test else np.nan],
        P_VALUE: [test.p_value if test else np.nan],
    }
    return Evidence(COINTEGRATION, table(columns), verdict=verdict)


def _correction(model: DriverModel, correction: LeastSquares) -> Evidence:
    labels = [
        Message("Last month's gap"),
        *(Message("Change in {name}", name=n) for n in model.labels),
        *(
            Message("Change in {name}, lag {lag}", name=name, lag=lag)
            for lag in range(1, model.choices.lags + 1)
            for name in (Message("the peak"), *model.labels[: len(model.drivers)])
        ),
    ]
    found = coefficient_table(labels, correction.slopes, correction.std_errors, correction.freedom)
    verdict = Message(
        "Each month closes {share:.0f}% of the gap between the peak and its long-run level.",
        share=-100 * correction.slopes[0],
    )
    return replace(found, title=CORRECTION, verdict=verdict if correction.slopes[0] < 0 else None)
