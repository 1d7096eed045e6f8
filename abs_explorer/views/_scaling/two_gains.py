"""The gap between two curves is wide when read sideways, and thin when read upwards."""

import numpy as np

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import arrow, note
from abs_explorer.views._kit.plotting.plot import Axis, Plot, length_axis
from abs_explorer.views._kit.sharing.prepared import prepared_cache
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

from .designs import LONGEST_AT_ONCE, usual_design

RISK = 0.001
SHORTEST = 256
_RATES = Axis("Highest safe rate k/n", 0.2, 0.52, {r / 10: f"{r / 10:g}" for r in range(2, 6)})


@prepared_cache
def safe_rates(family: str) -> dict[int, float]:
    """At each length, the highest rate whose message bits have a sum of H under ``RISK``."""
    return {
        layer.size: float(np.mean(np.sort(layer.entropies).cumsum() < RISK))
        for layer in usual_design(family).layers
        if layer.size >= SHORTEST // 2
    }


def matching_length(n: int) -> float:
    """Where the ABS curve, straight between its dots, has the rate of the polar code at ``n``."""
    rates = safe_rates("abs")
    return float(2 ** np.interp(safe_rates("polar")[n], list(rates.values()), np.log2(list(rates))))


class TwoGains(View):
    """The safe rate of polar and ABS codes on BEC(0.5), with both readings of their gap."""

    def __init__(self) -> None:
        super().__init__()
        lengths = {n: f"{n:,}" for n in safe_rates("polar") if n >= 2 * SHORTEST}
        slider = controls.choice_slider("Length n of the polar code", lengths, 1024)
        self.length = self.setting("gains_n", slider)
        self.picture, self.stats = Picture(self, "The safe rate at each length"), controls.html()
        self.show(controls.panel(self.length), self.picture, self.stats)

    def draw(self) -> None:
        n = self.length.value
        self.polar, self.own = (safe_rates(family)[n] for family in ("polar", "abs"))
        self.stats.value = markup.stats(
            ("↑ At the same length, the ABS rate is", f"{self.own / self.polar - 1:.1%} higher"),
            ("← At the same rate, ABS is about", f"{1 - matching_length(n) / n:.0%} shorter"),
        )
        legend = [(markup.swatch(STYLES[each]), STYLES[each].label) for each in ("polar", "abs")]
        self.picture.show(self._paint, legend=legend)

    def _paint(self, width: int) -> Svg:
        n, lengths = self.length.value, length_axis("Length n", SHORTEST, LONGEST_AT_ONCE)
        plot = Plot(min(width, 860), 370, lengths, _RATES)
        plot.curve([(lengths.low, 0.5), (lengths.high, 0.5)], STYLES["neutral"])
        note(plot, plot.left + 6, plot.y(0.5) + 12, "Capacity: the ceiling for both", "start")
        for family in ("polar", "abs"):
            points = [point for point in safe_rates(family).items() if point[0] >= SHORTEST]
            plot.curve(points, STYLES[family], family)
            for point in points:
                plot.marker(point, STYLES[family], 3)
        start = plot.at(n, self.polar)
        arrow(plot, start, plot.at(n, self.own))
        arrow(plot, start, plot.at(matching_length(n), self.polar))
        anchor, shift = ("end", 8) if start[0] > plot.right - 130 else ("start", -4)
        note(plot, start[0] + shift, start[1] + 30, f"↑ {self.polar:.4f} to {self.own:.4f}", anchor)
        shorter = float(f"{matching_length(n):.3g}")
        note(plot, start[0] + shift, start[1] + 48, f"← {n:,} to {shorter:,.0f}", anchor)
        return plot
