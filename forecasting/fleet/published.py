"""The table that utilities publish: demand, ratings and risk by substation, season and year."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from forecasting.distributions import Target
from forecasting.fleet.batch import Progress, Worked, rated_cases, work
from forecasting.forecast import Forecast
from forecasting.messages import Message
from forecasting.money.energy.demand import HourlyDemand
from forecasting.money.energy.outages import Supply, unserved
from forecasting.numerics.arrays import Array
from forecasting.numerics.parallel import Workers
from forecasting.peaks.seasons import WHOLE_YEAR, in_season
from forecasting.review.results import assess
from forecasting.risk.case import Case
from forecasting.study.study import Study

_COLUMNS = ["substation", "season", "year", "poe50", "poe10", "capacity", "firm_capacity"]
_COLUMNS += ["headroom", "load_at_risk", "hours_at_risk", "energy_above_firm", "unserved_energy"]
_COLUMNS += ["unit", "energy_basis"]


@dataclass(frozen=True, eq=False)
class Published:
    """`notes` are each substation's cautions, and `problems` say why any other has no rows."""

    table: pd.DataFrame
    notes: Mapping[str, tuple[Message, ...]]
    problems: Mapping[str, Message]
    _worked: Worked = field(repr=False)


def published_table(
    study: Study,
    workers: Workers | None = None,
    progress: Progress | None = None,
    only: Sequence[str] | None = None,
    *,
    previous: Published | None = None,
    forecast_of: Callable[[Case], Forecast] = Case.forecast,
) -> Published:
    """With nothing built but what the ratings already hold. Annual peaks have one season, "all".

    `headroom` is the firm rating less POE50, and `load_at_risk` is POE10's excess over it. They
    and `hours_at_risk` take the normal rating where there is no other. Hours and energy (MWh) are
    expected values, and a year's seasons add up to its own.
    """
    cases, problems = rated_cases(study, only)
    job, earlier = partial(_seasons, forecast_of=forecast_of), previous._worked if previous else {}
    worked = work(job, cases, earlier, study.settings.method, workers, progress)
    parts, notes = [], {}
    for name, (_, result) in worked.items():
        if isinstance(result, Message):
            problems[name] = result
        else:
            parts.append(result[0])
            notes[name] = result[1]
    table = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=_COLUMNS)
    return Published(table, notes, problems, worked)


def _seasons(
    case: Case, forecast_of: Callable[[Case], Forecast]
) -> tuple[pd.DataFrame, tuple[Message, ...]]:
    result = assess(case, forecast := forecast_of(case))
    demand, supply = HourlyDemand.of(case, forecast), Supply.of(case, forecast)
    periods = case.history.periods
    seasons = (WHOLE_YEAR,) if periods and not periods.seasons else forecast.settings.seasons
    parts = [
        _season(forecast, demand, supply, in_season(season, forecast.horizon.months))
        | {"season": np.full(len(forecast.years), season.name, dtype=object)}
        for season in seasons
    ]
    table = pd.DataFrame({key: np.concatenate([part[key] for part in parts]) for key in parts[0]})
    basis = "estimate" if demand.estimate else "readings"
    table = table.assign(
        substation=case.history.substation, unit=case.history.unit, energy_basis=basis
    )
    return table[_COLUMNS], (*result.warnings, *demand.notes, *supply.notes)


def _season(
    forecast: Forecast, demand: HourlyDemand, supply: Supply, months: Array
) -> dict[str, Any]:
    horizon = forecast.horizon
    seen = np.fmax.reduce(np.where(months, horizon.observed, np.nan), axis=1, initial=0)
    levels = forecast.distribution.levels(Target(np.array([0.5, 0.1]), months & horizon.open))
    poe50, poe10 = np.maximum(levels, seen[:, None]).T
    normal, firm = (
        np.where(months, limits, np.inf).min(axis=1) for limits in (supply.normal, supply.firm)
    )
    normal, firm = (np.where(np.isinf(rating), np.nan, rating) for rating in (normal, firm))
    lowest = np.fmin(normal, firm)
    risk = unserved(replace(demand, loads=demand.loads * months[..., None, None]), supply)
    return {
        "year": forecast.years,
        "poe50": poe50,
        "poe10": poe10,
        "capacity": normal,
        "firm_capacity": firm,
        "headroom": lowest - poe50,
        "load_at_risk": np.maximum(poe10 - lowest, 0),
        "hours_at_risk": risk.hours_at_risk,
        "energy_above_firm": np.where(np.isnan(firm), np.nan, risk.energy_above_firm),
        "unserved_energy": risk.unserved_energy,
    }
