"""The `report` command."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from forecasting import InputError
from forecasting.fleet.approvals.approving import approval_named
from forecasting.messages import Message
from forecasting.planning import Study
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_command,
    add_load_flags,
    add_network_flags,
    add_override_flags,
    add_range_flag,
)
from peakplan.cli.loading import (
    needing_peaks,
    saved_study,
)
from peakplan.cli.loads import with_load_flags
from peakplan.cli.output import quiet_solver, tell, write_file
from peakplan.cli.overrides import overridden_study
from peakplan.features.fleet.flags import add_group_flag, add_part_flags, check_grouping, part_of
from peakplan.features.supply_points import flags as network_flags
from peakplan.features.ties import flags as tie_flags
from peakplan.wording.language import LANGUAGES, in_command, local, speaking

if TYPE_CHECKING:
    from peakplan.report.section import Report


def register(commands: Commands) -> None:
    report = add_command(commands, "report", _report)
    report.add_argument("study", type=Path, metavar="STUDY", help="a .peakplan file")
    report.add_argument("--output", type=Path, required=True, help="a .html or .xlsx file")
    report.add_argument("--substation", help="report on this one, and not on the fleet")
    report.add_argument("--language", choices=LANGUAGES, default="en", help="of the report (en)")
    report.add_argument(
        "--approval",
        nargs="?",
        const="",
        metavar="NAME",
        help="report on this approved plan, or with no name on the latest, and not on the draft",
    )
    report.add_argument("--no-appendix", action="store_true", help="leave out the statistics")
    report.add_argument(
        "--compare-methods",
        action="store_true",
        help="add the methods side by side to a fleet's report, which is slow",
    )
    add_group_flag(report)
    add_part_flags(report)
    add_range_flag(report)
    add_load_flags(report)
    add_network_flags(report)
    add_override_flags(report)


def _report(arguments: Arguments) -> int:
    """write a study's report as a web page or a workbook"""
    from peakplan.report.formats import FORMATS

    write = FORMATS.get(arguments.output.suffix.lower())
    if write is None:
        raise InputError(Message("The report's name must end in .html or .xlsx."))
    study = saved_study(arguments.study)
    if study is None:
        raise InputError(Message("This is not a study. Write one with peakplan plan --save-study."))
    with speaking(arguments.language):
        with quiet_solver():
            report = _built(study, arguments)
        write_file(write(report), arguments.output)
    with speaking(arguments.language), in_command():
        if study.approvals:
            tell(f"notice: {local(report.standing.sentence)}")
        for warning in report.warnings:
            tell(f"warning: {local(warning)}")
    return 1 if report.incomplete else 0


def _built(study: Study, arguments: Arguments) -> "Report":
    from peakplan.features.approvals.report import approval_report
    from peakplan.report.content import build_report

    narrowed = arguments.region or arguments.supply_point or arguments.group_by
    if narrowed and (arguments.substation or arguments.approval is not None):
        raise InputError(
            Message(
                "--region, --supply-point and --group-by are for the fleet's draft report. Leave "
                "them out with --substation or --approval."
            )
        )
    if arguments.approval is None:
        study = replace(study, poe_range=arguments.poe_range or study.poe_range)
        study = network_flags.with_flags(needing_peaks(study), arguments)
        study = tie_flags.with_flags(study, arguments)
        part_of(study, arguments)  # so that a misspelt name is refused before the long work
        check_grouping(study, arguments)
        return build_report(
            overridden_study(with_load_flags(study, arguments), arguments),
            arguments.substation,
            appendix=not arguments.no_appendix,
            compare_methods=arguments.compare_methods,
            region=arguments.region,
            supply_point=arguments.supply_point,
            group_by=arguments.group_by or "",
        )
    if arguments.override or arguments.no_overrides:
        raise InputError(
            Message(
                "An approved plan keeps its forecasts. Leave out --override and --no-overrides."
            )
        )
    if arguments.ties or arguments.network or arguments.coincidence_factor is not None:
        raise InputError(
            Message("An approved plan keeps its network. Leave out the flags for a network.")
        )
    if arguments.loads:
        raise InputError(Message("An approved plan keeps its loads. Leave out --loads."))
    if arguments.compare_methods:
        raise InputError(
            Message("An approved plan stores no other methods. Leave out --compare-methods.")
        )
    approval = approval_named(study, arguments.approval)
    if arguments.poe_range not in (None, approval.results.poe_range):
        raise InputError(
            Message("An approved plan keeps its range of POE levels. Leave out --poe-range.")
        )
    return approval_report(approval, arguments.substation)
