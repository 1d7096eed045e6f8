"""Kernel processes, each made from a standby process that has done the slow work already."""

import contextlib
import json
import logging
import os
import signal
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from jupyter_client.launcher import launch_kernel

CAN_FORK = sys.platform == "linux"
"""Windows cannot fork, and the system libraries of macOS do not survive it."""

_MAIN = "from abs_explorer._serving.standby import main; main()"
_log = logging.getLogger(__name__)


class _Standby:
    """The server's end of a process that runs ``standby.main``."""

    def __init__(self, folder: str | Path) -> None:
        command = [sys.executable, "-P", "-Xfrozen_modules=off", "-c", _MAIN]
        pipe = subprocess.PIPE
        self.process: Any = launch_kernel(command, stdin=pipe, stdout=pipe, cwd=str(folder))
        self._courier = ThreadPoolExecutor(1)
        self.latest: Future = self._courier.submit(int)
        self.kernels: list[KernelProcess] = []

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def in_use(self) -> bool:
        """Whether any of its kernels still runs."""
        self.kernels = [kernel for kernel in self.kernels if kernel.poll() is None]
        return bool(self.kernels)

    def order(self, order: str, **details: Any) -> Future:
        """Queue an order. Its result is the reply, or else text that says what went wrong."""
        self.latest = self._courier.submit(self._exchange, json.dumps([order, details]))
        return self.latest

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        self._courier.submit(self._close_pipes)
        self._courier.shutdown(wait=False)

    def _exchange(self, line: str) -> Any:
        try:
            self.process.stdin.write(f"{line}\n".encode())
            self.process.stdin.flush()
            return json.loads(self.process.stdout.readline())
        except (OSError, ValueError):
            return "Python ended while it was starting"

    def _close_pipes(self) -> None:
        for pipe in (self.process.stdin, self.process.stdout):
            with contextlib.suppress(OSError):
                pipe.close()


class KernelProcess:
    """As much of a ``Popen`` as Jupyter uses, for a kernel that may not exist yet."""

    stdin = stdout = stderr = None

    def __init__(self, standby: _Standby, reply: Future, forked: bool) -> None:
        self._standby, self._reply, self._forked = standby, reply, forked
        self._ended = False
        self.win32_interrupt_event = getattr(standby.process, "win32_interrupt_event", None)

    @property
    def pid(self) -> int | None:
        reply = self._reply.result() if self._reply.done() else None
        return reply if isinstance(reply, int) else None

    @property
    def failure(self) -> str | None:
        """Why there will be no such process."""
        return self._reply.result() if self._reply.done() and not self.pid else None

    def poll(self) -> int | None:
        if self.failure or not self._standby.alive:
            self._ended = True
        elif self._forked and self.pid and not self._ended:
            try:
                os.kill(self.pid, 0)
            except OSError:
                self._ended = True  # for good: its number may go to another process
        return 1 if self._ended else None

    wait = poll

    def send_signal(self, number: int) -> None:
        """A page's kernel has nothing to save, so every signal but an interrupt kills it."""
        if number != signal.SIGINT:
            self.kill()

    def kill(self) -> None:
        if not self._forked:
            self._standby.process.kill()
        elif not self._ended:
            self._ended = not self._reply.done()
            self._reply.add_done_callback(self._kill_child)

    terminate = kill

    def _kill_child(self, _: Future) -> None:
        if self.pid:
            with contextlib.suppress(OSError):
                os.kill(self.pid, signal.SIGKILL)


class Launcher:
    """Keeps a standby process, which has imported all that a page needs.

    Where it can fork, kernels are its children and share its memory. A successor meanwhile loads
    the engine and rehearses every page, and then takes over, so no page waits for that work.
    Elsewhere the standby becomes the next kernel, and another takes its place.
    """

    def __init__(self, folder: str | Path, fork: bool = CAN_FORK) -> None:
        self._folder, self._fork = folder, fork
        self._standby: _Standby | None = None
        self._successor: _Standby | None = None
        self._all: list[_Standby] = []
        self.rehearsed = False
        """Whether the next kernel comes from a process that has rehearsed the pages."""

    def tend(self, quiet: bool) -> None:
        """Prepare for pages, and end the processes that none needs. Called periodically."""
        if self._standby is None:
            if quiet:
                self._renew(imports=True)
        elif self._successor and self._successor.latest.done():
            if problem := self._successor.latest.result():
                _log.warning("The pages were not prepared, so they open more slowly: %s", problem)
            else:
                self._standby, self.rehearsed = self._successor, True
            self._successor = None
        for each in list(self._all):
            if each not in (self._standby, self._successor) and not each.in_use():
                self._all.remove(each)
                each.end()

    def launch(self, name: str, arguments: list[str], variables: dict[str, str]) -> KernelProcess:
        """Order a kernel, with ipykernel's ``arguments`` and more environment ``variables``."""
        standby = self._standby
        # One that has died is replaced only for a page, or a broken install would never rest.
        if standby is None or not standby.alive:
            standby = self._renew(imports=self._fork)
        order = "fork" if self._fork else "become"
        reply = standby.order(order, name=name, arguments=arguments, variables=variables)
        if not self._fork:
            self._standby = None
        standby.kernels.append(KernelProcess(standby, reply, self._fork))
        return standby.kernels[-1]

    def distrust(self) -> None:
        """A kernel has not answered. If its standby is stuck, the next comes from another."""
        if self._standby and not self._standby.latest.done():
            self._standby = None

    def close(self) -> None:
        """End every standby process."""
        while self._all:
            self._all.pop().end()

    def _start(self, order: str | None) -> _Standby:
        self._all.append(standby := _Standby(self._folder))
        if order:
            standby.order(order)
        return standby

    def _renew(self, imports: bool) -> _Standby:
        self._standby, self.rehearsed = self._start("import" if imports else None), False
        if self._fork and self._successor is None:
            self._successor = self._start("rehearse")
        return self._standby
