"""Time and memory of read_peaks on large files: `python benchmarks/reading.py [CASE ...]`.

Each file is read in a fresh process, whose peak memory includes Python and the libraries.
With `--against FOLDER`, another version's source reads the million rows too, turn and turn about.
Exits 1 if a target is missed.
"""

import argparse
import itertools
import multiprocessing
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import numpy as np
import pyarrow as pa
import xlsxwriter
from pyarrow import csv

sys.path.insert(0, str(Path(__file__).parents[1]))

from forecasting.inputs import Upload, read_peaks
from forecasting.messages import InputError

SECONDS_FOR_A_MILLION = 5.0
SECONDS_TO_REFUSE = 5.0
MEGABYTES_FOR_TEN_MILLION = 2000.0
# Ten times the readings may take this many times as long and still count as linear.
LINEAR_GROWTH = 15.0
MEGABYTES_FOR_A_STRAY_CELL = 300.0
# Two runs of the same code differ by about this much.
AS_FAST = 1.05
TIMED_READING = """
import sys, time
sys.path.insert(0, sys.argv[1])
import forecasting.inputs
assert forecasting.inputs.__file__.startswith(sys.argv[1])
start = time.process_time()
forecasting.inputs.read_peaks(sys.argv[2])
print(time.process_time() - start)
"""


def quarter_hours(count: int) -> pa.Array:
    start = np.datetime64("2000-01-01T00:00:00")
    return pa.array(start + np.arange(count) * np.timedelta64(15, "m"))


def write_long(path: Path, *, substations: int, times: pa.Array) -> int:
    random = np.random.default_rng(0)
    schema = pa.schema({"substation": pa.string(), "date": times.type, "load_mw": pa.float64()})
    with csv.CSVWriter(path, schema, write_options=csv.WriteOptions(quoting_style="none")) as file:
        for number in range(substations):
            loads = random.uniform(5, 50, len(times)).round(2)
            file.write(
                pa.table([pa.repeat(f"S{number:05}", len(times)), times, loads], schema=schema)
            )
    return substations * len(times)


def write_intervals(path: Path, *, substations: int, each: int) -> int:
    return write_long(path, substations=substations, times=quarter_hours(each))


def write_fleet(path: Path) -> int:
    months = pa.array([f"{2010 + at // 12}-{at % 12 + 1:02}" for at in range(180)])
    return write_long(path, substations=10_000, times=months)


def write_wide(path: Path) -> int:
    random = np.random.default_rng(0)
    loads = {f"S{number:05}": random.uniform(5, 50, 100_000).round(2) for number in range(100)}
    csv.write_csv(pa.table({"date": quarter_hours(100_000), **loads}), path)
    return 10_000_000


CASES: dict[str, Callable[[Path], int]] = {
    "1m": partial(write_intervals, substations=10, each=100_000),
    "10m": partial(write_intervals, substations=100, each=100_000),
    "10m-wide": write_wide,
    "20-years": partial(write_intervals, substations=1, each=7305 * 96),
    "fleet": write_fleet,
}


def measure(path: Path) -> tuple[float, float, int]:
    """Seconds, peak megabytes, and how many readings came back."""
    start = time.perf_counter()
    reading = read_peaks(path)
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    count = sum(map(len, reading.detail.values())) or sum(h.count for h in reading.histories)
    return seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6, count


def write_too_wide(path: Path) -> None:
    names, loads = (f"S{number:05}" for number in range(50_001)), ",12.5" * 50_001
    rows = (f"{2020 + at // 12}-{at % 12 + 1:02}{loads}" for at in range(36))
    path.write_text("\n".join([",".join(["month", *names]), *rows]))


def write_too_many(path: Path) -> None:
    with path.open("w") as file:
        file.write("substation,month,peak\n")
        rows = "".join(f"@,{2010 + at // 12}-{at % 12 + 1:02},12.5\n" for at in range(120))
        file.writelines(rows.replace("@", f"S{number:05}") for number in range(50_001))


def write_too_long(path: Path) -> None:
    path.write_bytes(b"month,a,b,c,d,e\n" + b"2020-01,1,2,3,4,5\n" * 10_000_001)


def write_large_workbook(path: Path) -> None:
    """Only the sheet: it is refused before the other parts of a workbook are looked for."""
    columns = [first + second for first in ("", "A", "B", "C") for second in ascii_uppercase]
    row = "<row>" + "".join(f'<c r="{name}@"><v>1</v></c>' for name in columns) + "</row>"
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/worksheets/sheet1.xml", "w") as sheet,
    ):
        sheet.write(b'<worksheet><dimension ref="A1:CZ200000"/><sheetData>')
        for number in range(1, 200_001):
            sheet.write(row.replace("@", str(number)).encode())


PAST_LIMITS = {
    "too-wide": write_too_wide,
    "too-many": write_too_many,
    "too-long": write_too_long,
    "too-large": write_large_workbook,
}


