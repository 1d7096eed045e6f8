"""The line on which a view speaks to its reader."""

import ipywidgets as widgets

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
