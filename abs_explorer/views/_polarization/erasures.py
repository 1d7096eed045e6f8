"""Sending frames, and counting which bits the receiver loses."""

import numpy as np

from abs_explorer._codes.design import Design
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.given import check_design, erasure_channel
from abs_explorer.views._kit.inputs.source import Source
from abs_explorer.views._kit.markup import shown
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.plot import Plot, position_axis, unit_axis
from abs_explorer.views._kit.plotting.shapes import Sketch, named
from abs_explorer.views._kit.theme import STYLES, Style
from abs_explorer.views._kit.theory import erasures
from abs_explorer.views._kit.view import View

from .reasons import reason, tell

_MOST_FRAMES = 10_000


class Erasures(View):
    """Observed losses beside the theory, for a polar code or your own ``design`` for a BEC."""

    printed = "frames=1001"

    def __init__(self, design: Design | None = None) -> None:
        given = None if design is None else check_design(design, erasures.MAX_N, layers=False)
        if given:
            erasure_channel(given)
        super().__init__()
        self.source = Source(self, given, 16, (2, 4, 8, 16, 32, 64), "send_")
        self.frames = self.setting("frames", controls.Index(value=1, max=_MOST_FRAMES))
        self.seed = self.setting("seed", controls.Index(value=1, max=10**6))
        self.bit = self.setting("send_bit", controls.Index(value=8, max=16))
        self.one = self.button("Send a frame", lambda: self._add_frames(1), primary=True)
        self.thousand = self.button("Send 1,000", lambda: self._add_frames(1000))
        self.again = self.button("Start again", self._restart)
        hint = (
            "Click a bit u to see why it was found or lost. Yellow marks the code bits that matter."
        )
        self.strip = Picture(self, "The latest frame", hint, self._choose)
        self.chart = Picture(self, "How often each bit was lost")
        self.story = controls.html("story")
        buttons = controls.row(self.one, self.thousand, self.again)
        self.show(
            controls.panel(*self.source.controls, buttons), self.strip, self.story, self.chart
        )

    def _add_frames(self, frames: int) -> None:
        self.frames.value += frames

    def _restart(self) -> None:
        self.frames.value, self.seed.value = 1, self.seed.value % self.seed.max + 1

    def _choose(self, key: str) -> None:
        self.bit.value = shown(int(key))

    def adjust(self) -> None:
        self.bit.max = self.source.n

    def draw(self) -> None:
        self.design = design = self.source.design("polar")
        n, frames, matrix = design.n, self.frames.value, design.generator_matrix()
        erased = erasures.send_frames(erasure_channel(design), n, frames, self.seed.value)
        lost = erasures.lost_bits(matrix, erased)
        u = np.random.default_rng([self.seed.value, frames]).integers(0, 2, n)
        self.u, self.x = u.tolist(), (u @ matrix % 2).tolist()
        self.erased, self.lost, self.observed = erased[-1], lost[-1], lost.mean(axis=0)
        self.why = reason(matrix, erased[-1], self.bit.value - 1)
        self.one.disabled = self.thousand.disabled = frames == _MOST_FRAMES
        self.strip.show(self._paint)
        self.story.value = tell(self.why, self.u, self.x)
        tone = STYLES[design.family].tone
        legend = [
            (markup.patch(tone, opacity=0.55), f"counted in {markup.plural(frames, 'frame')}"),
            (markup.swatch(Style("", "ink"), line=False), "predicted H"),
        ]
        self.chart.show(self._paint_counts, legend=legend)

    def _paint(self, width: int) -> Sketch:
        n = self.design.n
        svg = Sketch(max(width, 15 * n), 132)
        cell = svg.width / n
        size = (min(cell - 3, 44), 28)
        frame = f"Frame {self.frames.value:,}"
        svg.text(0, 8, f"{frame}: code bits x, {self.erased.sum()} erased", "start", font_size=13)
        lost_bits = f"Bits u, given earlier ones: {self.lost.sum()} lost"
        svg.text(0, 85, lost_bits, "start", font_size=13)
        for at in range(n):
            x, erased, lost = cell * (at + 0.5), self.erased[at], self.lost[at]
            look = "bad" if erased else "message" if at in self.why.xs else "plain"
            if erased and at in self.why.xs:
                svg.rect(x - cell / 2, 17, cell, 34, "mark", rx=6)
            svg.box(x, 34, "?" if erased else self.x[at], look, size, part="received")
            if cell >= 20 or at % 2:
                svg.text(x, 58, shown(at), font_size=11)
            bit, look = ("?", "bad") if lost else (self.u[at], "good")
            tip = f"{named('u', at)} was {'lost' if lost else 'found'}"
            svg.box(x, 113, bit, look, size, key=at, tip=tip, part="solved")
        svg.halo(cell * (self.bit.value - 0.5), 113, (size[0] - 3, size[1]))
        return svg

    def _paint_counts(self, width: int) -> Plot:
        n, tone = self.design.n, STYLES[self.design.family].tone
        plot = Plot(width, 190, position_axis(n), unit_axis("Share of frames lost"))
        bar = 0.8 * (plot.x(1) - plot.x(0))
        for at, share in enumerate(self.observed):
            area = plot.x(shown(at)) - bar / 2, plot.y(share), bar, plot.bottom - plot.y(share)
            plot.rect(*area, tone, fill_opacity=0.55, part="observed", value=f"{share:.6f}")
        plot.dots(plot.points(range(1, n + 1), self.design.entropies), "ink", min(8, bar + 1))
        return plot
