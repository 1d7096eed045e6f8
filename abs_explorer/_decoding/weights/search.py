"""The codewords of a code, one weight after another, each weight counted exactly."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import wait
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks
from abs_explorer._runtime.host import thread_pool
from abs_explorer._runtime.limits import MAX_SPECTRUM_N
from abs_explorer._theory.blueprint import Blueprint

from . import walk
from .program import Program, compile_program

Progress = Callable[[int, float], None]

WORK_PER_SECOND = 10**9
"""About the rows that a core gets through. Budgets in rows give the same result everywhere."""

_SLICE_WORK = WORK_PER_SECOND // 50
_REPORT_SECONDS = 0.1
_BUFFER_VALUES = 2**17


class Level(NamedTuple):
    """All the codewords of one weight."""

    weight: int
    total: int
    """How many there are."""
    supports: NDArray[np.int32]
    """Their positions in the mother codeword, padded with -1: all, or else a random sample."""

    def words(self, code: Blueprint) -> NDArray[np.uint8]:
        """The same as rows of sent bits."""
        return spread(self.supports, code)


def spread(supports: NDArray[np.int32], code: Blueprint) -> NDArray[np.uint8]:
    """Rows of mother positions -> rows of sent bits."""
    mother = np.zeros((len(supports), code.structure.n + 1), np.uint8)
    np.put_along_axis(mother, supports, 1, axis=1)
    return mother[:, code.sent]


class _Walker:
    """One thread's memory."""

    def __init__(self, program: Program) -> None:
        self._program = program
        forks = len(program.positions)
        weights = np.zeros(program.weights_size, np.int32)
        weights[1 : 2 * len(program.bit_weights) : 2] = program.bit_weights
        self.state = np.zeros(7, np.int64)
        syndromes = np.zeros((forks + 1, program.columns.shape[1]), np.uint64)
        bits, stack = np.zeros(program.bits_size, np.uint8), np.zeros(forks, np.int64)
        self._memory = weights, bits, syndromes, stack, self.state
        self.leading = np.zeros(forks, np.int32)

    def slices(self, bound: int, leader: int, pattern: int) -> Iterator[NDArray[np.int32]]:
        """The words of one share, a moment's work at a time."""
        words = np.empty((max(_BUFFER_VALUES // max(bound, 1), 1), bound), np.int32)
        self.state[:], self.state[walk.NEXT_BOUND] = 0, walk.NONE
        while self.state[walk.AT] != walk.FINISHED:
            share = bound, leader, pattern
            walk.walk(self._program[:4], share, self._memory, _SLICE_WORK, words, self.leading)
            yield words[: self.state[walk.FOUND]]


def _leading_weights(program: Program) -> NDArray[np.int32]:
    walker = _Walker(program)
    list(walker.slices(0, len(program.positions), 1))
    return walker.leading


def coset_weights(code: Blueprint) -> NDArray[np.int32]:
    """For each information and dynamic position, the least weight of a word whose first 1 is there.

    All later bits of u are free. Without additions this is usually the row's weight.
    """
    return _leading_weights(compile_program(code))


class _Sample:
    """The words with the least hashes: a random sample, whatever the order in which they came."""

    def __init__(self, n: int, weight: int, size: int) -> None:
        self._salts = np.random.default_rng(0).integers(0, 2**64, n + 1, np.uint64)
        self._size, self._parts, self._held = size, [np.empty((0, weight), np.int32)], 0

    def add(self, supports: NDArray[np.int32]) -> None:
        if self._size:
            self._parts.append(supports.copy())
            self._held += len(supports)
            if self._held > 2 * self._size:
                self._parts, self._held = [self.result()], self._size

    def result(self) -> NDArray[np.int32]:
        supports = np.concatenate(self._parts)
        return supports[np.argsort(self._salts[supports].sum(axis=1))[: self._size]]


class Search:
    """Iterative deepening: each round's bound is the least weight that the last one turned down.

    ``levels`` ends early if the budget runs out. Every word lighter than ``proved`` has been
    counted, and ``proved`` is infinite once there are no more.
    """

    def __init__(
        self,
        code: Blueprint,
        *,
        workers: int = 1,
        max_seconds: float = math.inf,
        max_work: float = math.inf,
        progress: Progress | None = None,
    ) -> None:
        checks.integer("n for a search of codewords", code.structure.n, 2, MAX_SPECTRUM_N)
        self._program, self._length = compile_program(code), code.n
        self._workers, self._progress = workers, progress
        self._leading = np.where(
            self._program.forced_by < 0, _leading_weights(self._program), walk.NONE
        )
        self._deadline, self._work_left = time.monotonic() + max_seconds, max_work
        self.proved: float = int(self._leading.min())

    def levels(
        self, max_weight: float = math.inf, keep: int = 0, enough: float = math.inf
    ) -> Iterator[Level]:
        """Each weight that occurs, with up to ``keep`` of its words.

        A caller who needs no count may end a round at ``enough`` words; that round is the last.
        """
        while self.proved <= max_weight and self.proved < math.inf:
            level = self._round(int(self.proved), keep, enough)
            if level is None:
                return
            if level.total:
                yield level
            if level.total >= enough:
                return

    def _round(self, bound: int, keep: int, enough: float) -> Level | None:
        leaders = np.flatnonzero(self._leading <= bound).tolist()
        shares = [(leader, pattern) for leader in leaders for pattern in range(2**walk.SPLITS)]
        waiting, lock, stop = iter(shares), threading.Lock(), threading.Event()
        sample = _Sample(len(self._program.bit_weights), bound, keep)
        total, done, reported = 0, 0, time.monotonic()
        next_bound = int(self._leading[self._leading > bound].min(initial=walk.NONE))

        def report() -> None:
            nonlocal reported
            if self._progress and time.monotonic() - reported >= _REPORT_SECONDS:
                reported = time.monotonic()
                self._progress(bound, done / len(shares))

        def work(after_slice: Callable[[], None]) -> None:
            nonlocal total, done, next_bound
            walker = _Walker(self._program)
            for share in waiting:
                for supports in walker.slices(bound, *share):
                    with lock:
                        total += len(supports)
                        sample.add(supports)
                        next_bound = min(next_bound, int(walker.state[walk.NEXT_BOUND]))
                        self._work_left -= int(walker.state[walk.WORK])
                    if self._work_left < 0 or time.monotonic() > self._deadline or total >= enough:
                        stop.set()
                    if stop.is_set():
                        return
                    after_slice()
                done += 1

        with thread_pool(self._workers) as pool:
            futures = [pool.submit(work, lambda: None) for _ in range(self._workers - 1)]
            try:
                work(report)  # this thread is one of the workers, and in a browser the only one
                while wait(futures, _REPORT_SECONDS).not_done:
                    report()
            except BaseException:
                stop.set()
                raise
        for future in futures:
            future.result()
        if stop.is_set():
            return Level(bound, total, sample.result()) if total >= enough else None
        self.proved = next_bound if next_bound <= self._length else math.inf
        return Level(bound, total, sample.result())
