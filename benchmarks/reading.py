"""Time and memory of read_peaks on large files: `python benchmarks/reading.py [CASE ...]`.

Each file is read in a fresh process, whose peak memory includes Python and the libraries.
Exits 1 if a target is missed.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv

sys.path.insert(0, str(Path(__file__).parents[1]))

from forecasting.inputs import read_peaks

SECONDS_FOR_A_MILLION = 5.0
MEGABYTES_FOR_TEN_MILLION = 2000.0
# Ten times the readings may take this many times as long and still count as linear.
LINEAR_GROWTH = 15.0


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


def in_fresh_process(work: Callable[[Path], Any], path: Path) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, path).result()


def main(cases: list[str]) -> int:
    seconds, megabytes, missed = {}, {}, []
    print(f"{'case':10}{'readings':>12}{'file MB':>9}{'seconds':>9}{'peak MB':>9}")
    for case in cases:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "loads.csv")
            written = in_fresh_process(CASES[case], path)
            seconds[case], megabytes[case], count = in_fresh_process(measure, path)
            size = path.stat().st_size / 1e6
        print(f"{case:10}{count:12,}{size:9.0f}{seconds[case]:9.2f}{megabytes[case]:9.0f}")
        if count != written:
            missed.append(f"{case}: {written:,} readings were written")
    if seconds.get("1m", 0) > SECONDS_FOR_A_MILLION:
        missed.append("1 million readings within 5 s")
    if max(megabytes.values()) > MEGABYTES_FOR_TEN_MILLION:
        missed.append("10 million readings within 2 GB")
    if {"1m", "10m"} <= seconds.keys() and seconds["10m"] > LINEAR_GROWTH * seconds["1m"]:
        missed.append("linear growth")
    for target in missed:
        print("MISSED:", target)
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or list(CASES)))
