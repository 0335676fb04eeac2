"""A transformer's temperatures and ageing through a day that repeats, by IEC 60076-7.

`load` is current over rated current (K in the standard). Temperatures are in °C, rises in kelvin
and time constants in minutes.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from forecasting.numerics.arrays import Array

_MINUTES = np.arange(1, 61)


@dataclass(frozen=True)
class Characteristics:
    """The rises are those at rated load: of the top oil over the air, and of the hot spot over
    the top oil. `loss_ratio` is the load loss at rated current over the no-load loss.
    """

    top_oil_rise: float
    hot_spot_rise: float
    loss_ratio: float
    oil_exponent: float
    winding_exponent: float
    oil_minutes: float
    winding_minutes: float
    k11: float
    k21: float
    k22: float


# Exponents, time constants and k are those that the standard recommends for power transformers.
# The rises and the loss ratio are typical ones, which a test report should replace. The rises
# add up to 78 K, the most that IEC 60076-2 allows the hot spot at nameplate load.
COOLINGS = {
    "ONAN": Characteristics(52, 26, 6, 0.8, 1.3, 210, 10, 0.5, 2, 2),
    "ONAF": Characteristics(52, 26, 6, 0.8, 1.3, 150, 7, 0.5, 2, 2),
    "OF": Characteristics(56, 22, 6, 1, 1.3, 90, 7, 1, 1.3, 1),
    "OD": Characteristics(49, 29, 6, 1, 2, 90, 7, 1, 1, 1),
}


class Day(NamedTuple):
    """At the end of each of the day's 1,440 minutes. `ageing` is the days of life that it uses."""

    load: Array
    top_oil: Array
    hot_spot: Array
    ageing: float


def steady_top_oil_rise(load: Array, unit: Characteristics) -> Array:
    """Over the air: Δθor ((1 + R K²) / (1 + R))^x."""
    losses = (1 + unit.loss_ratio * load**2) / (1 + unit.loss_ratio)
    return unit.top_oil_rise * losses**unit.oil_exponent


def steady_hot_spot_rise(load: Array, unit: Characteristics) -> Array:
    """Over the top oil: Δθhr K^y."""
    return unit.hot_spot_rise * load**unit.winding_exponent


def ageing_rate(hot_spot: Array, *, upgraded_paper: bool = False) -> Array:
    """Relative to the normal rate, which is that at 98 °C, or at 110 °C for upgraded paper."""
    if upgraded_paper:
        return np.exp(15000 / 383 - 15000 / (hot_spot + 273))
    return np.exp2((hot_spot - 98) / 6)


def weighted_ambient(ambients: Array) -> float:
    """The steady air that ages ordinary paper as much as equal spells of these `ambients` do."""
    return float(6 * np.log2(np.exp2(ambients / 6).mean()))


def periodic_lag(targets: Array, minutes: float) -> Array:
    """Solves τ dθ/dt = target - θ by the minute, for hourly targets that repeat for ever.

    Within an hour θ closes on its target exponentially. So each hour starts at the mean of the
    earlier targets, weighted by exp(-age / τ), and no days of warming up are needed.
    """
    hours = np.arange(len(targets))
    weights = np.exp(-60 * hours / minutes)
    starts = targets[hours[:, None] - 1 - hours] @ weights / weights.sum()
    return (targets[:, None] + np.outer(starts - targets, np.exp(-_MINUTES / minutes))).ravel()


def periodic_day(
    load: Array, ambient: float, unit: Characteristics, *, upgraded_paper: bool = False
) -> Day:
    """For 24 loads, each held for its hour, in air at a steady temperature.

    θo = θa + lag(steady top-oil rise, k11 τo)
    θh = θo + k21 lag(steady hot-spot rise, k22 τw) - (k21 - 1) lag(the same, τo / k22)

    The last two terms make the hot spot overshoot, as the oil's flow is slow to follow the load.
    """
    top_oil = ambient + periodic_lag(steady_top_oil_rise(load, unit), unit.k11 * unit.oil_minutes)
    rise = steady_hot_spot_rise(load, unit)
    winding = unit.k21 * periodic_lag(rise, unit.k22 * unit.winding_minutes)
    oil_flow = (unit.k21 - 1) * periodic_lag(rise, unit.oil_minutes / unit.k22)
    hot_spot = top_oil + winding - oil_flow
    ageing = ageing_rate(hot_spot, upgraded_paper=upgraded_paper).mean()
    return Day(np.repeat(load, len(_MINUTES)), top_oil, hot_spot, float(ageing))
