"""Time and memory of `peakplan plan` on synthetic fleets: 15 years of history, 20 ahead.

Usage: python benchmarks/fleet.py
Memory is the peak proportional set size of the command and its workers together.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
import psutil

from peakplan.examples import synthetic_fleet


def family_megabytes(pid):
    total = 0
    try:
        parent = psutil.Process(pid)
        for process in (parent, *parent.children(recursive=True)):
            total += process.memory_full_info().pss
    except psutil.Error:  # one of them has just ended
        pass
    return total / 1e6


def measure(count, folder):
    study = synthetic_fleet(count, 15)
    pd.concat(history.table() for history in study.histories).to_csv(folder / "p.csv", index=False)
    rows = [(name, own.ratings[0].normal) for name, own in study.assumptions.items()]
    ratings = pd.DataFrame(rows, columns=["substation", "capacity"])
    ratings.assign(firm_capacity=ratings.capacity / 2).to_csv(folder / "r.csv", index=False)
    command = [sys.executable, "-m", "peakplan", "plan", folder / "p.csv"]
    command += ["--ratings", folder / "r.csv", "--output", folder / "plan.csv"]
    start, memory = time.perf_counter(), 0
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        memory = max(memory, family_megabytes(process.pid))
        time.sleep(0.25)
    assert process.returncode == 0
    assert len(pd.read_csv(folder / "plan.csv")) == count
    return time.perf_counter() - start, memory


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        results = {count: measure(count, Path(name)) for count in (2000, 10_000)}
    for count, (seconds, memory) in results.items():
        ratio = seconds / results[2000][0]
        print(f"{count} substations: {seconds:.1f} s ({ratio:.1f}x), {memory:.0f} MB")
