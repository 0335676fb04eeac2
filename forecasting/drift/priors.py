"""Every constant of the drifting-level model. All are on the log scale, so 0.01 is about 1%."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Priors:
    """benchmarks/drift_priors.py checks these by leaving one publisher out at a time."""

    # Medians of the three noise sizes. Five to ten years cannot fix them, so they are averaged.
    level_noise: float = 0.005  # lasting shifts: customers come and go
    growth_noise: float = 0.002  # the growth rate itself wanders
    year_noise: float = 0.02  # weather shared by a year's months
    noise_width: float = 0.6  # a noise size may well be twice or half its median
    level_width: float = 1.4  # small substations shift far more than regions do

    # Growth fades toward a modest long-run rate. The data weigh three speeds: not at all,
    # by half in 14 years, and by half in three, as in an area that is filling up.
    damping: float = 0.95
    filling_damping: float = 0.8
    filling_share: float = 0.15
    sustained_share: float = 0.4
    fastest_lasting: float = 0.09  # growth beyond a doubling in eight years always fades fast
    long_run_growth: float = 0.015
    growth_spread: float = 0.04  # before any data; admits both decline and a boom

    # Block loads are rare and large: this share of years takes a shift of about this size.
    jump_share: float = 0.047
    jump_size: float = 0.1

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

    @property
    def dampings(self) -> tuple[float, float, float]:
        return 1.0, self.damping, self.filling_damping

    @property
    def damping_shares(self) -> tuple[float, float, float]:
        rest = 1 - self.sustained_share - self.filling_share
        return self.sustained_share, rest, self.filling_share


PRIORS = Priors()
