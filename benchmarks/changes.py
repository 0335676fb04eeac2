"""Time of `peakplan changes` against `peakplan plan`, on synthetic fleets with 15 years of history.

Usage: python benchmarks/changes.py [COUNT ...]
The earlier study lacks the last two years. The later one has them, and at every tenth substation a
correction, a block load and a new rating. Times are processor seconds, with the workers'.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from forecasting import Edit
from forecasting.planning import LoadChange, Rating, dump_study
from peakplan.examples import synthetic_fleet


def studies(count):
    new = synthetic_fleet(count, 15)
    end = new.histories[0].end
    old = new.with_histories(tuple(history.before(end - 24) for history in new.histories))
    for name in list(new.originals)[::10]:
        new = new.assuming(
            name,
            edits=(Edit("exclude", end - 6, end - 5, "Switching"),),
            changes=(LoadChange("Mine", 5, end // 12 + 2),),
            ratings=(Rating(1.2 * new.of(name).ratings[0].size("normal")),),
        )
    return old, new


def seconds(*arguments):
    before = os.times()
    command = [sys.executable, "-m", "peakplan", *arguments]
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


if __name__ == "__main__":
    for count in [int(word) for word in sys.argv[1:]] or [33, 2000]:
        with tempfile.TemporaryDirectory() as folder:
            files = [Path(folder, f"{name}.peakplan") for name in ("old", "new")]
            for file, study in zip(files, studies(count), strict=True):
                file.write_bytes(dump_study(study))
            plan, changes = seconds("plan", files[1]), seconds("changes", *files)
        ratio = changes / plan
        print(f"{count}: plan {plan:.1f} s, changes {changes:.1f} s, {ratio:.2f}x (at most 3)")
