"""The sent word against one rival: only the signals in which they differ have a say."""

import math

import numpy as np

from abs_explorer._theory.channels import AWGN
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import arrow, note
from abs_explorer.views._kit.plotting.plot import Axis, Plot
from abs_explorer.views._kit.results import wording
from abs_explorer.views._kit.theme import STYLES, Style
from abs_explorer.views._kit.view import View

from .rival import RATE, chance

_AVERAGES = Axis(
    "Average of the w received values", -1.5, 3, {-1: "−1", 0: "0", 1: "+1", 2: "+2", 3: "+3"}
)


class Duel(View):
    """The bell of the average, and its tail beyond 0."""

    printed = "duel_w=4"

    def __init__(self) -> None:
        super().__init__()
        self.weight = self.setting("duel_w", controls.slider("Distance w", 1, 1, 32))
        self.ebn0 = self.setting("duel_ebn0", controls.slider("Eb/N0 in dB", 2.0, 0.0, 6.0, 0.5))
        self.picture, self.stats = Picture(self, "The bell of the average"), controls.html()
        self.show(controls.panel(self.weight, self.ebn0), self.picture, self.stats)

    def draw(self) -> None:
        weight, sigma = self.weight.value, AWGN(self.ebn0.value, RATE).sigma
        self.spread, self.chance = sigma / math.sqrt(weight), chance(weight, self.ebn0.value)
        self.stats.value = markup.stats(
            ("Noise on one value, σ (rate 1/2)", f"{sigma:.3f}"),
            ("Noise on the average, σ/√w", f"{self.spread:.3f}"),
            ("Bell widths from +1 to 0, √w/σ", f"{1 / self.spread:.2f}"),
            ("Chance that the rival wins", markup.span("bad", wording.rate(self.chance))),
        )
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        plot = Plot(min(width, 820), 270, _AVERAGES, Axis("How often", 0, 1.2, {}))
        xs = np.arange(-150, 301) / 100
        heights = np.exp(-(((xs - 1) / self.spread) ** 2) / 2)
        bell = list(zip(xs.tolist(), heights.tolist(), strict=True))
        tail = [plot.at(*point) for point in [(-1.5, 0), *bell[:151], (0, 0)]]
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in tail)
        plot.add("polygon", points=points, fill="bad", opacity=0.45)
        plot.curve(bell, Style("", "polar"))
        plot.curve([(0, 0), (0, 1.2)], STYLES["neutral"])
        note(plot, plot.x(0) - 6, plot.y(1.12), "← rival wins", "end", "bad")
        note(plot, plot.x(0) + 6, plot.y(1.12), "the sent one wins →", "start", "good")
        start = plot.at(-0.45, 0.45)
        arrow(plot, start, plot.at(-0.06, 0.02), "bad")
        note(plot, start[0], start[1] - 10, wording.rate(self.chance), tone="bad")
        return plot
