"""A load without its extreme peaks, to show how far a choice rests on them.

Energy above a rating rises so steeply with the peak that a few sample paths, on which the load
doubles and nobody acts for years, can choose a late project and its date.
"""

from dataclasses import replace

import numpy as np

from forecasting.money.energy.demand import HourlyDemand
from forecasting.numerics.arrays import Array
from forecasting.study.criterion import Criterion


def highest_poe(criterion: Criterion) -> float:
    """POE5, or rarer where the criterion looks at rarer peaks."""
    return min(5.0, criterion.normal_risk / 2, criterion.firm_risk / 2)


def winsorised(demand: HourlyDemand, ceiling: Array) -> HourlyDemand:
    """A month whose peak is above its year's `ceiling` is scaled down to that."""
    shares = np.clip(ceiling[:, None, None] / np.maximum(demand.peaks, 1e-9), 0, 1)
    return replace(demand, loads=demand.loads * shares[..., None].astype(np.float32))
