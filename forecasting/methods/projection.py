"""Turns a rule that gives one value for each month into a full forecast."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from forecasting.distributions import MonthlyPaths
from forecasting.evidence.tables import estimates_table
from forecasting.extrapolation.wander import paths_around
from forecasting.forecast import Evidence, Forecast
from forecasting.horizon import Horizon
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.checks import check_every_month, check_noise, unused_growth
from forecasting.preparation.gaps import fill_gaps, gap_warnings
from forecasting.preparation.scaling import in_percent
from forecasting.settings import Settings


@dataclass(frozen=True, eq=False)
class Projection:
    """`values` are in the unit of the peaks: the history's fit, then each future month.

    `filled` says that gaps were estimated first. `stated` says that the values follow the user's
    ceiling or horizon points, which the bands then take as known.
    """

    values: Array
    seasonal: bool = False
    estimates: Mapping[Message, float] = field(default_factory=dict)
    filled: bool = False
    stated: bool = False


def steps_ahead(history: PeakHistory, settings: Settings) -> int:
    """Months to forecast. Raises FitError for a history that cannot size a band."""
    check_every_month(history)
    check_noise(history)
    return Horizon.after(history, settings.years, settings.first_month).steps


def unbroken(peaks: Array) -> Array:
    return np.maximum(fill_gaps(peaks), 0)


def forecast_from(history: PeakHistory, settings: Settings, projection: Projection) -> Forecast:
    warnings = gap_warnings(history) if projection.filled else ()
    warnings += () if projection.stated else unused_growth(settings.growth)
    scaled, known = in_percent(history.peaks), len(history.peaks)
    values = projection.values / scaled.spread
    certain = values if projection.stated else np.zeros(len(values))
    paths = paths_around(
        scaled.values - certain[:known],
        (values - certain)[known:],
        np.random.default_rng(settings.seed),
        seasonal=projection.seasonal,
        grows=not projection.stated,
    )
    paths += certain[known:, None]
    horizon = Horizon.after(history, settings.years, settings.first_month)
    distribution = MonthlyPaths.from_steps(horizon, scaled.restore(paths))
    fitted = projection.values[:known]
    evidence = fit_summary(history.peaks, fitted, projection.estimates)
    return Forecast(history, settings, distribution, warnings, fitted, (evidence,))


def fit_summary(actual: Array, fitted: Array, estimates: Mapping[Message, float]) -> Evidence:
    """The estimates, and R² over the values that have a fit, where those vary."""
    both = np.isfinite(actual - fitted)
    if both.any() and np.ptp(actual[both]) > 0:
        r_squared = 1 - np.mean((actual - fitted)[both] ** 2) / np.var(actual[both])
    else:
        r_squared = np.nan
    verdict = Message("A close fit to the history does not show that a forecast is good.")
    return estimates_table({**estimates, Message("R²"): float(r_squared)}, verdict)
