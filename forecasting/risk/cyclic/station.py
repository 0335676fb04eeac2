"""A substation's cyclic ratings, season by season, from those of its transformers."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
import pandas as pd

from forecasting.messages import Aside, InputError, Message
from forecasting.peaks.seasons import Season, monthly_profile
from forecasting.risk.cyclic.site import (
    ASSUMED_AMBIENT,
    InstalledPlant,
    given_ambient,
    plant_of,
    yearly_ambient,
)
from forecasting.risk.peak_days import peak_days_of
from forecasting.study.study import Study
from forecasting.study.thermal import Thermal
from forecasting.thermal.loading import LIMIT_NAMES, Limits, Loading, cyclic_limits, highest_loading

_SMALL = 2.5  # MVA, up to which the standard gives other constants
SCOPE = Message(
    "The rating follows IEC 60076-7. Emergency loading ages the paper insulation fast. Bushings, "
    "tap changers, cables and switchgear are not checked, and may allow less."
)


@dataclass(frozen=True, eq=False)
class SeasonRating:
    """In MVA: `capacity` and `emergency_capacity` with all units, `firm` with any one out.

    `normal` and `emergency` are the loadings of the unit that reaches a limit first. Normal
    loading loses life at `ageing_ambient`, and an emergency at the season's `ambient`.
    """

    season: Season
    ambient: float
    normal: Loading
    emergency: Loading
    capacity: float
    emergency_capacity: float
    firm: float
    ageing_ambient: float


@dataclass(frozen=True, eq=False)
class CyclicRating:
    """`estimate` is true where the peak day is not wholly the substation's own."""

    substation: str
    plant: InstalledPlant
    seasons: tuple[SeasonRating, ...]
    estimate: bool
    warnings: tuple[Message, ...]

    @property
    def lowest(self) -> SeasonRating:
        return min(self.seasons, key=lambda rated: rated.capacity)

    def verdict(self) -> Message:
        lowest = self.lowest
        values = {
            "normal": lowest.capacity,
            "firm": min(rated.firm for rated in self.seasons),
            "nameplate": sum(self.plant.nameplates),
            "limit": LIMIT_NAMES[lowest.normal.binding],
        }
        if self.estimate:
            return Message(
                "The {nameplate:g} MVA of nameplate can carry an estimated daily peak of "
                "{normal:,.1f} MVA in any season, limited by {limit}, and {firm:,.1f} MVA with "
                "one unit out.",
                **values,
            )
        return Message(
            "The {nameplate:g} MVA of nameplate can carry a daily peak of {normal:,.1f} MVA in any "
            "season, limited by {limit}, and {firm:,.1f} MVA with one unit out.",
            **values,
        )

    def table(self) -> pd.DataFrame:
        """Two rows a season. `loss_of_life` is in days for each day at that loading."""
        rows = [
            {
                "substation": self.substation,
                "season": rated.season.name,
                "loading": kind,
                "cyclic_rating": capacity,
                "firm_capacity": firm,
                "unit": "MVA",
                "per_unit": loading.peak,
                "limited_by": loading.binding,
                "ambient": rated.ambient,
                "hot_spot": loading.day.hot_spot.max(),
                "top_oil": loading.day.top_oil.max(),
                "loss_of_life": loading.day.ageing,
                "estimated": self.estimate,
                "ageing_ambient": rated.ageing_ambient if kind == "normal" else rated.ambient,
            }
            for rated in self.seasons
            for kind, loading, capacity, firm in (
                ("normal", rated.normal, rated.capacity, np.nan),
                ("emergency", rated.emergency, rated.emergency_capacity, rated.firm),
            )
        ]
        return pd.DataFrame(rows)


