"""One independent run: the work that is handed to an executor, a moment at a time."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait

from abs_explorer._formats.estimate_records import RunValue
from abs_explorer._runtime.host import thread_time
from abs_explorer._simulation.executors import Workers

from .floor import floor_frames, floor_hits
from .splitting import Ladder
from .trial import Trial

_COMMON = 0.05
"""Above this union bound, plain sampling costs less than importance sampling."""
_ERRORS, _PILOT = 40, 16


class _Sampling:
    """One point of a run, given the rate of other failures, or None where errors are common."""

    def __init__(self, trial: Trial, run: int, ebn0_db: float, other_rate: float | None) -> None:
        self._trial, self._ebn0_db, self._other_rate = trial, ebn0_db, other_rate
        self._rng = trial.generator("point", run, ebn0_db)
        self._bound = trial.union_terms(ebn0_db).sum()
        self._frames = self._errors = self._hits = self._wanted = 0

    def step(self) -> RunValue | None:
        """Decode a batch. Returns the point's value once it has one."""
        trial, ebn0_db = self._trial, self._ebn0_db
        if self._other_rate is None:
            _, failed, listed = trial.errors(trial.noise(self._rng), ebn0_db)
            self._frames += len(failed)
            self._errors, self._hits = self._errors + failed.sum(), self._hits + listed.sum()
            if self._errors < _ERRORS:
                return None
            return RunValue.of(self._errors / self._frames, self._hits / self._frames)
        if self._bound <= 1e-3 * self._other_rate:
            return RunValue.of(self._other_rate, 0)
        if not self._wanted:
            pilot = floor_hits(trial, ebn0_db, self._rng, _PILOT)
            self._wanted = floor_frames(self._bound, self._other_rate, (pilot + 0.5) / (_PILOT + 1))
        frames = min(self._wanted - self._frames, trial.batch)
        self._hits += floor_hits(trial, ebn0_db, self._rng, frames)
        self._frames += frames
        if self._frames < self._wanted:
            return None
        floor = self._bound * self._hits / self._frames
        return RunValue.of(self._other_rate + floor, floor)


class Run:
    """Its value at a point depends only on the trial, the run's number and that point."""

    def __init__(self, trial: Trial, start: float | None, number: int, wanted: list[float]) -> None:
        self._trial, self.number = trial, number
        self._start = -math.inf if start is None else start
        self._ladder = None if start is None else Ladder(trial, start, number)
        self._sampling: _Sampling | None = None
        self.wanted = wanted
        """The points still to do, ascending."""
        self.values: dict[float, RunValue] = {}
        self.seconds = 0.0

    def step(self) -> None:
        """Decode a batch or two towards the next point."""
        ebn0_db = self.wanted[0]
        if self._sampling is None:
            rate = None
            if ebn0_db >= self._start and self._trial.union_terms(ebn0_db).sum() < _COMMON:
                rate = self._ladder.rate(ebn0_db) if self._ladder else 0.0
                if self._ladder and rate is None:
                    self._ladder.step()
                    return
            self._sampling = _Sampling(self._trial, self.number, ebn0_db, rate)
        if value := self._sampling.step():
            self.values[self.wanted.pop(0)], self._sampling = value, None


def advance(run: Run, seconds: float) -> Run:
    """Work on a run for about this long."""
    started = thread_time()
    while run.wanted and thread_time() - started < seconds:
        run.step()
    run.seconds += thread_time() - started
    return run


def drive(runs: list[Run], workers: Workers, tick: Callable[[], None]) -> Iterator[Run]:
    """Finish the runs, early ones first, and yield each as it stands after every turn.

    A remote worker returns a copy, so the last one yielded under a number is the run.
    """
    waiting = list(runs)
    pending: set[Future[Run]] = set()
    try:
        while waiting or pending:
            while waiting and len(pending) < workers.slots():
                seconds = 2 * workers.batch_seconds
                pending.add(workers.executor.submit(advance, waiting.pop(0), seconds))
            done, pending = wait(pending, 0.1, FIRST_COMPLETED)
            for run in (future.result() for future in done):
                yield run
                waiting[:0] = [run] * bool(run.wanted)
            tick()
    finally:
        for future in pending:
            future.cancel()
