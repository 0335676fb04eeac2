"""The commands that approve a plan, list the approvals, and score one."""

from datetime import date
from pathlib import Path

from forecasting import InputError, Workers
from forecasting.fleet.approvals.approving import approval_named
from forecasting.messages import Message
from forecasting.planning import Study, approve, dump_study, score_plan
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_command,
    add_load_flags,
    add_network_flags,
    add_study_command,
    positive,
)
from peakplan.cli.loading import saved_study, study_of
from peakplan.cli.loads import with_load_flags
from peakplan.cli.output import quiet_solver, show_progress, tell, write_file, write_table
from peakplan.features.approvals import summary
from peakplan.features.supply_points import flags as network_flags
from peakplan.features.ties import flags as tie_flags


def register(commands: Commands) -> None:
    add_load_flags(approving := add_command(commands, "approve", _approve))
    add_network_flags(approving)
    add = approving.add_argument
    add("study", type=Path, metavar="STUDY", help="a .peakplan file")
    add("--name", required=True, help="such as '2026 annual plan'")
    add("--by", "--approver", dest="approver", required=True, help="who approves it")
    add("--note", default="", help="a remark to keep with the approval")
    add("--date", type=date.fromisoformat, help="such as 2026-06-30 (today)")
    add("--output", "--save-study", type=Path, metavar="FILE", help="write here, not over STUDY")
    add("--workers", type=positive, help="processes to use (every core, for long work)")
    add = add_command(commands, "approvals", _approvals).add_argument
    add("study", type=Path, metavar="STUDY", help="a .peakplan file")
    add("--approval", metavar="NAME", help="print this plan's actions, and not the list")
    add("--by-year", action="store_true", help="print a plan's forecasts and ratings (the latest)")
    add("--output", type=Path, help="write a .csv or .xlsx file")
    add = add_study_command(commands, "score", _score).add_argument
    add("--approval", metavar="NAME", default="", help="the approved plan to score (the latest)")


def _study(arguments: Arguments) -> Study:
    study = saved_study(arguments.study)
    if study is None:
        raise InputError(Message("This is not a study. Write one with peakplan plan --save-study."))
    return study


def _approve(arguments: Arguments) -> int:
    """approve a study's plan, and store its inputs and results in the study file"""
    study = tie_flags.with_flags(network_flags.with_flags(_study(arguments), arguments), arguments)
    with quiet_solver():
        study = approve(
            with_load_flags(study, arguments),
            arguments.name,
            arguments.approver,
            arguments.note,
            date=arguments.date,
            workers=Workers(arguments.workers),
            progress=show_progress,
        )
    write_file(dump_study(study), arguments.output or arguments.study)
    results = study.approvals[-1].results
    for warning in results.warnings:
        tell(f"warning: {warning}")
    tell(" ".join(results.verdict))
    write_table(summary.approvals_table(study.approvals[-1:]), None)
    return 0


def _approvals(arguments: Arguments) -> int:
    """list a study's approved plans, or print the results of one"""
    study = _study(arguments)
    table = summary.approvals_table(study.approvals)
    if arguments.approval is not None or arguments.by_year:
        results = approval_named(study, arguments.approval or "").results
        tell(" ".join(results.verdict))
        table = summary.sites_table(results)
        if arguments.by_year:
            table = summary.years_table(results.sites, seasons=True)
            table["poe_range"] = results.poe_range
    write_table(table, arguments.output)
    return 0


def _score(arguments: Arguments) -> int:
    """score an approved plan against the peaks that have come in since"""
    study = study_of(arguments)
    names = [study.original(name).substation for name in arguments.substation or ()]
    score = score_plan(study, approval_named(study, arguments.approval), names or None)
    for notice in summary.unscored(score.left_out):
        tell(f"notice: {notice}")
    tell(" ".join(score.sentences()))
    write_table(score.table.assign(poe_range=score.approval.results.poe_range), arguments.output)
    return 0
