import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="session")
def shared():
    """The folder of real loads, which is not ours to ship. .ci/run insists on it."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        reason = "needs the real load data in ../shared, which is not part of this repository"
        (pytest.fail if os.environ.get("REQUIRE_SHARED") else pytest.skip)(reason)
    return folder
