"""A chart in SVG, for figures that write on the plot itself or must appear at once."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from abs_explorer.views._kit.markup import sup
from abs_explorer.views._kit.picture import Point
from abs_explorer.views._kit.theme import Style

from .shapes import Sketch

_DASHES = {"solid": None, "dashed": "7 4", "dotted": "2 3", "dash_dotted": "8 3 2 3"}
_CORNERS = {
    "square": ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    "triangle-up": ((0, -1.3), (1.2, 0.9), (-1.2, 0.9)),
    "diamond": ((0, -1.4), (1, 0), (0, 1.4), (-1, 0)),
}


@dataclass(frozen=True)
class Axis:
    """A title, a range, and the labelled ticks. Each tick has a line, if ``grid`` is set."""

    label: str
    low: float
    high: float
    ticks: Mapping[float, str]
    log: bool = False
    grid: bool = True

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        if self.log:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


def even_axis(label: str, low: float, high: float, steps: int) -> Axis:
    """A linear axis that its ticks cut into equal steps."""
    values = [round(low + (high - low) * step / steps, 10) for step in range(steps + 1)]
    return Axis(label, low, high, {value: f"{value:g}".replace("-", "−") for value in values})


def unit_axis(label: str) -> Axis:
    """From 0 to 1, in quarters."""
    return even_axis(label, 0, 1, 4)


def position_axis(n: int) -> Axis:
    """The positions 1 to n, with room for a bar at each."""
    ticks = sorted({1, *range(0, n + 1, max(1, n // 4))} - {0})
    return Axis("Bit i", 0.5, n + 0.5, {tick: str(tick) for tick in ticks}, grid=False)


def length_axis(label: str, shortest: int, longest: int) -> Axis:
    """A logarithmic axis with a tick at each power of two."""
    powers = range(shortest.bit_length() - 1, longest.bit_length())
    ticks: dict[float, str] = {
        2**m: f"{2**m:,}" if longest < 2**17 else f"2{sup(m)}" for m in powers
    }
    return Axis(label, shortest / 1.2, longest * 1.2, ticks, log=True)


class Plot(Sketch):
    """Two axes with their grid, and ``beside`` free pixels at their right.

    Labels that would collide are thinned out.
    """

    def __init__(
        self, width: float, height: float, across: Axis, up: Axis, beside: float = 18
    ) -> None:
        super().__init__(width, height)
        self.across, self.up = across, up
        self.left = (30 if up.label else 8) + 7 * max(map(len, up.ticks.values()), default=0)
        self.right, self.top, self.bottom = width - beside, 10, height - 40
        for value, label in up.ticks.items():
            self.lines([[(self.left, self.y(value)), (self.right, self.y(value))]], "rule")
            self.text(self.left - 6, self.y(value), label, "end")
        room = (self.right - self.left) / max(len(across.ticks) - 1, 1)
        stride = math.ceil((10 + 7 * max(map(len, across.ticks.values()), default=0)) / room)
        for value in sorted(across.ticks)[::stride]:
            if across.grid:
                self.lines([[(self.x(value), self.top), (self.x(value), self.bottom)]], "rule")
            self.text(self.x(value), self.bottom + 12, across.ticks[value])
        self.text((self.left + self.right) / 2, height - 9, across.label, font_size=13)
        self.upright(8, (self.top + self.bottom) / 2, up.label)

    def x(self, value: float) -> float:
        """The place of a value on the level axis."""
        return float(self.left + (self.right - self.left) * self.across.share(value))

    def y(self, value: float) -> float:
        """The height of a value."""
        return float(self.bottom - (self.bottom - self.top) * self.up.share(value))

    def at(self, x: float, y: float) -> Point:
        """The pixel of a point."""
        return self.x(x), self.y(y)

    def points(self, xs: Iterable[float], ys: Iterable[float]) -> list[Point]:
        """The pixels of many points."""
        return [self.at(x, y) for x, y in zip(xs, ys, strict=True)]

    def rule(self, x: float, tone: str = "soft") -> None:
        """A broken upright line at a value."""
        line = [(self.x(x), self.top), (self.x(x), self.bottom)]
        self.lines([line], tone, 1.4, stroke_dasharray="5 4")

    def curve(self, points: Iterable[Point], style: Style, part: str | None = None) -> None:
        """A line through points. As a ``part``, it carries the heights that it was given."""
        points = list(points)
        heights = " ".join(f"{y:.8g}" for _, y in points) if part else None
        line = [self.at(*point) for point in points]
        more: dict[str, Any] = {"part": part, "value": heights}
        self.lines([line], style.tone, 2, stroke_dasharray=_DASHES[style.line], **more)

    def marker(self, point: Point, style: Style, size: float = 4, **more: Any) -> None:
        """The marker of a series."""
        x, y = self.at(*point)
        if style.marker not in _CORNERS:
            self.circle(x, y, size, style.tone, **more)
            return
        corners = (f"{x + size * dx:.1f},{y + size * dy:.1f}" for dx, dy in _CORNERS[style.marker])
        self.add("polygon", points=" ".join(corners), fill=style.tone, **more)
