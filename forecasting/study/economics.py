"""What a study assumes of money and of outages."""

import math
from dataclasses import dataclass

from forecasting.messages import InputError, Message

USUAL_OUTAGE_RATE = 1.0
USUAL_REPAIR_MONTHS = 2.6


@dataclass(frozen=True)
class Economics:
    """`overload_cost` is for each MW (or MVA) of a year's worst overload. The rate is in %.

    `currency` is a label, and nothing is converted. The fields after it hold for each substation
    whose ratings leave them blank: `lost_load_value` for each MWh, `outage_rate` in % a year for
    each transformer, and the yearly `load_factor` of one that has no hourly readings.
    """

    discount_rate: float = 8.0
    overload_cost: float = 0.0
    currency: str = ""
    lost_load_value: float | None = None
    outage_rate: float | None = None
    repair_months: float | None = None
    load_factor: float | None = None

    def __post_init__(self) -> None:
        if not (0 <= self.discount_rate <= 100 and 0 <= self.overload_cost < math.inf):
            raise InputError(
                Message("Give a discount rate from 0 to 100% and an overload cost of zero or more.")
            )
        check_energy_inputs(
            self.lost_load_value, self.outage_rate, self.repair_months, self.load_factor
        )


def check_energy_inputs(
    lost_load_value: float | None,
    outage_rate: float | None,
    repair_months: float | None,
    load_factor: float | None,
) -> None:
    if lost_load_value is not None and not 0 <= lost_load_value < math.inf:
        raise InputError(Message("Give a value of lost load of zero or more, for each MWh."))
    if outage_rate is not None and not 0 <= outage_rate <= 100:
        raise InputError(Message("Give the outage rate in percent a year, from 0 to 100."))
    if repair_months is not None and not 0 <= repair_months <= 60:
        raise InputError(Message("Give the repair time in months, from 0 to 60."))
    if load_factor is not None and not 0.05 <= load_factor <= 1:
        raise InputError(Message("Give a load factor from 0.05 to 1, such as 0.55."))
