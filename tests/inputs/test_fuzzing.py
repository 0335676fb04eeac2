"""No damaged file gives a traceback or much work. Work is counted in calls, never in seconds."""

import cProfile

import pytest

from tests.inputs.files import delimited
from tests.inputs.fuzzing import SOUND, attempt, damaged

MOST_CALLS = 1_000_000
ONCE_FAILED = [96, 605]


def test_the_files_are_sound_before_they_are_damaged():
    for read, rows in SOUND:
        assert read(delimited(rows)) is not None


@pytest.mark.parametrize("seed", [*range(4 * len(SOUND)), *ONCE_FAILED])
def test_a_damaged_file_is_read_or_refused_with_little_work(seed):
    read, file = damaged(seed)
    with cProfile.Profile() as profile:
        attempt(read, file)
    assert sum(entry.callcount for entry in profile.getstats()) < MOST_CALLS
