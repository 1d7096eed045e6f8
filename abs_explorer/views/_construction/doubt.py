"""Merging outputs of one bit's channel: two by hand, and then the slices of Gaussian noise."""

import math

import numpy as np
from numpy.typing import NDArray

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.markup import number
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.plotting.plot import Axis, Plot, even_axis
from abs_explorer.views._kit.theme import Style
from abs_explorer.views._kit.view import View

from .merging import CHANNEL, entropy_of, slices, uncertainty

_REACH = 3.5


def _tiles(before: tuple[str, float], after: tuple[str, float]) -> str:
    loss = round(after[1] - before[1], 12)
    return markup.stats(
        *((label, number(value)) for label, value in (before, after)),
        ("Loss", markup.span("mark", number(loss))),
    )


class TwoOutputs(View):
    """Two equally likely outputs, kept apart or merged, under the curve of entropy."""

    def __init__(self) -> None:
        super().__init__()
        self.chances = [
            self.setting(
                f"output{index}",
                controls.slider(f"After output {index}, the chance of a 1", start, 0.0, 1.0, 0.01),
            )
            for index, start in ((1, 0.04), (2, 0.6))
        ]
        self.picture, self.stats = Picture(self, "Merging two outputs"), controls.html()
        self.show(controls.panel(*self.chances), self.picture, self.stats)

    def draw(self) -> None:
        self.points = [(each.value, entropy_of(each.value)) for each in self.chances]
        self.middle, self.apart = np.mean(self.points, axis=0).tolist()
        self.merged = entropy_of(self.middle)
        self.stats.value = _tiles(("Average H, kept apart", self.apart), ("H, merged", self.merged))
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        up = Axis("Entropy H", 0, 1.1, {0: "0", 0.5: "0.5", 1: "1"})
        plot = Plot(min(width, 720), 320, even_axis("Chance that the bit is 1", 0, 1, 4), up)
        chances = np.sin(np.linspace(0, np.pi / 2, 81)) ** 2
        plot.curve([(p, entropy_of(p)) for p in chances.tolist()], Style("", "soft"))
        plot.curve(self.points, Style("", "accent", line="dashed"))
        low, high = plot.at(self.middle, self.apart), plot.at(self.middle, self.merged)
        plot.lines([[low, high]], "bad", 4)
        plot.circle(*low, 5, "page", stroke="accent", stroke_width=2)
        for index, point in enumerate(self.points, 1):
            plot.circle(*plot.at(*point), 10, "accent")
            plot.text(*plot.at(*point), index, fill="page", font_size=13, font_weight=700)
        plot.marker((self.middle, self.merged), Style("", "other", "diamond"), 6)
        anchor, inwards = ("start", 1) if self.middle <= 0.5 else ("end", -1)
        note(
            plot,
            min(max(high[0], plot.left + 26), plot.right - 26),
            high[1] - 18,
            "merged",
            tone="other",
        )
        if low[1] - high[1] > 24:
            note(plot, low[0] + 8 * inwards, (low[1] + high[1]) / 2, "loss", anchor, "bad")
            note(plot, low[0] + 8 * inwards, low[1] + 12, "kept apart", anchor, "accent")
        return plot


class Slices(View):
    """The received values of Gaussian noise, cut into cells that each count as one output."""

    printed = "slices=8"

    def __init__(self) -> None:
        super().__init__()
        self.count = self.setting(
            "slices", controls.choice_slider("Cells", (2, 4, 6, 8, 16, 32), 2)
        )
        self.picture = Picture(self, "The received values, cut into cells")
        self.stats = controls.html()
        self.show(controls.panel(self.count), self.picture, self.stats)

    def draw(self) -> None:
        cuts, self.masses = slices(self.count.value, 2.0)
        self.edges: NDArray[np.float64] = np.array([-_REACH, *cuts, _REACH])
        self.stats.value = _tiles(
            ("H, knowing y exactly", 1 - CHANNEL.capacity),
            ("H, knowing only its cell", uncertainty(self.masses)),
        )
        key = "", "Each stripe is a cell. Its number is the chance that 1 was sent."
        self.picture.show(self._paint, legend=[key])

    def _paint(self, width: int) -> Svg:
        across = Axis("Received value y", -_REACH, _REACH, even_axis("", -3, 3, 6).ticks)
        plot = Plot(min(width, 860), 280, across, Axis("How often y arrives", 0, 0.66, {}))
        spans = zip(self.edges[:-1].tolist(), self.edges[1:].tolist(), self.masses.T, strict=True)
        for index, (low, high, (zero, one)) in enumerate(spans):
            left, size = plot.x(low), plot.x(high) - plot.x(low)
            fill = "mark" if index % 2 else "panel"
            plot.rect(
                left,
                plot.top,
                size,
                plot.bottom - plot.top,
                fill,
                stroke="faint",
                fill_opacity=0.55,
                part="cell",
                value=index,
            )
            if size > 34:
                note(plot, left + size / 2, plot.top + 16, f"{one / (zero + one):.2f}")
        spread = 2 * CHANNEL.sigma**2
        for bit, style in enumerate((Style("", "accent"), Style("", "other", line="dashed"))):
            centre, peak = 1 - 2 * bit, (math.pi * spread) ** -0.5
            values = np.linspace(-_REACH, _REACH, 101).tolist()
            plot.curve([(y, peak * math.exp(-((y - centre) ** 2) / spread)) for y in values], style)
            note(plot, plot.x(1.2 * centre), plot.y(peak) - 11, f"{bit} was sent", tone=style.tone)
        return plot
