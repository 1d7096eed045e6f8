"""The line on which a view speaks to its reader."""

import contextlib
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
from numba.core import event

from abs_explorer._runtime.errors import is_fault, log_fault

from .markup import escape

COMPILING = (
    "Compiling the engine for this computer, which can take a quarter of a minute. "
    "This happens only on first use."
)


class Message(widgets.HTML):
    """Plain text, never markup. ``kind`` is info, success, error (the input) or bug (ours)."""

    text = ""
    kind = ""

    def say(self, text: str, kind: str = "info") -> None:
        """Replace the message."""
        self.text, self.kind = text, kind
        role = "alert" if kind in ("error", "bug") else "status"
        self.value = (
            f'<div class="abs-message" data-kind="{kind}" role="{role}">{escape(text)}</div>'
        )

    def clear(self) -> None:
        """Remove the message."""
        self.text = self.kind = self.value = ""

    def report(self, error: Exception) -> None:
        """Show a caught exception in words, and log it if the fault is ours."""
        if is_fault(error):
            self.say(f"{log_fault(error)} The log has the traceback.", "bug")
        else:
            self.say(str(error), "error")


class _CompileListener(event.Listener):
    def __init__(self, notify: Callable[[], None]) -> None:
        self.tell = notify
        self.depth = 0

    def on_start(self, event: Any) -> None:
        self.depth += 1
        self.tell()

    def on_end(self, event: Any) -> None:
        self.depth = max(self.depth - 1, 0)  # it may have begun before we listened


def when_compiling(notify: Callable[[], None]) -> contextlib.AbstractContextManager[Any]:
    """Call ``notify`` whenever numba starts to compile inside the block, on any thread.

    The value of the ``with`` has a ``depth``, which is above 0 while numba compiles.
    """
    return event.install_listener("numba:compile", _CompileListener(notify))
