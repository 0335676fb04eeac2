"""The commands for the fleet's programme, and for the table that utilities publish."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from forecasting import InputError
from forecasting.fleet.demand_table import PROJECTS, TABLE_UNITS, demand_table
from forecasting.fleet.programme import TIME_LIMIT
from forecasting.inputs.options import listing
from forecasting.messages import Message
from forecasting.planning import (
    Budget,
    Study,
    dump_study,
    grouped,
    plan_programme,
    published_table,
    read_catalogue,
    with_alternatives,
)
from forecasting.review.effects import DataWarning
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_criterion_flags,
    add_model_flags,
    add_range_flag,
    add_study_command,
    finite,
)
from peakplan.cli.batch import tell_notes
from peakplan.cli.loading import chosen_names, given, warn_of_seasons, warn_of_year, workers_of
from peakplan.cli.output import quiet_solver, show_progress, tell, write_file, write_table
from peakplan.features.end_uses.flags import add_end_use_flags
from peakplan.features.fleet.flags import add_group_flag, add_part_flags, check_grouping, part_of
from peakplan.features.ratings.energy_flags import add_energy_flags
from peakplan.features.ratings.flags import add_ratings_flags, rated_study
from peakplan.tables.demand_workbook import demand_workbook
from peakplan.tables.season_months import seasons_in, with_season_months
from peakplan.wording.language import LANGUAGES


def register(commands: Commands) -> None:
    programme = add_study_command(commands, "programme", _programme)
    add = programme.add_argument
    add(
        "--budget",
        action="append",
        metavar="[YEAR=]AMOUNT",
        help="capital for every year, or for one; repeat it, or say none to lift a study's",
    )
    add("--alternatives", type=Path, metavar="FILE", help="as for the options command")
    add("--catalogue", type=Path, metavar="FILE", help="with mva, cost and any replacement_cost")
    add("--discount-rate", type=finite, help="percent a year (8)")
    add("--overload-cost", type=finite, help="for each MW of a year's worst overload (0)")
    add("--time-limit", type=finite, default=TIME_LIMIT, help="seconds, for the search (20)")
    view = programme.add_mutually_exclusive_group().add_argument
    view("--by-year", action="store_true", help="spending, and the risk that is left")
    view("--left-out", action="store_true", help="left at risk, or not planned")
    add_group_flag(programme)
    headroom = add_study_command(commands, "headroom", _headroom)
    add_range_flag(headroom)
    add = headroom.add_argument
    add(
        "--workbook",
        type=Path,
        metavar="FILE",
        help="write the .xlsx to publish, with years across",
    )
    add(
        "--workbook-unit", type=str.upper, choices=TABLE_UNITS, help="by default, that of the peaks"
    )
    add("--projects", choices=PROJECTS, help="which the workbook's ratings include (committed)")
    add("--language", choices=LANGUAGES, help="of the workbook (en)")
    for parser in (programme, headroom):
        add_ratings_flags(parser)
        add_part_flags(parser)
        parser.add_argument("--save-study", type=Path, metavar="FILE", help="also write a study")
        add_energy_flags(parser)
        add_criterion_flags(parser)
        add_end_use_flags(parser)
        add_model_flags(parser)


def _programme(arguments: Arguments) -> int:
    """choose a fleet's projects, and fit them to a yearly budget"""
    study = _priced_study(arguments)
    only, part = _begin(study, arguments), part_of(study, arguments)
    check_grouping(study, arguments, "by_year", "left_out")
    plan = plan_programme(
        study, workers_of(arguments), show_progress, only, time_limit=arguments.time_limit
    )
    plan = plan if part is None else plan.part(part)
    with quiet_solver():
        _ = plan.chosen
    tell_notes((name, text) for text, names in plan.assumptions().items() for name in names)
    _tell_problems(plan.problems)
    for text in plan.notes():
        tell(f"note: {text}")
    for text in plan.warnings():
        tell(f"warning: {text}")
    tell(" ".join(plan.sentences()))
    table = plan.left_out if arguments.left_out else plan.projects
    if arguments.group_by:
        table = grouped(study, plan, arguments.group_by)
    write_table(plan.by_year() if arguments.by_year else table, arguments.output)
    return 1 if plan.problems else 0


