"""A study's results as plain data, which is how an approval stores them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.distributions import Target
from forecasting.distributions.base import upper_quantiles
from forecasting.fleet.cases import rated_cases, seconds_each
from forecasting.fleet.plan import ASSESSED, plan_fleet
from forecasting.fleet.programme import Programme, plan_programme
from forecasting.forecast import Forecast
from forecasting.numerics.arrays import Array
from forecasting.numerics.batch import Progress, run_batch
from forecasting.numerics.parallel import Workers
from forecasting.peaks.history import Season
from forecasting.peaks.seasons import WHOLE_YEAR, in_season
from forecasting.review.results import assess
from forecasting.risk.assessment import Assessment
from forecasting.risk.available import available_by_year, available_load
from forecasting.risk.case import Case
from forecasting.risk.forecast import forecast_case
from forecasting.risk.schedule import rating_schedule
from forecasting.risk.verdict import Verdict
from forecasting.study.approvals import (
    ApprovedLevels,
    ApprovedProject,
    ApprovedResults,
    ApprovedSite,
)
from forecasting.study.study import Study

_POE = np.array([0.9, 0.5, 0.1])


def plan_results(
    study: Study, workers: Workers | None = None, progress: Progress | None = None
) -> ApprovedResults:
    """Everything that an approval keeps of the plan as it stands today."""

    def third(done: int) -> Progress | None:
        return progress and (lambda share: progress((done + share) / 3))

    plan = plan_fleet(study, workers, third(0), yearly_levels=False)
    cases, _ = rated_cases(study, None)
    seconds = seconds_each(study, priced=True)
    sites = run_batch(site_results, cases, workers, third(1), seconds_each=seconds)
    programme = plan_programme(study, workers, third(2))
    rows = pd.concat([plan.actions, plan.ranking[~plan.ranking["status"].isin(ASSESSED)]])
    unassessed = {
        name: ApprovedSite(name, "failed", (why,)) for name, why in sites.problems.items()
    }
    return ApprovedResults(
        (plan.verdict(), *plan.details()),
        plan.warnings(),
        tuple(
            sites.results.get(name) or unassessed.get(name) or ApprovedSite(name, status, notes)
            for name, status, notes in rows[["substation", "status", "notes"]].to_numpy()
        ),
        (*programme.sentences(), *programme.urgent()),
        tuple(_projects(programme)),
        programme.currency,
        study.poe_range,
    )


def site_results(case: Case) -> ApprovedSite:
    result = assess(case)
    forecast, decision, verdict = result.forecast, result.decision, Verdict.of(result)
    history, first_month = case.history, forecast.settings.first_month
    annual_only = history.periods and not history.periods.seasons
    seasons = () if annual_only else forecast.settings.seasons
    years, peaks = history.annual_peaks(first_month)
    model = forecast_case(replace(case, override=None)) if case.override else None
    return ApprovedSite(
        history.substation,
        verdict.status,
        verdict.sentences(),
        result.warnings,
        history.unit,
        first_month,
        int(history.end),
        decision.action,
        decision.reason,
        decision.standard,
        _year(decision.action_year),
        _year(decision.order_by),
        _year(decision.service_year),
        decision.trigger_peak,
        decision.chance_needed,
        result.first_year_at_risk,
        available_load(result),
        tuple(forecast.years.tolist()),
        _rounded(available_by_year(result)),
        _levels(result, WHOLE_YEAR, model),
        tuple(_levels(result, season, model) for season in seasons),
        tuple(zip(years.tolist(), peaks.tolist(), strict=True)),
        _next_year(forecast, model, case.poe_range),
    )


def _year(year: int | None) -> int | None:
    return None if year is None or pd.isna(year) else int(year)


def _rounded(loads: Array) -> tuple[float, ...]:
    """Six digits take half the room, and are more than any forecast knows."""
    return tuple(float(f"{load:.6g}") for load in loads)


def _peaks(forecast: Forecast, months: Array, poe_range: str) -> Array:
    """POE90, POE50 and POE10 of the peak of these months, as (3, years)."""
    horizon = forecast.horizon
    seen = np.fmax.reduce(np.where(months, horizon.observed, np.nan), axis=1, initial=0)
    return np.maximum(
        forecast.in_range(poe_range).levels(Target(_POE, months & horizon.open)).T, seen
    )


def _levels(result: Assessment, season: Season, model: Forecast | None) -> ApprovedLevels:
    forecast = result.forecast
    months = in_season(season, forecast.horizon.months)
    poe90, poe50, poe10 = _peaks(forecast, months, result.case.poe_range)
    schedule = rating_schedule(result.case.ratings, forecast)
    normal, firm = (
        np.where(months, rating, np.inf).min(axis=1) for rating in (schedule.normal, schedule.firm)
    )
    if season is WHOLE_YEAR:
        # The annual peak is set against the rating of the season that comes nearest to its own.
        normal = normal if result.firm_only else result.normal.capacity
        firm = result.firm.capacity if result.firm else firm
    normal, firm = (np.where(np.isinf(rating), np.nan, rating) for rating in (normal, firm))
    return ApprovedLevels(
        season.name,
        tuple(season.months),
        _rounded(poe90),
        # In full, so that a later release can tell exactly whether its own forecast differs.
        tuple(poe50.tolist()) if season is WHOLE_YEAR else _rounded(poe50),
        _rounded(poe10),
        tuple(normal.tolist()),
        tuple(firm.tolist()),
        _rounded(_peaks(model, months, "all")[1]) if model else (),
    )


def _next_year(forecast: Forecast, model: Forecast | None, poe_range: str) -> ApprovedLevels | None:
    """So that next year's review has a peak to score, though no whole planning year has passed."""
    ahead = forecast.horizon.months - forecast.history.end
    months = (ahead >= 0) & (ahead < 12)
    if not forecast.horizon.starts_midyear or months.sum() < 12:
        return None

    def levels(source: Forecast) -> Array:
        return upper_quantiles(source.distribution.highest(months).max(axis=0)[None], _POE)[0]

    # The swing alone is known only within a planning year.
    known = levels(forecast) * (1 if poe_range == "all" else np.array([np.nan, 1, np.nan]))
    poe90, poe50, poe10 = (_rounded(level) for level in known[:, None])
    own = _rounded(levels(model)[1:2]) if model else ()
    return ApprovedLevels(WHOLE_YEAR.name, WHOLE_YEAR.months, poe90, poe50, poe10, (), (), own)


def _projects(programme: Programme) -> Iterator[ApprovedProject]:
    for row in programme.projects.sort_values("year", kind="stable").to_dict("records"):
        yield ApprovedProject(
            row["substation"],
            row["project"],
            _year(row["year"]),
            _year(row["order_by_year"]),
            row["capital_cost"],
            row["npv"],
            row["decision"],
            bool(row["placeholder"]),
        )
