"""How much a flexible connection would be turned down, to keep each level within its ratings."""

import numpy as np
import pandas as pd

from forecasting.fleet.connections.room import Room
from forecasting.money.energy.demand import HourlyDemand
from forecasting.money.options.appraisal import ForecastOf
from forecasting.risk.assessment import assess_risk
from forecasting.risk.need import Need


def curtailment(room: Room, size: float, forecast_of: ForecastOf) -> pd.DataFrame:
    """By year, the expected hours and MWh that a steady load loses, with no project built.

    The levels peak at much the same hours, so the worst level's figures stand for all of them.
    """
    (hours, energy, share), estimate = np.zeros((3, len(room.years))), False
    for level in room.levels:
        if level.case is None:
            return pd.DataFrame()
        forecast = forecast_of(level.case)
        limits = np.minimum(*Need(assess_risk(level.case, forecast)).limits())
        demand, rows = HourlyDemand.of(level.case, forecast), room.years - forecast.years[0]
        over, with_load = demand.above(limits - size * level.scale)
        hours = np.maximum(hours, over[rows])
        # What is above the limit without the load is not the load's to shed.
        lost = (with_load - demand.above(limits)[1])[rows]
        wanted = size * level.scale * (demand.to_mw @ demand.hours)[rows]
        energy, share = np.maximum(energy, lost), np.maximum(share, lost / wanted)
        estimate |= demand.estimate
    basis = "estimate" if estimate else "readings"
    columns = {"curtailed_hours": hours, "curtailed_energy": energy, "curtailed_share": share}
    return pd.DataFrame(columns, room.years).assign(energy_basis=basis)
