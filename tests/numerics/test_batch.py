"""The batch runner, on a function whose results are plain: the reciprocal."""

from forecasting import InputError, Workers
from forecasting.messages import Message
from forecasting.numerics.batch import run_batch


def reciprocal(number):
    if not number:
        raise InputError(Message("zero"))
    return 1 / number


def test_a_failure_is_named_and_the_rest_go_on_in_order():
    shares = []
    batch = run_batch(
        reciprocal, {"c": 2, "b": 0, "a": 4}, Workers(1), shares.append, seconds_each=1
    )
    assert list(batch.results.items()) == [("c", 0.5), ("a", 0.25)]
    assert (batch.problems, shares) == ({"b": "zero"}, [1])


def test_only_changed_jobs_are_done_again_and_nothing_old_lingers():
    jobs = {"same": 2, "mended": 0, "broken": 4, "gone": 5, "still broken": 0}
    before, done = run_batch(reciprocal, jobs, seconds_each=0.01), []
    after = run_batch(
        lambda number: done.append(number) or reciprocal(number),
        {"same": 2, "mended": 8, "broken": 0, "still broken": 0},
        seconds_each=0.01,
        previous=before,
    )
    assert done == [8, 0]
    assert after.results == {"same": 0.5, "mended": 0.125}
    assert list(after.problems) == ["broken", "still broken"]


def test_every_new_job_is_prepared_before_it_runs():
    prepared, jobs = [], {str(number): number for number in range(1, 41)}
    batch = run_batch(
        prepared.__contains__, jobs, Workers(1), seconds_each=0.01, prepare=prepared.extend
    )
    assert batch.results == dict.fromkeys(jobs, True)
    assert prepared == list(jobs.values())
