"""Which fixed-curve model the data favour: information criteria and likelihood-ratio tests."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.extremes.model import GevModel
from forecasting.messages import InputError, Message
from forecasting.methods.gev import fit_model
from forecasting.numerics.growth_curves import TRENDS
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Settings

_SIGNIFICANT = 0.05


def _with_trend(settings: Settings, trend: str) -> Settings:
    return replace(settings, growth=replace(settings.growth, trend=trend))


def compare_trends(history: PeakHistory, settings: Settings) -> pd.DataFrame:
    """A row for each trend, lowest AIC first. One that cannot be fitted has the reason instead."""
    rows: list[tuple] = []
    for trend in [name for name in TRENDS if name != "auto"]:
        try:
            model = fit_model(history, _with_trend(settings, trend))
            scores = (model.parameter_count, model.negative_log_likelihood, model.aic, model.bic)
            rows.append((trend, *scores, ""))
        except InputError as error:
            rows.append((trend, np.nan, np.nan, np.nan, np.nan, error.message))
    columns = ["trend", "parameters", "negative_log_likelihood", "aic", "bic", "note"]
    return pd.DataFrame(rows, columns=columns).sort_values("aic", ignore_index=True)


def likelihood_ratio(simple: GevModel, full: GevModel) -> tuple[float, int, float]:
    """The deviance, its degrees of freedom and its p-value."""
    from scipy.special import chdtrc

    deviance = max(2 * (simple.negative_log_likelihood - full.negative_log_likelihood), 0.0)
    freedom = full.parameter_count - simple.parameter_count
    return deviance, freedom, float(chdtrc(freedom, deviance))


def nested_tests(history: PeakHistory, settings: Settings) -> pd.DataFrame:
    """Gumbel against GEV for the chosen trend, and no trend against a straight line."""
    tests = [
        (
            Message("Gumbel against GEV"),
            (settings, True),
            settings,
            Message("The tail differs from Gumbel's, so the shape is needed."),
            Message("A Gumbel tail would fit about as well."),
        ),
        (
            Message("No trend against linear"),
            (_with_trend(settings, "none"), False),
            _with_trend(settings, "linear"),
            Message("The trend is real."),
            Message("The data show no clear trend."),
        ),
    ]
    rows: list[tuple] = []
    for name, (simple, gumbel), full, rejected, kept in tests:
        try:
            result = likelihood_ratio(
                fit_model(history, simple, gumbel=gumbel), fit_model(history, full)
            )
            rows.append((name, *result, rejected if result[2] < _SIGNIFICANT else kept))
        except InputError as error:
            rows.append((name, np.nan, np.nan, np.nan, error.message))
    return pd.DataFrame(rows, columns=["test", "deviance", "freedom", "p_value", "verdict"])
