"""The energy that goes unserved, on average, as transformers fail and are repaired."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from forecasting.forecast import Forecast
from forecasting.messages import Aside, InputError, Message
from forecasting.money.energy.demand import HourlyDemand, Relief
from forecasting.money.energy.peaks import WEIGHTS
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import year_label
from forecasting.risk.case import Case
from forecasting.risk.schedule import RatingSchedule, rating_schedule
from forecasting.study.rating_fields import RATING_FIELDS
from forecasting.study.ratings import Rating

_NEGLIGIBLE = 1e-12


@dataclass(frozen=True, eq=False)
class Supply:
    """What feeds the load, in the peaks' unit. Every array is (years, 12).

    A limit is inf where there is none. `transformers` has each year's sizes, and `unavailability`
    is the share of the time that any one of them is out. With the largest out the rest carry
    `firm`, and in any other outage the same multiple of their sizes. A year with a firm rating and
    no sizes has two equal units, or one if that rating is zero. `lost_load_value` is for each
    MWh, and NaN where there is none.
    """

    normal: Array
    firm: Array
    transformers: tuple[tuple[float, ...], ...]
    unavailability: Array
    transfer: Array
    lost_load_value: Array
    notes: tuple[Message, ...] = ()

    @classmethod
    def of(cls, case: Case, forecast: Forecast) -> "Supply":
        schedule = rating_schedule(case.ratings, forecast, case.economics)
        return cls(
            schedule.normal,
            schedule.firm,
            tuple(listed.sizes for listed in schedule.transformers),
            _unavailability(schedule),
            schedule.transfer_capacity,
            schedule.values("lost_load_value"),
            (*_outage_notes(schedule), *_value_notes(schedule)),
        )

    def in_year(self, row: int) -> "Supply":
        """That year alone."""
        by_year = (field.name for field in fields(self) if field.name != "notes")
        return replace(self, **{name: getattr(self, name)[row : row + 1] for name in by_year})

    def states(self) -> Iterator[tuple[Array, Array]]:
        """For each set of units in service: its chance and its limits, both as (years, 12)."""
        for out in np.unique(self.unavailability).tolist():
            months = self.unavailability == out
            for chance, limits in self._states_at(out):
                yield chance[:, None] * months, np.where(months, limits, np.inf)

    def _states_at(self, out: float) -> Iterator[tuple[Array, Array]]:
        firm = np.where(np.isfinite(self.firm), self.firm, self.normal)
        years = [
            _states(sizes or _unlisted(limits), out)
            for sizes, limits in zip(self.transformers, self.firm, strict=True)
        ]
        for state in range(max(map(len, years))):
            chance, share = np.array([(*own, (0, np.inf))[min(state, len(own))] for own in years]).T
            with np.errstate(invalid="ignore"):  # inf times zero, for a month with no rating
                left = np.fmin(share[:, None] * firm + self.transfer, self.normal)
            yield chance, left


class Unserved(NamedTuple):
    """Expected values by year. Energy is in MWh.

    Hours and load at risk are above the firm rating, or the normal one where there is no other.
    The load is the expected excess in the worst month, in the peaks' unit. `cost` is that of the
    unserved energy, and NaN in a year with no value of lost load.
    """

    energy_above_firm: Array
    unserved_energy: Array
    hours_at_risk: Array
    load_at_risk: Array
    cost: Array


def unserved(demand: HourlyDemand, supply: Supply, relief: Relief | None = None) -> Unserved:
    """`energy_above_firm` is NaN in a year with no firm rating."""
    lowest = np.minimum(supply.firm, supply.normal)
    hours, above_firm = demand.above_by_month(lowest, relief)
    energy = np.zeros(hours.shape)
    for chance, limits in supply.states():
        same = (limits == lowest).all()
        energy += chance * (above_firm if same else demand.above_by_month(limits, relief)[1])
    peaks = demand.peaks - (0 if relief is None else demand.relieved(relief)[:, None, None])
    load = (np.maximum(peaks - lowest[..., None], 0) @ WEIGHTS).max(axis=1)
    rated = np.isfinite(supply.firm).any(axis=1)
    return Unserved(
        np.where(rated, above_firm.sum(axis=1), np.nan),
        energy.sum(axis=1),
        hours.sum(axis=1),
        load,
        (energy * supply.lost_load_value).sum(axis=1),
    )


def hours_above(demand: HourlyDemand, normal: Array, firm: Array) -> dict[str, Array]:
    """Each year's expected hours above each rating, as columns. NaN in a year without it."""
    return {
        column: np.where(np.isfinite(limits).any(axis=1), demand.above(limits)[0], np.nan)
        for column, limits in (("hours_above_normal", normal), ("hours_above_firm", firm))
    }


