"""A large view, which costs its lesson's page nothing until the reader unfolds it."""

from typing import Any

from . import controls
from .view import View


class Workbench(View):
    """Folded on a page, unless the link holds one of its settings. Open in a notebook."""

    def __init__(self, invitation: str) -> None:
        super().__init__()
        self.unfolded = controls.checkbox(invitation, self.on_screen.is_set())
        self._whole: tuple[Any, ...] = ()
        self.unfolded.observe(lambda _: None if self._busy else self.act(), "value")

    def show(self, *children: Any) -> None:
        super().show(self.unfolded, *children)

    def open_link(self, query: str) -> bool:
        if any(part.partition("=")[0] in self.settings for part in query.split("&")):
            with self.guard():
                self.unfolded.value = True
                self.adjust()
        return super().open_link(query)

    def _refresh(self) -> None:
        self._whole = self._whole or self.children
        # Left out rather than hidden, since a chart cannot be laid out unseen.
        self.children = self._whole if self.unfolded.value else (self.page, self.unfolded)
        if self.unfolded.value:
            super()._refresh()
