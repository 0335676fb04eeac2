"""What the user says of an end use: how many there will be, and what each draws."""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from forecasting.messages import InputError, Message, unknown_choice
from forecasting.numerics.arrays import Array
from forecasting.study.climates import CLIMATES, HEATING, HOT_WATER, shares, solar_profiles
from forecasting.study.peak_days import PeakDays

HEMISPHERES = {"north": Message("Northern"), "south": Message("Southern")}
SCENARIO_SHARE = 0.25  # of the uptake still to come
_PAST_YEARS = 10  # in which today's count is taken to have arrived, unless the user says
_MOST_KW = 1000


class Kind(NamedTuple):
    """Starting values. A profile is each hour's share of `kw_each`, from midnight."""

    title: Message
    kw_each: float
    winter: tuple[float, ...]
    summer: tuple[float, ...]
    sign: int = 1


_CHARGING = shares("45 32 22 15 10 8 10 14 18 20 20 21 23 24 27 35 52 75 94 100 95 85 72 58")
KINDS = {
    "cars": Kind(Message("Electric cars"), 0.7, _CHARGING, _CHARGING),
    "heat_pumps": Kind(Message("Heat pumps"), 1.7, HEATING, HOT_WATER),
    "solar": Kind(
        Message("Rooftop solar"),
        1.0,
        shares("0 0 0 0 0 0 0 0 2 6 11 14 15 13 9 4 0 0 0 0 0 0 0 0"),
        shares("0 0 0 0 0 0 4 14 29 44 56 63 65 63 56 44 29 14 4 0 0 0 0 0"),
        sign=-1,
    ),
}


@dataclass(frozen=True)
class EndUse:
    """Electric cars, heat pumps or rooftop solar, whose count grows along a logistic curve.

    Parameters
    ----------
    kind : {"cars", "heat_pumps", "solar"}
        Gives the starting value of whatever is left blank.
    today, eventual : float
        The count when the data end, and the count that it tends to. For solar, kW installed.
    halfway_year : int
        The planning year by whose middle half of that growth has come.
    years : float
        The time that the curve takes from 10% to 90%. [years]
    kw_each : float, optional
        One unit's peak load, averaged over many. [kW]
    in_trend : float, optional
        The count that the history was gaining each year, which its trend carries on.
    winter, summer : tuple of float
        24 hourly shares of `kw_each`, from midnight.
    """

    kind: str
    today: float
    eventual: float
    halfway_year: int
    years: float = 15.0
    kw_each: float | None = None
    in_trend: float | None = None
    winter: tuple[float, ...] = ()
    summer: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise unknown_choice(self.kind, KINDS)
        if not (0 <= self.today <= self.eventual < math.inf and 0 <= (self.in_trend or 0) < 1e15):
            raise InputError(
                Message(
                    "Give numbers of zero or more. The eventual number cannot be less than today's."
                )
            )
        if not 1 <= self.years <= 100:
            raise InputError(Message("Give the years from 10% to 90% as 1 to 100, such as 15."))
        if not 0 < self.size < _MOST_KW:
            raise InputError(
                Message("Give one unit's load in kW, above 0 and under {most}.", most=_MOST_KW)
            )
        for season in ("winter", "summer"):
            object.__setattr__(self, season, day := tuple(map(float, getattr(self, season))))
            if day and not (len(day) == 24 and all(0 <= share <= 1 for share in day)):
                raise InputError(Message("A daily profile needs 24 hourly shares, from 0 to 1."))

    @property
    def size(self) -> float:
        """One unit's peak load. [kW]"""
        return KINDS[self.kind].kw_each if self.kw_each is None else self.kw_each

    @property
    def grows(self) -> bool:
        """Whether any are still to come."""
        return self.eventual > self.today

    @property
    def profiles(self) -> Array:
        """Winter's and summer's shares, as (2, 24)."""
        kind = KINDS[self.kind]
        return np.array([self.winter or kind.winter, self.summer or kind.summer])

    @property
    def seasonal(self) -> bool:
        """Whether winter's profile differs from summer's."""
        return not np.array_equal(*self.profiles)

    @property
    def yearly_in_trend(self) -> float:
        """The count a year that the history's trend already holds."""
        return self.today / _PAST_YEARS if self.in_trend is None else self.in_trend

    def count(self, ahead: Array, halfway: float) -> Array:
        """Both are in years from today. The logistic curve through today's count and half-way."""
        rate = math.log(81) / self.years
        grown, at_half = np.expm1(rate * np.maximum(ahead, 0)), math.expm1(rate * halfway)
        return self.today + (self.eventual - self.today) * grown / (grown + at_half)

    def times(self, factor: float) -> "EndUse":
        """With every count multiplied by `factor`."""
        in_trend = self.in_trend and self.in_trend * factor
        today, eventual = self.today * factor, self.eventual * factor
        return replace(self, today=today, eventual=eventual, in_trend=in_trend)

    def in_scenario(self, *, rising: bool) -> "EndUse":
        """The high scenario has more of a load and less solar, and the low one the reverse."""
        more = SCENARIO_SHARE * KINDS[self.kind].sign * (1 if rising else -1)
        return replace(self, eventual=self.eventual + more * (self.eventual - self.today))


