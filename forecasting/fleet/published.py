"""The table that utilities publish: demand, ratings and risk by substation, season and year."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from forecasting.distributions import Target
from forecasting.fleet.cases import NO_NORMAL_RATING, closed_names, rated_cases, seconds_each
from forecasting.forecast import Forecast
from forecasting.messages import Message
from forecasting.money.energy.demand import HourlyDemand
from forecasting.money.energy.outages import Supply, hours_above, unserved
from forecasting.numerics.arrays import Array
from forecasting.numerics.batch import Batch, Progress, run_batch
from forecasting.numerics.parallel import Workers
from forecasting.peaks.history import PeakHistory, Season
from forecasting.peaks.seasons import WHOLE_YEAR, Seasons, in_season
from forecasting.review.results import assess
from forecasting.risk.assessment import Assessment
from forecasting.risk.available import available_by_year, available_in_season
from forecasting.risk.case import Case
from forecasting.risk.schedule import rating_schedule
from forecasting.risk.security import security_classes
from forecasting.settings import Settings
from forecasting.study.study import Study

_COLUMNS = ["substation", "season", "year", "poe50", "poe10", "capacity", "firm_capacity"]
_COLUMNS += ["headroom", "load_at_risk", "hours_at_risk", "energy_above_firm", "unserved_energy"]
_COLUMNS += ["unit", "energy_basis", "hours_above_normal", "hours_above_firm"]
_COLUMNS += ["available", "available_in_season", "action", "security", "note", "poe_range"]
_WITHHELD = ["headroom", "available", "available_in_season"]
_CLOSED = Message("It has closed, so it has no headroom.")


class _SeasonRows(NamedTuple):
    table: pd.DataFrame
    notes: tuple[Message, ...]


@dataclass(frozen=True, eq=False)
class PublishedTable:
    """`notes` are each substation's cautions, and `problems` say why any other has no rows."""

    table: pd.DataFrame
    notes: Mapping[str, tuple[Message, ...]]
    problems: Mapping[str, Message]
    _worked: Batch[Case, _SeasonRows] = field(repr=False)


def published_table(
    study: Study,
    workers: Workers | None = None,
    progress: Progress | None = None,
    only: Sequence[str] | None = None,
    *,
    previous: PublishedTable | None = None,
    forecast_of: Callable[[Case], Forecast] = Case.forecast,
) -> PublishedTable:
    """Tabulate demand, ratings and risk by substation, season and year, as utilities publish them.

    Nothing is built but what the ratings already hold. Annual peaks have one season, "all".

    Parameters
    ----------
    study : Study
        Its `poe_range` sets the range of ``poe10``, and so of ``load_at_risk``.
    workers : Workers, optional
        Where to run. By default, long work uses every core.
    progress : callable, optional
        Called now and then with the share that is done, from 0 to 1.
    only : sequence of str, optional
        The substations to take. By default, all of them.
    previous : PublishedTable, optional
        An earlier result. Substations that have not changed since then are not fitted again.
    forecast_of : callable, optional
        Gives the forecast of a `Case`, for a caller that keeps its forecasts.

    Returns
    -------
    PublishedTable
        In its ``table``, loads are in the row's ``unit``. ``headroom`` is the firm rating less
        POE50, and ``load_at_risk`` is POE10's excess over that rating. They and ``hours_at_risk``
        take the normal rating where there is no firm one. ``hours_above_normal`` and
        ``hours_above_firm`` are each of one rating. Hours and energy [MWh] are expected values,
        and the seasons add up to their year. ``available`` is that year's `available_load`, for a
        load that is there all year, and ``available_in_season`` for one in that season alone.
        A substation whose data must be checked has neither, and no ``headroom``. One that has
        closed, or has only a firm rating of zero, has a single row. For each, ``note`` says why.

    Examples
    --------
    >>> from forecasting import Settings, read_peaks
    >>> from forecasting.planning import Rating, Study, published_table
    >>> histories = read_peaks("data/cfe_substation.csv").histories
    >>> study = Study(histories, settings=Settings(years=10))
    >>> (name,) = study.originals
    >>> study = study.assuming(name, ratings=(Rating(transformers=(25, 25)),))
    >>> table = published_table(study).table
    >>> bool((table["headroom"] == 25 - table["poe50"]).all())
    True
    """
    cases, problems = rated_cases(study, only)
    batch = run_batch(
        partial(_seasons, forecast_of=forecast_of),
        cases,
        workers,
        progress,
        seconds_each=seconds_each(study, priced=True),
        previous=previous._worked if previous else None,
    )
    parts = [rows.table for rows in batch.results.values()]
    table = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=_COLUMNS)
    unpublished = dict.fromkeys(closed_names(study, only), _CLOSED)
    unpublished |= {name: why for name, why in problems.items() if why == NO_NORMAL_RATING}
    if unpublished:
        texts = dict.fromkeys(["season", "unit", "energy_basis", "action"], "")
        rows = pd.DataFrame({"substation": list(unpublished), **texts})
        rows["security"] = ["N" if name in problems else "" for name in unpublished]
        rows["note"] = pd.Series(list(unpublished.values()), dtype=object)
        table = pd.concat([table, rows], ignore_index=True).astype({"year": "Int64"})
    notes = {name: rows.notes for name, rows in batch.results.items()}
    return PublishedTable(table, notes, {**problems, **batch.problems}, batch)


