"""Return levels of a fitted model as a function of its parameters."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.distributions import Target
from forecasting.extremes.maxima import Months, quantile, quantile_slopes
from forecasting.extremes.model import GevModel
from forecasting.numerics.arrays import Array
from forecasting.peaks.seasons import in_season


@dataclass(frozen=True)
class LevelProblem:
    """Cases of (year, probability), over the kinds of month whose distributions differ.

    `theta` is (..., seasons, parameters). `season`, `size` are (kinds); `offset`, `count` are
    (cases, kinds); `columns` is (cases, kinds, k).
    """

    model: GevModel
    exceedance: Array
    one_month: bool
    season: Array
    size: Array
    offset: Array
    columns: Array
    count: Array

    @classmethod
    def of(cls, model: GevModel, calendar: Array, target: Target) -> "LevelProblem":
        """For each year of `calendar` (years, 12) that has a month to count, each probability."""
        predictors = model.fits[0].predictors
        season = np.argmax([in_season(fit.season, calendar[0]) for fit in model.fits], axis=0)
        kind_of_month = season if predictors.driver is None else np.arange(12)
        kinds, first = np.unique(kind_of_month, return_index=True)
        years = np.repeat(np.flatnonzero(target.months.any(axis=1)), len(target.exceedance))
        offset, columns = predictors.design(calendar[years][:, first].ravel())
        return cls(
            model,
            np.resize(target.exceedance, len(years)),
            target.one_month,
            season[first],
            np.array([fit.size for fit in model.fits])[season[first]],
            offset.reshape(len(years), len(kinds)),
            columns.reshape(len(years), len(kinds), columns.shape[1]),
            target.months[years] @ (kind_of_month[:, None] == kinds).astype(float),
        )

    @property
    def best(self) -> Array:
        return np.array([fit.theta for fit in self.model.fits])

    def case(self, index: int) -> "LevelProblem":
        fields = ("exceedance", "offset", "columns", "count")
        return replace(self, **{name: getattr(self, name)[[index]] for name in fields})

    def _months(self, theta: Array) -> tuple[Months, Array]:
        own = theta[..., None, self.season, :]
        link = self.model.fits[0].predictors.curve.link
        value, slope, _ = link.apply(self.offset + np.vecdot(self.columns, own[..., :-2]))
        scale = self.size * np.exp(own[..., -2])
        months = Months(self.size * value, scale, own[..., -1], self.count, self.one_month)
        return months, self.size * slope

    def levels(self, theta: Array) -> Array:
        return quantile(self.exceedance, self._months(theta)[0])

    def gradient(self, theta: Array, levels: Array) -> Array:
        """(cases, seasons, parameters), for one theta and its levels."""
        months, slope = self._months(theta)
        location, scale, shape = quantile_slopes(levels, months)
        by_kind = np.dstack([(location * slope)[..., None] * self.columns, scale, shape])
        return np.einsum("ckp,ks->csp", by_kind, np.eye(len(theta))[self.season])
