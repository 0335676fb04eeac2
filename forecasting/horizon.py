"""The planning years a forecast covers."""

from dataclasses import dataclass

import numpy as np

from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory


def planning_year(month: int, first_month: int = 1) -> int:
    """The planning year that holds a month number, named by the year it starts in."""
    return (month - first_month + 1) // 12


@dataclass(frozen=True)
class Horizon:
    """`months` and `observed` are (years, 12), in the planning year's order.

    An unfinished last year of data comes first, with the peaks it already has in `observed`;
    every other cell is NaN there. `steps` counts the months from the data's end to the last.
    """

    years: Array
    months: Array
    observed: Array
    steps: int

    @classmethod
    def after(cls, history: PeakHistory, years: int, first_month: int = 1) -> "Horizon":
        past_years, grid = history.by_year(first_month)
        remaining = (first_month - 1 - history.end) % 12
        labels = past_years[-1] + np.arange(0 if remaining else 1, years + 1)
        observed = np.full((len(labels), 12), np.nan)
        if remaining:
            observed[0] = grid[-1]
        months = 12 * labels[:, None] + first_month - 1 + np.arange(12)
        return cls(labels, months, observed, 12 * years + remaining)

    def since(self, year: int) -> "Horizon":
        """Without the years before `year`. Where any go, `steps` counts the months that stay."""
        kept = self.years >= year
        if kept.all():
            return self
        return Horizon(
            self.years[kept], self.months[kept], self.observed[kept], 12 * int(kept.sum())
        )

    @property
    def open(self) -> Array:
        """Months whose peak is not known."""
        return np.isnan(self.observed)

    @property
    def starts_midyear(self) -> bool:
        return self.steps % 12 != 0
