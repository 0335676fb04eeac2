"""What a study assumes of money and of outages."""

import math
from dataclasses import dataclass

from forecasting.messages import InputError, Message
from forecasting.study.rating_fields import RATING_FIELDS, STUDY_FIELDS


@dataclass(frozen=True)
class Economics:
    """What a study assumes of money and of outages.

    The value of lost load and the three values after it hold for each substation whose ratings
    leave them blank.

    Parameters
    ----------
    discount_rate : float, default 8
        In % a year, from 0 to 100.
    overload_cost : float, default 0
        The cost of each MW (or MVA) of a year's worst overload.
    currency : str, optional
        A label for the costs. Nothing is converted.
    lost_load_value : float, optional
        The cost of each MWh that goes unserved.
    outage_rate : float, optional
        Major outages of each transformer, in % a year. A blank is 1.
    repair_months : float, optional
        How long an outage lasts, in months. A blank is 2.6.
    load_factor : float, optional
        The year's mean load over its peak, for a substation with no hourly readings.
    full_spread : bool, default False
        True prices the whole range of each distant year's peak. By default, such a year keeps its
        median, but has only the range of the first year in which a project can serve.

    Examples
    --------
    >>> Economics(discount_rate=6, currency="USD", lost_load_value=20_000).lost_load_value
    20000
    """

    discount_rate: float = 8.0
    overload_cost: float = 0.0
    currency: str = ""
    lost_load_value: float | None = None
    outage_rate: float | None = None
    repair_months: float | None = None
    load_factor: float | None = None
    full_spread: bool = False

    def __post_init__(self) -> None:
        if not (0 <= self.discount_rate <= 100 and 0 <= self.overload_cost < math.inf):
            raise InputError(
                Message("Give a discount rate from 0 to 100% and an overload cost of zero or more.")
            )
        for name in STUDY_FIELDS:
            RATING_FIELDS[name].check(getattr(self, name))
