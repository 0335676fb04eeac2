"""A case's forecast: the method's, with the known changes and end uses laid over it."""

from dataclasses import replace

import numpy as np

from forecasting.forecast import Forecast
from forecasting.horizon import planning_year
from forecasting.messages import FitError
from forecasting.methods import fit, method_named
from forecasting.risk.case import Case
from forecasting.risk.end_uses.additions import Additions
from forecasting.risk.end_uses.overlay import with_additions
from forecasting.risk.load_changes.overlay import with_changes
from forecasting.risk.load_changes.scenarios import grown


def forecast_case(case: Case, fitted: Forecast | None = None) -> Forecast:
    """`fitted` saves a fit, and should be `fit(underlying, underlying_settings, lessons)`.

    A fit of the whole history gets only the load that is still to come.
    """
    history, parts, settings = case.history, case.split_history, case.underlying_settings
    if fitted is None or fitted.settings.growth != settings.growth:
        fitted = fit(parts.underlying, settings, case.lessons)
    takes_growth = method_named(settings.method).takes_growth
    forecast = fitted if takes_growth else grown(fitted, case.extra_growth)
    taken_out = forecast.history == parts.underlying
    since = history.start if taken_out else history.end - 1
    forecast = with_changes(forecast, parts.changes, since)
    in_sample = forecast.fitted
    if in_sample is not None and forecast.history != history:
        in_sample = in_sample + np.nan_to_num(history.peaks - forecast.history.peaks)
    if (settings := forecast.settings).growth != case.settings.growth:
        settings = replace(settings, growth=case.settings.growth)
    stale = (case.stale_warning(),) if case.stale else ()
    forecast = replace(
        forecast,
        history=history,
        settings=settings,
        fitted=in_sample,
        warnings=(*stale, *case.cautions, *forecast.warnings, *parts.warnings),
    )
    first_year = planning_year(case.now, settings.first_month)
    if first_year > forecast.years[-1]:
        raise FitError(case.stale_warning())
    forecast = forecast.since(first_year)
    if case.end_uses:
        return with_additions(forecast, Additions.of(case, case.end_uses, forecast.horizon))
    return forecast