def seasons_of(history: PeakHistory, settings: Settings) -> Seasons:
    """Annual peaks have one season."""
    return (WHOLE_YEAR,) if history.periods and not history.periods.seasons else settings.seasons


def season_levels(forecast: Forecast, months: Array, poe_range: str) -> tuple[Array, Array]:
    """POE50 and POE10 of these months by year. Neither is below a peak that is on record."""
    horizon = forecast.horizon
    seen = np.fmax.reduce(np.where(months, horizon.observed, np.nan), axis=1, initial=0)
    target = Target(np.array([0.5, 0.1]), months & horizon.open)
    poe50, poe10 = np.maximum(forecast.in_range(poe_range).levels(target), seen[:, None]).T
    return poe50, poe10


def _seasons(case: Case, forecast_of: Callable[[Case], Forecast]) -> _SeasonRows:
    result = assess(case, forecast := forecast_of(case))
    demand, supply = HourlyDemand.of(case, forecast), Supply.of(case, forecast)
    priced, seasons = (
        HourlyDemand.priced(case, forecast),
        seasons_of(case.history, forecast.settings),
    )
    available, decision = available_by_year(result), result.decision
    parts = [
        _season(
            forecast,
            demand,
            priced,
            supply,
            in_season(season, forecast.horizon.months),
            case.poe_range,
        )
        | {"season": np.full(len(forecast.years), season.name, dtype=object)}
        | {"available": available, "security": _security(result, season)}
        | {"available_in_season": available_in_season(result, season, available)}
        for season in seasons
    ]
    table = pd.DataFrame({key: np.concatenate([part[key] for part in parts]) for key in parts[0]})
    basis = "estimate" if demand.estimate else "readings"
    table = table.assign(
        poe_range=case.poe_range,
        substation=case.history.substation,
        unit=case.history.unit,
        energy_basis=basis,
    )
    notes = (*result.warnings, *demand.notes, *supply.notes)
    table["action"], table["note"] = decision.action, ""
    if decision.problem:
        why = Message("No headroom is published. {problem}", problem=decision.problem)
        table[_WITHHELD], table["note"] = np.nan, pd.Series([why] * len(table), dtype=object)
        notes = (why, *notes)
    return _SeasonRows(table[_COLUMNS], notes)


def _security(result: Assessment, season: Season) -> Array:
    """The class in the season's first month of each year."""
    forecast = result.forecast
    classes = security_classes(rating_schedule(result.case.ratings, forecast))
    return classes[:, in_season(season, forecast.horizon.months[0]).argmax()]


def _season(
    forecast: Forecast,
    demand: HourlyDemand,
    priced: HourlyDemand,
    supply: Supply,
    months: Array,
    poe_range: str,
) -> dict[str, Any]:
    poe50, poe10 = season_levels(forecast, months, poe_range)
    limits = [np.where(months, rating, np.inf) for rating in (supply.normal, supply.firm)]
    normal, firm = (rating.min(axis=1) for rating in limits)
    normal, firm = (np.where(np.isinf(rating), np.nan, rating) for rating in (normal, firm))
    lowest = np.fmin(normal, firm)
    risk = unserved(replace(priced, loads=priced.loads * months[..., None, None]), supply)
    return {
        "year": forecast.years,
        "poe50": poe50,
        "poe10": poe10,
        "capacity": normal,
        "firm_capacity": firm,
        "headroom": lowest - poe50,
        "load_at_risk": np.maximum(poe10 - lowest, 0),
        "hours_at_risk": demand.above(np.minimum(*limits))[0],
        "energy_above_firm": np.where(np.isnan(firm), np.nan, risk.energy_above_firm),
        "unserved_energy": risk.unserved_energy,
        **hours_above(demand, *limits),
    }