def cyclic_rating(study: Study, name: str) -> CyclicRating:
    """The daily peak that a substation's transformers can carry in each season, by IEC 60076-7.

    Parameters
    ----------
    study : Study
        The substation's `Thermal` gives its nameplates [MVA] and ambient temperatures [°C].
        Without nameplates there, today's rating must list the transformers.
    name : str
        The substation.

    Returns
    -------
    CyclicRating
        Each season's normal, emergency and firm capacity [MVA], and the limit that sets it. The
        study's ratings stay as they are.

    See Also
    --------
    adopting_cyclic_rating : Makes the result the substation's rating.

    Examples
    --------
    >>> import numpy as np
    >>> from forecasting import PeakHistory
    >>> from forecasting.planning import Rating
    >>> history = PeakHistory("North", 12 * 2020, 30 + np.sin(np.arange(60)), "MVA")
    >>> study = Study((history,)).assuming("North", ratings=(Rating(transformers=(20, 20)),))
    >>> cyclic_rating(study, "North").lowest.capacity > 40
    True
    """
    thermal, plant = study.of(name).thermal or Thermal(), plant_of(study, name)
    days, seasons = peak_days_of(study, name), study.settings_of(name).seasons
    profile = np.nan_to_num(monthly_profile(study.edited(name)))
    rated, warnings = [], list(plant.warnings)
    for season in seasons:
        ambient = given_ambient(thermal, season)
        if ambient is None:
            ambient = ASSUMED_AMBIENT
            warnings.append(
                Message(
                    "Where no ambient temperature is given{aside}, {ambient:g} °C is assumed.",
                    ambient=ambient,
                    aside=Aside("ambient"),
                )
            )
        curve = days.of_month(max(season.months, key=lambda month: profile[month - 1]))
        rated.append(_rate(season, ambient, tuple(curve), thermal, plant.nameplates))
    warnings += _about_ageing(thermal, rated)
    if days.estimate:
        warnings.append(
            Message(
                "This is an estimate, as the load curve of the peak day is not measured here. A "
                "year of hourly readings would give the substation's own curve."
            )
        )
    if min(plant.nameplates) <= _SMALL:
        warnings.append(
            Message(
                "The usual values are those of power transformers. For units of {size:g} MVA or "
                "less, give the test report's values and exponents.",
                size=_SMALL,
            )
        )
    return CyclicRating(name, plant, tuple(rated), days.estimate, tuple(dict.fromkeys(warnings)))


def _about_ageing(thermal: Thermal, rated: list[SeasonRating]) -> list[Message]:
    yearly = yearly_ambient(thermal)
    if yearly is not None and yearly > max(season.ambient for season in rated):
        raise InputError(
            Message(
                "The yearly ambient of {yearly:g} °C is above that of every season's hottest "
                "month. Lower it, or give the seasons' ambients.",
                yearly=yearly,
            )
        )
    if thermal.yearly_ambient is not None or all(s.normal.binding != "ageing" for s in rated):
        return []
    if yearly is None:
        text = Message(
            "No yearly ambient is given{aside}, so ageing is worked out at the temperature of "
            "each season's hottest month. Giving it may raise the rating.",
            aside=Aside("yearly_ambient"),
        )
    else:
        text = Message(
            "No yearly ambient is given{aside}, so ageing is worked out at {yearly:g} °C. In a "
            "hot climate the rating is lower.",
            aside=Aside("yearly_ambient"),
            yearly=yearly,
        )
    return [text]


@lru_cache(maxsize=256)  # an adopted rating is asked for with every case
def _rate(
    season: Season,
    ambient: float,
    curve: tuple[float, ...],
    thermal: Thermal,
    sizes: tuple[float, ...],
) -> SeasonRating:
    """Units in parallel share the load by their nameplates, so the first at its limit stops all."""
    yearly = yearly_ambient(thermal)

    @cache
    def within(limits: Limits, emergency: bool) -> Loading:
        return highest_loading(
            np.array(curve),
            ambient,
            thermal.characteristics,
            limits,
            upgraded_paper=thermal.upgraded_paper,
            ageing_ambient=None if emergency else yearly,
        )

    def loading(units: tuple[float, ...], emergency: bool) -> Loading:
        each = (within(cyclic_limits(size, emergency=emergency), emergency) for size in units)
        return min(each, key=lambda reached: reached.peak)

    def carried(units: tuple[float, ...], emergency: bool) -> float:
        return round(sum(units) * loading(units, emergency).peak, 6) if units else 0.0

    capacity = carried(sizes, False)
    left = min(carried(sizes[:out] + sizes[out + 1 :], True) for out in range(len(sizes)))
    return SeasonRating(
        season,
        ambient,
        loading(sizes, False),
        loading(sizes, True),
        capacity,
        carried(sizes, True),
        min(left, capacity),
        ambient if yearly is None else yearly,
    )
