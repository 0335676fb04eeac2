"""A driver in the location of the fixed-curve GEV."""

import numpy as np

from forecasting.drivers.choices import Choices
from forecasting.drivers.columns import check_names, column, varies, zero_warnings
from forecasting.drivers.outlook import Growing, outlook
from forecasting.drivers.projection import project, projection_warnings
from forecasting.extremes import gev
from forecasting.extremes.model import GevModel, SeasonFit
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.seasons import in_season
from forecasting.settings import Settings


def past_driver(history: PeakHistory, settings: Settings, choices: Choices) -> Array:
    """The settings' driver over the history. Each season must be able to show its effect."""
    name = settings.growth.driver
    check_names(history, (name, *choices.future))
    values = column(history, name, choices)[: len(history.peaks)]
    for season in settings.seasons:
        if not varies(values[in_season(season, history.months) & np.isfinite(history.peaks)]):
            raise FitError(
                Message(
                    "'{name}' does not vary in season '{season}'. Choose another driver.",
                    name=name,
                    season=season.name,
                )
            )
    return values


def driven_paths(
    model: GevModel, settings: Settings, choices: Choices, steps: int
) -> tuple[Array, list[Message]]:
    """Future peaks as (steps, paths), and warnings.

    The fitted scale no longer holds the driver's variation, so the exact formulas at typical
    weather would understate the risk.
    """
    history, name = model.history, settings.growth.driver
    rng = np.random.default_rng(settings.seed)
    outlooks = {name: outlook(history, name, choices)}
    effect = max(model.fits, key=lambda fit: fit.peaks.max()).theta[-3]
    driver = project(history, outlooks, {name: effect}, choices.scenario, steps, rng)[name][1:]
    months, paths = history.end + np.arange(steps), rng.gumbel(size=driver.shape)
    for fit in model.fits:
        held = in_season(fit.season, months)
        location = _location(fit, months[held], driver[held])
        paths[held] = gev.from_gumbel(paths[held], location, fit.scale, fit.shape)
    warnings = zero_warnings(history, [name], choices)
    warnings += projection_warnings(history, outlooks, choices.scenario)
    if isinstance(outlooks[name], Growing) and settings.growth.trend != "none":
        warnings.append(
            Message(
                "'{name}' grows with time, so its effect is hard to tell from the trend. "
                "Try it with no trend.",
                name=name,
            )
        )
    return paths, warnings


def _location(fit: SeasonFit, months: Array, driver: Array) -> Array:
    predictors = fit.predictors
    assert predictors.driver is not None
    offset, columns = predictors.design(months)
    curve = offset + columns[:, :-1] @ fit.theta[:-3]
    standard = (driver - np.nanmean(predictors.driver)) / predictors.driver_spread
    return fit.size * predictors.curve.link.apply(curve[:, None] + fit.theta[-3] * standard)[0]
