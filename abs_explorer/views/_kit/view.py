"""The base of every view: settings that live in the link, and callbacks that cannot fail unseen."""

import contextlib
import os
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from abs_explorer._runtime.errors import reason
from abs_explorer._runtime.host import when_compiling

from . import link, markup, paper
from .controls import Stepper, set_class
from .message import COMPILING, Message
from .theme import asset


class Page(anywidget.AnyWidget):
    """Carries the theme, shows Reset and Link, and talks to the browser around a view."""

    _esm = asset("page.js")
    _css = asset("theme.css")
    settings = traitlets.Dict().tag(sync=True)
    anchor = traitlets.Unicode().tag(sync=True)
    tools = traitlets.Bool().tag(sync=True)
    in_words = traitlets.Unicode().tag(sync=True)
    still = traitlets.Unicode().tag(sync=True)


class View(widgets.VBox):
    """A figure with its controls.

    A subclass makes its controls with ``setting``, overrides ``draw`` (and ``adjust``, if one
    control limits another), and ends its constructor with ``show``. What a reader can
    change belongs in a setting: then the view's link and its Reset both work.
    """

    tools = True
    """Whether the view has Reset and Link."""
    printed = ""
    """Settings, as in a link, at which an untouched view is worth printing. Not for a ``Chart``."""

    def __init__(self) -> None:
        super().__init__()
        self.add_class("abs-view")
        self.message = Message()
        self.settings: dict[str, Any] = {}
        self.lock = threading.RLock()
        self.last_seen = time.monotonic()
        # Voila copies the widgets to the browser after running the notebook. A mark made during
        # that copy is lost and breaks its chart, so jobs hold their results until this is set.
        self.on_screen = threading.Event()
        if not os.environ.get("SERVER_SOFTWARE", "").startswith("voila"):
            self.on_screen.set()
        self._defaults: dict[str, str] = {}
        self._watched: list[Any] = []
        self._opening: list[tuple[Any, Any]] = []
        self._busy = True
        self.page = Page(anchor=f"figure-{type(self).__name__}", tools=self.tools)
        self.page.add_class("abs-page" if self.tools else "abs-hidden")
        self.page.on_msg(self._heard)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} view>"

    def adjust(self) -> None:
        """Bring the controls' limits into line with the settings. Runs before each ``draw``."""

    def draw(self) -> None:
        """Bring the figures into line with the settings."""

    def pose(self) -> None:
        """Take the settings for printing: the last step, and then those of ``printed``."""
        for control in self.settings.values():
            if isinstance(control, Stepper):
                control.value = control.max
        for key, text in link.parse_query(self.printed).items():
            self._set_from_link(key, text)

    def in_words(self) -> str:
        """The line that stands for the controls on paper."""
        return " · ".join(paper.in_words(self, self._watched))

    def setting(self, key: str, control: Any, changed: Callable[[], None] | None = None) -> Any:
        """Keep ``control`` in the link as ``key``, and redraw when it changes.

        ``changed`` runs first, when the reader (and not a link or the view) changed the control.
        """
        self.settings[key] = control
        self.watch(control, changed)
        return control

    def watch(self, control: Any, changed: Callable[[], None] | None = None) -> None:
        """The same for a control that stays out of the link."""

        def react(change: Any) -> None:
            with self.lock:  # a job's thread may be busy with the view just now
                if not self._busy:
                    self.on_screen.set()
                    self.act(changed)

        control.observe(react, "value")
        self._watched.append(control)

    def button(self, label: str, action: Callable[[], None], primary: bool = False) -> Any:
        """A button that runs ``action`` and redraws."""
        button = widgets.Button(description=label, button_style="primary" if primary else "")
        button.on_click(lambda _: self.on_screen.set())
        button.on_click(lambda _: self.act(action))
        return button

    def show(self, *children: Any) -> None:
        """Lay the view out and draw it, with the settings of the page's link."""
        placed = any(self.message in (child, *getattr(child, "children", ())) for child in children)
        self.children = (self.page, *children, *[self.message] * (not placed))
        self.adjust()
        self._defaults = self._texts()
        self._opening = [(control, control.value) for control in self._watched]
        self._busy = False
        if not self.on_screen.is_set():
            self.draw_for_paper()
        if not self.open_link(os.environ.get("QUERY_STRING", "")):
            self.act()

    def draw_for_paper(self) -> None:
        """Draw the view at its ``pose``, send that to the page, and go back."""
        with self.guard():
            try:
                self.pose()
                if self._texts() != self._defaults:
                    self.adjust()
                    self.draw()
                    words = f'<div class="abs-settings">{markup.escape(self.in_words())}</div>'
                    self.page.still = words + paper.still(self)
            finally:
                self._restore_defaults()

    def reset(self) -> None:
        """Go back to the settings that the view opens with when its link holds none."""
        self.act(self._restore_defaults)

    @contextlib.contextmanager
    def guard(self) -> Iterator[None]:
        """Hold the view's lock, keep changed controls from redrawing, and show any exception."""
        with self.lock, when_compiling(lambda: self.message.say(COMPILING)):
            busy, self._busy = self._busy, True
            try:
                yield
            except Exception as error:
                self.message.report(error)
            finally:
                self._busy = busy
                if self.message.text == COMPILING:
                    self.message.clear()

    def act(self, action: Callable[[], None] | None = None) -> None:
        """Run ``action``, which may change several settings, and redraw once."""
        with self.guard():
            self.message.clear()
            if action:
                action()
            self._refresh()

    def _texts(self) -> dict[str, str]:
        return {key: link.to_text(control.value) for key, control in self.settings.items()}

    def _refresh(self) -> None:
        try:
            self.adjust()
            self.draw()
        except Exception:
            set_class(self, "outdated", True)  # what is drawn belongs to earlier settings
            raise
        set_class(self, "outdated", False)
        texts = self._texts()
        changed = texts != self._defaults
        with self.page.hold_sync():
            self.page.in_words = self.in_words()
            self.page.settings = {
                key: text if changed and (text or self._defaults[key]) else None
                for key, text in texts.items()
            }
        for control in self.settings.values():
            if isinstance(control, Stepper):
                control.drawn = control.value

    def open_link(self, query: str) -> bool:
        """Take settings from a query string, all or none. False if it holds none for this view."""
        with self.guard():
            try:
                given = link.parse_query(query)
                if not given.keys() & self.settings.keys():
                    return False
                for key in self.settings:
                    if key in given:
                        self._set_from_link(key, given[key])
                self._refresh()
            except ValueError as error:
                self._restore_defaults()
                self._refresh()
                self.message.say(
                    f"The link was not used: {reason(error)}. These are the usual settings.",
                    "error",
                )
        return True

    def _set_from_link(self, key: str, text: str) -> None:
        control = self.settings[key]
        control.value = link.from_text(key, text, control)
        try:
            self.adjust()
        except ValueError as error:
            if key in reason(error):
                raise
            # These are the words for a reader who typed the value, and who never sees its key.
            raise ValueError(f"{key} is not allowed ({str(error).rstrip('.')})") from None

    def _restore_defaults(self) -> None:
        # Twice, since a control may not allow its value until a later one has its own back.
        for control, value in self._opening * 2:
            if control.value != value:
                with contextlib.suppress(ValueError, traitlets.TraitError):
                    control.value = value
                    self.adjust()

    def _heard(self, page: Page, content: Any, buffers: Any) -> None:
        self.last_seen = time.monotonic()
        self.on_screen.set()
        if content.get("reset"):
            self.reset()
