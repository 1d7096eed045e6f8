"""The bits of a polar code from best to worst, and the share that is neither."""

import numpy as np

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import arrow, note
from abs_explorer.views._kit.plotting.plot import Axis, Plot, even_axis
from abs_explorer.views._kit.theme import Style
from abs_explorer.views._kit.view import View

from .designs import LONGEST_AT_ONCE, SHORTEST, usual_design

_SHARES = {quarter / 4: f"{quarter / 4:.0%}" for quarter in range(5)}
_STEPS = 400


class Middle(View):
    """The sorted H of the polar code on BEC(0.5), with its unpolarized band."""

    def __init__(self) -> None:
        super().__init__()
        lengths = {layer.size: f"{layer.size:,}" for layer in usual_design("polar").layers}
        offered = {n: label for n, label in lengths.items() if SHORTEST <= n <= LONGEST_AT_ONCE}
        self.length = self.setting(
            "middle_n", controls.choice_slider("Length n", offered, SHORTEST)
        )
        self.picture, self.stats = Picture(self, "H of every bit, sorted"), controls.html()
        self.show(controls.panel(self.length), self.picture, self.stats)

    def draw(self) -> None:
        n = self.length.value
        self.entropies = np.sort(usual_design("polar").layers[n.bit_length() - 2].entropies)
        perfect, useless = int(np.sum(self.entropies < 0.01)), int(np.sum(self.entropies > 0.99))
        middle = n - perfect - useless
        self.band = perfect / n, 1 - useless / n
        self.stats.value = markup.stats(
            ("Nearly perfect", f"{perfect:,} bits"),
            ("Unpolarized", f"{middle:,} bits"),
            ("Nearly useless", f"{useless:,} bits"),
            ("Unpolarized fraction f", markup.span("mark", markup.number(middle / n))),
        )
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        across = Axis("The bits, sorted from best to worst", 0, 1, _SHARES)
        plot = Plot(min(width, 860), 320, across, even_axis("Entropy H", 0, 1, 4))
        left, right = map(plot.x, self.band)
        band = left, plot.top, right - left, plot.bottom - plot.top
        plot.rect(*band, "mark", stroke="gold", fill_opacity=0.7)
        count = min(len(self.entropies), _STEPS)
        heights = self.entropies[
            ((np.arange(count) + 0.5) * len(self.entropies) / count).astype(int)
        ]
        stairs = [
            ((at + end) / count, h) for at, h in enumerate(heights.tolist()) for end in (0, 1)
        ]
        plot.curve(stairs, Style("", "polar"))
        y = plot.y(0.87)
        for end in (left, right):
            arrow(plot, ((left + right) / 2, y), (end, y), "gold")
        note(plot, (left + right) / 2, y - 13, "f", tone="gold", font_size=17)
        note(plot, plot.left + 4, plot.y(0.07), "perfect", "start")
        note(plot, plot.right - 4, plot.y(0.95), "useless", "end")
        return plot