def localised(use: EndUse, climate: str, latitude: float | None) -> EndUse:
    """With the place's own starting profiles, where none were typed."""
    if use.kind == "heat_pumps":
        _, winter, summer = CLIMATES[climate]
    elif use.kind == "solar" and latitude is not None:
        winter, summer = solar_profiles(latitude)
    else:
        return use
    return replace(use, winter=use.winter or winter, summer=use.summer or summer)


@dataclass(frozen=True)
class FleetEndUses:
    """End uses for every substation that states none of their kind.

    Parameters
    ----------
    uses : tuple of EndUse
        Their counts are for each MW of a substation's peak.
    hemisphere : {"", "north", "south"}
        Says which months are winter.
    peak_days : PeakDays
        For a substation with no peak days of its own.
    climate : {"cool", "mixed", "hot", "tropical"}, default "cool"
        Whether heat pumps only heat, heat and cool, cool in summer, or cool all year.
    latitude : float, optional
        Negative in the south. It gives the solar profiles, and a blank `hemisphere`. Without it,
        solar is that of about 52°. [degrees]
    """

    uses: tuple[EndUse, ...] = ()
    hemisphere: str = ""
    peak_days: PeakDays = field(default_factory=PeakDays)
    climate: str = "cool"
    latitude: float | None = None

    def __post_init__(self) -> None:
        if self.hemisphere and self.hemisphere not in HEMISPHERES:
            raise unknown_choice(self.hemisphere, HEMISPHERES)
        if self.climate not in CLIMATES:
            raise unknown_choice(self.climate, CLIMATES)
        if self.latitude is None:
            return
        if not -90 <= self.latitude <= 90:
            raise InputError(Message("Give the latitude in degrees from -90 to 90, such as 19.4."))
        side = "south" if self.latitude < 0 else "north"
        if self.latitude and self.hemisphere not in ("", side):
            raise InputError(
                Message(
                    "A latitude of {latitude:g} is in the other hemisphere. Southern latitudes are "
                    "negative. Change its sign, or clear it and change the hemisphere.",
                    latitude=self.latitude,
                )
            )
        object.__setattr__(self, "hemisphere", self.hemisphere or side)


@dataclass(frozen=True)
class SiteEndUses:
    """What applies at one substation: its `own`, and the fleet's of the other kinds, `per_mw`."""

    own: tuple[EndUse, ...]
    per_mw: tuple[EndUse, ...]
    hemisphere: str
    peak_days: PeakDays
    climate: str = "cool"
    latitude: float | None = None

    def in_scenario(self, *, rising: bool) -> "SiteEndUses":
        own = tuple(use.in_scenario(rising=rising) for use in self.own)
        per_mw = tuple(use.in_scenario(rising=rising) for use in self.per_mw)
        return replace(self, own=own, per_mw=per_mw)
