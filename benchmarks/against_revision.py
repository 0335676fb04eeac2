"""Processor time and memory of `plan` and of a fleet report, here and at a git revision.

Usage: python -m benchmarks.against_revision REVISION [--substations COUNT] [--report PEAKS.csv]

`plan` runs with one worker on a synthetic fleet with 15 years of history. The report is of the
peaks given, or of 33 synthetic substations, each loaded to 80% of its firm rating and priced.
The two trees take turns, and each figure is the least of `--repeats` runs. Time and memory are
those of a command and its workers together. Memory is the peak proportional set size.
"""

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import psutil

from benchmarks.fleet import family_megabytes, write_fleet
from forecasting import read_peaks

HERE = Path(__file__).resolve().parents[1]
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
FIRM_LOADING = 0.8


class Cost(NamedTuple):
    processor_seconds: float
    elapsed_seconds: float
    megabytes: float


def unpack(revision: str, folder: Path) -> Path:
    folder.mkdir()
    archive = subprocess.run(["git", "archive", revision], cwd=HERE, capture_output=True)
    if archive.returncode:
        sys.exit(archive.stderr.decode())
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder


def compile_sources(tree: Path) -> None:
    """As an installation does, so that neither tree is timed compiling."""
    for package in ("forecasting", "peakplan"):
        compileall.compile_dir(tree / package, quiet=1)


def run(tree: Path, arguments: Sequence[object]) -> Cost:
    command = [sys.executable, "-m", "peakplan", *map(str, arguments)]
    environment = os.environ | ONE_THREAD | {"PYTHONPATH": str(tree)}
    before, memory = os.times(), 0.0
    with tempfile.TemporaryFile("w+") as messages:
        process = psutil.Popen(command, cwd=tree, env=environment, stderr=messages)
        while process.poll() is None:
            memory = max(memory, family_megabytes(process.pid))
            time.sleep(0.1)
        if process.returncode:
            messages.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{messages.read()}")
    after = os.times()
    processor = after.children_user + after.children_system
    processor -= before.children_user + before.children_system
    return Cost(processor, after.elapsed - before.elapsed, memory)


def changed_columns(then: pd.DataFrame, now: pd.DataFrame) -> list[str]:
    """Of the older table, whatever the order of the rows."""
    then, now = (table.set_index("substation").sort_index() for table in (then, now))
    return [name for name in then if name not in now or not then[name].equals(now[name])]


def compare(title: str, old: Path, arguments: Sequence[object], output: Path, repeats: int) -> None:
    costs: dict[Path, list[Cost]] = {old: [], HERE: []}
    tables = {}
    for _ in range(repeats):
        for tree, own in costs.items():
            own.append(run(tree, [*arguments, "--output", output]))
            if output.suffix == ".csv":
                tables[tree] = pd.read_csv(output)
    then, now = (Cost(*np.min(own, axis=0)) for own in costs.values())
    print(title)
    if tables:
        print("  columns that differ:", ", ".join(changed_columns(*tables.values())) or "none")
    for measure, before, after in zip(Cost._fields, then, now, strict=True):
        print(f"  {measure:18} {before:6.1f} then, {after:6.1f} now, ratio {before / after:.2f}")


def priced_study(peaks: Path, old: Path, folder: Path) -> Path:
    """Saved by the older tree, so that both can open it."""
    histories = read_peaks(peaks).histories
    firm = np.round([np.nanmax(history.peaks[-36:]) / FIRM_LOADING for history in histories], 1)
    names = [history.substation for history in histories]
    ratings, study = folder / "firm.csv", folder / "fleet.peakplan"
    table = pd.DataFrame({"substation": names, "capacity": 1.5 * firm, "firm_capacity": firm})
    table.to_csv(ratings, index=False)
    flags = ["--lost-load-value", 30_000, "--save-study", study, "--output", folder / "priced.csv"]
    run(old, ["plan", peaks, "--ratings", ratings, *flags])
    return study


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("revision")
    parser.add_argument("--substations", type=int, default=2000, help="to plan; 0 skips the plan")
    parser.add_argument("--report", type=Path, metavar="PEAKS.csv", help="the fleet to report on")
    parser.add_argument("--repeats", type=int, default=1)
    chosen = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        old = unpack(chosen.revision, folder / "old")
        compile_sources(old)
        compile_sources(HERE)
        if count := chosen.substations:
            peaks, ratings = write_fleet(count, folder)
            plan = ["plan", peaks, "--ratings", ratings, "--workers", 1]
            compare(f"plan of {count}", old, plan, folder / "plan.csv", chosen.repeats)
        peaks = chosen.report.resolve() if chosen.report else write_fleet(33, folder)[0]
        report = ["report", priced_study(peaks, old, folder)]
        compare("fleet report", old, report, folder / "report.html", chosen.repeats)


if __name__ == "__main__":
    main()
