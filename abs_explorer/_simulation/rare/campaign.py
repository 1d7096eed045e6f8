"""Independent runs, as many as the precision needs, on any executor and in any order."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice, takewhile

from abs_explorer._decoding.weights.search import WORK_PER_SECOND, Search
from abs_explorer._formats.estimate_records import EstimateRecord, RunValue
from abs_explorer._formats.result_records import Setting
from abs_explorer._runtime.cores import usable_cores
from abs_explorer._runtime.limits import MAX_POINTS
from abs_explorer._simulation.bounds import first_ebn0
from abs_explorer._simulation.executors import OutOfTimeError, Workers
from abs_explorer._theory.blueprint import Blueprint

from .point import Estimate, make_estimate
from .run import Run, drive
from .splitting import LEAST_RATE, find_start
from .store import Store
from .trial import Trial

_KEPT_WORDS = 1000
_SAVE_SECONDS = 5
_TOP = 2e-4
"""A curve begins above this rate, and well above the one that it goes down to."""


def list_light_words(
    code: Blueprint, list_size: int, seed: int, tick: Callable[[], None], workers: int = 1
) -> tuple[Trial, int]:
    """A trial, and the weight up to which it lists every word.

    The listing goes up to twice the distance, if that takes no longer than about one run.
    """
    seconds = min(max(code.n * list_size / 20_000, 0.3), 2)
    search = Search(
        code, workers=workers, max_work=seconds * WORK_PER_SECOND, progress=lambda *_: tick()
    )
    found = list(islice(search.levels(keep=_KEPT_WORDS), 1))
    if found:
        found += search.levels(2 * found[0].weight, _KEPT_WORDS)
    return Trial(code, list_size, tuple(found), seed), int(min(search.proved - 1, code.n))


@dataclass(frozen=True)
class Goal:
    """When to stop."""

    precision: float
    least_runs: int
    most_runs: int
    seconds: float


class Campaign:
    """The runs of one code, decoder and seed."""

    def __init__(
        self,
        code: Blueprint,
        seed: int,
        setting_at: Callable[[float], Setting],
        store: Store,
        workers: Workers,
        progress: Callable[[list[Estimate], float], None] | None,
    ) -> None:
        self._code, self._seed, self._setting_at = code, seed, setting_at
        self._store, self._workers, self._progress = store, workers, progress
        self._values: dict[float, dict[int, RunValue]] = {}
        self._runs: dict[int, Run] = {}
        self._listed: dict[float, int] = {}  # for each point, the least over its runs
        self._size, self._fraction = 0, 0.0
        self._deadline, self._reported, self._saved = math.inf, -math.inf, time.monotonic()

    @cached_property
    def _prepared(self) -> tuple[Trial, float | None, int]:
        """The trial, where splitting starts, and the weight up to which words are listed."""
        code, list_size = self._code, self._setting_at(0).list_size
        threads = min(self._workers.slots(), usable_cores())
        trial, listed = list_light_words(code, list_size, self._seed, self._tick, threads)
        return trial, find_start(trial, first_ebn0(code.n, code.k) + 0.5, self._tick), listed

    def _add(self, points: Iterable[float]) -> None:
        for ebn0_db in points:
            stored = self._store.find(self._setting_at(ebn0_db), self._seed)
            self._values.setdefault(ebn0_db, dict(enumerate(stored.runs if stored else ())))
            self._listed.setdefault(ebn0_db, stored.listed_weight if stored else self._code.n)

    def _record(self, ebn0_db: float, most: float = math.inf) -> EstimateRecord:
        values = self._values[ebn0_db]
        runs = tuple(values[i] for i in takewhile(lambda i: i < most and i in values, count()))
        return EstimateRecord(self._setting_at(ebn0_db), self._seed, self._listed[ebn0_db], runs)

    def _points(self, ending: str | None = None) -> list[Estimate]:
        records = [self._record(ebn0_db, self._size) for ebn0_db in sorted(self._values)]
        seconds = sum(run.seconds for run in self._runs.values()) / max(len(records), 1)
        return [make_estimate([record], seconds, ending) for record in records if record.runs]

    def _save(self) -> None:
        self._store.record(map(self._record, self._values))
        self._saved = time.monotonic()

    def _tick(self) -> None:
        now = time.monotonic()
        if now - self._saved > _SAVE_SECONDS:
            self._save()
        if self._progress and now - self._reported > 0.1:
            self._reported = now
            self._progress(self._points(), self._fraction)
        if now > self._deadline:
            raise OutOfTimeError

    def _fill(self, size: int) -> None:
        """Give every point a value from each of the first ``size`` runs, early ones first."""
        self._size, waiting = size, []
        for number in range(size):
            if wanted := sorted(x for x, known in self._values.items() if number not in known):
                if number not in self._runs:
                    self._runs[number] = Run(*self._prepared[:2], number, [])
                self._runs[number].wanted = wanted
                waiting.append(self._runs[number])
        for run in drive(waiting, self._workers, self._tick):
            self._runs[run.number] = run
            for ebn0_db, value in run.values.items():
                self._values[ebn0_db][run.number] = value
                self._listed[ebn0_db] = min(self._listed[ebn0_db], self._prepared[2])
            self._fraction = min(sum(map(len, self._values.values())) / len(self._values) / size, 1)

    def _next_point(self) -> float:
        """The next point of a curve, with longer steps where the curve is flat."""
        unit, points = 0.1 if self._code.n >= 400 else 0.2, self._points()
        if not points:
            return round(first_ebn0(self._code.n, self._code.k) * 5 + 4) / 5
        if len(points) < 2:
            return round(points[0]._setting.noise + unit, 4)
        (left, above), (right, below) = ((p._setting.noise, p.fer) for p in points[-2:])
        units_to_halve = (right - left) / unit * math.log(2) / max(math.log(above / below), 0.05)
        return round(right + unit * min(max(round(units_to_halve), 1), 5), 4)

    def _more_runs(self, goal: Goal) -> int:
        """How many runs the widest interval seems to need, in all; none more if it is narrow."""
        points = self._points()
        for point in points:
            if point.fer < LEAST_RATE:
                raise ValueError(
                    f"at {point.ebn0_db:g} dB the frame error rate is below {LEAST_RATE:g}, "
                    "which is too small to estimate; choose a lower Eb/N0"
                )
        widest = max(point.fer / max(point.fer_interval[0], 1e-300) for point in points)
        if widest <= goal.precision:
            return self._size
        needed = 0.7 * self._size * (math.log(widest) / math.log(goal.precision)) ** 2
        return min(max(2 * int(needed / 2), self._size + 2), 2 * self._size)

    def run(self, points: list[float], down_to: float, goal: Goal) -> list[Estimate]:
        """Estimate at ``points``; or with none, along a curve until it is below ``down_to``."""
        self._deadline, size = time.monotonic() + goal.seconds, goal.least_runs
        ending = None
        try:
            self._add(points or [self._next_point()])
            while ending is None:
                self._fill(size)
                if self._points()[-1].fer > down_to and len(self._values) < MAX_POINTS:
                    self._add([self._next_point()])
                elif not points and self._points()[0].fer < min(max(2 * down_to, _TOP), 0.15):
                    self._add([round(min(self._values) - 0.2, 4)])
                elif (size := self._more_runs(goal)) == self._size:
                    ending = "precision"
                elif (size := min(size, goal.most_runs)) == self._size:
                    ending = "runs"
        except OutOfTimeError:
            ending = "time"
        finally:
            self._save()
        return self._points(ending)
