"""What a substation's shortfall costs, year by year, with any set of stages in service."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, cached_property, reduce
from typing import NamedTuple

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.money.energy.demand import HourlyDemand, Relief
from forecasting.money.energy.outages import Supply, unserved
from forecasting.money.energy.pricing import EnergyRisk
from forecasting.money.energy.surprise import PricedOverload
from forecasting.money.options.extremes import highest_poe, winsorised
from forecasting.money.options.sizing import built, limits_with
from forecasting.money.options.transformer_bank import TransformerBank
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import is_counted, month_number, year_label
from forecasting.peaks.seasons import monthly_profile
from forecasting.peaks.units import POWER, convert_power
from forecasting.risk.assessment import Assessment
from forecasting.risk.load_changes.overlay import with_changes
from forecasting.risk.load_changes.past_transfers import peak_before, too_large
from forecasting.risk.need import Need
from forecasting.risk.schedule import rating_schedule
from forecasting.study.alternatives import RELIEFS, Alternative
from forecasting.study.economics import Economics
from forecasting.study.load_changes import LoadChange

Stages = tuple[Alternative, ...]
Neighbours = Callable[[str], Assessment]


class ResidualRisk(NamedTuple):
    """What is left at risk, by year. `cost` and `unserved` (MWh) are expected values.

    They include what a transfer adds at a neighbour. `unserved` is NaN where lost load has no
    value. `normal` and `firm` are (years, 12): the demand that the site can meet, which is its
    ratings plus any load that is taken off it.
    """

    cost: Array
    unserved: Array
    normal: Array
    firm: Array


class TransferRisk(NamedTuple):
    """A load sent to a neighbour, and what it adds there by year if nothing else changes."""

    size: float
    cost: Array
    unserved: Array


class Site:
    """One substation under one forecast. `neighbour` gives another by name, for a transfer.

    `winsorise` prices lost load as if no peak exceeded its year's POE5. `lost_load_value` is
    (years, 12), for each MWh, and zero where there is none.
    """

    def __init__(
        self,
        result: Assessment,
        economics: Economics,
        neighbour: Neighbours | None = None,
        *,
        winsorise: bool = False,
    ) -> None:
        self.result, self.economics, self.winsorise = result, economics, winsorise
        self.case = replace(result.case, economics=economics)
        self.years, self.earliest = result.forecast.years, result.case.earliest_service_year
        self.need = Need(result)
        self.schedule = rating_schedule(self.case.ratings, result.forecast, economics)
        self.lost_load_value = np.nan_to_num(self.schedule.values("lost_load_value"))
        self.bank = TransformerBank.of(self.schedule, result.forecast.history)
        self._assess_neighbour = neighbour
        self.neighbour, self.residual_risk = cache(self._neighbour), cache(self._residual_risk)
        self._demand = cache(self._demand_with)
        self._overload = PricedOverload(self.case, result.forecast)

    @property
    def discount_rate(self) -> float:
        return self.economics.discount_rate

    @property
    def prices_lost_load(self) -> bool:
        return bool(self.lost_load_value.any())

    @property
    def priced(self) -> bool:
        return bool(self.prices_lost_load or self.economics.overload_cost)

    @property
    def economic(self) -> bool:
        return self.case.standard == "economic"

    @cached_property
    def required_year(self) -> int | None:
        """By when the standard requires a remedy, whether or not one pays."""
        return self.need.overload_year if self.economic else self.need.service_year

    @property
    def estimate(self) -> bool:
        """Whether lost load is priced on a typical load shape."""
        return self.prices_lost_load and self._demand(0.0).estimate

    def without_extremes(self) -> "Site":
        return Site(self.result, self.economics, self._assess_neighbour, winsorise=True)

    def label(self, year: int) -> str:
        return year_label(int(year), self.case.settings.first_month)

    def check(self, stages: Stages) -> None:
        """Raises for a plan that cannot be carried out here, naming the stage."""
        for count, stage in enumerate(stages, 1):
            self._check_year(stage)
            try:
                self._check_effect(stages[:count])
            except InputError as error:
                named = Message("'{name}': {problem}", name=stage.name, problem=error.message)
                raise InputError(named) from error

    def notes(self) -> tuple[Message, ...]:
        if not self.prices_lost_load:
            return ()
        demand, supply = self._demand(0.0), self._supply
        return EnergyRisk(self.result, demand, supply, unserved(demand, supply)).notes

    def at_peak(self, stage: Alternative) -> float:
        """A stage's size in the unit of the peaks, at the first year in which it could serve."""
        return float(self._at_peaks(stage)[min(self.earliest, self.years[-1]) - self.years[0]])

    def moved(self, stages: Stages) -> dict[str, float]:
        """The load that each neighbour takes."""
        moved: defaultdict[str, float] = defaultdict(float)
        for stage in stages:
            if stage.target:
                moved[stage.target] += self.at_peak(stage)
        return dict(moved)

    def transfer_risk(self, name: str, size: float) -> TransferRisk:
        other = self.neighbour(name)
        loaded, alone = other.residual_risk((), size), other.residual_risk(())
        at = self.years - other.years[0]
        return TransferRisk(
            size, (loaded.cost - alone.cost)[at], (loaded.unserved - alone.unserved)[at]
        )

    def avoided_with_load(self, stage: Alternative, row: int) -> Callable[[float], float]:
        """The cost that a stage avoids in one year, as a function of a load added to the peaks."""
        if stage.target or stage.kind in RELIEFS or self.economics.overload_cost:
            return lambda load: float(
                self.residual_risk((), load).cost[row]
                - self.residual_risk((stage,), load).cost[row]
            )
        before = self._supply_of(self.bank, ()).in_year(row)
        after = self._supply_of(built(self.bank, stage), (stage,)).in_year(row)

        def avoided(load: float) -> float:  # pricing one year is far quicker than all
            demand = self._demand(0.0).grown(row, load)
            return float(unserved(demand, before).cost[0] - unserved(demand, after).cost[0])

        return avoided

    def failing(self, normal: Array, firm: Array) -> Array:
        return self.need.fails(limits_with(self.need, normal, firm, strict=True))

    def unmet(self, normal: Array, firm: Array) -> Array:
        """The years in which the standard would still require a remedy, with these ratings."""
        limits = limits_with(self.need, normal, firm)
        if not self.economic:
            return self.need.fails(limits)
        if np.isinf(limits.normal).all():
            return np.zeros(len(self.years), dtype=bool)
        return self.result.forecast.exceedance(limits.normal)[0] > 0.5

    def neighbours_failing(self, moved: Sequence[dict[str, float]]) -> Array:
        """Whether a neighbour that has taken load fails its criterion. `moved` is by year."""
        failing = np.zeros(len(self.years), dtype=bool)
        for name in {name for year in moved for name in year}:
            other, taken = self.neighbour(name), np.array([year.get(name, 0) for year in moved])
            extra = np.interp(other.years, self.years, taken)[:, None]
            fails = other.failing(other.bank.normal - extra, other.bank.firm - extra)
            failing |= fails[self.years - other.years[0]] & (taken > 0)
        return failing

    def _check_year(self, stage: Alternative) -> None:
        if stage.year is None or self.earliest > self.years[-1]:
            return
        if stage.year > self.years[-1] or is_counted(stage.year) != is_counted(self.earliest):
            raise InputError(
                Message(
                    "'{name}' is dated {year}. Give it a year from {first} to {last}.",
                    name=stage.name,
                    year=self.label(stage.year),
                    first=self.label(self.earliest),
                    last=self.label(self.years[-1]),
                )
            )

    def _check_effect(self, stages: Stages) -> None:
        history, before = self.case.history, reduce(built, stages[:-1], self.bank)
        after = built(before, stages[-1])
        same = (after.normal == before.normal).all() and (after.firm == before.firm).all()
        if stages[-1].kind == "replacement" and same:
            raise InputError(
                Message(
                    "The new units carry no more than those that they replace. Give a larger "
                    "size for each, or more of them."
                )
            )
        if stages[-1].target:
            self.neighbour(stages[-1].target)
            size, load = sum(self.moved(stages).values()), peak_before(history, history.end)
            if size > load:
                raise InputError(too_large(size, load, history))

    def _neighbour(self, name: str) -> "Site":
        if self._assess_neighbour is None:
            raise InputError(Message("A transfer needs its neighbour. Appraise it in a study."))
        if name == self.case.history.substation:
            raise InputError(Message("A transfer needs two different substations and a size."))
        try:
            other = Site(self._assess_neighbour(name), self.economics, winsorise=self.winsorise)
        except InputError as error:
            raise InputError(
                Message(
                    "The risk at {name} cannot be counted. {problem}",
                    name=name,
                    problem=error.message,
                )
            ) from error
        if other.case.history.unit != self.case.history.unit:
            raise InputError(Message("The two ends of a transfer must have the same unit."))
        if not set(self.years.tolist()) <= set(other.years.tolist()):
            raise InputError(
                Message(
                    "The forecast of {name} does not cover the same years. Load its newer peaks.",
                    name=name,
                )
            )
        # Load that is moved keeps its value where the neighbour states none.
        ours = self.lost_load_value[np.clip(other.years - self.years[0], 0, len(self.years) - 1)]
        theirs = other.lost_load_value * self.prices_lost_load
        other.lost_load_value = np.where(theirs > 0, theirs, ours)
        return other

    def _residual_risk(self, stages: Stages, received: float = 0.0) -> ResidualRisk:
        """With the stages in service in every year, and a load `received` from a neighbour."""
        bank, moved = reduce(built, stages, self.bank), self.moved(stages)
        extra, relief = received - sum(moved.values()), self._relief(stages)
        off = np.full(len(self.years), -extra, dtype=float)
        if relief:
            off += self._demand(extra).relieved(relief)
        normal, firm = bank.normal + off[:, None], bank.firm + off[:, None]
        cost, energy = np.zeros(len(off)), np.full(len(off), np.nan)
        if price := self.economics.overload_cost * POWER.get(self.schedule.unit, 1.0):
            limits = firm if self.result.firm_only else normal
            cost += price * self._overload.above(limits)
        if self.prices_lost_load:
            lost = unserved(self._demand(extra), self._supply_of(bank, stages), relief)
            cost, energy = cost + lost.cost, lost.unserved_energy
        for name, size in moved.items():
            added = self.transfer_risk(name, size)
            cost, energy = cost + added.cost, energy + added.unserved
        return ResidualRisk(cost, energy, normal, firm)

    def _relief(self, stages: Stages) -> Relief | None:
        """Several act as one, with the sum of their power and of their energy."""
        if not (reliefs := [stage for stage in stages if stage.kind in RELIEFS]):
            return None
        powers = np.array([self._at_peaks(stage) for stage in reliefs])
        power = powers.sum(axis=0)
        return Relief(power, np.array([stage.duration for stage in reliefs]) @ powers / power)

    def _at_peaks(self, stage: Alternative) -> Array:
        """A stage's size in the unit of the peaks, at the power factor of each year's peak."""
        unit, factors = self.schedule.unit, self._peak_power_factors
        return np.array([convert_power(stage.size, stage.unit, unit, factor) for factor in factors])

    @cached_property
    def _peak_power_factors(self) -> list[float]:
        """By year, that of the month which is usually the highest. Annual peaks take the lowest."""
        factors, forecast = self.schedule.power_factor, self.result.forecast
        if self.schedule.annual:
            return factors.min(axis=1).tolist()
        usual = np.nan_to_num(monthly_profile(forecast.history))[forecast.horizon.months[0] % 12]
        return factors[:, usual.argmax()].tolist()

    def _demand_with(self, extra: float) -> HourlyDemand:
        """The extra load enters as a planned transfer would."""
        changes = [LoadChange("", extra, 0)] if extra else []
        forecast = with_changes(self.result.forecast, changes, month_number(0, 1) - 1)
        demand = HourlyDemand.priced(self.case, forecast)
        return winsorised(demand, self._ceiling + extra) if self.winsorise else demand

    @cached_property
    def _ceiling(self) -> Array:
        return self.result.forecast.annual((highest_poe(self.case.criterion),))[:, 0]

    @cached_property
    def _supply(self) -> Supply:
        return Supply.of(self.case, self.result.forecast)

    def _supply_of(self, bank: TransformerBank, stages: Stages) -> Supply:
        sizes, replaced = [], any(stage.kind == "replacement" for stage in stages)
        for at, (listed, old, new) in enumerate(
            zip(self.schedule.transformers, self.bank.units, bank.units, strict=True)
        ):
            if new == old or np.isinf(bank.firm[at]).all():
                sizes.append(listed.sizes)
            elif replaced or (listed.sizes and listed.current):
                sizes.append(new)
            else:  # unlisted units are priced as two, so they stay two beside the new ones
                sizes.append((listed.sizes or old[:2]) + new[len(old) :])
        return replace(
            self._supply,
            normal=bank.normal,
            firm=bank.firm,
            transformers=tuple(sizes),
            lost_load_value=self.lost_load_value,
        )