def time_refusal(path: Path) -> float:
    """Infinite unless the file is refused for its size."""
    start = time.perf_counter()
    try:
        read_peaks(path)
    except InputError as error:
        if "limit" in str(error):
            return time.perf_counter() - start
    return float("inf")


def in_fresh_process(work: Callable[[Path], Any], path: Path) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, path).result()


def long_cells() -> list[str]:
    """Processor time with one long cell in the title, in a heading, or among the loads."""
    rows = "".join(f"{2000 + at // 12}-{at % 12 + 1:02},30\n" for at in range(225))
    layouts = ("Peaks@x\nmonth,MW\n" + rows, "month,MW@x\n" + rows, f"month,MW\n{rows}2019-01,1@x")
    seconds = []
    for length in (4_000, 40_000, 400_000, 4_000_000):
        taken = []
        for layout, part in itertools.product(layouts, (" ", "1", "a ")):
            file = Upload("loads.csv", layout.replace("@", part * (length // len(part))).encode())
            start = time.process_time()
            with suppress(InputError):
                read_peaks(file)
            taken.append(time.process_time() - start)
        seconds.append(max(taken))
        print(f"a cell of {length:9,} characters: at most {seconds[-1]:.2f} s")
    linear = all(long <= LINEAR_GROWTH * short for short, long in itertools.pairwise(seconds))
    return [] if linear else ["time in proportion to a cell's length"]


def write_stray_cell(path: Path, row: int, column: int) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["month", "MW"])
        for at in range(225):
            sheet.write_row(at + 1, 0, [f"{2000 + at // 12}-{at % 12 + 1:02}", 30 + at % 7])
        sheet.write(row - 1, column - 1, "checked")


def stray_cells() -> list[str]:
    missed = []
    for row, column in ((1_000_000, 19), (1200, 16_384)):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "loads.xlsx")
            in_fresh_process(partial(write_stray_cell, row=row, column=column), path)
            seconds, megabytes, count = in_fresh_process(measure, path)
        print(
            f"a stray cell in row {row:,}, column {column:,}: {seconds:.2f} s, {megabytes:.0f} MB"
        )
        if megabytes > MEGABYTES_FOR_A_STRAY_CELL or count != 225:
            missed.append("a sheet with a stray cell within 300 MB")
    return missed


def against(other: Path) -> list[str]:
    """The least processor time of five turns each, as other work on the machine only adds to it."""
    roots = (Path(__file__).resolve().parents[1], other.resolve())
    with tempfile.TemporaryDirectory() as folder:
        CASES["1m"](path := Path(folder, "loads.csv"))
        commands = [[sys.executable, "-c", TIMED_READING, str(root), str(path)] for root in roots]
        turns = [[float(subprocess.check_output(own)) for own in commands] for _ in range(5)]
    ours, theirs = np.min(turns, axis=0)
    print(f"a million rows: {ours:.2f} s against {theirs:.2f} s, a ratio of {ours / theirs:.2f}")
    return [f"a million rows as fast as {other}"] if ours > AS_FAST * theirs else []


# In this order, because a fresh process starts with the peak memory of its parent.
OUTSIZE = {"stray-cell": stray_cells, "long-cell": long_cells}


def main(cases: list[str], other: Path | None) -> int:
    seconds, megabytes, missed = {}, {}, []
    print(f"{'case':10}{'readings':>12}{'file MB':>9}{'seconds':>9}{'peak MB':>9}")
    for case in (case for case in cases if case not in OUTSIZE):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "loads.csv")
            if case in PAST_LIMITS:
                PAST_LIMITS[case](path)
                taken = in_fresh_process(time_refusal, path)
                print(f"{case:10}{'refused':>12}{path.stat().st_size / 1e6:9.0f}{taken:9.2f}")
                missed += [f"{case}: refused within 5 s"] if taken > SECONDS_TO_REFUSE else []
                continue
            written = in_fresh_process(CASES[case], path)
            seconds[case], megabytes[case], count = in_fresh_process(measure, path)
            size = path.stat().st_size / 1e6
        print(f"{case:10}{count:12,}{size:9.0f}{seconds[case]:9.2f}{megabytes[case]:9.0f}")
        if count != written:
            missed.append(f"{case}: {written:,} readings were written")
    if seconds.get("1m", 0) > SECONDS_FOR_A_MILLION:
        missed.append("1 million readings within 5 s")
    if max(megabytes.values(), default=0) > MEGABYTES_FOR_TEN_MILLION:
        missed.append("10 million readings within 2 GB")
    if {"1m", "10m"} <= seconds.keys() and seconds["10m"] > LINEAR_GROWTH * seconds["1m"]:
        missed.append("linear growth")
    missed += [target for case, run in OUTSIZE.items() if case in cases for target in run()]
    missed += against(other) if other else []
    for target in missed:
        print("MISSED:", target)
    return int(bool(missed))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=[*CASES, *PAST_LIMITS, *OUTSIZE])
    parser.add_argument("--against", type=Path)
    given = parser.parse_args()
    sys.exit(main(given.cases, given.against))
