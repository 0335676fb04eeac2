"""The `peakplan` command. docs/command-line.md lists its commands, flags and columns."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from peakplan import __version__

__all__ = ["main"]


def build_parser() -> argparse.ArgumentParser:
    from peakplan.cli import backup, serve
    from peakplan.cli.helping import BriefParser
    from peakplan.feature_list import FEATURES

    parser = BriefParser(
        prog="peakplan", description="Substation capacity planning from monthly peak demand."
    )
    parser.add_argument("--version", action="version", version=f"peakplan {__version__}")
    commands = parser.add_subparsers(
        title="commands", metavar="COMMAND", required=True, prog="peakplan"
    )
    serve.register(commands)
    for feature in FEATURES:
        if feature.command:
            feature.module("command").register(commands)
    backup.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0, 1 if some substation was left out, or 2 for bad input."""
    # The matrices are tiny, so the linear algebra's own threads only get in each other's way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from forecasting import InputError

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    arguments = build_parser().parse_args(argv)
    try:
        return int(arguments.run(arguments))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
