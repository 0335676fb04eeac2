"""A substation's energy at risk and its cost, as a table and a sentence."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.money.amounts import money
from forecasting.money.energy.annual_curve import energy_at_risk
from forecasting.money.energy.demand import HourlyDemand
from forecasting.money.energy.inputs import has_energy_inputs
from forecasting.money.energy.outages import Supply, Unserved, hours_above, unserved
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import year_label
from forecasting.risk.assessment import Assessment
from forecasting.risk.need import Need
from forecasting.risk.schedule import rating_schedule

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
        demand = HourlyDemand.priced(result.case, result.forecast)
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

    def hours(self) -> dict[str, Array]:
        """Hours are a measure of risk, so they keep the forecast's full spread."""
        demand = HourlyDemand.of(self.result.case, self.result.forecast)
        return hours_above(demand, self.supply.normal, self.supply.firm)

    def table(self) -> pd.DataFrame:
        case, years = self.result.case, self.result.forecast.years
        table = pd.DataFrame({"substation": case.history.substation, "year": years})
        return table.assign(**self.columns(), **self.hours())

    def verdict(self) -> Message:
        """Of the first whole year, and of the last that a decision looks at."""
        forecast, energy = self.result.forecast, self.unserved.unserved_energy
        first = int(forecast.horizon.starts_midyear and len(energy) > 1)
        last = Need(self.result).last_year - int(forecast.years[0])
        early, late = (
            year_label(y, forecast.settings.first_month) for y in forecast.years[[first, last]]
        )
        if energy[: last + 1].max() < _NOTHING:
            text = Message("Almost no energy is expected to go unserved through {year}.", year=late)
        elif first == last:
            text = Message(
                "Expected unserved energy is {energy} in {year}.", energy=self._in(last), year=late
            )
        else:
            text = Message(
                "Expected unserved energy is {first} in {early}, and {last} in {late}.",
                first=self._in(first),
                early=early,
                last=self._in(last),
                late=late,
            )
        return (
            Message("{verdict} This is an estimate.", verdict=text)
            if self.demand.estimate
            else text
        )

    def _in(self, at: int) -> Message:
        energy, cost = float(f"{self.unserved.unserved_energy[at]:.3g}"), self.cost[at]
        amount = Message("{energy:,.10g} MWh", energy=round(energy, 3))
        if np.isnan(cost):
            return amount
        currency = self.result.case.economics.currency
        return Message("{energy} (costing {cost})", energy=amount, cost=money(cost, currency))


def energy_table(result: Assessment) -> pd.DataFrame:
    """Each year's energy at risk at a substation, and what it costs.

    Parameters
    ----------
    result : Assessment
        From `assess`. The outage rate, repair time and value of lost load are those of the case's
        ratings, or else of its `Economics`.

    Returns
    -------
    pandas.DataFrame
        A row for each forecast year, with these expected values:

        - ``energy_above_firm`` and ``unserved_energy`` [MWh]
        - ``unserved_cost``, in the study's currency, or NaN with no value of lost load
        - ``hours_above_normal`` and ``hours_above_firm`` [h], or NaN with no such rating

        ``energy_basis`` is "readings" if the load shapes are the substation's own, and
        "estimate" otherwise. The energy and its cost count only the surprise that cannot be seen
        coming, unless `Economics.full_spread` is set. The hours keep the full spread.

    Examples
    --------
    >>> import numpy as np
    >>> from forecasting import PeakHistory
    >>> from forecasting.planning import Rating, Study, assess
    >>> history = PeakHistory("North", 12 * 2020, 30 + np.sin(np.arange(60)), "MVA")
    >>> study = Study((history,)).assuming("North", ratings=(Rating(40, 20),))
    >>> energy_table(assess(study.case("North"))).energy_basis[0]
    'estimate'
    """
    return EnergyRisk.of(result).table()


def is_priced(result: Assessment) -> bool:
    """Whether there is a firm rating, or an input that only pricing uses."""
    return result.firm is not None or has_energy_inputs(result.case.economics, result.case.ratings)


def year_table(result: Assessment) -> pd.DataFrame:
    """The assessment's table, with hours above each rating given readings.

    `hours_at_risk` and `energy_at_risk` are above the normal rating, or a lone firm one. That
    energy is in the peaks' unit times hours.
    """
    case = result.case
    if not (case.load_shapes or case.load_duration):
        return result.table()
    demand = HourlyDemand.of(case, result.forecast)
    if case.load_shapes and not demand.estimate:
        hours, energy = demand.above_by_month(result.normal.limits)
        hours, energy = hours.sum(axis=1), (energy / demand.to_mw).sum(axis=1)
    elif case.load_duration:
        hours, energy = energy_at_risk(result.normal, case.load_duration)
    else:
        return result.table()
    schedule = rating_schedule(case.ratings, result.forecast)
    above = hours_above(demand, schedule.normal, schedule.firm)
    return result.table().assign(hours_at_risk=hours, energy_at_risk=energy, **above)
