"""What a substation's standard obliges it to build, whether or not that pays."""

from dataclasses import dataclass, field

import numpy as np

from forecasting.money.options.site import Site, Stages
from forecasting.money.options.sizing import limits_with
from forecasting.money.options.timing import Option, stages_by_year
from forecasting.numerics.arrays import Array
from forecasting.peaks.units import POWER

_TYPICAL = (50.0, 50.0)  # the risks [%] at which a limit is set against POE50


@dataclass(frozen=True, eq=False)
class Obligation:
    """The criterion or, under the economic standard, a typical peak within the normal rating."""

    site: Site
    _lacking: dict[Stages, Array] = field(default_factory=dict, repr=False)

    def lacking(self, stages: Stages) -> Array:
        """By year, the capacity that is still short with these stages in service. [MW or MVA]"""
        if stages not in self._lacking:
            self._lacking[stages] = self._shortfall(stages)
        return self._lacking[stages]

    def left_by(self, option: Option) -> Array:
        """By year, what is `lacking` with an option's stages in their years."""
        serving = stages_by_year(option.steps, self.site.years)
        return np.array([self.lacking(stages)[at] for at, stages in enumerate(serving)])

    def _shortfall(self, stages: Stages) -> Array:
        site = self.site
        if site.required_year is None:
            return np.zeros(len(site.years))
        risk = site.residual_risk(stages)
        limits = limits_with(site.need, risk.normal, risk.firm)
        if site.economic:
            limits = limits._replace(firm=np.full(limits.firm.shape, np.inf))
        short = np.maximum(-site.need.margins(limits, _TYPICAL if site.economic else None), 0)
        short *= (site.years >= site.earliest) * POWER.get(site.schedule.unit, 1.0)
        if not site.economic and (moved := site.moved(stages)):  # moving a need does not meet it
            harmful = site.neighbours_failing([moved] * len(site.years))
            return np.where(harmful, np.maximum(self.lacking(()), short), short)
        return short
