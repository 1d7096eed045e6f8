"""Choosing by hand which of eight bits carry the message."""

from dataclasses import replace

import numpy as np

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.plot import Axis, Plot, unit_axis
from abs_explorer.views._kit.plotting.shapes import bits_of, named
from abs_explorer.views._kit.theory.erasures import Flags, lost_bits
from abs_explorer.views._kit.view import View

N = 8


def failing_patterns(information: Flags) -> int:
    """How many of all the erasure patterns lose one of these bits."""
    patterns = np.array([bits_of(pattern, N) for pattern in range(2**N)], bool)
    lost = lost_bits(erasure_design(N, 0.5, "polar").generator_matrix(), patterns)
    return int(lost[:, information].any(axis=1).sum())


class Freezing(View):
    """Click to freeze; the chance of failure is counted over every erasure pattern."""

    printed = "frozen=23"

    def __init__(self) -> None:
        super().__init__()
        self.frozen = self.setting("frozen", controls.Index(min=0, max=2**N - 1, value=0))
        hint = "Click a column to freeze its bit, and again to use it."
        self.picture = Picture(self, "Eight bit-channels", hint, self._toggle)
        self.stats, self.story = controls.html(), controls.html("story")
        self.design = erasure_design(N, 0.5, "polar")
        self.show(self.picture, self.stats, self.story)

    def _toggle(self, key: str) -> None:
        self.frozen.value ^= 1 << int(key)

    def draw(self) -> None:
        self.used = ~np.array(bits_of(self.frozen.value, N), bool)
        k, failing = int(self.used.sum()), failing_patterns(self.used)
        legend = [
            (markup.patch("polar"), "information bit"),
            (markup.patch("panel", "faint"), "frozen to 0"),
        ]
        self.picture.show(self._paint, legend=legend)
        self.stats.value = markup.stats(
            ("Rate k/n", f"{k}/{N}"), ("Chance that the frame fails", f"{failing / 2**N:.4f}")
        )
        best = failing_patterns(np.isin(np.arange(N), self.design.order[:k]))
        verdict = (
            "Another choice of as many bits fails less often."
            if failing > best
            else markup.span("good", "✓ No choice of as many bits fails less often.")
        )
        self.story.value = (
            f"With ε = 0.5 all {2**N} patterns of erasures are equally likely, and {failing} of "
            f"them lose an information bit. {verdict * (0 < k < N)}"
        )

    def _paint(self, width: int) -> Plot:
        across = Axis("", -0.5, N - 0.5, {bit: named("u", bit) for bit in range(N)}, grid=False)
        plot = Plot(min(width, 680), 260, across, replace(unit_axis("Entropy H"), high=1.08), 2)
        cell = plot.x(1) - plot.x(0)
        for bit, (h, used) in enumerate(zip(self.design.entropies, self.used, strict=True)):
            x, top, name = plot.x(bit), plot.y(h), named("u", bit)
            look = ("polar", "polar") if used else ("panel", "faint")
            plot.rect(x - 0.35 * cell, top, 0.7 * cell, plot.bottom - top, look[0], stroke=look[1])
            plot.text(x, top - 9, f"{h:.3f}", fill="ink", font_size=13 if cell > 44 else 11)
            plot.text(x, plot.bottom + 29, "used" if used else "0", font_weight=600)
            tip = f"{'Freeze' if used else 'Use'} {name}"
            area = x - cell / 2 + 1, 2, cell - 2, plot.height - 4
            plot.rect(*area, "transparent", rx=5, key=bit, tip=tip)
        return plot
