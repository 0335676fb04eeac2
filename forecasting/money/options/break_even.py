"""How much more load would make a project pay as soon as it could serve."""

import math

import numpy as np

from forecasting.money.options.appraisal import Appraisal
from forecasting.risk.need import Limits, Need

_HALVINGS = 7


def break_even_load(appraisal: Appraisal, need: Need) -> float | None:
    """In the unit of the peaks. None if there is no project to judge.

    It is at most the load that takes the typical peak over the normal rating, since doing nothing
    is then no option.
    """
    site, options = appraisal.site, appraisal.options
    if not options:
        return None
    option = appraisal.recommended or max(options, key=lambda option: option.npv)
    stage, at = option.stages[0], need.earliest - int(site.years[0])
    avoided = site.avoided_with_load(stage, at)

    def pays(load: float) -> bool:
        return avoided(load) > option.annualised(stage)

    normal = need.limits(transfers=True).normal
    high = need.margin(need.earliest, Limits(normal, np.full_like(normal, np.inf)), (50, 50))
    if math.isinf(high):
        high = float(np.nanmax(site.case.history.peaks))
    low = 0.0
    for _ in range(_HALVINGS if high > 0 and pays(high) else 0):
        middle = (low + high) / 2
        low, high = (low, middle) if pays(middle) else (middle, high)
    return high