def _unlisted(firm: Array) -> tuple[float, ...]:
    if np.isinf(firm).all():
        return ()
    return (1.0, 1.0) if firm.any() else (1.0,)


@lru_cache(maxsize=1024)
def _states(sizes: tuple[float, ...], out: float) -> tuple[tuple[float, float], ...]:
    """Chances, each with what is left as a multiple of the firm rating: inf with none out."""
    chances = {0.0: 1.0}
    for size in sizes:
        after: dict[float, float] = defaultdict(float)
        for lost, chance in chances.items():
            after[lost] += chance * (1 - out)
            after[round(lost + size, 9)] += chance * out
        chances = {lost: chance for lost, chance in after.items() if chance > _NEGLIGIBLE}
    total = sum(sizes)
    firm = total - max(sizes, default=0)
    # A lone unit's firm rating is what the network can bring in without it.
    return tuple(
        (chance, np.inf if not lost else round((total - lost) / firm, 9) if firm else 1.0)
        for lost, chance in sorted(chances.items())
    )


def _unavailability(schedule: RatingSchedule) -> Array:
    share = schedule.values("outage_rate") / 100 * schedule.values("repair_months") / 12
    if (share >= 1).any():
        raise InputError(
            Message("A transformer would always be out. Lower the outage rate or the repair time.")
        )
    return share


def _at_odds(rating: Rating) -> bool:
    if not rating.transformers:
        return False
    listed = Rating(transformers=rating.transformers)
    return rating.size("normal") != listed.size("normal") or rating.size("firm") != listed.size(
        "firm"
    )


def _value_notes(schedule: RatingSchedule) -> Iterator[Message]:
    valued = ~np.isnan(schedule.given("lost_load_value")[:, 0])
    if valued.any() and not valued[0]:
        yield Message(
            "There is no value of lost load before {year}, so lost load is not priced until then.",
            year=year_label(schedule.years[int(valued.argmax())], schedule.first_month),
        )


def _outage_notes(schedule: RatingSchedule) -> Iterator[Message]:
    rated = np.isfinite(schedule.firm.min(axis=1)).tolist()
    if not any(rated):
        yield Message(
            "With no transformers or firm rating, outages are not counted: unserved energy is "
            "that above the normal rating."
        )
        return
    if any(
        own and not listed.sizes for own, listed in zip(rated, schedule.transformers, strict=True)
    ):
        yield Message(
            "The transformers are not listed, so the site is taken to have two equal units. "
            "Either of them carries the firm rating. If that is zero, the site is taken to have "
            "one unit."
        )
    if any(map(_at_odds, schedule.ratings)):
        yield Message(
            "A rating that you typed takes priority over the transformers' sizes. The normal "
            "rating applies with all of them in service, and the firm rating with the largest "
            "out."
        )
    if np.isnan(schedule.given("outage_rate")).any():
        yield Message(
            "Each transformer is taken to fail at {rate:g}% a year{aside}.",
            rate=RATING_FIELDS["outage_rate"].default,
            aside=Aside("outage_rate"),
        )
    if np.isnan(schedule.given("repair_months")).any():
        yield Message(
            "A repair is taken to last {months:g} months{aside}.",
            months=RATING_FIELDS["repair_months"].default,
            aside=Aside("repair_months"),
        )
