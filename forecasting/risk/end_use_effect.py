"""What the end uses do to one substation: to its peak, the peak's hour and the year of risk."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.distributions import Target
from forecasting.forecast import Forecast
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import year_label
from forecasting.risk.assessment import assess_risk
from forecasting.risk.case import Case
from forecasting.risk.end_uses.additions import Additions
from forecasting.risk.end_uses.overlay import peak_before, with_additions
from forecasting.risk.forecast import forecast_case
from forecasting.risk.need import tested_through
from forecasting.study.end_uses import KINDS

_SLIGHT = 0.0005  # of the peak


class Days(NamedTuple):
    """Each year's peak day: its calendar month, and its loads (years, 24) at the annual POE50."""

    months: Array
    loads: Array

    @property
    def hours(self) -> Array:
        return self.loads.argmax(axis=1)


@dataclass(frozen=True, eq=False)
class EndUseEffect:
    case: Case
    additions: Additions
    without: Forecast
    forecast: Forecast

    @property
    def quoted(self) -> int:
        """The place of the year that the sentences quote: the tenth, or the last before it."""
        return tested_through(self.forecast) - int(self.forecast.years[0])

    @cached_property
    def _levels(self) -> tuple[Array, Array]:
        before, after = (
            forecast.annual((50, 10), poe_range=self.case.poe_range)
            for forecast in (self.without, self.forecast)
        )
        return before, after

    @cached_property
    def days(self) -> tuple[Days, Days]:
        """Without and with the end uses, each in the month whose median peak is highest."""
        horizon, shares, added = self.without.horizon, self.additions.shares, self.additions.loads
        targets = (Target(np.array([0.5]), horizon.open & month) for month in np.eye(12) > 0)
        medians = np.hstack([self.without.distribution.levels(target) for target in targets])
        raised = (np.maximum(medians, 0)[..., None] * shares + added).max(axis=2)
        old = np.fmax(medians, horizon.observed).argmax(axis=1)
        new = np.where(horizon.open, raised, horizon.observed).argmax(axis=1)
        years = np.arange(len(new))
        extra = added[years, new] * horizon.open[years, new, None]
        before, after = (levels[:, 0] for levels in self._levels)
        own = peak_before(after, shares[new], extra)
        months = horizon.months[0] % 12 + 1
        return (
            Days(months[old], before[:, None] * shares[old]),
            Days(months[new], own[:, None] * shares[new] + extra),
        )

    def counts(self, *, beyond_trend: bool = False) -> dict[str, Array]:
        """Of each kind that there is, by year."""
        counts = self.additions.beyond_trend if beyond_trend else self.additions.counts
        kinds = np.array([use.kind for use in self.additions.uses])
        return {kind: counts[kinds == kind].sum(axis=0) for kind in KINDS if kind in kinds}

    def table(self) -> pd.DataFrame:
        """Hours are named by their start. Annual and seasonal peaks have no month."""
        (before, after), (old, new), counts = self._levels, self.days, self.counts()
        history, site = self.case.history, self.case.end_uses
        months = {"peak_month_without": old.months, "peak_month": new.months}
        return pd.DataFrame(
            {
                "substation": history.substation,
                "year": self.forecast.years,
                "end_use_load": after[:, 0] - before[:, 0],
                "poe50_without": before[:, 0],
                "poe50": after[:, 0],
                "poe10_without": before[:, 1],
                "poe10": after[:, 1],
                "peak_hour_without": old.hours,
                "peak_hour": new.hours,
                **(dict.fromkeys(months, pd.NA) if history.periods else months),
                **{kind: counts.get(kind, 0.0) for kind in KINDS},
                "unit": history.unit,
                "peak_day": "estimate" if site and site.peak_days.estimate else "measured",
            }
        ).astype(dict.fromkeys(months, "Int64"))

    def sentences(self) -> tuple[Message, ...]:
        old, new = (f"{days.hours[self.quoted]:02d}:00" for days in self.days)
        hour = Message("The peak moves from {old} to {new}.", old=old, new=new)
        if old == new:
            hour = Message("The peak stays at {hour}.", hour=old)
        return self._size(), hour, *([self._risk()] if self.case.ratings else [])

    def _label(self, year: int) -> str:
        return year_label(year, self.case.settings.first_month)

    def _size(self) -> Message:
        before, after = (float(levels[self.quoted, 0]) for levels in self._levels)
        year, size = self._label(self.forecast.years[self.quoted]), abs(after - before)
        if size <= _SLIGHT * before:
            return Message("End uses leave the typical peak of {year} as it is.", year=year)
        rounded = round(size) if size >= 100 else float(f"{size:.3g}")
        values = {"size": rounded, "unit": self.case.history.unit, "year": year}
        if after > before:
            return Message("End uses add {size:,g} {unit} to the typical peak of {year}.", **values)
        return Message("End uses take {size:,g} {unit} off the typical peak of {year}.", **values)

    def _risk(self) -> Message:
        old, new = (
            assess_risk(self.case, f).first_year_at_risk for f in (self.without, self.forecast)
        )
        if old is None and new is None:
            return Message("No year is at risk, with them or without.")
        beyond = Message("after {year}", year=self._label(self.forecast.years[-1]))
        without, with_them = (beyond if year is None else self._label(year) for year in (old, new))
        if old == new:
            return Message("The first year at risk is {year} with them or without.", year=without)
        return Message(
            "The first year at risk is {new} with them, and {old} without.",
            new=with_them,
            old=without,
        )


def end_use_effect(
    case: Case, forecast_of: Callable[[Case], Forecast] = forecast_case
) -> EndUseEffect:
    """What the end uses do to a substation's peak, its hour and the year of risk.

    Parameters
    ----------
    case : Case
        It must have an end use that grows.
    forecast_of : callable, optional
        Gives a case's forecast, for a caller that keeps its fits.

    Returns
    -------
    EndUseEffect
        The forecasts with and without the end uses.
    """
    if case.end_uses is None:
        raise InputError(Message("No end use grows here. Enter one, with its eventual count."))
    without = forecast_of(replace(case.for_variants, end_uses=None))
    additions = Additions.of(case, case.end_uses, without.horizon)
    return EndUseEffect(case, additions, without, with_additions(without, additions))
