"""Uploading a design or results to a page."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from .._formats.files import parse
from .._formats.text import at
from ._kit.view import View

MAX_UPLOAD = 4_000_000


class FileInput(anywidget.AnyWidget):
    """Hands ``use`` the file's name and what ``load`` would make of it."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    _css = """
    .abs-file label { display: flex; flex-wrap: wrap; gap: 4px 10px; align-items: center;
                      font-size: 14px; color: var(--abs-soft); }
    .abs-file input { max-width: 100%; font: inherit; }
    """
    description = traitlets.Unicode().tag(sync=True)
    limit = traitlets.Int(MAX_UPLOAD).tag(sync=True)

    def __init__(self, view: View, description: str, use: Callable[[str, Any], None]) -> None:
        super().__init__(description=description)
        self._view, self._use = view, use
        self.on_msg(
            lambda _, file, parts: self.receive(file["name"], b"".join(parts), file["size"])
        )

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
                self._use(name, parse(data))

        self._view.act(read)
