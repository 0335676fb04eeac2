"""What a planner would do without a model. Every other method has to beat these."""

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyvander

from forecasting.distributions import MonthlyPaths
from forecasting.extrapolation.paths import PATHS, scale_draws
from forecasting.forecast import Forecast
from forecasting.horizon import Horizon
from forecasting.messages import FitError, Message, plural
from forecasting.methods.method import Method
from forecasting.methods.projection import Projection, fit_summary, forecast_from, steps_ahead
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.checks import check_noise, unused_growth
from forecasting.settings import Settings

_LEAST_YEARS = 3  # two for the line and one for its error


def _last_year(history: PeakHistory, settings: Settings) -> Forecast:
    """A month missing last year takes its latest known value."""
    peaks = pd.Series(np.append(history.peaks, np.full(steps_ahead(history, settings), np.nan)))
    latest = peaks.groupby(np.arange(len(peaks)) % 12).ffill().shift(12)
    return forecast_from(history, settings, Projection(latest.to_numpy(), seasonal=True))


def _annual_line(history: PeakHistory, settings: Settings) -> Forecast:
    """Months are the annual peak times their share of it in a past year, drawn at random."""
    check_noise(history)
    years, grid = history.by_year(settings.first_month)
    whole = grid.max(axis=1) > 0
    _check_years(int(whole.sum()))
    peaks = grid[whole].max(axis=1)
    shares = grid[whole] / peaks[:, None]
    horizon = Horizon.after(history, settings.years, settings.first_month)
    past, future = (polyvander(span - years[0], 1) for span in (years, horizon.years))
    line, rng = np.linalg.lstsq(past[whole], peaks)[0], np.random.default_rng(settings.seed)
    annual = (future @ line)[:, None] + _line_errors(past[whole], peaks, line, future, rng)
    months = annual[:, None] * shares[rng.integers(len(shares), size=annual.shape)].swapaxes(1, 2)
    distribution = MonthlyPaths.from_steps(horizon, months.reshape(-1, PATHS)[-horizon.steps :])
    lead = (history.start - settings.first_month + 1) % 12
    fitted = np.outer(past @ line, shares.mean(axis=0)).ravel()[lead : lead + len(history.peaks)]
    evidence = fit_summary(peaks, past[whole] @ line, {Message("Growth per year"): line[1]})
    warnings = unused_growth(settings.growth) + _left_out(int((~whole).sum()))
    return Forecast(history, settings, distribution, warnings, fitted, (evidence,))


def _line_errors(
    past: Array, peaks: Array, line: Array, future: Array, rng: np.random.Generator
) -> Array:
    """(years, PATHS): the textbook prediction errors, with each path keeping its own line."""
    freedom = len(peaks) - len(line)
    size = np.linalg.norm(peaks - past @ line) / np.sqrt(freedom)
    lines = np.linalg.pinv(past) @ rng.standard_normal((len(peaks), PATHS))
    errors = future @ lines + rng.standard_normal((len(future), PATHS))
    return errors * size * scale_draws(freedom, PATHS, rng)


def _check_years(count: int) -> None:
    if count < _LEAST_YEARS:
        raise FitError(
            Message(
                "Too few whole years: there are {count}, and this method needs {least}. "
                "Add more history.",
                count=count,
                least=_LEAST_YEARS,
            )
        )


def _left_out(count: int) -> tuple[Message, ...]:
    warning = plural(
        count,
        Message("One year was left out, as it has missing months or no load."),
        Message(
            "{count} years were left out, as they have missing months or no load.", count=count
        ),
    )
    return (warning,) if count else ()


LAST_YEAR = Method(
    "last-year",
    Message("Same month last year"),
    Message("The benchmark to beat. Keeps the season and assumes no growth."),
    _last_year,
    seconds=0.04,
)
ANNUAL_LINE = Method(
    "annual-line",
    Message("Line through annual peaks"),
    Message("The usual practice. Uses one value a year, so it needs a long history."),
    _annual_line,
    needs_months=False,
)
