"""Timing rivals side by side, so that a noisy machine slows all of them alike."""

import resource
import sys
import time
from collections.abc import Callable, Hashable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median
from typing import Any, TypeVar

from abs_explorer._paper.markdown import table

Name = TypeVar("Name", bound=Hashable)


def seconds(function: Callable[..., Any], *arguments: Any, **options: Any) -> float:
    """The wall time of one call."""
    started = time.perf_counter()
    function(*arguments, **options)
    return time.perf_counter() - started


def _with_peak(function: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    result = function(*arguments)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return result, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def in_own_process(function: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    """The result of a call, and the peak memory in MB of a process that made only that call."""
    # A spawned process would inherit this one's peak.
    with ProcessPoolExecutor(1, get_context("forkserver")) as process:
        return process.submit(_with_peak, function, *arguments).result()


def medians(rivals: Mapping[Name, Callable[[], float]], rounds: int) -> dict[Name, float]:
    """Call each rival in turn, ``rounds`` times over."""
    samples = [[measure() for measure in rivals.values()] for _ in range(rounds)]
    return dict(zip(rivals, map(median, zip(*samples, strict=True)), strict=True))


def show(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print a table. A figure that could not be measured is a dash."""
    cells = [["–" if str(cell).startswith("nan") else cell for cell in row] for row in rows]
    print(table(header, cells), flush=True)
