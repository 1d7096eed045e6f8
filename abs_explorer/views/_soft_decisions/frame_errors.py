"""Counting wrong frames, and collecting the counts into an error-rate curve."""

import math
import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise

import numpy as np

from abs_explorer._runtime import checks
from abs_explorer._theory.channels import AWGN
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.marks import arrow, note
from abs_explorer.views._kit.plotting.plot import Axis, Plot
from abs_explorer.views._kit.plotting.shapes import Sketch
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.theory.erasures import Flags
from abs_explorer.views._kit.view import View

from .bells import flip_chance

N, K, BATCH = 64, 32, 1000
_LEVELS, _MOST_BATCHES, _COLUMNS = 6, 9, 40
_BEST = _LEVELS - 1


@lru_cache(maxsize=_LEVELS * _MOST_BATCHES)
def wrong_frames(level: int, batch: int) -> Flags:
    """Which frames of a batch SC gets wrong, at ``level`` dB."""
    code, seed = erasure_design(N, 0.5, "polar").code(K), _MOST_BATCHES * level + batch
    messages = np.random.default_rng(seed).integers(0, 2, (BATCH, K))
    llrs = AWGN(level, code.rate).transmit(code.encode(messages), seed)
    return (code.decode(llrs, 1).messages != messages).any(axis=1)


def uncoded_error_rate(level: float) -> float:
    """The chance that one of K bits, sent as they are, lands on the wrong side."""
    return 1 - (1 - flip_chance(AWGN(level, 1).sigma)) ** K


def same_rate_at(rates: Mapping[int, float]) -> float | None:
    """The Eb/N0 at which counted rates come down to the best that no code reaches on the plot."""
    target = uncoded_error_rate(_BEST)
    for (left, high), (right, low) in pairwise(sorted(rates.items())):
        if high >= target > low:
            return left + (right - left) * math.log(high / target) / math.log(high / low)
    return None


class FrameErrors(View):
    """Send batches of frames at each Eb/N0. The link has one digit of batches for each level."""

    printed = "batches=111111"

    def __init__(self) -> None:
        super().__init__()
        self.level = self.setting("fer_db", controls.slider("Eb/N0 in dB", 2, 0, _BEST))
        self.batches = self.setting("batches", controls.State(value="0" * _LEVELS))
        self.more = self.button(f"Send {BATCH:,} frames", self._add_batch, primary=True)
        self.grid = Picture(self, "The latest frames", half=True)
        self.curve = Picture(self, "The frame error rate", half=True)
        self.story = controls.html("story")
        panel = controls.panel(self.level, self.more)
        self.show(panel, controls.columns(self.grid, self.curve), self.story)

    def _counts(self) -> list[int]:
        if not re.fullmatch(f"[0-9]{{{_LEVELS}}}", self.batches.value):
            text = checks.show(self.batches.value)
            raise ValueError(f"batches must be {_LEVELS} digits, not {text}")
        return [int(digit) for digit in self.batches.value]

    def _add_batch(self) -> None:
        counts = self._counts()
        counts[self.level.value] = min(counts[self.level.value] + 1, _MOST_BATCHES)
        self.batches.value = "".join(map(str, counts))

    def draw(self) -> None:
        self.wrong = {
            level: np.concatenate([wrong_frames(level, batch) for batch in range(count)])
            for level, count in enumerate(self._counts())
            if count
        }
        level = self.level.value
        wrong = self.wrong.get(level, np.zeros(0, bool))
        self.more.disabled = len(wrong) == BATCH * _MOST_BATCHES
        squares = [(markup.patch("rule"), "right"), (markup.span("bad", "✕ "), "wrong")]
        title = f"The latest {BATCH:,} frames" if len(wrong) else "No frames yet"
        self.grid.show(self._paint_grid, f"{title} at {level} dB", squares)
        curves = [
            (markup.swatch(STYLES["polar"]), f"({N}, {K}) polar code, counted"),
            (markup.swatch(STYLES["neutral"], marker=False), f"{K} bits with no code, computed"),
        ]
        self.curve.show(self._paint_curve, "Lower is better", curves)
        self.story.value = (
            f"At {level} dB, {wrong.sum():,} of {len(wrong):,} frames were wrong: a frame error "
            f"rate of about <b>{wrong.mean():.2g}</b>. With no code it is "
            f"{uncoded_error_rate(level):.2g}."
            if wrong.any()
            else f"No frame has been wrong at {level} dB yet. Send more."
            if len(wrong)
            else "Press Send."
        )

    def _paint_grid(self, width: int) -> Sketch:
        cell = min(width // _COLUMNS, 10)
        svg = Sketch(cell * _COLUMNS, cell * BATCH // _COLUMNS)
        spots = [
            (cell * (at % _COLUMNS + 0.5), cell * (at // _COLUMNS + 0.5)) for at in range(BATCH)
        ]
        wrong = self.wrong.get(self.level.value, np.zeros(0, bool))[-BATCH:]
        if not len(wrong):
            svg.rect(1, 1, svg.width - 2, svg.height - 2, "none", stroke="rule", rx=6)
            svg.text(svg.width / 2, svg.height / 2, "Each frame will be one square.", font_size=13)
            return svg
        svg.dots(spots, "rule", cell - 2, stroke_linecap="square")
        crosses = [
            [(x - 3, y - 3 * sign), (x + 3, y + 3 * sign)]
            for x, y in (spots[at] for at in np.flatnonzero(wrong))
            for sign in (1, -1)
        ]
        svg.lines(crosses, "bad", 2, part="wrong", value=int(wrong.sum()))
        return svg

    def _paint_curve(self, width: int) -> Plot:
        across = Axis("Eb/N0 in dB", -0.2, _LEVELS - 0.8, {at: str(at) for at in range(_LEVELS)})
        powers = {10.0**power: f"{10.0**power:g}" for power in range(-4, 1)}
        plot = Plot(width, 260, across, Axis("Frame error rate", 1e-4, 1, powers, log=True))
        plot.rect(
            plot.x(self.level.value) - 8, plot.top, 16, plot.bottom - plot.top, "mark", opacity=0.5
        )
        levels = np.linspace(0, _BEST, 21)
        bare = plot.points(levels, map(uncoded_error_rate, levels))
        plot.lines([bare], "soft", 2, stroke_dasharray="2 3")
        rates = {level: wrong.mean() for level, wrong in self.wrong.items() if wrong.any()}
        spots = plot.points(rates, rates.values())
        plot.lines([spots] * bool(spots), "polar", 2, stroke_dasharray="7 4")
        for spot, rate in zip(spots, rates.values(), strict=True):
            plot.circle(*spot, 5, "polar", part="rate", value=f"{rate:.6f}")
        if (needed := same_rate_at(rates)) is not None:
            start, end = (plot.at(x, uncoded_error_rate(_BEST)) for x in (_BEST, needed))
            arrow(plot, start, end, part="gain", value=f"{_BEST - needed:.6f}")
            note(plot, (start[0] + end[0]) / 2 + 20, end[1] + 13, f"{_BEST - needed:.1f} dB saved")
        return plot
