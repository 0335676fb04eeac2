"""What a substation can carry, in a season and from a year."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from forecasting.inputs.reading.ratings.headings import season_key
from forecasting.messages import InputError, Message
from forecasting.peaks.units import convert_power, unit_named
from forecasting.study.economics import Economics
from forecasting.study.rating_fields import OPTIONAL_FIELDS

Kind = Literal["normal", "firm", "transfer"]


@dataclass(frozen=True)
class Rating:
    """What a substation can carry, in one season and from one year on.

    A substation may have several, in any order. A later year overrides an earlier one, a season
    overrides the whole year, and a field that is left blank changes nothing.

    Parameters
    ----------
    normal : float, optional
        The capacity with every transformer in service, in `unit`.
    firm : float, optional
        The capacity with the largest transformer out (N-1), in `unit`.
    unit : str, optional
        Such as "MW", "MVA", "kW" or "kVA". A blank is the unit of the peaks.
    power_factor : float, optional
        Above 0 and at most 1. It converts between MW and MVA.
    season : str, optional
        The name of one of the study's seasons. A blank is the whole year.
    year : int, optional
        The first planning year in which it holds. None is today.
    transformers : tuple of float, optional
        Their sizes, in `unit`. Their sum stands for a blank `normal`, and their sum without the
        largest for a blank `firm`.
    outage_rate : float, optional
        Major outages of each transformer, in % a year.
    repair_months : float, optional
        How long an outage lasts, in months.
    transfer_capacity : float, optional
        The load that can be switched to neighbours during an outage, in `unit`.
    lost_load_value : float, optional
        The cost of each MWh that goes unserved, in the study's currency.
    load_factor : float, optional
        The year's mean load over its peak, for a substation with no hourly readings.
    security : {"N", "N-1", "N-1 switched"}, optional
        The class to which the site is planned. Under "N" the firm rating is not judged, and under
        "N-1 switched" the transfer capacity counts toward it. A blank is N-1.

    Raises
    ------
    InputError
        If there is no capacity, or a value is outside its limits.

    See Also
    --------
    Economics : The study's outage rate, repair time, value of lost load and load factor.

    Examples
    --------
    >>> rating = Rating(transformers=(20, 25), unit="MVA", power_factor=0.9)
    >>> rating.size("normal"), rating.size("firm")
    (45, 20)
    """

    normal: float | None = None
    firm: float | None = None
    unit: str = ""
    power_factor: float | None = None
    season: str = ""
    year: int | None = None
    transformers: tuple[float, ...] = ()
    outage_rate: float | None = None
    repair_months: float | None = None
    transfer_capacity: float | None = None
    lost_load_value: float | None = None
    load_factor: float | None = None
    security: str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "unit", self.unit and unit_named(self.unit))
        convert_power(1, self.unit, self.unit, self.power_factor)
        normal, firm = self.size("normal"), self.size("firm")
        sizes = [*self.transformers, *([] if normal is None else [normal])]
        if (normal is None and firm is None) or not all(0 < size < math.inf for size in sizes):
            raise InputError(Message("Give a capacity above zero, or the transformers' sizes."))
        if firm is not None and not 0 <= firm <= (normal or 1e300):
            raise InputError(
                Message("The firm capacity must be from zero up to the normal capacity.")
            )
        for described in OPTIONAL_FIELDS:
            described.check(getattr(self, described.name))

    @property
    def seasonal(self) -> bool:
        """Whether it holds in only one season."""
        return bool(season_key(self.season))

    def size(self, kind: Kind) -> float | None:
        """The "normal", "firm" or "transfer" capacity in the rating's own unit, if it has one."""
        if kind == "transfer":
            return self.transfer_capacity
        typed = self.normal if kind == "normal" else self.firm
        if typed is not None or not self.transformers:
            return typed
        return sum(self.transformers) - (0 if kind == "normal" else max(self.transformers))

    def value(self, name: str) -> Any:
        """A field as it was typed or, for a blank capacity, as the transformers give it."""
        if name == "normal":
            return self.size("normal")
        return self.size("firm") if name == "firm" else getattr(self, name)

    def without(self, fields: Sequence[str]) -> "Rating":
        """A copy with these fields blank."""
        blanks: dict[str, Any] = dict.fromkeys(fields)
        return replace(self, **blanks)

    def convert(self, value: float, to: str) -> float:
        """A power in the rating's unit, expressed in unit `to`."""
        return convert_power(value, self.unit, to, self.power_factor)


def zero_firm_alone(ratings: Sequence[Rating]) -> bool:
    """Whether all that is known is that the site has no N-1 security."""
    return bool(ratings) and not any(own.size("normal") or own.size("firm") for own in ratings)


def has_price(economics: Economics, ratings: Iterable[Rating]) -> bool:
    """Whether lost load or overload costs anything, by the study's prices or the ratings' own."""
    prices = (economics.lost_load_value, economics.overload_cost)
    return any(prices) or any(rating.lost_load_value for rating in ratings)
