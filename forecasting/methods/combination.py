"""A pool of the methods that best forecast the last part of the history."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from forecasting.distributions import MonthlyPaths
from forecasting.evidence.tables import table
from forecasting.extrapolation.paths import PATHS
from forecasting.forecast import Evidence, Forecast
from forecasting.messages import FitError, Message
from forecasting.methods import arima, benchmarks, decomposition, gev_drift, regression, smoothing
from forecasting.methods.method import Method, Option
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.checks import check_noise
from forecasting.settings import MOST_YEARS, Settings

# Few, seasonal and unlike each other: among many, a short hold-out would pick the luckiest.
CANDIDATES = (
    gev_drift.METHOD,
    arima.METHOD,
    regression.METHOD,
    benchmarks.LAST_YEAR,
    decomposition.METHOD,
    smoothing.DAMPED,
)
_POE = np.array([90, 50, 10])
_LEAST_TRAINING = 24
_LEAST_LOSS = 1e-6  # keeps a perfect score's weight finite
_HELD = (6, 24)  # the fewest and the most months held out


class _Trial(NamedTuple):
    method: Method
    loss: float


def _forecast(history: PeakHistory, settings: Settings, *, members: int) -> Forecast:
    """Each member gives whole paths, in inverse proportion to its loss."""
    check_noise(history)
    held = min(int(np.clip(history.count // 4, *_HELD)), history.count - _LEAST_TRAINING)
    trials = _ranked(history, settings, held)
    chosen = dict(islice(_refitted(trials, history, settings), members))
    if not chosen:
        raise FitError(Message("No method could be tested on held-out data."))
    forecasts, weights = list(chosen.values()), np.array([1 / trial.loss for trial in chosen])
    weights /= weights.sum()
    return Forecast(
        history,
        settings,
        _pooled(forecasts, weights, np.random.default_rng(settings.seed)),
        _warnings(chosen),
        weights @ np.array([forecast.fitted for forecast in forecasts]),
        (_weights_table(trials, dict(zip(chosen, weights, strict=True)), held),),
    )


def _ranked(history: PeakHistory, settings: Settings, held: int) -> list[_Trial]:
    """The candidates that can be fitted without the last `held` peaks, best first."""
    past = history.before(int(history.months[np.isfinite(history.peaks)][-held]))
    actual = history.peaks[len(past.peaks) :]
    settings = replace(settings, years=min(-(-len(actual) // 12), MOST_YEARS))
    trials = []
    for method in CANDIDATES:
        with suppress(FitError):
            loss = _pinball(actual, method.fit(past, settings).monthly(_POE.tolist()))
            trials.append(_Trial(method, max(100 * loss / np.nanmean(history.peaks), _LEAST_LOSS)))
    return sorted(trials, key=lambda trial: trial.loss)


def _refitted(
    trials: Sequence[_Trial], history: PeakHistory, settings: Settings
) -> Iterator[tuple[_Trial, Forecast]]:
    """Passes over a method that the latest months rule out, as a zero does for ratios."""
    for trial in trials:
        method = trial.method
        with suppress(FitError):
            yield trial, method.forecast(history, settings, **method.chosen_options(settings))


def _pinball(actual: Array, levels: Array) -> float:
    miss = actual[: len(levels), None] - levels[: len(actual)]
    return float(np.nanmean(np.maximum((1 - _POE / 100) * miss, -_POE / 100 * miss)))


def _pooled(
    forecasts: Sequence[Forecast], weights: Array, rng: np.random.Generator
) -> MonthlyPaths:
    owners = np.searchsorted(np.cumsum(weights), (np.arange(PATHS) + 0.5) / PATHS)
    horizon, parts = forecasts[0].horizon, []
    for owner, forecast in enumerate(forecasts):
        masks = (np.tile(month, (len(horizon.years), 1)) for month in np.eye(12, dtype=bool))
        paths = np.stack([forecast.distribution.highest(mask) for mask in masks], axis=1)
        picks = rng.permutation(paths.shape[-1])
        parts.append(paths[..., np.resize(picks, PATHS)[owners == owner]])
    steps = np.concatenate(parts, axis=-1).reshape(-1, PATHS)[-horizon.steps :]
    return MonthlyPaths.from_steps(horizon, steps)


def _warnings(chosen: Mapping[_Trial, Forecast]) -> tuple[Message, ...]:
    return tuple(
        Message("{method}: {warning}", method=trial.method.title, warning=warning)
        for trial, forecast in chosen.items()
        for warning in forecast.warnings
    )


def _weights_table(
    trials: Sequence[_Trial], weights: Mapping[_Trial, float], held: int
) -> Evidence:
    columns: dict[Message, Any] = {
        Message("Method"): [trial.method.title for trial in trials],
        Message("Pinball loss (%)"): [trial.loss for trial in trials],
        Message("Weight"): [weights.get(trial, 0.0) for trial in trials],
    }
    verdict = Message(
        "The methods were chosen on the last {count} months, and then fitted again to all the "
        "data.",
        count=held,
    )
    return Evidence(Message("Weights"), table(columns), verdict=verdict)


METHOD = Method(
    "combination",
    Message("Combination"),
    Message(
        "Combines the methods that best forecast the latest months. Useful when no method is "
        "clearly the best."
    ),
    _forecast,
    options=(
        Option(
            "members",
            Message("Methods combined"),
            3,
            Message("The better a method did, the more weight it has."),
            limits=(2, len(CANDIDATES)),
        ),
    ),
    least_months=_LEAST_TRAINING + _HELD[0],
    seconds=1.0,
)
