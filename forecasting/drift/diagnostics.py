"""Checks of the drifting-level model's monthly residuals against its seasonal GEVs."""

from collections.abc import Sequence

import numpy as np

from forecasting.drift.decomposition import Decomposition, split_rows
from forecasting.drift.model import DriftModel, fit_tails
from forecasting.drift.tails import Tail
from forecasting.extremes import gev
from forecasting.extremes.diagnostics import SAMPLES, TEXTS, Diagnostics, judge
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array

_TEXTS = TEXTS | {
    "pp": (TEXTS["pp"][0], Message("The model does not fit most of the peaks. Try other seasons.")),
    "autocorrelation": (
        Message("Once the year's level is known, months look independent."),
        Message(
            "Neighbouring months move together. The annual peak allows for that, but a season's "
            "peak is a little too high."
        ),
    ),
}


def diagnose_drift(model: DriftModel) -> Diagnostics:
    parts, settings = model.parts, model.settings
    if not parts.has_months:
        raise FitError(Message("These checks need monthly peaks. See the past forecasts instead."))
    random, series = np.random.default_rng(settings.seed), [_to_gumbel(parts, model.tails)]
    expected = np.where(np.isnan(parts.residuals), np.nan, parts.yearly[:, None] + parts.offsets)
    for _ in range(SAMPLES):
        logs = expected.copy()
        for tail in model.tails:
            draws = random.gumbel(size=(len(logs), len(tail.stretch)))
            residuals = gev.from_gumbel(draws, tail.location, tail.scale, tail.shape)
            logs[:, tail.columns] += tail.stretch * residuals
        again = split_rows(logs, parts.end, parts.columns, parts.stepped, model.priors)
        tails = fit_tails(again, settings.seasons, model.lessons, model.priors)
        series.append(_to_gumbel(again, tails))
    return judge(np.array(series), _TEXTS)


def _to_gumbel(parts: Decomposition, tails: Sequence[Tail]) -> Array:
    reduced = np.empty(parts.residuals.shape)
    for tail in tails:
        residuals = parts.residuals[:, tail.columns] / tail.stretch
        reduced[:, tail.columns] = gev.to_gumbel(residuals, tail.location, tail.scale, tail.shape)
    return reduced.ravel()
