"""What pricing takes from a case: a substation's own value, else the study's."""

from collections.abc import Sequence

from forecasting.messages import Aside, Message
from forecasting.peaks.units import POWER, REAL_POWER, USUAL_POWER_FACTOR
from forecasting.risk.case import Case
from forecasting.study.economics import Economics
from forecasting.study.ratings import ENERGY_FIELDS, Rating


def stated(case: Case, field: str, year: int | None = None) -> float | None:
    """One of `ENERGY_FIELDS` in a planning year, or today. A later rating's blank changes none."""
    ratings = sorted(case.ratings, key=lambda one: (one.year or -1, not one.seasonal))
    begun = max(case.now // 12 if year is None else year, ratings[0].year or -1) if ratings else 0
    values = [getattr(one, field) for one in ratings if (one.year or -1) <= begun]
    values = [getattr(case.economics, field, None), *values]
    return next((value for value in reversed(values) if value is not None), None)


def has_energy_inputs(economics: Economics, ratings: Sequence[Rating]) -> bool:
    if any(rating.transformers for rating in ratings):
        return True
    sources = (economics, *ratings)
    return any(getattr(one, field, None) is not None for one in sources for field in ENERGY_FIELDS)


def megawatts(case: Case) -> tuple[float, tuple[Message, ...]]:
    """The MW in one unit of the peaks, and what that assumes."""
    unit = case.history.unit
    if unit in REAL_POWER:
        return POWER[unit], ()
    if unit not in POWER:
        return 1.0, (Message("The peaks have no unit, so energy takes them to be in MW."),)
    factor = next((one.power_factor for one in case.ratings if one.power_factor), None)
    note = Message(
        "Energy in MWh takes a power factor of {factor:g}{aside}.",
        factor=factor or USUAL_POWER_FACTOR,
        aside=Aside("power_factor"),
    )
    return POWER[unit] * (factor or USUAL_POWER_FACTOR), (note,)
