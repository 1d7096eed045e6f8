"""``simulate``: the one way in to a run, for Python, the shell and the simulation page."""

import math
import os
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from abs_explorer._codes.code import Code, check_code
from abs_explorer._formats.text import PathLike
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_FRAMES
from abs_explorer._theory.channels import AWGN, Channel

from .executors import open_workers
from .ledger import Ledger
from .point import Point
from .replay import make_task
from .results_file import ResultsFile
from .runner import Limits, PointRun
from .setting import make_setting


def _limits(max_errors: Any, max_frames: Any, max_seconds: Any) -> Limits:
    if max_frames is None and max_seconds is None:
        raise ValueError("give max_frames or max_seconds: a good code may never reach max_errors")
    errors, frames = (
        MAX_FRAMES if value is None else checks.count(name, value, 1, MAX_FRAMES)
        for name, value in (("max_errors", max_errors), ("max_frames", max_frames))
    )
    if max_seconds is None:
        return Limits(errors, frames, math.inf)
    return Limits(errors, frames, checks.real("max_seconds", max_seconds, 0.001, 1e9))


def _open_ledger(results: PathLike | Ledger | None) -> AbstractContextManager[Ledger]:
    if results is None or isinstance(results, Ledger):
        return nullcontext(Ledger() if results is None else results)
    return ResultsFile(results)


def simulate(
    code: Code,
    ebn0_db: float | Iterable[float] | None = None,
    *,
    channels: Channel | Iterable[Channel] | None = None,
    list_size: int = 32,
    adaptive: bool = False,
    decoder: str = "fast",
    max_errors: int | None = 100,
    max_frames: int | None = 10**6,
    max_seconds: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    client: Any = None,
    results: str | os.PathLike[str] | Ledger | None = None,
    label: str | None = None,
    progress: Callable[[Point], None] | None = None,
) -> list[Point]:
    """Measure error rates: one ``Point`` for each value of ``ebn0_db``, or each of ``channels``.

    A point ends at the frame that brings ``max_errors``, after ``max_frames``, or after
    ``max_seconds``. Time aside, its counts depend only on the code, channel, decoder and ``seed``.

    ``adaptive`` tries short lists first, which is much faster and adds at most about 4e-6 to the
    frame error rate. ``decoder="int16"`` is faster too, and approximate. The work runs on
    ``workers`` threads (default: every core), or on the Dask cluster of ``client``. ``results``
    names a CSV file to resume from and append to, under ``label``. ``progress(point)`` is called
    ten times a second, and may raise to stop the run.

    >>> from abs_explorer import BEC, construct
    >>> code = construct(16, BEC(0.5)).code(k=8)
    >>> simulate(code, channels=[BEC(0.0)], max_frames=1000)
    [<Point ABS (16,8) no CRC L=32 at BEC(erasure=0.0): FER < 0.00368, 0 errors in 1000 frames,
      stopped by frames>]
    """
    if (ebn0_db is None) == (channels is None):
        raise ValueError("give either ebn0_db or channels")
    checks.callback("progress", progress)
    if channels is None:
        channels = [
            AWGN(value, check_code(code).rate) for value in checks.points("ebn0_db", ebn0_db)
        ]
    tasks = [
        make_task(code, one, list_size, adaptive, seed, decoder)
        for one in checks.points("channels", channels)
    ]
    settings = [
        make_setting(code, task.channel, task.list_size, task.adaptive, label, decoder)
        for task in tasks
    ]
    limits = _limits(max_errors, max_frames, max_seconds)
    with open_workers(workers, client) as opened, _open_ledger(results) as ledger:
        points = [
            PointRun(task, setting, limits, ledger).run(opened, progress)
            for task, setting in zip(tasks, settings, strict=True)
        ]
    if progress is None and not all(point.frames for point in points):
        checks.warn(
            f"no frame finished within max_seconds={max_seconds:g}, so a point has no error rate; "
            "allow more time, or use a shorter list"
        )
    return points
