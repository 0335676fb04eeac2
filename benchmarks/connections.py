"""Time connection enquiries on a planned fleet: python benchmarks/connections.py STUDY"""

import sys
import time
from pathlib import Path

import numpy as np

from forecasting.planning import assess_connection, load_study, plan_fleet


def main(path: str, count: int = 20) -> None:
    study = load_study(Path(path).read_bytes())
    names = np.random.default_rng(0).choice(study.substations, count, replace=False).tolist()
    plan_fleet(study, only=names[:1])  # what a planned fleet holds: its lessons and adjustments
    seconds = []
    for name, share in zip(names, np.resize([0.1, 0.5, 1, 3], count), strict=True):
        size = share * float(np.nanmax(study.original(name).peaks))
        start = time.process_time()
        answer = assess_connection(study, name, size)
        said, _, _ = answer.sentences(), answer.notes(), answer.table()
        seconds.append(time.process_time() - start)
        print(f"{seconds[-1]:.2f} s, {1 + len(answer.nearby)} sites: {' '.join(said)}")
    print(f"Processor time: median {np.median(seconds):.2f} s, longest {max(seconds):.2f} s")


if __name__ == "__main__":
    main(sys.argv[1])
