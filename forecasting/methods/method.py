"""The interface every forecasting method sits behind."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from forecasting.distributions import MonthlyPaths, PeakDistribution, Target
from forecasting.distributions.base import no_swing
from forecasting.drift.distribution import DriftingPeaks
from forecasting.drift.lessons import Lessons
from forecasting.drift.model import Fit, fit_drift
from forecasting.extremes.diagnostics import Diagnostics
from forecasting.forecast import Forecast
from forecasting.horizon import Horizon
from forecasting.messages import FitError, InputError, Message, unknown_choice
from forecasting.peaks.history import PeakHistory, year_label
from forecasting.preparation.checks import unused_growth
from forecasting.settings import Growth, Settings

_STEEP = 2.5  # times the highest peak of the last two years
_NARROWEST_BAND = 1e-3  # POE90 to POE10 as a share of the peak; no real load is this certain


class OfLaterYears(Message):
    """A caution about the distant years, which charts already shade as a scenario."""


class SteepTrend(OfLaterYears):
    """A caution that the trend takes the load far beyond any that has been recorded."""


@dataclass(frozen=True)
class Option:
    """One setting of a method: a whole number within `limits`, one of `choices`, or free text."""

    name: str
    label: Message
    default: int | str
    help: Message
    choices: tuple[tuple[str, Message], ...] = ()
    limits: tuple[int, int] = (1, 100)

    def parse(self, text: str) -> int | str:
        if self.choices and text not in dict(self.choices):
            raise unknown_choice(text, dict(self.choices))
        if isinstance(self.default, str):
            return text
        low, high = self.limits
        if not (text.isdecimal() and low <= int(text) <= high):
            raise InputError(
                Message(
                    "{label} must be a whole number from {low} to {high}.",
                    label=self.label,
                    low=low,
                    high=high,
                )
            )
        return int(text)


@dataclass(frozen=True)
class Method:
    """`forecast` takes the history, the settings, and each option as a keyword argument.

    `suits` is one line on when to use the method. `least_months` counts months with a peak.
    `seconds` is the rough time of one fit, which decides whether other processes take the work.
    A method that `learns` also takes `lessons`. One that `needs_months` refuses annual peaks.
    One that `takes_growth` takes a scenario's extra growth and a stated rate's range into its
    model. One with `stable_paths` gives a year the same paths however far the horizon goes.
    `prepare` is told of several coming fits, and does the work that is quicker for all at once.
    One with `slow_evidence` also takes `evidence`, and leaves its tables out when that is false.
    `diagnose` checks the residuals of a method that fits a GEV.
    """

    name: str
    title: Message
    suits: Message
    forecast: Callable[..., Forecast]
    options: tuple[Option, ...] = ()
    least_months: int = 24
    seconds: float = 0.03
    learns: bool = False
    needs_months: bool = True
    takes_growth: bool = False
    stable_paths: bool = False
    prepare: Callable[[Iterable[Fit]], None] | None = None
    slow_evidence: bool = False
    diagnose: Callable[[PeakHistory, Settings, Lessons | None], Diagnostics] | None = None

    def chosen_options(self, settings: Settings) -> dict[str, Any]:
        """Each of its options by name, as the settings give it or else at its default."""
        typed = dict(settings.options)
        return {
            option.name: option.parse(typed.get(f"{self.name}.{option.name}", str(option.default)))
            for option in self.options
        }

    def fit(
        self,
        history: PeakHistory,
        settings: Settings | None = None,
        lessons: Lessons | None = None,
        *,
        evidence: bool = True,
    ) -> Forecast:
        """Forecast with this method, whichever the settings name. See `forecasting.fit`."""
        settings = replace(settings or Settings(), method=self.name).suited_to(history)
        check_history(history, self.least_months, needs_months=self.needs_months)
        options = self.chosen_options(settings) | ({"lessons": lessons} if self.learns else {})
        options |= {"evidence": evidence} if self.slow_evidence else {}
        try:
            forecast = self.forecast(history, settings, **options)
        except (np.linalg.LinAlgError, ArithmeticError) as error:
            raise FitError(
                Message("The fit failed on these peaks. Check the data or try another method.")
            ) from error
        if isinstance(paths := forecast.distribution, MonthlyPaths) and not paths.measure_swing:
            paths = replace(paths, measure_swing=partial(_measured_swing, history, settings))
        warnings = (*forecast.warnings, *_cautions(forecast))
        return replace(forecast, distribution=paths, warnings=warnings)


def _measured_swing(history: PeakHistory, settings: Settings) -> PeakDistribution:
    """The swing belongs to the load. Only the drifting-level model parts it from the level."""
    try:
        model = fit_drift(history, replace(settings, growth=Growth()))
    except FitError as error:
        raise no_swing() from error
    horizon = Horizon.after(history, settings.years, settings.first_month)
    return DriftingPeaks.of(model, horizon).swing()


def check_history(history: PeakHistory, least_months: int, *, needs_months: bool = True) -> None:
    if history.periods and needs_months:
        raise FitError(
            Message(
                "This method needs monthly peaks, and these are annual or seasonal. "
                "Use the default method, or load monthly data."
            )
        )
    if history.periods:  # a small substation's rounded peak may well repeat for years
        return
    if history.count < least_months:
        raise FitError(
            Message(
                "Too few months: there are {count} with a peak, and this method needs {least}. "
                "Add more history.",
                count=history.count,
                least=least_months,
            )
        )
    if np.nanmin(history.peaks) == np.nanmax(history.peaks):
        raise FitError(
            Message(
                "The series is constant: every month is {value:g}, so there is no variation to "
                "fit. Check that the column holds measured peaks and not a rating.",
                value=history.peaks[0],
            )
        )


def _cautions(forecast: Forecast) -> list[Message]:
    """Warnings that hold whatever the method."""
    cautions: list[Message] = []
    years_of_data, horizon = forecast.history.count / 12, forecast.horizon
    if forecast.settings.years > years_of_data:
        text = Message(
            "The horizon of {years} years is longer than the history. "
            "Treat the later years as a scenario.",
            years=forecast.settings.years,
        )
        cautions.append(OfLaterYears(text.template, **text.values))
    if horizon.starts_midyear:
        cautions.append(
            Message(
                "The data end within {year}. The results for that year combine the recorded "
                "months with a forecast of the rest.",
                year=year_label(horizon.years[0], forecast.settings.first_month),
            )
        )
    last_year = np.zeros(horizon.months.shape, dtype=bool)
    last_year[-1] = True
    target = Target(np.array([0.9, 0.5, 0.1]), last_year)
    low, typical, high = forecast.distribution.levels(target)[-1]
    if typical > _STEEP * (latest := np.nanmax(forecast.history.peaks[-24:])) > 0:
        values = {
            "times": typical / latest,
            "year": year_label(horizon.years[-1], forecast.settings.first_month),
        }
        text = Message(
            "The trend takes the typical peak to {times:.1f} times today's by {year}. Few "
            "substations grow so much. Set a ceiling, or a shorter horizon.",
            **values,
        )
        if set(unused_growth(forecast.settings.growth)) & set(forecast.warnings):
            text = Message(
                "The trend takes the typical peak to {times:.1f} times today's by {year}. Few "
                "substations grow so much. Choose a method that takes a ceiling.",
                **values,
            )
        elif forecast.settings.growth.ceiling is not None:
            text = Message(
                "The trend takes the typical peak to {times:.1f} times today's by {year}. Few "
                "substations grow so much. Check that the ceiling is not too high.",
                **values,
            )
        cautions.append(SteepTrend(text.template, **text.values))
    if high - low <= _NARROWEST_BAND * high:
        cautions.append(
            Message(
                "The band has almost no width, because the history fits too exactly or the "
                "forecast falls to zero. Do not rely on these probabilities."
            )
        )
    if low <= 0:
        cautions.append(
            Message("The forecast reaches zero within the horizon. Check the trend or shorten it.")
        )
    return cautions
