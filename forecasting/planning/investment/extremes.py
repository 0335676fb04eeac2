"""A forecast without its extreme peaks, for pricing lost load.

Energy above a rating rises so steeply with the peak that a few sample paths, on which the load
doubles and nobody acts for years, would otherwise choose the project and its date.
"""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.arrays import Array
from forecasting.distributions import PeakDistribution
from forecasting.forecast import Forecast
from forecasting.planning.case import Criterion


@dataclass(frozen=True, eq=False)
class _Held(PeakDistribution):
    base: PeakDistribution
    ceiling: Array

    def highest(self, months: Array) -> Array:
        return np.minimum(self.base.highest(months), self.ceiling)


def highest_poe(criterion: Criterion) -> float:
    """POE5, or rarer where the criterion looks at rarer peaks."""
    return min(5.0, criterion.normal_risk / 2, criterion.firm_risk / 2)


def held_to(forecast: Forecast, poe: float) -> Forecast:
    """A peak above its year's level at `poe` percent counts as that level."""
    ceiling = forecast.annual((poe,)).astype(np.float32)
    return replace(forecast, distribution=_Held(forecast.distribution, ceiling))
