"""The average H should stay level from layer to layer. What it gains is the quantizer's loss."""

from functools import cache

from abs_explorer._construction.build import construct
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.markup import number
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import arrow, note
from abs_explorer.views._kit.plotting.plot import Axis, Plot, length_axis
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

from .merging import CHANNEL

N = 64
_QUANTIZERS = {
    "grid64": ("An even grid of 4 × 4 × 4 cells", "paper", 64),
    "grid512": ("An even grid of 8 × 8 × 8 cells", "paper", 512),
    "draft": ("Clusters", "draft", None),
}


@cache
def averages(choice: str) -> dict[int, float]:
    """The average H that a construction reports at each layer."""
    _, quantizer, mu = _QUANTIZERS[choice]
    design = construct(N, CHANNEL, quantizer=quantizer, mu=mu, workers=1)
    return {layer.size: float(layer.entropies.mean()) for layer in design.layers}


class Drift(View):
    """The average H of an ABS design for Gaussian noise, against its true value."""

    def __init__(self) -> None:
        super().__init__()
        labels = {choice: label for choice, (label, _, _) in _QUANTIZERS.items()}
        self.quantizer = self.setting("drift", controls.choice("Quantizer", labels, "grid64"))
        self.picture, self.stats = Picture(self, "The average H by layer"), controls.html()
        self.show(controls.panel(self.quantizer), self.picture, self.stats)

    def draw(self) -> None:
        self.averages, self.truth = averages(self.quantizer.value), 1 - CHANNEL.capacity
        self.stats.value = markup.stats(
            ("The true average, 1&nbsp;−&nbsp;C", number(self.truth)),
            (f"The computed average at n = {N}", number(self.averages[N])),
            ("Loss, per bit", markup.span("mark", number(self.averages[N] - self.truth))),
        )
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        up = Axis("Average H", 0.32, 0.62, {level / 10: f"{level / 10:g}" for level in (4, 5, 6)})
        plot = Plot(min(width, 720), 290, length_axis("Layer size", 2, N), up)
        plot.curve([(2, self.truth), (N, self.truth)], STYLES["neutral"])
        note(plot, plot.right, plot.y(self.truth) + 14, "the truth", "end", "soft")
        plot.curve(self.averages.items(), STYLES["abs"], "averages")
        for point in self.averages.items():
            plot.marker(point, STYLES["abs"])
        low, high = plot.at(N, self.truth), plot.at(N, self.averages[N])
        arrow(plot, low, high, "bad")
        note(plot, low[0] - 8, min((low[1] + high[1]) / 2, low[1] - 20), "loss", "end", "bad")
        return plot
