"""One function over many substations, through joblib: here, on every core, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TypeVar

from forecasting.messages import InputError, Message

Item = TypeVar("Item")
Result = TypeVar("Result")

_WORTH_WORKERS = 3.0  # seconds of work, below which starting processes costs more than it saves
_CHUNK_SECONDS = 1.0
_CONNECT_SECONDS = 10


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
    from joblib import Parallel, delayed, parallel_config

    size = max(int(_CHUNK_SECONDS / seconds_each), 1)
    tasks = (
        delayed(_run_chunk)(function, items[at : at + size]) for at in range(0, len(items), size)
    )
    with ExitStack() as stack:
        if workers.scheduler:
            _connect(workers.scheduler, stack)
            stack.enter_context(parallel_config("dask"))
            chunks = Parallel(n_jobs=-1, batch_size=1)(tasks)
        else:
            stack.enter_context(parallel_config("loky", inner_max_num_threads=1))
            chunks = Parallel(workers.count or -1, return_as="generator", batch_size=1)(tasks)
        for chunk in chunks:
            yield from chunk


def _connect(address: str, stack: ExitStack) -> None:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            Message("--scheduler needs Dask. Install it with: pip install 'dask[distributed]'")
        ) from error
    try:
        stack.enter_context(Client(address, timeout=_CONNECT_SECONDS))
    except (OSError, ValueError) as error:
        raise InputError(
            Message("No Dask scheduler answers at {address}. Check that it runs.", address=address)
        ) from error
