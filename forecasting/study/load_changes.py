"""Block loads and load transfers, as the user states them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from forecasting.messages import InputError, Message, unknown_choice
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, month_number


class LoadStatus(NamedTuple):
    """A stage of a request to connect, and the usual chance that such a load goes ahead."""

    label: Message
    probability: float


LOAD_STATUSES = {
    "enquiry": LoadStatus(Message("Enquiry"), 0.0),
    "offered": LoadStatus(Message("Offered"), 0.5),
    "committed": LoadStatus(Message("Committed"), 1.0),
    "connected": LoadStatus(Message("Connected"), 1.0),
    "lapsed": LoadStatus(Message("Lapsed"), 0.0),
}
# The released default is 1. This 1 is known by its identity, as a probability that nobody stated.
_UNSTATED = float("1")


def check_date(year: int, month: int) -> None:
    if not (1 <= month <= 12 and 0 <= year <= 9999):
        raise InputError(Message("Give the date as a year and a month from 1 to 12."))


@dataclass(frozen=True)
class LoadChange:
    """A block load or, with a negative size, a reduction.

    Parameters
    ----------
    name : str
        What the user calls it.
    size : float
        The whole load, in the unit of the peaks.
    year, month : int
        The calendar date on which it starts.
    ramp_years : int
        The number of equal yearly steps in which it arrives.
    coincidence : float
        The share of it that is drawn at the substation's peak, from 0 to 1.
    probability : float
        The chance that it goes ahead, from 0 to 1. By default it is that of the `status`, or 1.
        A load with no chance changes no result.
    status : {"", "enquiry", "offered", "committed", "connected", "lapsed"}
        How far the request has come. Their probabilities are 0, 0.5, 1, 1 and 0.

    Examples
    --------
    >>> LoadChange("Data centre", 8, 2027, status="offered").probability
    0.5
    """

    name: str
    size: float
    year: int
    month: int = 1
    ramp_years: int = 1
    coincidence: float = 1.0
    probability: float = _UNSTATED
    status: str = ""

    def __post_init__(self) -> None:
        if self.status and self.status not in LOAD_STATUSES:
            raise unknown_choice(self.status, LOAD_STATUSES)
        if self.probability is _UNSTATED:
            usual = LOAD_STATUSES[self.status].probability if self.status else 1.0
            object.__setattr__(self, "probability", usual)
        check_date(self.year, self.month)
        shares = (self.coincidence, self.probability)
        if not (
            math.isfinite(self.size) and self.ramp_years >= 1 and all(0 <= s <= 1 for s in shares)
        ):
            raise InputError(
                Message(
                    "A change needs a size, a ramp of one year or more, and a coincidence factor "
                    "and a probability from 0 to 1."
                )
            )

    @property
    def own_probability(self) -> float | None:
        """The probability, unless it is just that of the status."""
        usual = self.status and LOAD_STATUSES[self.status].probability == self.probability
        return None if usual else self.probability

    @property
    def may_be_late(self) -> bool:
        """Whether the peaks must say if it has come, once its date has passed."""
        return 0 < self.probability < 1 or (self.probability == 1 and self.status == "committed")

    @property
    def date(self) -> int:
        """The month number in which it starts."""
        return month_number(self.year, self.month)

    def begun(self, history: PeakHistory) -> bool:
        """Whether the recorded peaks should hold some of it."""
        return self.date < history.end and self.size * self.coincidence * self.probability != 0

    def since(self, month: int, months: Array) -> Array:
        """The load in each of `months` that had not yet arrived in month number `month`."""

        def steps(when: Array | int) -> Array:
            return np.clip((when - self.date) // 12 + 1, 0, self.ramp_years)

        new = np.maximum(steps(months) - steps(month), 0)
        return self.size * self.coincidence * new / self.ramp_years

    def profile(self, months: Array, data_end: int) -> Array:
        """The load added in each month, less the steps that the recorded peaks already hold."""
        return self.since(data_end - 1, months)


@dataclass(frozen=True)
class Transfer:
    """Load that will move for good from one substation to another.

    Parameters
    ----------
    source, target : str
        The substations that give and take the load.
    size : float
        In the unit of the peaks, which both must share.
    year, month : int
        The calendar date of the move.
    """

    source: str
    target: str
    size: float
    year: int
    month: int = 1

    def __post_init__(self) -> None:
        check_date(self.year, self.month)
        if self.source == self.target or not 0 < self.size < math.inf:
            raise InputError(Message("A transfer needs two different substations and a size."))


@dataclass(frozen=True)
class PastTransfer:
    """Load that moved from one substation to another within the recorded history.

    Parameters
    ----------
    source, target : str
        The substations that gave and took the load.
    year, month : int
        The first calendar month in which the load had moved.
    size : float, optional
        In the unit of the peaks. Without a size or a share, it is estimated.
    confirmed : bool
        True to accept an estimate that could be mere noise.
    share : float, optional
        The share of the source's load, from 0 to 1, in place of a size.
    end_year, end_month : int, optional
        The last month of a temporary transfer, after which the load went back.
    """

    source: str
    target: str
    year: int
    month: int = 1
    size: float | None = None
    confirmed: bool = False
    share: float | None = None
    end_year: int | None = None
    end_month: int = 12

    def __post_init__(self) -> None:
        check_date(self.year, self.month)
        if self.source == self.target:
            raise InputError(Message("A transfer needs two different substations."))
        if self.size is not None and not 0 < self.size < math.inf:
            raise InputError(Message("Give a size above zero, or leave it blank to estimate it."))
        if self.share is not None and not 0 < self.share < 1:
            raise InputError(Message("Give a share above 0 and below 100%, or leave it blank."))
        if self.share is not None and self.size is not None:
            raise InputError(Message("Give a transfer's size or its share, not both."))
        if self.end_year is not None:
            check_date(self.end_year, self.end_month)
        if self.back is not None and self.back <= self.date:
            raise InputError(Message("A transfer cannot end before it starts. Check its dates."))

    @property
    def date(self) -> int:
        """The month number from which the load had moved."""
        return month_number(self.year, self.month)

    @property
    def back(self) -> int | None:
        """The first month number in which a temporary transfer no longer held."""
        return None if self.end_year is None else month_number(self.end_year, self.end_month) + 1

    @property
    def dates(self) -> tuple[int, ...]:
        """The month numbers at which load moved."""
        return (self.date,) if self.back is None else (self.date, self.back)

    @property
    def stated(self) -> bool:
        """Whether the user gave its size or share."""
        return self.size is not None or self.share is not None
