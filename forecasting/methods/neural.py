"""An ensemble of small neural networks on the departures from trend and month."""

from typing import NamedTuple

import numpy as np

from forecasting.arima.likelihood import Model, estimate
from forecasting.arima.orders import Orders
from forecasting.arima.simulation import slope_draws
from forecasting.distributions import MonthlyPaths
from forecasting.evidence.diagnostics import ljung_box
from forecasting.evidence.tables import table
from forecasting.extrapolation.network import Network, train, windows_before
from forecasting.extrapolation.paths import PATHS, resample_errors
from forecasting.forecast import Evidence, Forecast
from forecasting.horizon import Horizon
from forecasting.messages import Message
from forecasting.methods.method import Method, Option, check_history
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.baseline import baseline, trend_and_month_design
from forecasting.preparation.checks import check_every_month, check_noise, unused_growth
from forecasting.preparation.gaps import fill_gaps, gap_warnings
from forecasting.preparation.scaling import standardise
from forecasting.settings import Settings

_MEMBERS = 5
_LEAST_TARGETS = 12


class _Ensemble(NamedTuple):
    """The networks work on `departures / size`. `errors` are each month's when it was held out."""

    networks: list[Network]
    departures: Array
    size: float
    errors: Array


def _forecast(
    history: PeakHistory,
    settings: Settings,
    *,
    lags: int,
    hidden: int,
    activation: str,
    evidence: bool = True,
) -> Forecast:
    check_history(history, lags + _LEAST_TARGETS)
    check_every_month(history)
    check_noise(history)
    warnings = gap_warnings(history) + unused_growth(settings.growth)
    horizon = Horizon.after(history, settings.years, settings.first_month)
    scaled, rng = standardise(history.peaks), np.random.default_rng(settings.seed)
    ensemble = _train_ensemble(scaled.values, lags, hidden, activation, rng)
    paths = _baseline_paths(scaled.values, horizon.steps, rng)
    paths += _departure_paths(ensemble, lags, horizon.steps, rng)
    fitted = scaled.restore(baseline(scaled.values) + _fitted_departures(ensemble, lags))
    distribution = MonthlyPaths.from_steps(horizon, scaled.restore(paths))
    tables: tuple[Evidence, ...] = ()
    if evidence:
        curve = _training_curve(ensemble, history.peaks - fitted, ensemble.errors * scaled.spread)
        tables = curve, ljung_box(ensemble.errors)
    return Forecast(history, settings, distribution, warnings, fitted, tables)


def _train_ensemble(
    values: Array, lags: int, hidden: int, activation: str, rng: np.random.Generator
) -> _Ensemble:
    """Each network, and the baseline under it, is fitted without one block of the months."""
    size = float(np.nanstd(values - baseline(values)))
    targets = lags + np.flatnonzero(np.isfinite(values[lags:]))
    filled, errors, networks = fill_gaps(values), np.full(len(values), np.nan), []
    for block in np.array_split(targets, _MEMBERS):
        seen = np.where(np.isin(np.arange(len(values)), block), np.nan, values)
        usual, kept = baseline(seen), np.setdiff1d(targets, block)
        taught, actual = (fill_gaps(seen) - usual) / size, (filled - usual) / size
        seed = int(rng.integers(2**32))
        network = train(windows_before(taught, kept, lags), taught[kept], hidden, activation, seed)
        predicted = network.predict(windows_before(actual, block, lags))
        errors[block] = size * (actual[block] - predicted)
        networks.append(network)
    return _Ensemble(networks, filled - baseline(values), size, errors)


def _baseline_paths(values: Array, steps: int, rng: np.random.Generator) -> Array:
    """The baseline carried on, as uncertain as a regression with correlated errors finds it."""
    design = trend_and_month_design(np.arange(len(values) + steps))
    draws = slope_draws(estimate(Model(values, design, Orders(p=1))), rng)
    doubt = design[-steps:] @ (draws - np.median(draws, axis=1, keepdims=True))
    return baseline(values, steps)[-steps:, None] + doubt


def _departure_paths(ensemble: _Ensemble, lags: int, steps: int, rng: np.random.Generator) -> Array:
    """Each network carries an equal share of the paths, driven by the held-out errors."""
    recent = ensemble.departures[-lags:] / ensemble.size
    errors = resample_errors(ensemble.errors / ensemble.size, steps, PATHS, rng)
    shares = zip(ensemble.networks, np.array_split(errors, _MEMBERS, axis=1), strict=True)
    return ensemble.size * np.hstack([network.run(recent, share) for network, share in shares])


def _fitted_departures(ensemble: _Ensemble, lags: int) -> Array:
    months = np.arange(lags, len(ensemble.departures))
    windows = windows_before(ensemble.departures / ensemble.size, months, lags)
    mean = np.mean([network.predict(windows) for network in ensemble.networks], axis=0)
    return np.append(np.full(lags, np.nan), ensemble.size * mean)


def _training_curve(ensemble: _Ensemble, in_sample: Array, held_out: Array) -> Evidence:
    losses = {
        Message("Network {number}", number=number): network.losses
        for number, network in enumerate(ensemble.networks, start=1)
    }
    epochs = 1 + np.arange(len(ensemble.networks[0].losses))
    verdict = Message(
        "The typical error is {seen:,.2f} on training months and {unseen:,.2f} on held-out "
        "months. The bands use the second.",
        seen=float(np.sqrt(np.nanmean(in_sample**2))),
        unseen=float(np.sqrt(np.nanmean(held_out**2))),
    )
    curves = table({Message("Epoch"): epochs, **losses})
    return Evidence(Message("Training loss"), curves, "lines", verdict)


METHOD = Method(
    "neural",
    Message("Neural network"),
    Message("Learns patterns that trend and month miss. Needs a long history to gain from it."),
    _forecast,
    options=(
        Option(
            "lags",
            Message("Input months"),
            12,
            Message("How many past months the network sees."),
            limits=(1, 36),
        ),
        Option(
            "hidden",
            Message("Hidden units"),
            9,
            Message("More units can learn more, but need more history."),
            limits=(1, 50),
        ),
        Option(
            "activation",
            Message("Activation"),
            "tanh",
            Message("The curve that each hidden unit applies."),
            choices=(
                ("tanh", Message("Hyperbolic tangent")),
                ("logistic", Message("Sigmoid")),
                ("relu", Message("Rectified linear")),
            ),
        ),
    ),
    seconds=0.2,
    slow_evidence=True,
)
