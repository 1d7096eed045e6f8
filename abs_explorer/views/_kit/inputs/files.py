"""The panel through which a page gives and takes files."""

from collections.abc import Callable, Mapping
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from abs_explorer._files.loading import parse
from abs_explorer._formats.text import at
from abs_explorer.views._kit import controls
from abs_explorer.views._kit.message import Message
from abs_explorer.views._kit.theme import asset
from abs_explorer.views._kit.view import View

MAX_UPLOAD = 4_000_000


class _Chooser(anywidget.AnyWidget):
    _esm = asset("files.js")
    description = traitlets.Unicode().tag(sync=True)
    limit = traitlets.Int(MAX_UPLOAD).tag(sync=True)


class Files(widgets.VBox):
    """Download and Open, with a message line of their own.

    ``write(format)`` returns a file's name and content. ``use(name, loaded)`` takes what ``load``
    would make of a file, and returns a sentence for the reader.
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
        super().__init__([controls.panel(self.format, self.download, chooser, *more), self.message])
        self.add_class("abs-stack")

    def receive(self, name: str, data: bytes, size: int = 0) -> None:
        """Take a file. A file that the browser held back comes with only its ``size``."""
        name = str(name)[:100]

        def read() -> None:
            with at(name):
                if (length := max(size, len(data))) > MAX_UPLOAD:
                    raise ValueError(
                        f"the file has {length:,} bytes, and a page takes {MAX_UPLOAD:,}; "
                        "open it with load() in a notebook"
                    )
                self.message.say(self._use(name, parse(data)), "success")

        self._view.act(lambda: self._attempt(read))

    def _hand_over(self) -> None:
        name, content = self._write(self.format.value)
        self._view.page.send({"download": name}, [content])

    def _attempt(self, action: Callable[[], None]) -> None:
        self.message.clear()
        try:
            action()
        except ValueError as error:
            self.message.report(error)
