"""The starting profiles of heat pumps by climate, and of rooftop solar by latitude."""

from typing import NamedTuple

import numpy as np

from forecasting.messages import Message

Profile = tuple[float, ...]

_DECLINATIONS = (-20, 16)  # degrees: about the means of December to February, and May to September
_YIELD = 0.75  # of the installed kW at 1,000 W/m², after heat, dirt, the inverter and haze


def shares(percents: str) -> Profile:
    return tuple(int(percent) / 100 for percent in percents.split())


# In percent of one unit's peak load, from midnight. They are drawn, not measured.
HEATING = shares("50 50 52 56 62 75 92 100 94 82 74 70 68 68 70 76 84 90 89 85 78 70 60 53")
HOT_WATER = shares("6 6 6 6 7 10 14 15 13 10 8 8 8 8 8 8 10 12 12 11 10 8 7 6")
COOLING = shares("52 46 41 37 34 32 31 32 36 43 52 62 73 83 92 98 100 100 97 91 84 77 69 60")


class HeatPumpYear(NamedTuple):
    title: Message
    winter: Profile
    summer: Profile


CLIMATES = {
    "cool": HeatPumpYear(Message("Cool: heating only"), HEATING, HOT_WATER),
    "mixed": HeatPumpYear(Message("Mixed: heating and cooling"), HEATING, COOLING),
    "hot": HeatPumpYear(Message("Hot: cooling in summer"), HOT_WATER, COOLING),
    "tropical": HeatPumpYear(Message("Tropical: cooling all year"), COOLING, COOLING),
}


def solar_profiles(latitude: float) -> tuple[Profile, Profile]:
    """Winter's and summer's output of level panels in the middle of each hour of solar time.

    The sky is clear, by Haurwitz (1945): 1,098 cos z exp(-0.059 / cos z) W/m² at zenith angle z.
    """
    place, sun = np.radians(abs(latitude)), np.radians(_DECLINATIONS)[:, None]
    hour_angles = np.radians(15 * (np.arange(24) - 11.5))
    cosines = np.sin(place) * np.sin(sun) + np.cos(place) * np.cos(sun) * np.cos(hour_angles)
    cosines = np.maximum(cosines, 1e-3)  # below the horizon, where the output rounds to none
    winter, summer = (_YIELD * 1.098 * cosines * np.exp(-0.059 / cosines)).round(3).tolist()
    return tuple(winter), tuple(summer)
