"""The `report` command."""

from dataclasses import replace
from pathlib import Path

from forecasting import InputError
from forecasting.messages import Message
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_command,
    add_range_flag,
)
from peakplan.cli.loading import (
    needing_peaks,
    saved_study,
)
from peakplan.cli.output import quiet_solver, tell, write_file
from peakplan.wording.language import LANGUAGES, in_command, local, speaking


def register(commands: Commands) -> None:
    report = add_command(commands, "report", _report)
    report.add_argument("study", type=Path, metavar="STUDY")
    report.add_argument("--output", type=Path, required=True, help="a .html or .xlsx file")
    report.add_argument("--substation", help="report on this one, and not on the fleet")
    report.add_argument("--language", choices=LANGUAGES, default="en")
    add_range_flag(report)


def _report(arguments: Arguments) -> int:
    """write a study's report as a web page or a workbook"""
    from peakplan.report.content import build_report
    from peakplan.report.formats import FORMATS

    write = FORMATS.get(arguments.output.suffix.lower())
    if write is None:
        raise InputError(Message("The report's name must end in .html or .xlsx."))
    study = saved_study(arguments.study)
    if study is None:
        raise InputError(Message("This is not a study. Write one with peakplan plan --save-study."))
    study = replace(study, poe_range=arguments.poe_range or study.poe_range)
    with speaking(arguments.language):
        with quiet_solver():
            report = build_report(needing_peaks(study), arguments.substation)
        write_file(write(report), arguments.output)
    with speaking(arguments.language), in_command():
        for warning in report.warnings:
            tell(f"warning: {local(warning)}")
    return 1 if report.incomplete else 0
