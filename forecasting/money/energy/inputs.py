"""What pricing takes from a case's schedule of ratings."""

from collections.abc import Sequence

import numpy as np

from forecasting.horizon import planning_year
from forecasting.messages import Aside, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.units import POWER, REAL_POWER
from forecasting.risk.case import Case
from forecasting.risk.schedule import RatingSchedule, schedule_over
from forecasting.study.economics import Economics
from forecasting.study.rating_fields import ENERGY_FIELDS
from forecasting.study.ratings import Rating


def given_today(case: Case, name: str) -> float | None:
    """A rating field's value in this planning year: the substation's own, else the study's."""
    year = planning_year(case.now, case.settings.first_month)
    schedule = schedule_over([year], case.ratings, case.history, case.settings, case.economics)
    return schedule.given_in(name, year)


def has_energy_inputs(economics: Economics, ratings: Sequence[Rating]) -> bool:
    if any(rating.transformers for rating in ratings):
        return True
    sources = (economics, *ratings)
    return any(
        getattr(source, name, None) is not None for source in sources for name in ENERGY_FIELDS
    )


def megawatts(schedule: RatingSchedule) -> tuple[Array, tuple[Message, ...]]:
    """The MW in one unit of the peaks, as (years, 12), and what that assumes."""
    unit, shape = schedule.unit, (len(schedule.years), 12)
    if unit in REAL_POWER:
        return np.full(shape, POWER[unit]), ()
    if unit not in POWER:
        note = Message("The peaks have no unit, so the energy is worked out as if they were in MW.")
        return np.ones(shape), (note,)
    factors = schedule.power_factor
    low, high = float(factors.min()), float(factors.max())
    if low == high:
        note = Message(
            "Energy in MWh takes a power factor of {factor:g}{aside}.",
            factor=low,
            aside=Aside("power_factor"),
        )
    else:
        note = Message(
            "Energy in MWh takes each month's own power factor, from {low:g} to {high:g}.",
            low=low,
            high=high,
        )
    return POWER[unit] * factors, (note,)
