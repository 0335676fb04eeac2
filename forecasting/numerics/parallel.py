"""One function over many substations, here, on every core through joblib, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from forecasting.messages import InputError, Message

Item = TypeVar("Item")
Result = TypeVar("Result")

_WORTH_WORKERS = 3.0  # seconds of work, below which starting processes costs more than it saves
_CHUNK_SECONDS = 1.0
_CONNECT_SECONDS = 10  # to wait for a scheduler, and for a cluster to have a worker


@dataclass(frozen=True)
class Workers:
    """Where the work on a fleet runs. Results never depend on it.

    Parameters
    ----------
    count : int, optional
        The number of processes. With 1, all runs in this one. By default, work of over a few
        seconds uses every core.
    scheduler : str, optional
        The address of a Dask scheduler, such as ``"tcp://host:8786"``, to run on its cluster.
    """

    count: int | None = None
    scheduler: str | None = None


def _run_chunk(function: Callable[[Item], Result], chunk: Sequence[Item]) -> list[Result]:
    return [function(item) for item in chunk]


def map_in_order(
    function: Callable[[Item], Result],
    items: Sequence[Item],
    workers: Workers | None = None,
    seconds_each: float = 0.02,
) -> Iterator[Result]:
    """`seconds_each` is a rough cost, used only to size chunks and to decide on workers."""
    workers = workers or Workers()
    short = workers.count is None and (len(items) < 2 or len(items) * seconds_each < _WORTH_WORKERS)
    if not workers.scheduler and (short or workers.count == 1):
        yield from map(function, items)
        return
    size = max(int(_CHUNK_SECONDS / seconds_each), 1)
    chunks = [items[at : at + size] for at in range(0, len(items), size)]
    run = partial(_run_chunk, function)
    if workers.scheduler:
        finished = _on_cluster(run, chunks, workers.scheduler)
    else:
        finished = _on_cores(run, chunks, workers.count)
    for results in finished:
        yield from results


def _on_cores(
    function: Callable[[Item], Result], items: Sequence[Item], count: int | None
) -> Iterator[Result]:
    from joblib import Parallel, delayed, parallel_config

    try:
        with parallel_config("loky", inner_max_num_threads=1):
            parallel = Parallel(count or -1, return_as="generator", batch_size=1)
            yield from parallel(map(delayed(function), items))
    except BrokenExecutor as error:
        raise InputError(
            Message(
                "A worker process stopped before it had finished, perhaps for lack of memory. "
                "Try again. In a command, --workers 1 needs the least memory."
            )
        ) from error


def _on_cluster(
    function: Callable[[Item], Result], items: Sequence[Item], address: str
) -> Iterator[Result]:
    with _connect(address) as client:
        from distributed import KilledWorker

        try:
            for future in [client.submit(partial(function, item), pure=False) for item in items]:
                _await(future, client, address)
                yield future.result()
        except (KilledWorker, CancelledError, OSError) as error:
            raise InputError(
                Message(
                    "The Dask cluster at {address} lost a worker or its scheduler before it had "
                    "finished. Check its log and its memory, and try again.",
                    address=address,
                )
            ) from error


def _await(future: Any, client: Any, address: str) -> None:
    """Dask itself would wait for ever for a worker, at the start or after the last has died."""
    from distributed import wait

    was_empty = not client.nthreads()
    while not future.done():
        try:
            wait([future], timeout=_CONNECT_SECONDS)
        except TimeoutError as error:
            is_empty = not client.nthreads()
            if was_empty and is_empty:
                raise InputError(
                    Message(
                        "The Dask cluster at {address} has no workers. "
                        "Start one with: dask worker {address}",
                        address=address,
                    )
                ) from error
            was_empty = is_empty


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            Message("--scheduler needs Dask. Install it with: pip install 'dask[distributed]'")
        ) from error
    try:
        return Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(
            Message("No Dask scheduler answers at {address}. Check that it runs.", address=address)
        ) from error
