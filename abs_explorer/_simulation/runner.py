"""Running one point: hand out batches, count them in order, stop at the exact frame."""

import math
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass

from abs_explorer._formats.result_records import Batch, Setting

from .executors import Workers
from .frames import Task, run_batch
from .ledger import Ledger
from .point import Point
from .tally import Tally

_REPORT_SECONDS = 0.1


@dataclass(frozen=True)
class Limits:
    """A point ends on whichever comes first. ``seconds`` counts only the current call."""

    errors: int
    frames: int
    seconds: float = math.inf

    def cut(self, batch: Batch, errors_before: int) -> Batch:
        """``batch`` up to the frame that reaches a limit."""
        stop, allowed = min(batch.stop, self.frames), self.errors - errors_before
        if len(batch.failures) >= allowed:
            stop = min(stop, batch.failures[allowed - 1].frame + 1)
        return batch.cut(batch.first, stop)


class PointRun:
    """The state of one point while it runs."""

    def __init__(self, task: Task, setting: Setting, limits: Limits, ledger: Ledger) -> None:
        self._task, self._setting, self._limits, self._ledger = task, setting, limits, ledger
        self._all, self._unsaved = Tally(), Tally()
        self._frames = self._errors = 0
        self._started = self._saved = time.monotonic()
        self._size = max(1, min(256, 2**21 // (task.code.n * task.list_size)))
        stored = ledger.start(setting, task.seed)
        if stored.stop:
            self._count(stored)

    def _count(self, batch: Batch) -> Batch:
        batch = self._limits.cut(batch, self._errors)
        self._all.add(batch)
        self._frames, self._errors = batch.stop, self._errors + len(batch.failures)
        return batch

    def _ending(self) -> str | None:
        if self._errors >= self._limits.errors:
            return "errors"
        if self._frames >= self._limits.frames:
            return "frames"
        return "time" if time.monotonic() - self._started >= self._limits.seconds else None

    def _point(self, ending: str | None) -> Point:
        spans = tuple((self._task.seed, span) for span in self._all.spans())
        return Point._count(self._setting, spans, ending)

    def _save(self) -> None:
        spans = self._unsaved.spans()
        self._ledger.record([(self._setting, self._task.seed, span) for span in spans])
        self._unsaved, self._saved = Tally(), time.monotonic()

    def _resize(self, batch: Batch, workers: Workers) -> None:
        """Grow towards the executor's duration, but do not run far past the last error needed."""
        frames = batch.stop - batch.first
        timely = frames * workers.batch_seconds / max(batch.seconds, 1e-4)
        remaining = (self._limits.errors - self._errors) * self._frames / (self._errors + 1)
        size = int(min(4 * frames, timely, max(remaining / (2 * workers.slots()), 64)))
        self._size = size - size % 64 if size > 64 else max(size, 1)

    def run(self, workers: Workers, progress: Callable[[Point], None] | None) -> Point:
        """Simulate until a limit is reached. What was counted is recorded even on an exception."""
        pending: deque[Future[Batch]] = deque()
        handed_out, reported = self._frames, -math.inf
        try:
            while not (ending := self._ending()):
                while len(pending) <= 2 * workers.slots() and handed_out < self._limits.frames:
                    stop = min(handed_out + self._size, self._limits.frames)
                    pending.append(workers.executor.submit(run_batch, self._task, handed_out, stop))
                    handed_out = stop
                if wait([pending[0]], _REPORT_SECONDS).done:
                    batch = pending.popleft().result()
                    self._unsaved.add(self._count(batch))
                    self._resize(batch, workers)
                now = time.monotonic()
                # A long run saves less often, up to a minute apart, to keep its file small.
                if now - self._saved > min(max((now - self._started) / 10, 1), 60):
                    self._save()
                if progress and now - reported > _REPORT_SECONDS + self._errors * 1e-5:
                    reported = now
                    progress(self._point(None))
        finally:
            for future in pending:
                future.cancel()
            self._save()
        point = self._point(ending)
        if progress:
            progress(point)
        return point
