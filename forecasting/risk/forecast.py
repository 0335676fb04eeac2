"""A case's forecast: the method's or the planner's, with the known changes and end uses."""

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
from forecasting.risk.override import wording
from forecasting.risk.override.calibration import Calibration
from forecasting.risk.override.overlay import moved
from forecasting.risk.supply_points.stated import with_stated_below


def forecast_case(case: Case, fitted: Forecast | None = None) -> Forecast:
    """`fitted` saves a fit, and should be `fit(underlying, underlying_settings, lessons)`.

    A fit of the whole history gets only the load that is still to come. Where the planner's
    forecast applies, the result's `modelled` is the model's own.
    """
    if fitted and case.overridden and fitted.history != case.underlying:
        fitted = None
    if fitted is None or fitted.settings.growth != case.underlying_settings.growth:
        fitted = fit(case.underlying, case.underlying_settings, case.lessons)
    underlying = _in_scenario(case, fitted)
    modelled = _with_known(case, underlying)
    if case.override is None:
        return modelled
    if not case.overridden:
        return replace(modelled, warnings=(wording.lapsed(case, case.override), *modelled.warnings))
    stated_for, base = _stated_for(case, fitted)
    calibration = Calibration(stated_for, case.override, base.since(int(modelled.years[0])))
    forecast = _with_known(case, moved(underlying, calibration.move))
    warnings = (*wording.notes(calibration), *forecast.warnings)
    return replace(forecast, warnings=warnings, modelled=modelled)


def _in_scenario(case: Case, fitted: Forecast) -> Forecast:
    takes_growth = method_named(case.settings.method).takes_growth
    underlying = fitted if takes_growth else grown(fitted, case.extra_growth)
    return with_stated_below(case, underlying, forecast_case)


def _stated_for(case: Case, fitted: Forecast) -> tuple[Case, Forecast]:
    """The case whose POE50 is the planner's, and its fit. A variant moves by as much as it does."""
    if (base := case.stated_for) is None:
        return case, _in_scenario(case, fitted)
    settings = replace(case.settings, growth=base.settings.growth, options=base.settings.options)
    base = replace(
        case,
        settings=settings,
        changes=base.changes,
        end_uses=base.end_uses,
        extra_growth=base.extra_growth,
    )
    if (base.underlying, base.underlying_settings) != (case.underlying, case.underlying_settings):
        fitted = fit(base.underlying, base.underlying_settings, base.lessons)
    return base, _in_scenario(base, fitted)


def _with_known(case: Case, forecast: Forecast) -> Forecast:
    history, parts = case.history, case.split_history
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
        warnings=(*stale, *case.cautions, *case.basis_notes, *forecast.warnings, *parts.warnings),
    )
    first_year = planning_year(case.now, settings.first_month)
    if first_year > forecast.years[-1]:
        raise FitError(case.stale_warning())
    forecast = forecast.since(first_year)
    if case.end_uses:
        return with_additions(forecast, Additions.of(case, case.end_uses, forecast.horizon))
    return forecast
