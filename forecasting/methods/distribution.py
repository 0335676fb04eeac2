"""A probability distribution for each month or season (Ariza Ramírez 2013, chapter 4)."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from forecasting.distributions import MonthlyPaths
from forecasting.distributions.families import FAMILIES, Family
from forecasting.distributions.goodness import goodness_of_fit
from forecasting.evidence.tables import SIGNIFICANCE, table
from forecasting.extrapolation.paths import PATHS, scale_draws
from forecasting.extrapolation.wander import paths_around
from forecasting.forecast import Evidence, Forecast
from forecasting.horizon import Horizon
from forecasting.messages import FitError, Message
from forecasting.methods.method import Method, Option
from forecasting.methods.projection import steps_ahead
from forecasting.numerics.arrays import Array
from forecasting.numerics.growth_curves import TRENDS
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.seasons import Season, in_season
from forecasting.preparation.baseline import baseline
from forecasting.preparation.checks import check_positive, unused_growth
from forecasting.preparation.scaling import in_percent
from forecasting.settings import Settings

_LEAST_SAMPLE = 4
_LEAST_SPREAD = 1e-3  # percent of the mean peak
_SCORES = np.linspace(-5.5, 5.5, 221)  # quantiles are tabulated, as some are slow to compute
_MONTHS = tuple(Season(Message("Month {month}", month=month), (month,)) for month in range(1, 13))


class _Group(NamedTuple):
    """`months` marks its months over the history and the horizon. `fit` is SciPy's, frozen."""

    name: str
    months: Array
    sample: Array
    fit: Any


def _forecast(
    history: PeakHistory, settings: Settings, *, family: str, per: str, estimator: str, growth: str
) -> Forecast:
    """The distributions are of the peaks brought to the last month's level."""
    known, steps = len(history.peaks), steps_ahead(history, settings)
    scaled, rng = in_percent(history.peaks), np.random.default_rng(settings.seed)
    line = baseline(scaled.values)
    rise = (growth == "linear") * (line[12] - line[0]) / 12 * np.arange(1 - known, steps + 1)
    levelled, months = scaled.values - rise[:known], history.start + np.arange(known + steps)
    groups = [
        _group(levelled, months, season, FAMILIES[family], estimator)
        for season in (_MONTHS if per == "month" else settings.seasons)
    ]
    usual = np.sum([group.months * group.fit.median() for group in groups], axis=0)
    level = np.mean(usual[:12]) + rise[known:]
    paths = paths_around(scaled.values, level, rng, seasonal=False, noise=False)
    paths += _draws(groups, _scores(levelled - usual[:known], steps, rng), rng) - usual[:12].mean()
    evidence, doubts = _tests(groups, FAMILIES[family], estimator, scaled.spread, rng)
    horizon = Horizon.after(history, settings.years, settings.first_month)
    return Forecast(
        history,
        settings,
        MonthlyPaths.from_steps(horizon, scaled.restore(paths)),
        doubts + unused_growth(settings.growth),
        scaled.restore(usual + rise)[:known],
        (evidence,),
    )


def _group(values: Array, months: Array, season: Season, family: Family, estimator: str) -> _Group:
    members = in_season(season, months)
    sample = values[members[: len(values)] & np.isfinite(values)]
    if len(sample) < _LEAST_SAMPLE or sample.std() < _LEAST_SPREAD:
        raise FitError(
            Message(
                "{name} has too few different peaks to fit. Use longer seasons or add history.",
                name=season.name,
            )
        )
    if family.positive:
        check_positive(sample)
    return _Group(season.name, members, sample, family.fit(sample, estimator))


def _scores(departures: Array, steps: int, rng: np.random.Generator) -> Array:
    """Standard normal (steps, PATHS), as correlated from month to month as the departures."""
    centred = departures - np.nanmean(departures)
    correlation = np.nansum(centred[1:] * centred[:-1]) / np.nansum(centred**2)
    scores = rng.standard_normal((steps, PATHS))
    for step in range(1, steps):
        scores[step] = correlation * scores[step - 1] + np.sqrt(1 - correlation**2) * scores[step]
    return scores


def _draws(groups: Sequence[_Group], scores: Array, rng: np.random.Generator) -> Array:
    """Each path has its own centre and spread for a group, as uncertain as a normal sample's."""
    from scipy.special import ndtr

    draws = np.empty(scores.shape)
    for group in groups:
        count, median, rows = len(group.sample), group.fit.median(), group.months[-len(scores) :]
        spread = np.interp(scores[rows], _SCORES, group.fit.ppf(ndtr(_SCORES)) - median)
        spread += group.fit.std() / np.sqrt(count) * rng.standard_normal(PATHS)
        sizes = np.sqrt(count / (count - 1)) * scale_draws(count - 1, PATHS, rng)
        draws[rows] = median + spread * sizes
    return draws


def _tests(
    groups: Sequence[_Group], family: Family, estimator: str, unit: float, rng: np.random.Generator
) -> tuple[Evidence, tuple[Message, ...]]:
    """The table of fits, and a warning if more are rejected than chance explains."""
    tests = np.array([goodness_of_fit(group.sample, family, estimator, rng) for group in groups])
    columns: dict[Message, Any] = {
        Message("Season"): [group.name for group in groups],
        Message("Mean"): [unit * group.fit.mean().item() for group in groups],
        Message("Standard deviation"): [unit * group.fit.std().item() for group in groups],
        Message("Kolmogorov-Smirnov"): tests[:, 0],
        Message("Kolmogorov-Smirnov p-value"): tests[:, 1],
        Message("Chi-square"): tests[:, 2],
        Message("Chi-square p-value"): tests[:, 3],
    }
    p_values = tests[:, 1::2]
    rejected = p_values.min() < SIGNIFICANCE / p_values.size  # Bonferroni
    verdict = (
        Message("The tests reject this distribution. Try another.")
        if rejected
        else Message("Taken together, the tests do not reject this distribution.")
    )
    return Evidence(family.title, table(columns), verdict=verdict), (verdict,) if rejected else ()


METHOD = Method(
    "distribution",
    Message("Fitted distribution"),
    Message("Describes the scatter in each month or season, around a straight line of growth."),
    _forecast,
    options=(
        Option(
            "family",
            Message("Distribution"),
            "normal",
            Message("The tests in the evidence show whether it fits."),
            choices=tuple((name, family.title) for name, family in FAMILIES.items()),
        ),
        Option(
            "per",
            Message("One fit for each"),
            "season",
            Message("A fit for each month needs four years of data."),
            choices=(("season", Message("Season")), ("month", Message("Month"))),
        ),
        Option(
            "estimator",
            Message("Estimator"),
            "likelihood",
            Message("Moments match the mean and the variance of the peaks."),
            choices=(
                ("likelihood", Message("Maximum likelihood")),
                ("moments", Message("Moments")),
            ),
        ),
        Option(
            "growth",
            Message("Growth"),
            "linear",
            Message("Linear growth is removed before the fit and added to the forecast."),
            choices=tuple((name, TRENDS[name]) for name in ("linear", "none")),
        ),
    ),
    seconds=0.15,
)
