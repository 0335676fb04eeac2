"""The `risk` command."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from forecasting.horizon import planning_year
from forecasting.intake.ratings.overrides import overridden
from forecasting.intake.ratings.sheet import out_of_scale
from forecasting.money.energy.pricing import EnergyRisk, is_priced, year_table
from forecasting.planning import Case, assess
from forecasting.risk.override.wording import attribution
from forecasting.study.rating_fields import STUDY_FIELDS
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
from peakplan.features.forecast.command import seconds_each, with_method
from peakplan.features.ratings.energy_flags import (
    add_energy_flags,
    rating_flags,
    with_economics,
)
from peakplan.tables.ranges import with_range


def register(commands: Commands) -> None:
    risk = add_study_command(commands, "risk", _risk)
    risk.add_argument("--capacity", type=finite, help="needed unless a study has ratings")
    risk.add_argument("--firm-capacity", type=finite, help="the N-1 rating")
    add_energy_flags(risk)
    add_criterion_flags(risk)
    add_end_use_flags(risk)
    add_range_flag(risk)
    add_model_flags(risk)


def _risk(arguments: Arguments) -> int:
    """print each year's probability of passing the capacity"""
    study = with_economics(study_of(arguments), arguments)
    cleared = [name for name in STUDY_FIELDS if getattr(arguments, name) is not None]
    job = partial(_assessed, named=rating_flags(study, arguments), cleared=cleared)
    warn_of_seasons(study, arguments)
    return run_job(job, study, arguments, seconds_each(study))


def _assessed(case: Case, named: dict[str, Any], cleared: list[str]) -> TableAndNotes:
    """The ratings' `cleared` fields give way to the study's, which flags have set."""
    ratings = tuple(rating.without(cleared) for rating in case.ratings)
    case = replace(case, ratings=ratings)
    if named:
        year = planning_year(case.now, case.settings.first_month)
        case = replace(case, ratings=overridden(case.ratings, case.history, year, **named))
    result = assess(case)
    doubt = out_of_scale(case.ratings, case.history) if named else None
    notes = (*filter(None, [doubt]), *result.warnings, result.verdict(), *attribution(case))
    if not is_priced(result):
        table = _hours_last(with_method(year_table(result), case))
        return with_range(table, case.poe_range), notes
    risk = EnergyRisk.of(result)
    table = with_method(year_table(result), case).assign(**risk.columns())
    table = _hours_last(table.assign(**risk.hours()))
    return with_range(table, case.poe_range), (*notes, *risk.notes, risk.verdict())


def _hours_last(table: pd.DataFrame) -> pd.DataFrame:
    """Scripts may count on the place of each older column."""
    return table[sorted(table.columns, key=lambda name: name.startswith("hours_above_"))]
