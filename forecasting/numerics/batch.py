"""The batch runner: one job for each substation, done again only where the job has changed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any, Generic, TypeVar

from forecasting.messages import InputError, Message
from forecasting.numerics.parallel import Workers, map_in_order

Job = TypeVar("Job")
Result = TypeVar("Result")
Progress = Callable[[float], Any]

_MOST_REPORTS, _FEWEST_JOBS_A_REPORT = 40, 10  # of progress, as each may redraw a page
_PREPARED_TOGETHER = 16


@dataclass(frozen=True, eq=False)
class Batch(Generic[Job, Result]):
    """Finished jobs by name. Each is in `results`, or in `problems` with the reason for none."""

    jobs: Mapping[str, Job] = field(default_factory=dict)
    results: Mapping[str, Result] = field(default_factory=dict)
    problems: Mapping[str, Message] = field(default_factory=dict)


def run_batch(
    function: Callable[[Job], Result],
    jobs: Mapping[str, Job],
    workers: Workers | None = None,
    progress: Progress | None = None,
    *,
    seconds_each: float,
    previous: Batch[Job, Result] | None = None,
    prepare: Callable[[Sequence[Job]], None] | None = None,
) -> Batch[Job, Result]:
    """Call `function` on each job. A job that raises `InputError` does not stop the others.

    Parameters
    ----------
    function : callable
        Takes one job. It must be picklable, to reach other processes.
    jobs : mapping
        The jobs by name. A job must hold every input that may differ from the `previous` run's.
    workers : Workers, optional
        Where to run. By default, long work uses every core.
    progress : callable, optional
        Called now and then with the share of the new jobs that is done, from 0 to 1.
    seconds_each : float
        A job's rough cost, which decides whether other processes are worth starting. [s]
    previous : Batch, optional
        An earlier run of the same function. Jobs that equal its own are not done again.
    prepare : callable, optional
        Called on each few jobs just before they run, in their own process, to share work.

    Returns
    -------
    Batch
        In the order of `jobs`, whatever the workers.
    """
    earlier: Batch[Job, Result] = previous or Batch()
    kept = {name for name, job in jobs.items() if earlier.jobs.get(name) == job}
    new = [name for name in jobs if name not in kept]
    results, problems = dict(earlier.results), dict(earlier.problems)
    size = _PREPARED_TOGETHER if prepare else 1
    groups = [[jobs[name] for name in new[at : at + size]] for at in range(0, len(new), size)]
    attempts = chain.from_iterable(
        map_in_order(partial(_attempts, function, prepare), groups, workers, size * seconds_each)
    )
    stride = max(len(new) // _MOST_REPORTS, _FEWEST_JOBS_A_REPORT)
    for done, (name, attempt) in enumerate(zip(new, attempts, strict=True), 1):
        results.pop(name, None)
        problems.pop(name, None)
        if isinstance(attempt, Message):
            problems[name] = attempt
        else:
            (results[name],) = attempt
        if progress and (done % stride == 0 or done == len(new)):
            progress(done / len(new))
    return Batch(
        dict(jobs),
        {name: results[name] for name in jobs if name in results},
        {name: problems[name] for name in jobs if name in problems},
    )


def _attempts(
    function: Callable[[Job], Result],
    prepare: Callable[[Sequence[Job]], None] | None,
    jobs: Sequence[Job],
) -> list[tuple[Result] | Message]:
    if prepare:
        prepare(jobs)
    return [_attempt(function, job) for job in jobs]


def _attempt(function: Callable[[Job], Result], job: Job) -> tuple[Result] | Message:
    """The result is wrapped, so that one which is a Message is not taken for a failure."""
    try:
        return (function(job),)
    except InputError as error:
        return error.message
