"""Multiple regression of monthly peaks on drivers (Ramírez Jiménez, 2008)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.drivers.choices import Choices
from forecasting.drivers.cointegration import Cointegration, engle_granger
from forecasting.drivers.columns import check_names
from forecasting.drivers.least_squares import LeastSquares, check_distinct, least_squares
from forecasting.drivers.outlook import is_persistent
from forecasting.drivers.selection import Step, inflation, select, usable
from forecasting.drivers.terms import Term, calendar_terms, design, driver_term, response
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory


@dataclass(frozen=True, eq=False)
class DriverModel:
    """`terms` are those fitted, drivers first. `unusable` names the candidates never tried."""

    history: PeakHistory
    choices: Choices
    candidates: tuple[Term, ...]
    unusable: tuple[str, ...]
    steps: tuple[Step, ...]
    terms: tuple[Term, ...]
    has_trend: bool
    fit: LeastSquares

    @property
    def drivers(self) -> tuple[Term, ...]:
        return tuple(term for term in self.terms if term.driver is not None)

    @property
    def labels(self) -> list[str]:
        """Of the columns after the constant."""
        return [label for term in self.terms for label in term.labels]

    @property
    def effects(self) -> dict[str, float]:
        return {term.name: float(self.fit.slopes[at]) for at, term in enumerate(self.drivers, 1)}

    @property
    def inflation(self) -> dict[str, float]:
        factors = inflation(self.fit.matrix[self.fit.used])
        return {term.name: float(factors[at]) for at, term in enumerate(self.drivers)}

    @property
    def elasticities(self) -> dict[str, float]:
        """Percent of peak for one percent of driver; at the means unless both are in logarithms."""
        used = self.fit.used
        peak = self.history.peaks[used].mean() if self.choices.form == "linear" else 1
        return {
            term.name: self.effects[term.name]
            * (1 if term.is_logged else term.columns[used].mean() / peak)
            for term in self.drivers
        }

    @cached_property
    def cointegration(self) -> Cointegration | None:
        growing = sum(is_persistent(term.columns[:, 0]) for term in self.drivers)
        return engle_granger(self.fit.residuals, growing, self.has_trend)

    def as_peaks(self, values: Array) -> Array:
        with np.errstate(over="ignore"):
            return values if self.choices.form == "linear" else np.exp(values)


def fit_drivers(history: PeakHistory, choices: Choices, steps: int = 0) -> DriverModel:
    """`steps` is how many months past the history the calendar terms must reach."""
    check_names(history, (*choices.columns, *choices.future))
    values = response(history, choices)
    candidates = tuple(driver_term(history, n, choices) for n in choices.columns or history.drivers)
    calendar = calendar_terms(history, steps)
    extras = tuple(calendar.values()) if choices.calendar == "auto" else ()
    fixed, free = (
        (candidates, ()) if choices.selection == "all" else ((), usable(values, candidates))
    )
    terms, taken = select(values, fixed, free, extras)
    model = DriverModel(
        history,
        choices,
        candidates,
        tuple(term.name for term in candidates if term not in fixed + free),
        tuple(taken),
        terms,
        calendar["trend"] in terms,
        least_squares(values, design(terms, len(values))),
    )
    check_distinct(model.fit, model.labels)
    return model
