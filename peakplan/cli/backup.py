"""The commands that copy the server's studies, and put a copy back."""

import sys
from pathlib import Path

from forecasting.messages import InputError, Message
from peakplan.cli.arguments import Arguments, Commands, add_command
from peakplan.cli.output import tell
from peakplan.locations import data_folder
from peakplan.store.backup import Contents, back_up, restore

_STREAM = Path("-")


def register(commands: Commands) -> None:
    backing = add_command(commands, "backup", _backup)
    restoring = add_command(commands, "restore", _restore)
    for command, stream in ((backing, "output"), (restoring, "input")):
        add = command.add_argument
        add("file", type=Path, metavar="FILE", help=f"the backup, or - for standard {stream}")
        add("--data", type=Path, metavar="FOLDER", help="of the saved studies (PEAKPLAN_DATA)")
    restoring.add_argument(
        "--allow-damaged", action="store_true", help="though some of its studies are damaged"
    )


def _backup(arguments: Arguments) -> int:
    """copy the server's studies and drafts to a file, and check the copy"""
    streaming = arguments.file == _STREAM
    if streaming and sys.stdout.isatty():
        raise InputError(Message("A backup cannot be written to a terminal. Name a file."))
    target = sys.stdout.buffer if streaming else arguments.file
    return _report("Backed up", back_up(arguments.data or data_folder(), target))


def _restore(arguments: Arguments) -> int:
    """check a backup, and put it in the place of the server's studies and drafts"""
    source = sys.stdin.buffer if arguments.file == _STREAM else arguments.file
    folder = arguments.data or data_folder()
    contents, aside = restore(source, folder, allow_damaged=arguments.allow_damaged)
    if aside:
        tell(f"The database that was there is now {aside}. Delete it once you have no use for it.")
    return _report("Restored", contents)


def _report(done: str, contents: Contents) -> int:
    tell(
        f"{done} and checked. Studies: {contents.studies}. Revisions: {contents.revisions}. "
        f"Drafts: {contents.drafts}."
    )
    for name in contents.damaged:
        tell(f"warning: {name} is damaged, and cannot be opened.")
    return 1 if contents.damaged else 0
