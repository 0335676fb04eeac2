"""The energy that goes unserved, on average, as transformers fail and are repaired."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from forecasting.forecast import Forecast
from forecasting.messages import Aside, InputError, Message
from forecasting.money.energy.demand import HourlyDemand, Relief
from forecasting.money.energy.inputs import stated
from forecasting.money.energy.peaks import WEIGHTS
from forecasting.numerics.arrays import Array
from forecasting.risk.case import Case
from forecasting.study.economics import USUAL_OUTAGE_RATE, USUAL_REPAIR_MONTHS
from forecasting.study.ratings import Kind, Rating, monthly_limits

_NEGLIGIBLE = 1e-12


@dataclass(frozen=True, eq=False)
class Supply:
    """What feeds the load, in the peaks' unit. `normal`, `firm` and `transfer` are (years, 12).

    A limit is inf where there is none. `transformers` has each year's sizes, and `unavailability`
    each year's share of the time that any one of them is out. With the largest out the rest carry
    `firm`, and in any other outage the same multiple of their sizes. A year with a firm rating and
    no sizes has two equal units, or one if that rating is zero.
    """

    normal: Array
    firm: Array
    transformers: tuple[tuple[float, ...], ...]
    unavailability: Array
    transfer: Array
    notes: tuple[Message, ...] = ()

    @classmethod
    def of(cls, case: Case, forecast: Forecast) -> "Supply":
        def limits(kind: Kind, blank: float) -> Array:
            found = monthly_limits(case.ratings, kind, forecast)
            none = np.full(forecast.horizon.months.shape, blank)
            return none if found is None else np.where(np.isinf(found), blank, found)

        # Nothing changes but in the year of a rating.
        dated = sorted({one.year or -1 for one in case.ratings}) or [-1]
        stages = np.maximum(np.searchsorted(dated, forecast.years, side="right") - 1, 0)
        sizes = [_sizes(case.ratings, year, case.history.unit) for year in dated]
        out = np.array([_unavailability(case, year) for year in dated])
        firm, transformers = limits("firm", np.inf), tuple(sizes[stage] for stage in stages)
        notes = tuple(_notes(case, firm, transformers))
        return cls(
            limits("normal", np.inf), firm, transformers, out[stages], limits("transfer", 0), notes
        )

    def states(self) -> Iterator[tuple[Array, Array]]:
        """For each set of units in service: its chance by year, and its limits as (years, 12)."""
        firm = np.where(np.isfinite(self.firm), self.firm, self.normal)
        years = [
            _states(sizes or _unlisted(limits), float(out))
            for sizes, limits, out in zip(
                self.transformers, self.firm, self.unavailability, strict=True
            )
        ]
        for state in range(max(map(len, years))):
            chance, share = np.array([(*own, (0, np.inf))[min(state, len(own))] for own in years]).T
            with np.errstate(invalid="ignore"):  # inf times zero, for a month with no rating
                left = np.fmin(share[:, None] * firm + self.transfer, self.normal)
            yield chance, left


class Unserved(NamedTuple):
    """Expected values by year. Energy is in MWh.

    Hours and load at risk are above the firm rating, or the normal one where there is no other.
    The load is the expected excess in the worst month, in the peaks' unit.
    """

    energy_above_firm: Array
    unserved_energy: Array
    hours_at_risk: Array
    load_at_risk: Array


def unserved(demand: HourlyDemand, supply: Supply, relief: Relief | None = None) -> Unserved:
    """`energy_above_firm` is NaN in a year with no firm rating."""
    lowest = np.minimum(supply.firm, supply.normal)
    hours, above_firm = demand.above(lowest, relief)
    energy = np.zeros(len(hours))
    for chance, limits in supply.states():
        same = (limits == lowest).all()
        energy += chance * (above_firm if same else demand.above(limits, relief)[1])
    peaks = demand.peaks - (0 if relief is None else demand.relieved(relief)[:, None, None])
    load = (np.maximum(peaks - lowest[..., None], 0) @ WEIGHTS).max(axis=1)
    rated = np.isfinite(supply.firm).any(axis=1)
    return Unserved(np.where(rated, above_firm, np.nan), energy, hours, load)


def lost_load_value(case: Case) -> float | None:
    """For each MWh, in the study's currency."""
    return stated(case, "lost_load_value")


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


def _sizes(ratings: Sequence[Rating], year: int, unit: str) -> tuple[float, ...]:
    """Those listed with the latest firm rating."""
    begun = [one for one in ratings if (one.year or -1) <= year and one.size("firm") is not None]
    latest = max(begun, key=lambda one: (one.year or -1, bool(one.transformers)), default=None)
    return tuple(latest.convert(size, unit) for size in latest.transformers) if latest else ()


def _unavailability(case: Case, year: int) -> float:
    rate, months = stated(case, "outage_rate", year), stated(case, "repair_months", year)
    rate = USUAL_OUTAGE_RATE if rate is None else rate
    share = rate / 100 * (USUAL_REPAIR_MONTHS if months is None else months) / 12
    if share >= 1:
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


def _notes(case: Case, firm: Array, transformers: Sequence[Sequence[float]]) -> Iterator[Message]:
    rated = [np.isfinite(year).any() for year in firm]
    if not any(rated):
        yield Message(
            "With no transformers or firm rating, outages are not counted: unserved energy is "
            "that above the normal rating."
        )
        return
    if any(own and not sizes for own, sizes in zip(rated, transformers, strict=True)):
        yield Message(
            "The transformers are not listed, so outages are of two equal units, either of which "
            "carries the firm rating (of one unit, where that is zero)."
        )
    if any(map(_at_odds, case.ratings)):
        yield Message(
            "A typed rating holds over the transformers' sizes: the normal one with all in "
            "service, and the firm one with the largest out."
        )
    if stated(case, "outage_rate") is None:
        yield Message(
            "Each transformer is taken to fail at {rate:g}% a year{aside}.",
            rate=USUAL_OUTAGE_RATE,
            aside=Aside("outage_rate"),
        )
    if stated(case, "repair_months") is None:
        yield Message(
            "A repair is taken to last {months:g} months{aside}.",
            months=USUAL_REPAIR_MONTHS,
            aside=Aside("repair_months"),
        )
