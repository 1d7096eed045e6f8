"""Lesson 1: sending frames, and counting which bits the receiver loses."""

import numpy as np

from abs_explorer._codes.design import Design
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.chart import QUARTERS, Chart, position_ticks
from abs_explorer.views._kit.inputs.given import check_design, erasure_channel
from abs_explorer.views._kit.inputs.source import Source
from abs_explorer.views._kit.markup import shown, sub
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.theme import STYLES, Style
from abs_explorer.views._kit.theory import erasures
from abs_explorer.views._kit.view import View

_MOST_FRAMES = 10_000


class Erasures(View):
    """Observed losses beside the theory, for a polar code or your own ``design`` for a BEC."""

    def __init__(self, design: Design | None = None) -> None:
        given = None if design is None else check_design(design, erasures.MAX_N, layers=False)
        if given:
            erasure_channel(given)
        super().__init__()
        self.source = Source(self, given, 16, (2, 4, 8, 16, 32, 64), "send_")
        self.frames = self.setting("frames", controls.Index(value=1, max=_MOST_FRAMES))
        self.seed = self.setting("seed", controls.Index(value=1, max=10**6))
        self.one = self.button("Send a frame", lambda: self._add_frames(1), primary=True)
        self.thousand = self.button("Send 1,000", lambda: self._add_frames(1000))
        self.again = self.button("Start again", self._restart)
        self.strip = Picture(self, "The latest frame")
        self.chart = Chart("How often each bit was lost", "Bit i", "Share of frames")
        self.story = controls.html("story")
        buttons = controls.row(self.one, self.thousand, self.again)
        self.show(
            controls.panel(*self.source.controls, buttons), self.strip, self.chart, self.story
        )

    def _add_frames(self, frames: int) -> None:
        self.frames.value += frames

    def _restart(self) -> None:
        self.frames.value, self.seed.value = 1, self.seed.value % self.seed.max + 1

    def draw(self) -> None:
        design, frames = self.source.design("polar"), self.frames.value
        n, style = design.n, STYLES[design.family]
        erased = erasures.send_frames(erasure_channel(design), n, frames, self.seed.value)
        lost = erasures.lost_bits(design.generator_matrix(), erased)
        self.latest = erased[-1], lost[-1]
        self.one.disabled = self.thousand.disabled = frames == _MOST_FRAMES
        self.strip.show(self._paint, f"Frame {frames:,}")
        observed, bits = lost.mean(axis=0), np.arange(1, n + 1)
        self.chart.axis("x", 0.5, n + 0.5, position_ticks(n))
        self.chart.axis("y", 0, 1, QUARTERS)
        with self.chart.drawing():
            label = f"observed in {markup.plural(frames, 'frame')}"
            self.chart.bars("observed", bits, observed, style, label, opacity=0.55)
            theory = Style("", "ink", "diamond")
            self.chart.line("theory", bits, design.entropies, theory, "predicted H", joined=False)
        self.story.value = (
            f"In this frame the channel erased {erased[-1].sum()} of {n} code bits, and the "
            f"receiver lost {lost[-1].sum()} of the bits u. So far, the largest gap between a bar "
            f"and its prediction is <b>{abs(observed - design.entropies).max():.3f}</b>."
        )

    def _paint(self, width: int) -> Svg:
        svg = Svg(width, 104)
        rows = (
            ("Code bits x, as received (? is erased)", "x", "erased"),
            ("Bits u, as worked out by the receiver (? is lost)", "u", "lost"),
        )
        for row, (title, letter, fate) in enumerate(rows):
            missing, top = self.latest[row], 20 + 54 * row
            cell = width / len(missing)
            svg.text(0, top - 11, title, "start", font_size=13)
            for index, gone in enumerate(missing):
                name = f"{letter}{sub(shown(index))}"
                fill = "ink" if gone else "panel"
                svg.rect(
                    cell * index + 1,
                    top,
                    cell - 2,
                    28,
                    fill,
                    rx=3,
                    stroke="rule",
                    part=fate,
                    value=int(gone),
                )
                if cell >= (10 if gone else 20):
                    label = "?" if gone else name
                    svg.text(cell * (index + 0.5), top + 14, label, fill="page" if gone else "soft")
        return svg
