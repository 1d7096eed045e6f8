"""Circuits, trees and other figures that are drawn as SVG to fit the reader's screen."""

from collections.abc import Callable, Iterable
from typing import Any

import anywidget
import traitlets

from . import markup
from .theme import asset, colour, in_light_colours
from .view import View

Point = tuple[float, float]


def _attributes(values: dict[str, Any]) -> str:
    """``fill`` and ``stroke`` name tones of the theme; for ``key`` and the like see picture.js."""
    if values.get("key") is not None:
        values |= {"role": "button", "aria_label": values.get("tip"), "class": "abs-target"}
    parts = []
    for name, value in values.items():
        if value is None:
            continue
        if name in ("fill", "stroke") and value not in ("none", "transparent"):
            value = colour(value)
        elif name in ("key", "tip", "node", "sources", "centre", "part", "value"):
            name = "data-from" if name == "sources" else f"data-{name}"
        text = f"{round(value, 2):g}" if isinstance(value, float) else markup.escape(str(value))
        parts.append(f' {name.replace("_", "-")}="{text}"')
    return "".join(parts)


class Svg:
    """A drawing in pixels, with y downwards. All text is escaped."""

    hint_without_keys = " "
    """Replaces a hint about clicking while nothing can be clicked. A space keeps the line."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.parts: list[str] = []

    def add(self, tag: str, content: str = "", **values: Any) -> None:
        """Any element."""
        self.parts.append(f"<{tag}{_attributes(values)}>{markup.escape(content)}</{tag}>")

    def begin(self, **values: Any) -> None:
        """Open a group."""
        self.parts.append(f"<g{_attributes(values)}>")

    def end(self) -> None:
        """Close a group."""
        self.parts.append("</g>")

    def rect(self, x: float, y: float, width: float, height: float, fill: str, **more: Any) -> None:
        """A rectangle."""
        self.add("rect", x=x, y=y, width=max(width, 0), height=max(height, 0), fill=fill, **more)

    def circle(self, x: float, y: float, radius: float, fill: str, **more: Any) -> None:
        """A circle."""
        self.add("circle", cx=x, cy=y, r=radius, fill=fill, **more)

    def text(self, x: float, y: float, text: object, anchor: str = "middle", **more: Any) -> None:
        """Text whose middle height is ``y``."""
        more = {"fill": "soft", "dy": ".35em"} | more
        self.add("text", str(text), x=x, y=y, text_anchor=anchor, **more)

    def lines(
        self, lines: Iterable[Iterable[Point]], stroke: str, width: float = 1, **more: Any
    ) -> None:
        """Many polylines as one element."""
        path = "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line) for line in lines)
        self.add("path", d=path, fill="none", stroke=stroke, stroke_width=width, **more)

    def dots(self, points: Iterable[Point], tone: str, size: float, **more: Any) -> None:
        """Many dots as one element."""
        # A square dot of length 0 would be missing from a PDF.
        path = "".join(dict.fromkeys(f"M{x:.1f} {y:.1f}h.01" for x, y in points))
        more = {"stroke_linecap": "round"} | more
        self.add("path", d=path, stroke=tone, stroke_width=size, **more)

    def upright(self, x: float, y: float, text: str) -> None:
        """The title of a vertical axis. A single letter is not turned."""
        turn = -90 if len(text) > 1 else 0
        self.text(0, 0, text, font_size=13, transform=f"translate({x:g} {y:g}) rotate({turn})")

    def render(self, label: str) -> str:
        """The finished markup."""
        width, height = int(self.width), int(self.height)
        size = _attributes({"width": width, "height": height, "viewBox": f"0 0 {width} {height}"})
        name = markup.escape(label)
        return f'<svg{size} role="group" aria-label="{name}">{"".join(self.parts)}</svg>'


class Picture(anywidget.AnyWidget):
    """Shows an ``Svg``, and draws it again when its width changes.

    ``clicked(key)`` runs as an action of the view. ``hint`` shows until something is hovered.
    """

    _esm = asset("picture.js")
    svg = traitlets.Unicode().tag(sync=True)
    head = traitlets.Unicode().tag(sync=True)
    hint = traitlets.Unicode().tag(sync=True)
    width = traitlets.Int().tag(sync=True)

    def __init__(
        self,
        view: View,
        label: str,
        hint: str = "",
        clicked: Callable[[str], None] | None = None,
        half: bool = False,
    ) -> None:
        # The widths on a wide screen, so that most readers need no second drawing.
        super().__init__(hint=hint, width=491 if half else 1006)
        self.add_class("abs-picture")
        self._view, self._label, self._clicked, self._hint = view, label, clicked, hint
        self._paint: Callable[[int], Svg] | None = None
        self._legend: list[tuple[str, str]] = []
        self.on_msg(lambda _, content, buffers: self.click(str(content.get("key"))))
        self.observe(self._resized, "width")

    def show(
        self, paint: Callable[[int], Svg], title: str = "", legend: Iterable[tuple[str, str]] = ()
    ) -> None:
        """Show ``paint(width)`` under a title and a legend."""
        self._paint, self._legend = paint, list(legend)
        with self.hold_sync():
            self.head = markup.heading(title, self._legend)
            self._repaint()

    def as_file(self, width: int = 800) -> bytes:
        """The picture above its legend, as an SVG file in the light theme's colours."""
        assert self._paint  # something is shown
        drawn = self._paint(width)
        for row, (sample, label) in enumerate(self._legend):
            mark = sample if sample.startswith("<svg") else f'<text x="8" y="11">{sample}</text>'
            place = f"translate(16 {drawn.height + 18 * row + 6})"
            drawn.parts.append(
                f'<g transform="{place}">{mark}<text x="32" y="11">{label}</text></g>'
            )
        drawn.height += 18 * len(self._legend) + 10
        root = '<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" font-size="12"'
        return in_light_colours(drawn.render(self._label).replace("<svg", root, 1)).encode()

    def click(self, key: str) -> None:
        """Act as if the element with this key was clicked. A key no longer drawn is ignored."""
        if (clicked := self._clicked) and f'data-key="{markup.escape(key)}"' in self.svg:
            self._view.act(lambda: clicked(key))

    def _repaint(self) -> None:
        if self._paint:
            drawing = self._paint(min(max(self.width, 240), 2000))
            self.svg = drawing.render(self._label)
            if self._clicked:
                self.hint = self._hint if 'data-key="' in self.svg else drawing.hint_without_keys

    def _resized(self, change: Any) -> None:
        with self._view.guard():
            self._repaint()
