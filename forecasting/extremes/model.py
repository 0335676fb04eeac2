"""The fixed-curve model of González Andrade (2010): one GEV for each season's monthly peaks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.extremes import gev
from forecasting.extremes.fitting import GevFits, fit_many, on_bound
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.growth_curves import Curve
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.seasons import Season, in_season
from forecasting.settings import Settings

_SPARE_PEAKS = 6  # beyond one for each parameter
_IRREGULAR_SHAPE = -0.5  # at or below this the usual standard errors fail (Smith 1985)
_HEAVY_SHAPE = 0.5  # from here on a monthly peak has no variance
_COMPLEX_STEP = 1e-30


@dataclass(frozen=True, eq=False)
class Predictors:
    """What the location depends on. `driver` holds one value a month from month `start` on."""

    curve: Curve
    start: int
    first_month: int
    driver: Array | None = None

    def year_index(self, months: Array) -> Array:
        lead = self.first_month - 1
        return ((months - lead) // 12 - (self.start - lead) // 12 + 1).astype(float)

    @cached_property
    def driver_spread(self) -> float:
        return 1.0 if self.driver is None else float(np.nanstd(self.driver)) or 1.0

    def extra(self, months: Array) -> Array | None:
        """The driver as a column, measured from its mean in standard deviations."""
        if self.driver is None:
            return None
        values = np.take(self.driver, months - self.start, mode="clip")
        return (values[:, None] - np.nanmean(self.driver)) / self.driver_spread

    def design(self, months: Array) -> tuple[Array, Array]:
        """The curve's offset and columns for these month numbers."""
        t, extra = self.year_index(months), self.extra(months)
        columns = self.curve.columns(t)
        return self.curve.offset(t), columns if extra is None else np.hstack([columns, extra])


@dataclass(frozen=True, eq=False)
class SeasonFit:
    """`theta` is (beta, log scale, shape) for the peaks divided by `size`."""

    season: Season
    predictors: Predictors
    months: Array
    peaks: Array
    theta: Array
    covariance: Array
    size: float
    negative_log_likelihood: float

    @property
    def scale(self) -> float:
        return float(self.size * np.exp(self.theta[-2]))

    @property
    def shape(self) -> float:
        return float(self.theta[-1])

    def location(self, months: Array) -> Array:
        offset, columns = self.predictors.design(months)
        return self.size * self.predictors.curve.link.apply(offset + columns @ self.theta[:-2])[0]

    def residuals(self) -> Array:
        """The peaks on the standard Gumbel scale, in time order."""
        return gev.to_gumbel(self.peaks, self.location(self.months), self.scale, self.shape)

    def simulate(self, count: int, random: np.random.Generator) -> Array:
        """Series of this season's peaks as the model would make them, as (count, months)."""
        draws = random.gumbel(size=(count, len(self.months)))
        return gev.from_gumbel(draws, self.location(self.months), self.scale, self.shape)

    def refit(self, series: Array) -> GevFits:
        t, extra = self.predictors.year_index(self.months), self.predictors.extra(self.months)
        return fit_many(series, t, self.predictors.curve.of_size(self.size), extra=extra)

    def _named(self, theta: Array) -> dict[str, complex]:
        curve, has_driver = self.predictors.curve, self.predictors.driver is not None
        named = curve.named(theta[: -3 if has_driver else -2], self.size)
        if has_driver:
            per_unit = theta[-3] / self.predictors.driver_spread
            named["driver"] = per_unit * (self.size if curve.is_additive else 1)
        return named | {"scale": self.size * np.exp(theta[-2]), "shape": theta[-1]}

    def estimates(self) -> pd.Series:
        return pd.Series(self._named(self.theta), dtype=float)

    def named_covariance(self) -> pd.DataFrame:
        """The covariance of the named parameters, through a complex-step Jacobian."""
        nudged = self.theta + 1j * _COMPLEX_STEP * np.eye(len(self.theta))
        jacobian = np.imag([list(self._named(row).values()) for row in nudged]) / _COMPLEX_STEP
        names = self.estimates().index
        return pd.DataFrame(jacobian.T @ self.covariance @ jacobian, names, names)

    def warnings(self) -> list[Message]:
        values = {"season": self.season.name, "shape": self.shape}
        if on_bound(self.theta[-1]):
            return [
                Message(
                    "Season '{season}': the shape stopped on its bound of {shape:.2f}, so the tail "
                    "and its standard errors cannot be trusted. Check the data or the seasons.",
                    **values,
                )
            ]
        if self.shape <= _IRREGULAR_SHAPE:
            return [
                Message(
                    "Season '{season}': the shape is {shape:.2f}. At -0.5 or below, standard "
                    "errors no longer hold. Try other seasons, or bootstrap intervals.",
                    **values,
                )
            ]
        if self.shape >= _HEAVY_SHAPE:
            return [
                Message(
                    "Season '{season}': the shape is {shape:.2f}, a very heavy tail. Look for a "
                    "spike or a step in the data.",
                    **values,
                )
            ]
        return []


