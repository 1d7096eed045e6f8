"""Linear axes in a drawing, for a small chart that loads no plotting library."""

from collections.abc import Iterable, Mapping
from typing import Any

from .shapes import Sketch

QUARTERS = {quarter / 4: f"{quarter / 4:g}" for quarter in range(5)}
Range = tuple[float, float]


def position_ticks(n: int) -> dict[float, str]:
    """Ticks for the positions 1 to n."""
    return {tick: str(tick) for tick in sorted({1, *range(0, n + 1, max(1, n // 4))} - {0})}


class Plot(Sketch):
    """Turns values into pixels. ``right`` pixels stay free beside the axes."""

    def __init__(
        self, width: int, height: int, xs: Range, ys: Range, left: int = 58, right: int = 14
    ) -> None:
        super().__init__(width, height)
        self.xs, self.ys = xs, ys
        self.left, self.right, self.top, self.bottom = left, width - right, 14, height - 44

    def x(self, value: float) -> float:
        """The place of a value on the horizontal axis."""
        low, high = self.xs
        return float(self.left + (self.right - self.left) * (value - low) / (high - low))

    def y(self, value: float) -> float:
        """The height of a value."""
        low, high = self.ys
        return float(self.bottom - (self.bottom - self.top) * (value - low) / (high - low))

    def axes(
        self, x_title: str, x_ticks: Mapping[Any, str], y_title: str, y_ticks: Mapping[Any, str]
    ) -> None:
        """Draw the grid, the ticks and the titles."""
        for value, text in y_ticks.items():
            self.lines([[(self.left, self.y(value)), (self.right, self.y(value))]], "rule")
            self.text(self.left - 7, self.y(value), text, "end")
        for value, text in x_ticks.items():
            self.lines([[(self.x(value), self.bottom), (self.x(value), self.bottom + 5)]], "faint")
            self.text(self.x(value), self.bottom + 15, text)
        self.text((self.left + self.right) / 2, self.height - 9, x_title, font_size=13)
        self.upright(8, (self.top + self.bottom) / 2, y_title)

    def points(self, xs: Iterable[float], ys: Iterable[float]) -> list[tuple[float, float]]:
        """Values as pixels."""
        return [(self.x(x), self.y(y)) for x, y in zip(xs, ys, strict=True)]

    def rule(self, x: float, tone: str = "soft") -> None:
        """A broken vertical line at a value."""
        line = [(self.x(x), self.top), (self.x(x), self.bottom)]
        self.lines([line], tone, 1.4, stroke_dasharray="5 4")
