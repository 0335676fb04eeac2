"""Checks of a fit on its standardised residuals, which should be independent Gumbel.

Each p-value comes from refitting series simulated from the model. Textbook tables would be too
kind, as they do not allow for the parameters having been fitted to the same data.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.extremes import gev
from forecasting.extremes.model import GevModel
from forecasting.messages import Message
from forecasting.numerics.arrays import Array

LAGS = 18
SAMPLES = 199
_BINS = 8
_FARTHEST = 20  # a peak outside the support has an infinite residual
_SIGNIFICANT = 0.05


@dataclass(frozen=True)
class Verdict:
    p_value: float
    text: Message

    @property
    def passed(self) -> bool:
        return self.p_value > _SIGNIFICANT


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """`ordered` residuals belong at `probabilities`, and 95% of the time within `envelope`."""

    ordered: Array
    probabilities: Array
    envelope: Array
    autocorrelation: Array
    verdicts: dict[str, Verdict]


def diagnose(model: GevModel, seed: int = 0) -> Diagnostics:
    return judge(_residual_series(model, seed), TEXTS)


def judge(series: Array, texts: Mapping[str, tuple[Message, Message]]) -> Diagnostics:
    """`series` has residuals by month, NaN in gaps. Row 0 is the data's; the rest are refits'.

    `texts` has what to say of each check when it passes, and when it fails.
    """
    series = series.clip(-_FARTHEST, _FARTHEST)
    ordered = np.sort(series[:, np.isfinite(series[0])], axis=1)
    count = ordered.shape[1]
    expected = (np.arange(count) + 0.5) / count
    uniform = np.exp(-np.exp(-ordered))
    top = max(count // 10, 3)
    tail_gap = ordered[:, -top:] + np.log(-np.log(expected[-top:]))
    bins = np.minimum(uniform * _BINS, _BINS - 1).astype(int)
    correlation = _autocorrelation(np.exp(-np.exp(-series)) - 0.5)
    statistics = {
        "pp": np.abs(uniform - expected).max(axis=1),
        "qq": (tail_gap**2).sum(axis=1),
        "density": sum((bins == number).sum(axis=1) ** 2 for number in range(_BINS)),
        "autocorrelation": (correlation[:, :12] ** 2).sum(axis=1),
    }
    verdicts = {
        name: _verdict(texts[name], np.asarray(values)) for name, values in statistics.items()
    }
    envelope = np.quantile(ordered[1:], [0.025, 0.975], axis=0)
    return Diagnostics(ordered[0], expected, envelope, correlation[0], verdicts)


def _residual_series(model: GevModel, seed: int) -> Array:
    random = np.random.default_rng(seed)
    series = np.full((1 + SAMPLES, len(model.history.peaks)), np.nan)
    for fit in model.fits:
        peaks = fit.simulate(SAMPLES, random)
        theta = fit.refit(peaks).theta
        offset, columns = fit.predictors.design(fit.months)
        location = fit.predictors.curve.link.apply(offset + theta[:, :-2] @ columns.T)[0]
        refitted = gev.to_gumbel(peaks / fit.size, location, np.exp(theta[:, -2:-1]), theta[:, -1:])
        series[:, fit.months - model.history.start] = np.vstack([fit.residuals(), refitted])
    return series


def _autocorrelation(series: Array) -> Array:
    """At lags of 1 to LAGS months. A gap adds nothing, and is not closed up."""
    centred = np.nan_to_num(series - np.nanmean(series, axis=1, keepdims=True))
    products = [np.vecdot(centred[:, lag:], centred[:, :-lag]) for lag in range(1, LAGS + 1)]
    return np.transpose(products / np.vecdot(centred, centred))


TEXTS = {
    "pp": (
        Message("The model fits most of the peaks."),
        Message("The model does not fit most of the peaks. Try another trend or other seasons."),
    ),
    "qq": (
        Message("The highest peaks lie where the model expects them."),
        Message(
            "The highest peaks do not follow the model. Look for a spike, and do not rely on the "
            "rare return levels."
        ),
    ),
    "density": (
        Message("The residuals have the expected shape."),
        Message(
            "The residuals have the wrong shape. One season may hold months that behave "
            "differently."
        ),
    ),
    "autocorrelation": (
        Message("Months look independent, as the fixed-curve model assumes."),
        Message("Months move together, so fixed-curve bands are too narrow. Prefer the default."),
    ),
}


def _verdict(texts: tuple[Message, Message], statistics: Array) -> Verdict:
    p_value = float(np.mean(statistics >= statistics[0]))
    return Verdict(p_value, texts[p_value <= _SIGNIFICANT])
