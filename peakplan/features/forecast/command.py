"""The `forecast` command."""

from functools import partial

import pandas as pd

from forecasting import METHODS
from forecasting.forecast import BASES
from forecasting.peaks.history import year_and_month
from forecasting.planning import Case, Study
from forecasting.risk.override.wording import attribution
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_model_flags,
    add_range_flag,
    add_study_command,
    numbers,
)
from peakplan.cli.batch import TableAndNotes, run_job
from peakplan.cli.loading import study_of, warn_of_seasons
from peakplan.features.end_uses.flags import add_end_use_flags
from peakplan.tables.ranges import with_range


def register(commands: Commands) -> None:
    forecast = add_study_command(commands, "forecast", _forecast)
    forecast.add_argument("--poe", type=numbers, default=(50, 10), help="in percent (50,10)")
    forecast.add_argument("--basis", choices=BASES, default="annual")
    add_end_use_flags(forecast)
    add_range_flag(forecast)
    add_model_flags(forecast)


def _forecast(arguments: Arguments) -> int:
    """print the peak exceeded with each probability, year by year"""
    job = partial(_levels, poe=tuple(dict.fromkeys(arguments.poe)), basis=arguments.basis)
    study = study_of(arguments)
    if arguments.basis != "annual":
        warn_of_seasons(study, arguments, by_season=True)
    return run_job(job, study, arguments, seconds_each(study))


def _levels(case: Case, poe: tuple[float, ...], basis: str) -> TableAndNotes:
    forecast = case.forecast()
    table = with_method(forecast.levels(poe, basis, poe_range=case.poe_range), case)
    notes = (*attribution(case), *forecast.warnings)
    table = with_range(table.assign(basis=basis), case.poe_range)
    return with_last_month(table, case), notes


def with_method(table: pd.DataFrame, case: Case) -> pd.DataFrame:
    return table.assign(method=case.settings.method)


def with_last_month(table: pd.DataFrame, case: Case) -> pd.DataFrame:
    """So that an export can be scored later against a forecast from the very same data."""
    year, month = year_and_month(case.history.end - 1)
    return table.assign(data_to=f"{year:04d}-{month:02d}")


def seconds_each(study: Study) -> float:
    return METHODS[study.settings.method].seconds
