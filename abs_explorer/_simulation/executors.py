"""Where batches run: threads in this process, or a Dask cluster."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple

from abs_explorer._runtime import checks
from abs_explorer._runtime.cores import worker_count
from abs_explorer._runtime.host import thread_pool


class OutOfTimeError(Exception):
    """Ends the work on an executor from inside, once its time is up."""


class Workers(NamedTuple):
    """An executor, how many batches it runs at once, and how long a batch should take."""

    executor: Executor
    slots: Callable[[], int]
    batch_seconds: float


@contextmanager
def open_workers(workers: int | None, client: Any) -> Iterator[Workers]:
    """Threads, or the workers of a ``distributed.Client``. Leaving cancels what has not begun.

    Losing the scheduler raises ``ConnectionError``, whichever of its many errors Dask ran into.
    """
    if client is None:
        count = worker_count(workers)
        opened = Workers(thread_pool(count), lambda: count, 0.05)
    else:
        opened = _dask_workers(workers, client)
    try:
        yield opened
    except Exception as error:
        if not _lost(client):
            raise
        raise ConnectionError(
            "the connection to the Dask scheduler is lost. What was counted is in the results "
            "file, if you named one: run again with a scheduler that is up to resume from it"
        ) from error
    finally:
        if not _lost(client):  # Dask cancels by a message to the scheduler
            opened.executor.shutdown(wait=False)


def _lost(client: Any) -> bool:
    return getattr(client, "status", "running") != "running"


def _dask_workers(workers: int | None, client: Any) -> Workers:
    if not hasattr(client, "get_executor"):
        raise TypeError(f"client must be a distributed.Client, not {checks.show(client)}")
    if workers is not None:
        raise ValueError("give workers (threads here) or client (a Dask cluster), not both")

    @lru_cache(maxsize=1)
    def threads(second: int) -> int:
        """Asked once a second, since workers come and go."""
        return max(sum(client.nthreads().values()), 1)

    return Workers(client.get_executor(pure=False), lambda: threads(int(time.monotonic())), 0.5)
