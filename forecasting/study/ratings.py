"""What a substation can carry, month by month."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from forecasting.forecast import Forecast
from forecasting.inputs.reading.ratings.headings import season_key
from forecasting.messages import Aside, InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import year_label
from forecasting.peaks.seasons import HIGH, LOW, WHOLE_YEAR, Season, Seasons, in_season, months_text
from forecasting.peaks.units import convert_power, unit_named
from forecasting.study.economics import check_energy_inputs

Kind = Literal["normal", "firm", "transfer"]
ENERGY_FIELDS = (
    "outage_rate",
    "repair_months",
    "transfer_capacity",
    "lost_load_value",
    "load_factor",
)
# A summer rating is the lower one, so on the peak it errs on the safe side.
_STAND_INS: dict[str, str] = {"summer": HIGH, "winter": LOW}


@dataclass(frozen=True)
class Rating:
    """Holds in `season` (blank for all) from planning year `year` on (None for today).

    A blank `unit` is that of the peaks. Where `normal` or `firm` (N-1) is not typed,
    `transformers` give it: their sum, and their sum without the largest. `transfer_capacity` is
    the load that can be switched away in an outage. The other `ENERGY_FIELDS` override those of
    the study's `Economics`.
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
        if not 0 <= (self.transfer_capacity or 0) < math.inf:
            raise InputError(Message("Give a transfer capacity of zero or more."))
        check_energy_inputs(
            self.lost_load_value, self.outage_rate, self.repair_months, self.load_factor
        )

    @property
    def seasonal(self) -> bool:
        return bool(season_key(self.season))

    def size(self, kind: Kind) -> float | None:
        """In the rating's own unit."""
        if kind == "transfer":
            return self.transfer_capacity
        typed = self.normal if kind == "normal" else self.firm
        if typed is not None or not self.transformers:
            return typed
        return sum(self.transformers) - (0 if kind == "normal" else max(self.transformers))

    def without(self, fields: Sequence[str]) -> "Rating":
        blanks: dict[str, Any] = dict.fromkeys(fields)
        return replace(self, **blanks)

    def convert(self, value: float, to: str) -> float:
        return convert_power(value, self.unit, to, self.power_factor)


def monthly_limits(ratings: Sequence[Rating], kind: Kind, forecast: Forecast) -> Array | None:
    """(years, 12) in the unit of the peaks; inf for a month with no rating; None if all are so.

    A later year overrides an earlier one, and a season overrides the whole year. The earliest
    ratings also stand for the years before them, but a later one never does. An annual peak may
    fall in any season, so it meets the lowest rating of its year.
    """
    horizon, seasons = forecast.horizon, forecast.settings.seasons
    limits = np.full(horizon.months.shape, np.inf)
    sizes = [(one, size) for one in ratings if (size := one.size(kind)) is not None]
    # A capacity is needed in every year, but a later tie to a neighbour is not there today.
    dated = ratings if kind == "transfer" else [rating for rating, _ in sizes]
    earliest = min((rating.year or -1 for rating in dated), default=-1)
    for rating, size in sorted(sizes, key=lambda pair: (pair[0].year or -1, pair[0].seasonal)):
        year = rating.year or -1
        begun = (horizon.years[:, None] >= year) | (year == earliest)
        applies = begun & in_season(_season_named(rating.season, seasons), horizon.months)
        limits[applies] = rating.convert(size, forecast.history.unit)
    if kind == "transfer":
        limits[np.isinf(limits)] = 0
    if _annual(forecast):
        limits[:] = limits.min(axis=1, keepdims=True)
    return None if np.isinf(limits).all() else limits


def _annual(forecast: Forecast) -> bool:
    periods = forecast.history.periods
    return periods is not None and len(periods.seasons) < 2


def rating_warnings(ratings: Sequence[Rating], forecast: Forecast) -> list[Message]:
    by_season = any(rating.seasonal for rating in ratings)
    warnings = _season_warnings(ratings, forecast) if by_season else []
    for kind in ("normal", "firm"):
        limits = monthly_limits(ratings, kind, forecast) if by_season else None
        years = [rating.year or -1 for rating in ratings if rating.size(kind) is not None]
        if limits is not None and np.isinf(limits).any():
            warnings.append(Message("Some months have no rating, so no risk is counted in them."))
        if years and min(years) > forecast.years[0]:
            warnings.append(
                Message(
                    "The first rating is dated {year}, and was used for earlier years too. "
                    "Add today's rating if it is lower.",
                    year=year_label(min(years), forecast.settings.first_month),
                )
            )
    return list(dict.fromkeys(warnings))


def _season_warnings(ratings: Sequence[Rating], forecast: Forecast) -> list[Message]:
    names = {season_key(rating.season) for rating in ratings if rating.seasonal}
    seasons = forecast.settings.seasons
    if _annual(forecast):
        return [
            Message(
                "Annual peaks do not say in which season they fell, so each is set against the "
                "lowest seasonal rating. Load seasonal or monthly peaks to use them all."
            )
        ]
    if names - {season_key(season.name) for season in seasons}:
        hot, cold = (months_text(_season_named(name, seasons)) for name in _STAND_INS)
        return [
            Message(
                "Loads cannot show which season is the hot one. Summer ratings were applied to "
                "the high season (months {hot}), and winter ratings to the low one. "
                "If the peak is in the cold months, name the seasons{aside}.",
                hot=hot,
                aside=Aside("seasons", f"summer={cold},winter={hot}"),
            )
        ]
    return []


def _season_named(name: str, seasons: Seasons) -> Season:
    known = {season_key(season.name): season for season in seasons}
    wanted = season_key(name)
    if known.keys() == {HIGH, LOW}:
        wanted = _STAND_INS.get(wanted, wanted)
    if season := (known | {"": WHOLE_YEAR}).get(wanted):
        return season
    raise InputError(
        Message(
            "A rating is for season '{name}', but the seasons are: {known}. Rename one of them.",
            name=name,
            known=", ".join(season.name for season in seasons),
        )
    )
