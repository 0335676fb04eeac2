"""The `plan` command."""

from pathlib import Path

from forecasting.fleet.plan import ASSESSED
from forecasting.inputs.options import listing
from forecasting.money.energy.inputs import has_energy_inputs
from forecasting.planning import FleetPlan, dump_study, fleet_geojson, grouped, plan_fleet
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_criterion_flags,
    add_model_flags,
    add_range_flag,
    add_study_command,
)
from peakplan.cli.batch import tell_notes
from peakplan.cli.loading import (
    chosen_names,
    warn_of_seasons,
    warn_of_year,
    workers_of,
)
from peakplan.cli.output import show_progress, tell, write_file, write_table
from peakplan.features.end_uses.flags import add_end_use_flags
from peakplan.features.fleet.flags import add_group_flag, add_part_flags, check_grouping, part_of
from peakplan.features.ratings.energy_flags import add_energy_flags
from peakplan.features.ratings.flags import add_ratings_flags, rated_study
from peakplan.tables.ranges import with_range

_MOST_LINES = 12


def register(commands: Commands) -> None:
    plan = add_study_command(commands, "plan", _plan)
    add_ratings_flags(plan)
    plan.add_argument("--by-year", action="store_true", help="a row for each substation and year")
    plan.add_argument("--geojson", type=Path, metavar="FILE", help="also write a map for a GIS")
    add_group_flag(plan)
    add_part_flags(plan)
    plan.add_argument("--save-study", type=Path, metavar="FILE", help="also write a study file")
    add_energy_flags(plan)
    add_criterion_flags(plan)
    add_end_use_flags(plan)
    add_range_flag(plan)
    add_model_flags(plan)


def _plan(arguments: Arguments) -> int:
    """rank a fleet by its first year at risk"""
    study = rated_study(arguments)
    ratings = [rating for own in study.assumptions.values() for rating in own.ratings]
    if arguments.save_study:
        write_file(dump_study(study), arguments.save_study)
    only = chosen_names(study, arguments) if arguments.substation else None
    part = part_of(study, arguments)
    check_grouping(study, arguments, "by_year")
    warn_of_year(study)
    warn_of_seasons(study, arguments)
    plan = plan_fleet(
        study,
        workers_of(arguments),
        show_progress,
        only or part,
        yearly_levels=arguments.by_year,
        priced=has_energy_inputs(study.economics, ratings),
    )
    plan = plan if part is None else plan.part(part)
    if arguments.geojson:
        write_file(fleet_geojson(study, plan).encode(), arguments.geojson)
    _tell_problems(plan)
    assessed = plan.ranking[plan.ranking["status"].isin(ASSESSED)].itertuples()
    tell_notes(
        (row.substation, text)
        for row in assessed
        for text in row.notes[bool(row.urgent_findings) :]
    )
    tell(" ".join((plan.verdict(), *plan.details())))
    table = plan.years if arguments.by_year else plan.ranking
    if arguments.group_by:
        table = grouped(study, plan, arguments.group_by)
    write_table(with_range(table, study.poe_range), arguments.output)
    return 1 if len(plan.problems) else 0


def _tell_problems(plan: FleetPlan) -> None:
    """A line for each substation, unless the same is said of many."""
    names: dict[tuple[str, str], list[str]] = {}
    for row in plan.ranking[plan.ranking["status"] != "closed"].itertuples():
        left_out = row.status not in ASSESSED
        if left_out or row.urgent_findings:
            kind = "error" if left_out else "warning"
            names.setdefault((kind, row.notes[0]), []).append(row.substation)
    for (kind, text), concerned in names.items():
        for name in concerned if len(concerned) <= _MOST_LINES else [listing(concerned)]:
            tell(f"{kind}: {name}: {text}")
