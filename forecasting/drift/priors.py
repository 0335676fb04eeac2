"""The priors of the drifting-level model. Sizes of load are on the log scale: 0.01 is about 1%.

Thresholds, limits and the sizes of grids are not here. Each stands in the module that uses it.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Priors:
    """benchmarks/drift_priors.py checks five of these, by leaving one utility out at a time.

    They are `own_share`, `own_spread`, `trend_spread`, `restless_jumps` and `weather_noise`.
    """

    # An ordinary year's noise is part lasting shift and part passing year effect. Five to ten
    # years cannot fix its size or that split, so a grid of each is averaged.
    noise_per_spread: float = 0.55  # a load whose months are erratic has erratic years too
    annual_noise: float = 0.05  # where there are no months to tell
    noise_width: float = 0.55
    lasting_ratio: float = 1.4  # of the shift to the year effect
    annual_ratio: float = 0.6  # one peak a year holds more passing noise than a mean of months
    # Taking out the weather leaves the lasting shifts, beside months that scatter less.
    corrected_noise: float = 1.1
    corrected_ratio: float = 4.0
    ratio_width: float = 0.7
    fading: float = 0.9  # a year's worth as evidence of these, a year later

    # Years that are not ordinary. A calm substation seldom jumps, and a restless one often.
    # One that is connecting new customers jumps often too, and mostly upward.
    calm_jumps: float = 0.015
    restless_jumps: float = 0.15
    restless_share: float = 0.4
    jump_size: float = 0.15  # transfers, either way
    connecting_jumps: float = 0.2
    connecting_share: float = 0.12
    block_load: float = 0.1  # give or take as much
    outlier_share: float = 0.03
    outlier_size: float = 0.12  # a neighbour's load, carried for a season
    rebuilt_share: float = 0.01
    rebuilt_size: float = 0.7  # commissioning, or new boundaries
    step_odds: float = 10.0  # by which a step that the months show favours a jump

    # Growth follows the fleet's, takes a lasting course of its own, or fills a new area.
    following_spread: float = 0.006
    following_damping: float = 0.8
    own_share: float = 0.28
    own_growth: float = 0.012
    own_spread: float = 0.06
    own_noise: float = 0.0035
    own_damping: float = 0.97
    filling_share: float = 0.05
    filling_growth: float = 0.1  # give or take as much
    filling_damping: float = 0.72
    fastest_lasting: float = 0.09  # growth beyond a doubling in eight years fades as in filling

    # The fleet's own level stays flat, or has a lasting trend about `own_growth`.
    flat_spread: float = 0.004
    flat_damping: float = 0.85
    trend_spread: float = 0.022
    trend_damping: float = 0.98
    trend_share: float = 0.5
    weather_noise: float = 0.023
    fleet_shift: float = 0.006
    fleet_sampling: float = 3.0  # variance of the fleet's typical change, over that of a mean
    prior_substations: float = 7.0  # how many substations the built-in values are worth

    # Load for each °C of heat or cold, before a fleet has shown its own.
    weather_slope: float = 0.015
    weather_slope_spread: float = 0.012

    ceiling_spread: float = 0.05  # a stated ceiling is an estimate too

    # Cooling and heating reshape the year slowly, so older years count for less.
    recency: float = 0.9
    # A year is summarised half by its peak months and half by all twelve.
    peak_weight: float = 0.5

    # Load has a physical limit, so its tail is a little shorter than Gumbel's.
    shape: float = -0.1
    shape_spread: float = 0.15
    month_spread: float = 0.04  # of a month's peak about its usual place
    prior_years: float = 3.0  # how many years of data a prior spread is worth
    excess_years: float = 0.5  # and the GEV's own idea of how far the annual peak stands out


PRIORS = Priors()
