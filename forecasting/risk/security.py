"""What a substation's security class makes of its ratings."""

import numpy as np

from forecasting.numerics.arrays import Array
from forecasting.risk.schedule import RatingSchedule


def secure_capacity(schedule: RatingSchedule, normal: Array, firm: Array) -> Array:
    """The firm limits that the criterion judges, given these ratings. Each is (years, 12).

    A site planned to N has none (inf), unless that would leave it with no rating at all. One
    planned to N-1 switched adds what can be switched away, up to its normal rating.
    """
    security = schedule.values("security")
    switched = np.minimum(firm + schedule.transfer_capacity, np.maximum(normal, firm))
    limits = np.where(security == "N-1 switched", switched, firm)
    return np.where((security == "N") & np.isfinite(normal), np.inf, limits)


def taken_as_n(schedule: RatingSchedule, firm: Array) -> Array:
    """The months with no class and a firm rating of zero, as with a single transformer.

    The utility has lived with that, so no project is ordered for it until the class says N-1.
    """
    return (firm == 0) & np.isnan(schedule.given("security"))


def security_classes(schedule: RatingSchedule) -> Array:
    """The class to which each month is planned. With no firm rating, only N can be judged."""
    unsecured = taken_as_n(schedule, schedule.firm) | np.isinf(schedule.firm)
    return np.where(unsecured, "N", schedule.values("security"))
