"""The command that prints the return-level plot's numbers."""

from dataclasses import replace
from functools import partial
from typing import Any

from forecasting import METHODS
from forecasting.forecast import BASES
from forecasting.horizon import planning_year
from forecasting.intake.ratings.overrides import overridden
from forecasting.planning import Case
from forecasting.risk.return_periods import return_levels
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_criterion_flags,
    add_model_flags,
    add_range_flag,
    add_study_command,
    finite,
)
from peakplan.cli.batch import TableAndNotes, run_job
from peakplan.cli.loading import study_of, warn_of_seasons
from peakplan.features.end_uses.flags import add_end_use_flags


def register(commands: Commands) -> None:
    command = add_study_command(commands, "return-levels", _return_levels)
    command.add_argument("--for-year", type=int, help="by default, the first year at risk")
    command.add_argument("--basis", choices=BASES, default="annual")
    command.add_argument("--for-season", default="", help="with a basis other than annual")
    command.add_argument("--capacity", type=finite, help="in place of a study's")
    command.add_argument("--firm-capacity", type=finite, help="the N-1 rating")
    command.add_argument(
        "--all-curves", action="store_true", help="also the other POE range, and each season"
    )
    add_criterion_flags(command)
    add_end_use_flags(command)
    add_range_flag(command)
    add_model_flags(command)


def _return_levels(arguments: Arguments) -> int:
    """print one year's peak by return period, with the ratings and past peaks"""
    study = study_of(arguments)
    warn_of_seasons(study, arguments, by_season=arguments.basis != "annual")
    sizes = {"normal": arguments.capacity, "firm": arguments.firm_capacity}
    named = {kind: size for kind, size in sizes.items() if size is not None}
    view = {"year": arguments.for_year, "basis": arguments.basis, "season": arguments.for_season}
    job = partial(_points, named=named, view=view, all_curves=arguments.all_curves)
    return run_job(job, study, arguments, METHODS[study.settings.method].seconds)


def _points(
    case: Case, named: dict[str, Any], view: dict[str, Any], all_curves: bool
) -> TableAndNotes:
    if named:
        year = planning_year(case.now, case.settings.first_month)
        case = replace(case, ratings=overridden(case.ratings, case.history, year, **named))
    forecast = case.forecast()
    levels = return_levels(case, forecast, **view)
    return levels.table(all_curves), (*forecast.warnings, levels.sentence())
