import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from pathlib import Path

import pytest

from forecasting import read_peaks

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="session")
def require():
    """Skips a test that lacks something outside the repository. In .ci/run it fails instead."""

    def check(present, what):
        if not present:
            (pytest.fail if os.environ.get("PEAKPLAN_NO_SKIPS") else pytest.skip)(f"needs {what}")

    return check


@pytest.fixture(scope="session")
def shared(require):
    folder = ROOT.parent / "shared"
    require(folder.is_dir(), "the real load data in ../shared, which is not ours to ship")
    return folder


@pytest.fixture(scope="session")
def cfe():
    return read_peaks(ROOT / "data" / "cfe_substation.csv").histories[0]


@pytest.fixture(autouse=True)
def _own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PEAKPLAN_DATA", str(tmp_path / "studies"))
