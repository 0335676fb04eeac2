"""Tables to standard output or a file; everything else to standard error."""

import sys
from pathlib import Path

import pandas as pd

from forecasting.messages import InputError, Message
from peakplan.exports import csv_text, workbook_bytes


def tell(text: str) -> None:
    print(text, file=sys.stderr)


def show_progress(share: float) -> None:
    if sys.stderr.isatty():
        print(f"\r{share:4.0%}", end="\r" if share < 1 else "\r    \r", file=sys.stderr, flush=True)


def write_table(table: pd.DataFrame, output: Path | None) -> None:
    if output is None:
        sys.stdout.write(csv_text(table))
        sys.stdout.flush()
    elif output.suffix.lower() == ".xlsx":
        write_file(workbook_bytes({"peakplan": table}), output)
    else:
        write_file(csv_text(table).encode(), output)


def write_file(content: bytes, output: Path) -> None:
    try:
        output.write_bytes(content)
    except OSError as error:
        raise InputError(
            Message(
                "{name} cannot be written ({reason}). Check the folder, or close the file.",
                name=str(output),
                reason=error.strerror,
            )
        ) from error
