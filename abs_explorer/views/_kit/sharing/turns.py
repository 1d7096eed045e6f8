"""The background jobs of all pages take turns on a server's cores, and give way to controls."""

import contextlib
import os
import sys
import threading
import time
from pathlib import Path
from typing import Any

from abs_explorer._runtime.cores import usable_cores
from abs_explorer._runtime.host import file_lock

FOLDER_VARIABLE = "ABS_EXPLORER_TURNS"
"""Names the folder of the locks. Without it, as in a notebook, a job simply runs."""

TURN_SECONDS = 0.5
NICENESS = 5
"""Any lower a priority, and a job that holds Python's lock would keep its own page waiting."""

_POLL_SECONDS = 0.02


def jobs_at_once() -> int:
    """At least two, so that a job that never reports progress cannot hold up all others."""
    return max(usable_cores(), 2)


def give_way() -> None:
    """Lower the priority of this thread, and of those that it starts."""
    if sys.platform == "linux":  # elsewhere, the whole process would yield
        with contextlib.suppress(OSError):
            # A job that another job starts has inherited its priority already.
            usual = os.getpriority(os.PRIO_PROCESS, os.getpid())
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), usual + NICENESS)


class Turn:
    """The place of the job that runs on this thread. A process that dies gives its place up.

    A job passes a gate, and holds it until a place is free. So one whose turn is over cannot
    take its place straight back from one that waits.
    """

    def __init__(self, stop: threading.Event) -> None:
        self._stop = stop
        self._folder = os.environ.get(FOLDER_VARIABLE)
        self._thread: threading.Thread | None = None
        self._place: Any = None
        self._over = 0.0

    def begin(self) -> bool:
        """Make this thread the job's, and wait for a place. False if it was stopped meanwhile."""
        self._thread = threading.current_thread()
        if self._folder:
            give_way()
        self.renew()
        return not (self._folder and self._stop.is_set())

    def renew(self) -> None:
        """Once the turn is over, wait for another, or until the job is stopped."""
        if not self._folder or threading.current_thread() is not self._thread:
            return
        if self._place and time.monotonic() < self._over:
            return
        self.leave()
        with contextlib.suppress(OSError):  # with no way to lock, run as a notebook would
            if gate := self._first_free(self._folder, ["gate"]):
                try:
                    places = [f"place-{number}" for number in range(jobs_at_once())]
                    self._place = self._first_free(self._folder, places)
                finally:
                    gate.release()
        self._over = time.monotonic() + TURN_SECONDS

    def leave(self) -> None:
        """Give the place up."""
        if self._place and threading.current_thread() is self._thread:
            self._place.release()
            self._place = None

    def _first_free(self, folder: str, names: list[str]) -> Any:
        locks = [file_lock(Path(folder, f"{name}.lock"), timeout=0) for name in names]
        while True:
            for lock in locks:
                with contextlib.suppress(TimeoutError):
                    lock.acquire()
                    return lock
            if self._stop.wait(_POLL_SECONDS):
                return None
