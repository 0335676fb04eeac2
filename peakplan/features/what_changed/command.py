"""The `changes` command."""

from pathlib import Path

from forecasting import InputError
from forecasting.fleet.approvals.approving import approval_named
from forecasting.messages import Message
from forecasting.planning import Study, what_changed
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_command,
    add_load_flags,
    add_network_flags,
    positive,
    table_path,
)
from peakplan.cli.batch import tell_notes
from peakplan.cli.loading import needing_peaks, saved_study, workers_of
from peakplan.cli.loads import with_load_flags
from peakplan.cli.output import show_progress, tell, write_table
from peakplan.features.supply_points import flags as network_flags
from peakplan.features.ties import flags as tie_flags


def register(commands: Commands) -> None:
    add_load_flags(changes := add_command(commands, "changes", _changes))
    add_network_flags(changes)
    add = changes.add_argument
    add("old", type=Path, metavar="OLD", help="the earlier study file")
    add("new", type=Path, metavar="NEW", help="the later study file, which may be the same")
    add("--for-year", type=int, metavar="Y", help="by default, the year that explains each move")
    add(
        "--approval",
        nargs="?",
        const="",
        metavar="NAME",
        help="compare with an approved plan in OLD: the one named, or else its last",
    )
    add("--movers", action="store_true", help="print the substations that moved, and why")
    add("--substation", action="append", help="this substation only; repeat it for several")
    add("--output", type=table_path, help="write a .csv or .xlsx file")
    add("--workers", type=positive, help="processes to use (every core, for long work)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _changes(arguments: Arguments) -> int:
    """split the change of POE50 between two studies into its causes"""
    old, new = _study(arguments.old), network_flags.with_flags(_study(arguments.new), arguments)
    new = with_load_flags(tie_flags.with_flags(new, arguments), arguments)
    if arguments.approval is None and old.approvals:
        tell(
            "notice: OLD is taken as it stands. Pass --approval to compare with its approved plan."
        )
    earlier = old if arguments.approval is None else approval_named(old, arguments.approval)
    changes = what_changed(earlier, new, workers_of(arguments), show_progress, arguments.substation)
    table = changes.movers if arguments.movers else changes.table(arguments.for_year)
    problems = {**changes.problems, **changes.lacking(arguments.for_year)}
    for name, problem in problems.items():
        tell(f"error: {name}: {problem}")
    for note in changes.notes:
        tell(f"notice: {note}")
    tell_notes((name, note) for name, own in changes.substations.items() for note in own.notes)
    for rule in changes.rules.itertuples():
        what = rule.detail or rule.assumption
        tell(f"note: {rule.substation}: {what}. Before: {rule.before}. After: {rule.after}.")
    for mover in () if arguments.movers else changes.movers.itertuples():
        tell(f"{mover.substation}: {mover.explanation}")
    tell(" ".join(changes.verdict()))
    write_table(table, arguments.output)
    return 1 if problems else 0


def _study(path: Path) -> Study:
    if (study := saved_study(path)) is None:
        raise InputError(
            Message(
                "{name} is not a study file. Write one with: peakplan plan --save-study FILE",
                name=str(path),
            )
        )
    return needing_peaks(study)
