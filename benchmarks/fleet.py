"""Time and memory of `peakplan plan` and `check` on synthetic fleets with 15 years of history.

Usage: python benchmarks/fleet.py [COUNT ...]
The priced plan has the same ratings and a value of lost load, and is set against the plain one.
Memory is the peak proportional set size of the command and its workers together. For the first
count it also times the library's part of a redraw, after an edit to one substation.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
import psutil

from forecasting import Edit
from forecasting.planning import LoadChange, Rating, assess, plan_fleet
from forecasting.review.fleet_review import reviewed_cases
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


def write_fleet(count, folder):
    """The files of a synthetic fleet's peaks and ratings."""
    study = synthetic_fleet(count, 15)
    pd.concat(history.table() for history in study.histories).to_csv(folder / "p.csv", index=False)
    rows = [(name, own.ratings[0].normal) for name, own in study.assumptions.items()]
    ratings = pd.DataFrame(rows, columns=["substation", "capacity"])
    ratings.assign(firm_capacity=ratings.capacity / 2).to_csv(folder / "r.csv", index=False)
    return folder / "p.csv", folder / "r.csv"


def measure(count, folder):
    _, ratings = write_fleet(count, folder)
    plan = run("plan", folder, "--ratings", ratings)
    assert len(pd.read_csv(folder / "plan.csv")) == count
    priced = run("plan", folder, "--ratings", ratings, "--lost-load-value", "30000")
    assert pd.read_csv(folder / "plan.csv").unserved_cost.notna().sum() == count
    return {"plan": plan, "priced plan": priced, "check": run("check", folder)}


def run(name, folder, *flags):
    command = [sys.executable, "-m", "peakplan", name, folder / "p.csv", *flags]
    command += ["--output", folder / f"{name}.csv"]
    start, memory = time.perf_counter(), 0
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        memory = max(memory, family_megabytes(process.pid))
        time.sleep(0.25)
    assert process.returncode == 0
    return time.perf_counter() - start, memory


def redraws(count):
    """For each kind of edit, the seconds until its substation's result and the fleet's plan."""
    study = synthetic_fleet(count, 15)
    plan = plan_fleet(study)
    name, end = study.histories[0].substation, study.histories[0].end
    edits = {
        "a rating": {"ratings": (Rating(40),)},
        "a future load": {"changes": (LoadChange("Mine", 5, end // 12 + 2),)},
        "an excluded year": {"edits": (Edit("exclude", end - 24, end - 13, "Switching"),)},
    }
    for kind, edit in edits.items():
        start, lessons = time.perf_counter(), study.lessons
        study = study.assuming(name, **edit)
        assess(reviewed_cases(study)(name)).table()
        own = time.perf_counter() - start
        plan = plan_fleet(study, previous=plan)
        yield (
            kind + " that changes the lessons" * (study.lessons != lessons),
            own,
            time.perf_counter() - start,
        )


if __name__ == "__main__":
    counts = [int(word) for word in sys.argv[1:]] or [2000, 10_000]
    with tempfile.TemporaryDirectory() as name:
        results = {count: measure(count, Path(name)) for count in counts}
    for count, commands in results.items():
        for command, (seconds, memory) in commands.items():
            ratio = seconds / results[counts[0]][command][0]
            print(f"{command} of {count}: {seconds:.1f} s ({ratio:.1f}x), {memory:.0f} MB")
        ratio = commands["priced plan"][0] / commands["plan"][0]
        print(f"priced over unpriced plan of {count}: {ratio:.2f} (at most 2)")
    for kind, own, whole in redraws(counts[0]):
        print(f"{kind} in {counts[0]}: {own:.2f} s for the substation, {whole:.2f} s for the fleet")
