"""Heavy work in other processes, so that one user's comparison does not stall the rest."""

import os
import threading
import time
from collections import OrderedDict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from importlib import import_module
from typing import Any, TypeVar

from forecasting.messages import InputError

Item = TypeVar("Item", bound=Hashable)
Result = TypeVar("Result")

_WORKERS = min(os.cpu_count() or 1, 2)
_IDLE_SECONDS = 900
_WARM_UP_DELAY = 1.5  # seconds, in which the browser draws the first chart
_REMEMBERED = 600  # results are small tables
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
_SLOW_IMPORTS = ["forecasting.planning", "statsforecast.arima", "sklearn.neural_network"]
_SLOW_IMPORTS += ["statsmodels.tsa.stattools"]
_jobs: OrderedDict[Hashable, Future[Any]] = OrderedDict()
_lock = threading.RLock()
_waiting: set[object] = set()  # a token for each wait on the workers
_LOOK_UP_SECONDS = 0.2
# Called again and again during a wait, which it may end by raising.
while_waiting: ContextVar[Callable[[], None]] = ContextVar("while_waiting", default=lambda: None)


def _give_way() -> None:
    if hasattr(os, "nice"):
        os.nice(5)  # pages come first, but a busy machine must not starve the workers


@cache
def _pool() -> Any:
    # The standard library's pool would run the current page again in each new process.
    from joblib.externals.loky import ProcessPoolExecutor

    return ProcessPoolExecutor(
        _WORKERS, timeout=_IDLE_SECONDS, initializer=_give_way, env=_ONE_THREAD
    )


def start(function: Callable[..., Result], *arguments: Any) -> Future[Result]:
    with _lock:
        try:
            future: Future[Result] = _pool().submit(function, *arguments)
        except BrokenExecutor:  # a worker was killed, as for want of memory
            _pool.cache_clear()
            future = _pool().submit(function, *arguments)
    return future


def remembered(function: Callable[..., Result], *arguments: Hashable) -> Future[Result]:
    """The same call, by content, joins the job already running or done."""
    key = (function, arguments)
    with _lock:
        job = _jobs.pop(key, None)
        if job is None or (job.done() and not isinstance(job.exception(), InputError | None)):
            job = start(function, *arguments)
        _jobs[key] = job
        while len(_jobs) > _REMEMBERED:
            _jobs.popitem(last=False)
    return job


def result_of(job: Future[Result]) -> Result:
    """Unlike `job.result()`, it lets a page answer a click while the workers are busy."""
    with _counted_as_waiting():
        while wait([job], _LOOK_UP_SECONDS).not_done:
            while_waiting.get()()
    return job.result()


@contextmanager
def _counted_as_waiting() -> Iterator[None]:
    _waiting.add(token := object())
    try:
        yield
    finally:
        _waiting.discard(token)


def map_remembered(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    meanwhile: Callable[[int], bool] = lambda _done: False,
) -> dict[Item, Result]:
    """Every worker takes part while nobody else is waiting, and otherwise only one.

    The items are handed over a few at a time. So another user's job never queues behind them all,
    and a click leaves the rest undone. `meanwhile` is told how many are done. It may do a short
    piece of work in this process, and returns whether it has more.
    """
    queue, jobs = deque(dict.fromkeys(items)), dict[Item, Future[Result]]()
    running: set[Future[Result]] = set()
    with _counted_as_waiting():
        while queue or running:
            # The one to spare keeps a worker from idling until this thread looks again.
            most = _WORKERS + 1 if len(_waiting) == 1 else 1
            while queue and len(running) < most:
                item = queue.popleft()
                jobs[item] = remembered(function, item)
                running.add(jobs[item])
            busy = meanwhile(len(jobs) - len(running))
            running = wait(running, 0 if busy else _LOOK_UP_SECONDS, FIRST_COMPLETED).not_done
            while_waiting.get()()
    return {item: job.result() for item, job in jobs.items()}


def run(function: Callable[..., Result], *arguments: Any) -> Result:
    """In a worker. If the wait is given up, a job that is still queued is withdrawn."""
    job = start(function, *arguments)
    try:
        return result_of(job)
    finally:
        job.cancel()


def _load_libraries() -> None:
    for name in _SLOW_IMPORTS:
        import_module(name)


def warm_up() -> None:
    """A new worker spends seconds on imports, which a comparison would otherwise wait for."""
    _warm_up_once(int(2 * time.monotonic() // _IDLE_SECONDS))


@lru_cache(maxsize=1)
def _warm_up_once(_period: int) -> None:
    def load_in_each() -> None:
        for _ in range(_WORKERS):
            start(_load_libraries)

    timer = threading.Timer(_WARM_UP_DELAY, load_in_each)
    timer.daemon = True
    timer.start()
