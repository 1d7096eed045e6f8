"""Holding a kernel, and all that it starts, to its time and memory."""

import os
import signal
import threading
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

_TICK, _GRACE = 0.05, 2.0
_WAITING = 5
"""Waiting this many seconds counts as one of computing, so a busy machine costs no marks."""


class Limits(NamedTuple):
    seconds: float
    """Of processor time, for one cell."""
    megabytes: int


class Watchdog:
    """Interrupts a cell that runs too long, and ends a kernel that goes on or grows too large."""

    def __init__(self, pid: int, megabytes: int, cancelled: threading.Event) -> None:
        self._kernel = psutil.Process(pid)
        self._family = [self._kernel]
        self._megabytes, self._cancelled = megabytes, cancelled
        self._lock, self._done = threading.Lock(), threading.Event()
        self._computed = 0.0
        self.allow(float("inf"))
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self._thread.start()

    def allow(self, seconds: float) -> None:
        """Start the clock for the next cell."""
        with self._lock:
            self._allowed, self._since = seconds, (self._computed, time.monotonic())
            self._interrupted: float | None = None
            self.complaint = ""

    @property
    def spent(self) -> float:
        """The seconds that count against the current cell."""
        computed, clock = self._since
        return max(self._computed - computed, (time.monotonic() - clock) / _WAITING)

    def _watch(self) -> None:
        tick = 0
        while not self._done.wait(_TICK):
            tick += 1
            with self._lock, suppress(psutil.Error):
                if tick % 10 == 0:  # finding them reads the whole process table
                    self._family = [self._kernel, *self._kernel.children(recursive=True)]
                self._look()

    def _look(self) -> None:
        memory = 0
        for process in self._family:
            with suppress(psutil.Error):
                memory += process.memory_info().rss
        self._computed = sum(self._kernel.cpu_times()[:2])
        if self._cancelled.is_set():
            self._kill()
        elif memory > self._megabytes * 2**20:
            self.complaint = f"used more than {self._megabytes} MB of memory"
            self._kill()
        elif self._interrupted is not None:
            if time.monotonic() - self._interrupted > _GRACE:
                self._kill()
        elif self.spent > self._allowed:
            self.complaint = f"did not finish in {self._allowed:g} s"
            self._interrupted = time.monotonic()
            if os.name == "posix":
                self._kernel.send_signal(signal.SIGINT)

    def _kill(self) -> None:
        for process in self._family:
            with suppress(psutil.Error):
                process.kill()

    def close(self) -> None:
        """Stop watching, and leave no process behind."""
        self._done.set()
        self._thread.join()
        if os.name == "posix":
            with suppress(OSError):
                os.killpg(self._kernel.pid, signal.SIGKILL)  # a kernel leads a group of its own
        self._kill()
