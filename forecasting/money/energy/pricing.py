"""A substation's energy at risk and its cost, as a table and a sentence."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.money.energy.annual_curve import energy_at_risk
from forecasting.money.energy.demand import HourlyDemand
from forecasting.money.energy.inputs import has_energy_inputs
from forecasting.money.energy.outages import Supply, Unserved, unserved
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import year_label
from forecasting.risk.assessment import Assessment

_LEAST_VALUE = 200  # for each MWh; less is about the price of the energy itself
_NOTHING = 0.005  # MWh


@dataclass(frozen=True, eq=False)
class EnergyRisk:
    result: Assessment
    demand: HourlyDemand
    supply: Supply
    unserved: Unserved

    @classmethod
    def of(cls, result: Assessment) -> "EnergyRisk":
        demand = HourlyDemand.of(result.case, result.forecast)
        supply = Supply.of(result.case, result.forecast)
        return cls(result, demand, supply, unserved(demand, supply))

    @property
    def cost(self) -> Array:
        """NaN with no value of lost load."""
        return self.unserved.cost

    @property
    def notes(self) -> tuple[Message, ...]:
        values = self.supply.lost_load_value
        value = float(values[values > 0].min(initial=np.inf))
        low = Message(
            "The value of lost load is for each MWh, and {value:g} looks like a price for each "
            "kWh. If so, multiply it by 1,000.",
            value=value,
        )
        doubtful = value < _LEAST_VALUE
        return (*[low] * doubtful, *self.demand.notes, *self.supply.notes)

    def columns(self) -> dict[str, Array]:
        years = len(self.result.forecast.years)
        return {
            "energy_above_firm": self.unserved.energy_above_firm,
            "unserved_energy": self.unserved.unserved_energy,
            "unserved_cost": self.cost,
            "energy_basis": np.full(years, "estimate" if self.demand.estimate else "readings"),
        }

    def table(self) -> pd.DataFrame:
        case, years = self.result.case, self.result.forecast.years
        table = pd.DataFrame({"substation": case.history.substation, "year": years})
        return table.assign(**self.columns())

    def verdict(self) -> Message:
        """Of the first whole year and the last."""
        forecast, energy = self.result.forecast, self.unserved.unserved_energy
        first = int(forecast.horizon.starts_midyear and len(energy) > 1)
        early, late = (
            year_label(y, forecast.settings.first_month) for y in forecast.years[[first, -1]]
        )
        if energy.max() < _NOTHING:
            text = Message(
                "Next to no energy is expected to go unserved through {year}.", year=late
            )
        elif first == len(energy) - 1:
            text = Message(
                "Expected unserved energy is {energy} in {year}.", energy=self._in(-1), year=late
            )
        else:
            text = Message(
                "Expected unserved energy is {first} in {early}, and {last} in {late}.",
                first=self._in(first),
                early=early,
                last=self._in(-1),
                late=late,
            )
        return (
            Message("{verdict} This is an estimate.", verdict=text)
            if self.demand.estimate
            else text
        )

    def _in(self, at: int) -> Message:
        energy, cost = (
            float(f"{by_year[at]:.3g}") for by_year in (self.unserved.unserved_energy, self.cost)
        )
        amount = Message("{energy:,.10g} MWh", energy=round(energy, 3))
        if np.isnan(cost):
            return amount
        if currency := self.result.case.economics.currency.strip():
            return Message(
                "{energy} (costing {cost:,.0f} {currency})",
                energy=amount,
                cost=cost,
                currency=currency,
            )
        return Message("{energy} (costing {cost:,.0f})", energy=amount, cost=cost)


def energy_table(result: Assessment) -> pd.DataFrame:
    """Each year's expected energy above the firm rating and unserved (MWh), and what that costs.

    `energy_basis` is "estimate" unless the load shapes are from the substation's own "readings".
    """
    return EnergyRisk.of(result).table()


def is_priced(result: Assessment) -> bool:
    """Whether there is a firm rating, or an input that only pricing uses."""
    return result.firm is not None or has_energy_inputs(result.case.economics, result.case.ratings)


def year_table(result: Assessment, demand: HourlyDemand | None = None) -> pd.DataFrame:
    """The assessment's table, with hours and energy above the normal rating given readings.

    That energy is in the peaks' unit times hours. A `demand` at hand saves making one.
    """
    case = result.case
    if case.load_shapes:
        demand = demand or HourlyDemand.of(case, result.forecast)
    if case.load_shapes and demand and not demand.estimate:
        hours, energy = demand.above_by_month(result.normal.limits)
        hours, energy = hours.sum(axis=1), (energy / demand.to_mw).sum(axis=1)
    elif case.load_duration:
        hours, energy = energy_at_risk(result.normal, case.load_duration)
    else:
        return result.table()
    return result.table().assign(hours_at_risk=hours, energy_at_risk=energy)
