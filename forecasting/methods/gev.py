"""The fixed-curve GEV of González Andrade (2010)."""

from forecasting.distributions import MonthlyPaths, PeakDistribution
from forecasting.drift.lessons import Lessons
from forecasting.drivers.location import driven_paths, past_driver
from forecasting.extremes.diagnostics import Diagnostics, diagnose
from forecasting.extremes.distribution import IndependentMonths
from forecasting.extremes.model import GevModel, fit_gev
from forecasting.forecast import Forecast
from forecasting.horizon import Horizon
from forecasting.messages import Message
from forecasting.methods.drivers import choices_of
from forecasting.methods.method import Method, check_history
from forecasting.numerics.growth_curves import SATURATING
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Growth, Settings

_LEAST_MONTHS = 24


def fit_model(history: PeakHistory, settings: Settings, *, gumbel: bool = False) -> GevModel:
    """The fitted seasons behind this method's forecast."""
    check_history(history, _LEAST_MONTHS)
    driver = (
        past_driver(history, settings, choices_of(settings)) if settings.growth.driver else None
    )
    return fit_gev(history, settings, driver=driver, gumbel=gumbel)


def unused_assumptions(growth: Growth) -> tuple[Message, ...]:
    unused = []
    if growth.ceiling is not None and growth.trend not in SATURATING:
        unused.append(
            Message("The fixed-curve model ignores the ceiling unless its curve levels off.")
        )
    if growth.rate is not None:
        unused.append(Message("The fixed-curve model ignores the stated growth rate."))
    return tuple(unused)


def _future(
    model: GevModel, settings: Settings, horizon: Horizon
) -> tuple[PeakDistribution, list[Message]]:
    if not settings.growth.driver:
        return IndependentMonths(model, horizon.months, settings.seed), []
    paths, warnings = driven_paths(model, settings, choices_of(settings), horizon.steps)
    return MonthlyPaths.from_steps(horizon, paths), warnings


def _forecast(history: PeakHistory, settings: Settings) -> Forecast:
    model = fit_model(history, settings)
    horizon = Horizon.after(history, settings.years, settings.first_month)
    distribution, warnings = _future(model, settings, horizon)
    return Forecast(
        history,
        settings,
        distribution,
        (*model.warnings, *warnings, *unused_assumptions(settings.growth)),
        model.medians(),
    )


def _diagnose(history: PeakHistory, settings: Settings, _: Lessons | None) -> Diagnostics:
    return diagnose(fit_model(history, settings), settings.seed)


METHOD = Method(
    "gev",
    Message("GEV, fixed curve"),
    Message("The published model. Takes the growth curve as certain, so its bands are narrow."),
    _forecast,
    least_months=_LEAST_MONTHS,
    diagnose=_diagnose,
)
