"""Long work in the background, with progress and Stop."""

import contextlib
import threading
import time
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from abs_explorer._runtime.host import (
    HAS_THREADS,
    in_background,
    let_others_run,
    wait_for,
    when_compiling,
)

from .controls import html, set_visible
from .markup import escape
from .message import COMPILING
from .sharing.memory import release_memory
from .sharing.turns import Turn
from .view import View

PING_SECONDS = 10.0
ABANDONED_SECONDS = 90.0
"""A job ends when its page has not answered for this long."""

LOADING_SECONDS = 60.0
"""The longest that a result waits for its page to appear."""

_REPORT_SECONDS = 0.1
_LINGER_SECONDS = 0.3


class Stopped(Exception):
    """Unwinds work that is no longer wanted."""


class Run:
    """What one piece of work is handed. ``stop`` is set when it should end."""

    def __init__(self, job: "Job") -> None:
        self.stop = threading.Event()
        self.finished = threading.Event()
        self.turn = Turn(self.stop)
        self._job = job
        self._reported = 0.0
        self.compiler: Any = None

    def progress(self, fraction: float | None, text: str) -> None:
        """Show progress (``None`` if unknown), or raise ``Stopped`` if the work should end.

        On a server, this is also where the work waits while other pages' work has its turn.
        """
        self.turn.renew()
        let_others_run()
        if self.stop.is_set():
            raise Stopped
        if self.compiler and self.compiler.depth:  # a worker compiles, and the job says so
            return
        if time.monotonic() - self._reported > _REPORT_SECONDS:
            self._reported = time.monotonic()
            self._job.display(self, fraction, text)

    def linger(self) -> None:
        """Wait a moment before costly work, which a slider that is still moving will replace."""
        wait_for(self.stop, _LINGER_SECONDS)

    def publish(self, update: Callable[..., None], *values: Any) -> None:
        """Call ``update(*values)`` on the view, unless newer work has replaced this."""
        view = self._job.view
        if not view.on_screen.is_set():
            self.turn.leave()
        view.on_screen.wait(LOADING_SECONDS)
        view.on_screen.set()
        with view.guard():
            if self._job.run is self:
                update(*values)


class Job(widgets.Box):
    """A progress bar and a Stop button, seen only while work runs. New work replaces old."""

    def __init__(self, view: View, stopped: str = "Stopped.") -> None:
        self.view = view
        self.run: Run | None = None
        self.status = html()
        self.stop_button = widgets.Button(description="Stop")
        self.stop_button.on_click(lambda _: self.stop(stopped))
        super().__init__([self.stop_button, self.status])
        self.add_class("abs-job")
        set_visible(self, False)

    @property
    def running(self) -> bool:
        """Whether wanted work is under way."""
        return bool(self.run and not self.run.finished.is_set() and not self.run.stop.is_set())

    def start(
        self,
        work: Callable[[Run], Any],
        done: Callable[[Any], None] | None = None,
        text: str = "Working…",
        ended: Callable[[], None] | None = None,
    ) -> None:
        """Run ``work(run)`` in the background, then ``done(result)`` if it returned.

        ``ended`` runs last however the work ends. Neither runs if newer work has started.
        In a browser, ``work`` may be ended at any ``progress`` and called again.
        """
        with self.view.lock:
            self.cancel()
            self.run = run = Run(self)
            self.display(run, None, text)
            set_visible(self, True)
        self.view.last_seen = time.monotonic()
        in_background(lambda: self._work(run, work, done, ended))
        if HAS_THREADS:  # in a browser, closing the page ends its work
            in_background(lambda: self._watch(run))

    def stop(self, reason: str = "Stopped.") -> None:
        """Ask the work to end. What it has published stays."""
        with self.view.lock:
            if self.run and self.running:
                self.run.stop.set()
                set_visible(self, False)
                self.view.message.say(reason)

    def cancel(self) -> None:
        """End the work and drop whatever it still produces."""
        with self.view.lock:
            if self.run:
                self.run.stop.set()
            self.run = None
            set_visible(self, False)

    def wait(self, seconds: float = 120) -> None:
        """Block until the work, and any work that it starts, has ended."""
        while (run := self.run) and not run.finished.is_set():
            if not run.finished.wait(seconds):
                raise TimeoutError(f"the job still runs after {seconds} s")

    def display(self, run: Run, fraction: float | None, text: str) -> None:
        """Show the progress of ``run``, if it is the current one."""
        if run is self.run:
            value = "" if fraction is None else f' value="{fraction:.3f}"'
            self.status.value = f'<progress aria-label="Progress"{value}></progress>{escape(text)}'

    def _work(self, run: Run, work: Callable[[Run], Any], done: Any, ended: Any) -> None:
        try:
            with contextlib.suppress(Stopped):
                if not run.turn.begin() or run.stop.is_set():
                    raise Stopped
                with when_compiling(lambda: self.display(run, None, COMPILING)) as run.compiler:
                    result = work(run)
                if done:
                    run.publish(done, result)
        except Exception as error:
            run.publish(self.view.message.report, error)
        run.turn.leave()
        run.stop.set()
        run.publish(self._hide)
        if ended:
            run.publish(ended)
        release_memory()
        run.finished.set()

    def _hide(self) -> None:
        set_visible(self, False)
        self.status.value = ""

    def _watch(self, run: Run) -> None:
        while not run.stop.wait(PING_SECONDS):
            self.view.page.send({"ping": True})
            if time.monotonic() - self.view.last_seen > ABANDONED_SECONDS:
                run.publish(self.stop, "Stopped, because the page no longer answered.")
