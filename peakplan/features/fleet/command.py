"""Commands for a whole study: plan and report."""

from dataclasses import replace
from pathlib import Path

from forecasting import Ambiguous, InputError, ReadOptions
from forecasting.fleet.plan import ASSESSED
from forecasting.inputs.options import CHOICES, flag, listing
from forecasting.inputs.reading.ratings.fields import FIELDS, ROLE_LABELS
from forecasting.intake.ratings.file import Ratings
from forecasting.intake.ratings.overrides import filled
from forecasting.intake.rereading import Reread, keeping_choices, read_ratings_for
from forecasting.messages import Message
from forecasting.money.energy.inputs import has_energy_inputs
from forecasting.planning import FleetPlan, Study, dump_study, plan_fleet, with_ratings
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    Parser,
    add_command,
    add_criterion_flags,
    add_model_flags,
    add_study_command,
)
from peakplan.cli.batch import tell_notes
from peakplan.cli.loading import (
    chosen_names,
    needing_peaks,
    saved_study,
    study_of,
    warn_of_seasons,
    warn_of_year,
    workers_of,
)
from peakplan.cli.output import quiet_solver, show_progress, tell, write_file, write_table
from peakplan.features.end_uses.flags import add_end_use_flags
from peakplan.features.ratings.energy_flags import add_energy_flags, rating_flags, with_economics
from peakplan.wording.language import LANGUAGES, in_command, local, speaking

_MOST_LINES = 12
_COLUMN_OPTIONS = tuple(field.option for field in FIELDS if field.option)
_RATINGS_OPTIONS = ("sheet", "decimal", "header_row", "unit", "duplicates", *_COLUMN_OPTIONS)


def register(commands: Commands) -> None:
    plan = add_study_command(commands, "plan", _plan)
    add_ratings_flags(plan)
    plan.add_argument("--by-year", action="store_true", help="a row for each substation and year")
    plan.add_argument("--save-study", type=Path, metavar="FILE", help="also write a study file")
    add_energy_flags(plan)
    add_criterion_flags(plan)
    add_end_use_flags(plan)
    add_model_flags(plan)

    report = add_command(commands, "report", _report)
    report.add_argument("study", type=Path, metavar="STUDY")
    report.add_argument("--output", type=Path, required=True, help="a .html or .xlsx file")
    report.add_argument("--substation", help="report on this one, and not on the fleet")
    report.add_argument("--language", choices=LANGUAGES, default="en")


def add_ratings_flags(parser: Parser) -> None:
    parser.add_argument(
        "--ratings", type=Path, help="needed unless the study or the file of peaks has them"
    )
    parser.add_argument("--ratings-sheet", help="the sheet that holds the ratings")
    parser.add_argument("--ratings-decimal", choices=("point", "comma"))
    parser.add_argument("--ratings-header-row", type=int, metavar="N")
    parser.add_argument("--ratings-unit", metavar="UNIT", help="of capacities that state none")
    parser.add_argument(
        "--ratings-duplicates",
        choices=CHOICES["duplicates"],
        help="which of a substation's repeated rows to take; sum reads each as a transformer",
    )
    for option in _COLUMN_OPTIONS:
        parser.add_argument(flag(f"ratings_{option}"), metavar="COLUMN")
    parser.add_argument(
        "--ratings-role",
        action="append",
        default=[],
        metavar="COLUMN=ROLE",
        help=f"what a column of the ratings is: {', '.join(ROLE_LABELS)}",
    )


def rated_study(arguments: Arguments) -> Study:
    study = with_economics(study_of(arguments), arguments)
    if arguments.ratings:
        reread = _ratings(study, arguments)
        for notice in reread.result.notices:
            tell(f"notice: {notice}")
        study = keeping_choices(with_ratings(study, reread.result), reread.choices)
    study = _with_rating_flags(study, arguments)
    ratings = [rating for own in study.assumptions.values() for rating in own.ratings]
    if not (ratings or arguments.ratings):
        raise InputError(Message("There are no ratings. Pass --ratings FILE."))
    return study


def _plan(arguments: Arguments) -> int:
    """rank a fleet by its first year at risk"""
    study = rated_study(arguments)
    ratings = [rating for own in study.assumptions.values() for rating in own.ratings]
    if arguments.save_study:
        write_file(dump_study(study), arguments.save_study)
    only = chosen_names(study, arguments) if arguments.substation else None
    warn_of_year(study)
    warn_of_seasons(study, arguments)
    plan = plan_fleet(
        study,
        workers_of(arguments),
        show_progress,
        only,
        yearly_levels=arguments.by_year,
        priced=has_energy_inputs(study.economics, ratings),
    )
    _tell_problems(plan)
    assessed = plan.ranking.drop(plan.problems.index).itertuples()
    tell_notes(
        (row.substation, text)
        for row in assessed
        for text in row.notes[bool(row.urgent_findings) :]
    )
    tell(" ".join((plan.verdict(), *plan.details())))
    write_table(plan.years if arguments.by_year else plan.ranking, arguments.output)
    return 1 if len(plan.problems) else 0


def _with_rating_flags(study: Study, arguments: Arguments) -> Study:
    if not (named := rating_flags(study, arguments)):
        return study
    if not named.keys() & {"transformers", "transfer_capacity"} and "unit" in named:
        raise InputError(
            Message(
                "--capacity-unit is that of --transformers and --transfer-capacity. "
                "For a file of ratings, pass --ratings-unit."
            )
        )
    assumptions = dict(study.assumptions)
    for name, history in study.originals.items():
        ratings = filled(study.of(name).ratings, history, history.end // 12, **named)
        assumptions[name] = replace(study.of(name), ratings=ratings)
    return replace(study, assumptions=assumptions)


def _tell_problems(plan: FleetPlan) -> None:
    """A line for each substation, unless the same is said of many."""
    names: dict[tuple[str, str], list[str]] = {}
    for row in plan.ranking.itertuples():
        left_out = row.status not in ASSESSED
        if left_out or row.urgent_findings:
            kind = "error" if left_out else "warning"
            names.setdefault((kind, row.notes[0]), []).append(row.substation)
    for (kind, text), concerned in names.items():
        for name in concerned if len(concerned) <= _MOST_LINES else [listing(concerned)]:
            tell(f"{kind}: {name}: {text}")


def _ratings(study: Study, arguments: Arguments) -> Reread[Ratings]:
    given = {option: getattr(arguments, f"ratings_{option}") for option in _RATINGS_OPTIONS}
    pairs = (text.rpartition("=") for text in arguments.ratings_role)
    options = ReadOptions(**given, rating_roles=tuple((name, role) for name, _, role in pairs))
    try:
        return read_ratings_for(study, arguments.ratings, options)
    except Ambiguous as doubt:
        # The plain flags belong to the peaks' file.
        raise Ambiguous(doubt.question, f"ratings_{doubt.option}", doubt.choices) from doubt


def _report(arguments: Arguments) -> int:
    """write a study's report as a web page or a workbook"""
    from peakplan.report import FORMATS, build_report

    write = FORMATS.get(arguments.output.suffix.lower())
    if write is None:
        raise InputError(Message("The report's name must end in .html or .xlsx."))
    study = saved_study(arguments.study)
    if study is None:
        raise InputError(Message("This is not a study. Write one with peakplan plan --save-study."))
    with speaking(arguments.language):
        with quiet_solver():
            report = build_report(needing_peaks(study), arguments.substation)
        write_file(write(report), arguments.output)
    with speaking(arguments.language), in_command():
        for warning in report.warnings:
            tell(f"warning: {local(warning)}")
    return 1 if report.incomplete else 0
