"""Regression on the user's own columns, such as temperature, population or GDP."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from forecasting.distributions import MonthlyPaths
from forecasting.drivers.cautions import cautions
from forecasting.drivers.choices import Choices, read_future, read_names
from forecasting.drivers.cointegration import error_correction
from forecasting.drivers.evidence import FUTURE, SELECTION, fit_evidence, future_evidence
from forecasting.drivers.least_squares import LeastSquares
from forecasting.drivers.model import DriverModel, fit_drivers
from forecasting.drivers.outlook import outlook
from forecasting.drivers.projection import SCENARIOS, project, projection_warnings
from forecasting.drivers.simulation import correction_paths, regression_paths
from forecasting.forecast import Forecast
from forecasting.horizon import Horizon
from forecasting.messages import FitError, Message
from forecasting.methods.method import Method, Option
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.checks import unused_growth
from forecasting.settings import Settings


def choices_of(settings: Settings) -> Choices:
    typed = METHOD.chosen_options(settings)
    typed.update(columns=read_names(typed["columns"]), future=read_future(typed["future"]))
    return Choices(**typed)


def with_options(settings: Settings, **texts: str) -> Settings:
    """Defaults are not stored, so that equal assumptions make equal settings."""
    options = dict(settings.options)
    for name, text in texts.items():
        options[f"drivers.{name}"] = text
        if text == str(OPTIONS[name].default):
            del options[f"drivers.{name}"]
    return replace(settings, options=tuple(options.items()))


def _forecast(history: PeakHistory, settings: Settings, **_: object) -> Forecast:
    choices = choices_of(settings)
    horizon = Horizon.after(history, settings.years, settings.first_month)
    model = fit_drivers(history, choices, horizon.steps)
    outlooks = {name: outlook(history, name, choices) for name in model.effects}
    rng = np.random.default_rng(settings.seed)
    drivers = project(history, outlooks, model.effects, choices.scenario, horizon.steps, rng)
    correction = _correction(model)
    if correction and choices.form == "error-correction":
        paths = correction_paths(model, correction, drivers, horizon.steps, rng)
        fitted = model.fit.values - correction.residuals
    else:
        paths, fitted = regression_paths(model, drivers, horizon.steps, rng), model.fit.fitted
    return Forecast(
        history,
        settings,
        MonthlyPaths.from_steps(horizon, paths),
        (
            *cautions(model),
            *projection_warnings(history, outlooks, choices.scenario),
            *unused_growth(settings.growth),
        ),
        model.as_peaks(fitted),
        (*fit_evidence(model, correction), *future_evidence(model, outlooks, drivers, horizon)),
    )


def _correction(model: DriverModel) -> LeastSquares | None:
    """For the other forms it is only evidence, and they can do without it."""
    if model.choices.form == "error-correction":
        return error_correction(model.fit, len(model.drivers), model.choices.lags)
    with suppress(FitError):
        return error_correction(model.fit, len(model.drivers), model.choices.lags)
    return None


_AUTOMATIC = Message("Automatic")
OPTIONS = {
    option.name: option
    for option in (
        Option(
            "columns",
            Message("Driver columns"),
            "",
            Message("The columns to consider. Leave it empty for all."),
        ),
        Option(
            "selection",
            SELECTION,
            "stepwise",
            Message("Stepwise keeps only the drivers that improve the fit."),
            (("stepwise", Message("Stepwise")), ("all", Message("Keep every column"))),
        ),
        Option(
            "form",
            Message("Form"),
            "linear",
            Message("Log-log works in percentages. Error correction adds a delay to it."),
            (
                ("linear", Message("Linear")),
                ("log-log", Message("Log-log")),
                ("error-correction", Message("Error correction")),
            ),
        ),
        Option(
            "calendar",
            Message("Trend and month"),
            "auto",
            Message("Automatic adds them where the drivers leave growth or seasons unexplained."),
            (("auto", _AUTOMATIC), ("none", Message("Leave out"))),
        ),
        Option(
            "zeros",
            Message("Zeros"),
            "auto",
            Message("Automatic takes a few zeros far below the other values as missing."),
            (
                ("auto", _AUTOMATIC),
                ("missing", Message("Missing values")),
                ("values", Message("Real values")),
            ),
        ),
        Option(
            "rows",
            Message("Future rows in the file"),
            "use",
            Message("Rows after the last peak give the drivers' future values."),
            (("use", Message("Use")), ("ignore", Message("Leave out"))),
        ),
        Option(
            "future",
            FUTURE,
            "",
            Message("NAME=typical, NAME=2 or NAME=1/2/3 (% a year), separated by commas."),
        ),
        Option(
            "scenario",
            Message("Scenario"),
            "base",
            Message("Low and high move each projected driver to an end of its 80% range."),
            tuple(SCENARIOS.items()),
        ),
        Option(
            "lags",
            Message("Lagged months"),
            0,
            Message("For error correction: the earlier months whose changes also count."),
            limits=(0, 6),
        ),
    )
}

METHOD = Method(
    "drivers",
    Message("Regression on drivers"),
    Message("Suits load that follows weather, population or the economy. Needs those columns."),
    _forecast,
    tuple(OPTIONS.values()),
    seconds=0.3,
)