def _headroom(arguments: Arguments) -> int:
    """the table that utilities publish: demand, ratings and risk by season and year"""
    _check_workbook_flags(arguments)
    study = rated_study(arguments)
    only = _begin(study, arguments, by_season=True)
    if (part := part_of(study, arguments)) is not None:
        only = [name for name in only or part if name in part]
        if not only:
            raise InputError(Message("That substation is not in that part of the network."))
    if arguments.workbook:
        problems = _write_workbook(study, only, arguments)
        if arguments.output is None:
            _tell_problems(problems)
            return 1 if problems else 0
    published = published_table(study, workers_of(arguments), show_progress, only)
    texts = [(name, text) for name, own in published.notes.items() for text in own]
    tell_notes(pair for pair in texts if not isinstance(pair[1], DataWarning))
    for name, text in texts:
        if isinstance(text, DataWarning):
            tell(f"warning: {name}: {text}")
    _tell_problems(published.problems)
    write_table(with_season_months(published.table, partial(seasons_in, study)), arguments.output)
    return 1 if published.problems else 0


def _check_workbook_flags(arguments: Arguments) -> None:
    if arguments.workbook is None:
        if arguments.workbook_unit or arguments.projects or arguments.language:
            raise InputError(
                Message("--workbook-unit, --projects and --language need --workbook FILE.xlsx.")
            )
    elif arguments.workbook.suffix.lower() != ".xlsx":
        raise InputError(Message("The workbook's name must end in .xlsx."))


def _write_workbook(
    study: Study, only: list[str] | None, arguments: Arguments
) -> Mapping[str, Message]:
    unit, projects = arguments.workbook_unit or "", arguments.projects or "committed"
    with quiet_solver():
        found = demand_table(
            study, workers_of(arguments), show_progress, only, unit=unit, projects=projects
        )
    write_file(demand_workbook(found, arguments.language or "en"), arguments.workbook)
    return found.problems


def _begin(study: Study, arguments: Arguments, *, by_season: bool = False) -> list[str] | None:
    """Saves the study and warns of its calendar. Returns the substations chosen, if any are."""
    if arguments.save_study:
        write_file(dump_study(study), arguments.save_study)
    warn_of_year(study)
    warn_of_seasons(study, arguments, by_season=by_season)
    return chosen_names(study, arguments) if arguments.substation else None


def _tell_problems(problems: Mapping[str, Message]) -> None:
    for text in dict.fromkeys(problems.values()):
        tell(f"error: {listing([name for name in problems if problems[name] == text])}: {text}")


def _priced_study(arguments: Arguments) -> Study:
    study = rated_study(arguments)
    prices = given(arguments, discount_rate="discount_rate", overload_cost="overload_cost")
    budget = study.budget
    for text in arguments.budget or ():
        budget = _with_amount(budget, text)
    study = replace(study, economics=replace(study.economics, **prices), budget=budget)
    if arguments.catalogue:
        study = replace(study, catalogue=read_catalogue(arguments.catalogue))
    return with_alternatives(study, arguments.alternatives) if arguments.alternatives else study


def _with_amount(budget: Budget, text: str) -> Budget:
    if text.strip().casefold() == "none":
        return Budget()
    year, dated, figure = text.rpartition("=")
    try:
        amount, named = float(figure), int(year) if dated else None
    except ValueError:
        amount, named = math.nan, None
    if math.isnan(amount):
        raise InputError(
            Message(
                "'{text}' is not a budget. Write --budget 5000000 for every year, or "
                "--budget 2030=8000000 for one, with no thousands marks.",
                text=text,
            )
        )
    if named is None:
        return replace(budget, yearly=amount)
    return replace(budget, by_year=tuple(sorted((dict(budget.by_year) | {named: amount}).items())))
