"""Commands that fit one method: fit, forecast and risk."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from forecasting import METHODS
from forecasting.forecast import BASES
from forecasting.horizon import planning_year
from forecasting.intake.ratings.overrides import overridden
from forecasting.methods.gev import fit_model
from forecasting.money.energy.pricing import EnergyRisk, is_priced, year_table
from forecasting.planning import Case, Study, assess
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_criterion_flags,
    add_model_flags,
    add_study_command,
    finite,
    numbers,
)
from peakplan.cli.batch import Outcome, run_job
from peakplan.cli.loading import study_of, warn_of_seasons
from peakplan.features.end_uses.flags import add_end_use_flags
from peakplan.features.ratings.energy_flags import (
    OF_THE_STUDY,
    add_energy_flags,
    rating_flags,
    with_economics,
)


def register(commands: Commands) -> None:
    add_model_flags(add_study_command(commands, "fit", _fit), method=False)

    forecast = add_study_command(commands, "forecast", _forecast)
    forecast.add_argument("--poe", type=numbers, default=(50, 10), help="in percent (50,10)")
    forecast.add_argument("--basis", choices=BASES, default="annual")
    add_end_use_flags(forecast)
    add_model_flags(forecast)

    risk = add_study_command(commands, "risk", _risk)
    risk.add_argument("--capacity", type=finite, help="needed unless a study has ratings")
    risk.add_argument("--firm-capacity", type=finite, help="the N-1 rating")
    add_energy_flags(risk)
    add_criterion_flags(risk)
    add_end_use_flags(risk)
    add_model_flags(risk)


def _fit(arguments: Arguments) -> int:
    """estimate the fixed-curve GEV's parameters"""
    return run_job(_estimates, study_of(arguments), arguments, 0.005)


def _estimates(case: Case) -> Outcome:
    model = fit_model(case.underlying, case.underlying_settings)
    return model.table(), (*case.using("gev").data_warnings(), *model.warnings)


def _forecast(arguments: Arguments) -> int:
    """print the peak exceeded with each probability, year by year"""
    job = partial(_levels, poe=tuple(dict.fromkeys(arguments.poe)), basis=arguments.basis)
    study = study_of(arguments)
    if arguments.basis != "annual":
        warn_of_seasons(study, arguments, by_season=True)
    return run_job(job, study, arguments, _seconds_each(study))


def _levels(case: Case, poe: tuple[float, ...], basis: str) -> Outcome:
    forecast = case.forecast()
    return _with_method(forecast.levels(poe, basis), case).assign(basis=basis), forecast.warnings


def _risk(arguments: Arguments) -> int:
    """print each year's probability of passing the capacity"""
    study = with_economics(study_of(arguments), arguments)
    cleared = [name for name in OF_THE_STUDY if getattr(arguments, name) is not None]
    job = partial(_assessed, named=rating_flags(study, arguments), cleared=cleared)
    warn_of_seasons(study, arguments)
    return run_job(job, study, arguments, _seconds_each(study))


def _assessed(case: Case, named: dict[str, Any], cleared: list[str]) -> Outcome:
    """The ratings' `cleared` fields give way to the study's, which flags have set."""
    ratings = tuple(one.without(cleared) for one in case.ratings)
    case = replace(case, ratings=ratings)
    if named:
        year = planning_year(case.now, case.settings.first_month)
        case = replace(case, ratings=overridden(case.ratings, case.history, year, **named))
    result = assess(case)
    notes = (*result.warnings, result.verdict())
    if not is_priced(result):
        return _with_method(year_table(result), case), notes
    risk = EnergyRisk.of(result)
    table = _with_method(year_table(result, risk.demand), case).assign(**risk.columns())
    return table, (*notes, *risk.notes, risk.verdict())


def _with_method(table: pd.DataFrame, case: Case) -> pd.DataFrame:
    return table.assign(method=case.settings.method)


def _seconds_each(study: Study) -> float:
    return METHODS[study.settings.method].seconds
