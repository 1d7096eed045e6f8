"""The panel through which a page gives and takes files."""

from collections.abc import Callable, Mapping
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from abs_explorer._files.loading import read
from abs_explorer._formats.plain.hints import LABELS, Hints, for_a_page
from abs_explorer._formats.text import at
from abs_explorer._runtime.errors import reason
from abs_explorer.views._kit import controls
from abs_explorer.views._kit.message import Message
from abs_explorer.views._kit.theme import asset
from abs_explorer.views._kit.view import View

MAX_UPLOAD = 4_000_000

_UNTOLD = {"": "As the file suggests"}
_CHOICES: dict[str, dict[Any, str]] = {
    "read_as": {
        "best-first": "A sequence, best first",
        "worst-first": "A sequence, worst first",
        "ranks": "The rank of each position",
        "information": "The message positions",
        "frozen": "The frozen positions",
        "generator": "A generator matrix",
        "parity-check": "A parity-check matrix",
        "fer-table": "A table of Eb/N0 and FER",
    },
    "base": {0: "0", 1: "1"},
    "n": {2**power: str(2**power) for power in range(1, 17)},
}


class _Chooser(anywidget.AnyWidget):
    _esm = asset("files.js")
    description = traitlets.Unicode().tag(sync=True)
    limit = traitlets.Int(MAX_UPLOAD).tag(sync=True)


class Files(widgets.VBox):
    """Download and Open, with a message line of their own.

    ``write(format)`` returns a file's name and content. ``use(name, loaded)`` takes what ``load``
    would make of a file, and returns a sentence for the reader. A file that is only numbers
    brings up the options of ``load``, and is read again when one changes.
    """

    def __init__(
        self,
        view: View,
        what: str,
        formats: Mapping[str, str],
        write: Callable[[str], tuple[str, bytes]],
        use: Callable[[str, Any], str],
        *more: Any,
    ) -> None:
        self._view, self._write, self._use = view, write, use
        self.message = Message()
        self.format = controls.choice("Download as", formats, next(iter(formats)))
        self.download = view.button("Download", lambda: self._attempt(self._hand_over))
        chooser = _Chooser(description=f"Open a {what} file…")
        chooser.on_msg(
            lambda _, file, parts: self.receive(file["name"], b"".join(parts), file["size"])
        )
        self.hints = {
            name: controls.choice(LABELS[name], _UNTOLD | choices, "")
            for name, choices in _CHOICES.items()
        } | {"column": controls.text_box(LABELS["column"], placeholder="name or number")}
        for control in self.hints.values():
            view.watch(control, lambda: self._attempt(self._read))
        self.questions = controls.panel(*self.hints.values())
        buttons = controls.panel(self.format, self.download, chooser, *more)
        super().__init__([buttons, self.message, self.questions])
        self.add_class("abs-stack")
        self.forget()

    def forget(self) -> None:
        """Let go of the last file, with its message and its options."""
        self._file = "", b"", 0
        self.message.clear()
        controls.set_visible(self.questions, False)

    def receive(self, name: str, data: bytes, size: int = 0) -> None:
        """Take a file. A file that the browser held back comes with only its ``size``."""

        def take() -> None:
            self.forget()
            for control in self.hints.values():
                control.value = ""
            self._file = str(name)[:100], data, max(size, len(data))
            self._attempt(self._read)

        self._view.act(take)

    def _read(self) -> None:
        name, data, length = self._file
        given = {key: control.value for key, control in self.hints.items() if control.value != ""}
        with at(name):
            if length > MAX_UPLOAD:
                raise ValueError(
                    f"the file has {length:,} bytes, and a page takes {MAX_UPLOAD:,}; "
                    "open it with load() in a notebook"
                )
            try:
                value, note, warning, _ = read(data, name, Hints(**given))
            except ValueError as error:
                asked = for_a_page(reason(error))
                controls.set_visible(self.questions, bool(given) or asked != str(error))
                raise ValueError(asked) from None
            controls.set_visible(self.questions, bool(given or note or warning))
            said = self._use(name, value)
        said += f" It was {note}." if note.startswith("read") else f" ({note}.)" * bool(note)
        said += f" Take care: {warning}." * bool(warning)
        self.message.say(for_a_page(said), "info" if warning else "success")

    def _hand_over(self) -> None:
        name, content = self._write(self.format.value)
        self._view.page.send({"download": name}, [content])

    def _attempt(self, action: Callable[[], None]) -> None:
        self.message.clear()
        try:
            action()
        except Exception as error:
            self.message.report(error)