@dataclass(frozen=True, eq=False)
class GevModel:
    history: PeakHistory
    fits: tuple[SeasonFit, ...]
    gumbel: bool = False

    @property
    def negative_log_likelihood(self) -> float:
        return sum(fit.negative_log_likelihood for fit in self.fits)

    @property
    def parameter_count(self) -> int:
        return sum(len(fit.theta) - self.gumbel for fit in self.fits)

    @property
    def aic(self) -> float:
        return 2 * self.negative_log_likelihood + 2 * self.parameter_count

    @property
    def bic(self) -> float:
        peaks = sum(len(fit.peaks) for fit in self.fits)
        return 2 * self.negative_log_likelihood + float(np.log(peaks)) * self.parameter_count

    @property
    def warnings(self) -> tuple[Message, ...]:
        return tuple(warning for fit in self.fits for warning in fit.warnings())

    def medians(self) -> Array:
        """The fitted median of each month of the history."""
        months = self.history.months
        medians = np.full(len(months), np.nan)
        for fit in self.fits:
            held = in_season(fit.season, months)
            medians[held] = gev.level(0.5, fit.location(months[held]), fit.scale, fit.shape)
        return medians

    def table(self) -> pd.DataFrame:
        rows = []
        for fit in self.fits:
            variances = np.diag(fit.named_covariance())
            for (name, estimate), variance in zip(fit.estimates().items(), variances, strict=True):
                error = np.sqrt(variance) if variance > 0 else np.nan
                rows.append((self.history.substation, fit.season.name, name, estimate, error))
        columns = ["substation", "season", "parameter", "estimate", "std_error"]
        return pd.DataFrame(rows, columns=columns)


def fit_gev(
    history: PeakHistory,
    settings: Settings | None = None,
    *,
    driver: Array | None = None,
    gumbel: bool = False,
) -> GevModel:
    """Fit each season by maximum likelihood. `gumbel` holds the shapes at zero.

    `driver` has a value for each month from the history's start; the location then depends on it.
    """
    settings = settings or Settings()
    curve = settings.growth.curve(history, settings.first_month)
    predictors = Predictors(curve, history.start, settings.first_month, driver)
    fits = tuple(_fit_season(history, season, predictors, gumbel) for season in settings.seasons)
    return GevModel(history, fits, gumbel)


def _fit_season(
    history: PeakHistory, season: Season, predictors: Predictors, gumbel: bool
) -> SeasonFit:
    columns = predictors.design(history.months)[1]
    used = in_season(season, history.months) & np.isfinite(history.peaks + columns.sum(axis=1))
    months, peaks = history.months[used], history.peaks[used]
    least = columns.shape[1] + 2 + _SPARE_PEAKS
    if len(peaks) < least:
        raise FitError(
            Message(
                "Too few months: season '{season}' has {count} with a peak and needs {least}. "
                "Add history, or use fewer seasons.",
                season=season.name,
                count=len(peaks),
                least=least,
            )
        )
    if np.ptp(peaks) == 0:
        raise FitError(
            Message(
                "Season '{season}' is constant at {value:g}, so there is no variation to fit. "
                "Check that these are measured peaks.",
                season=season.name,
                value=peaks[0],
            )
        )
    t, extra = predictors.year_index(months), predictors.extra(months)
    fits = fit_many(peaks[None], t, predictors.curve, extra=extra, gumbel=gumbel)
    if not fits.converged[0] or np.exp(fits.theta[0, -2]) * fits.size[0] < 1e-6 * peaks.mean():
        raise FitError(
            Message(
                "The GEV fit failed for season '{season}': its likelihood has no clear maximum. "
                "Look for repeated values, or try a simpler trend or fewer seasons.",
                season=season.name,
            )
        )
    return SeasonFit(
        season,
        predictors,
        months,
        peaks,
        fits.theta[0],
        fits.covariance[0],
        float(fits.size[0]),
        float(fits.negative_log_likelihood[0]),
    )
