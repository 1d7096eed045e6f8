"""A stored run, replayed frame by frame: its rate settles, and its interval narrows."""

from dataclasses import replace

import numpy as np

from abs_explorer._simulation.point import Point, exact_interval
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.plot import Axis
from abs_explorer.views._kit.results import stored, wording
from abs_explorer.views._kit.results.rate_plot import RatePlot, rate_axis
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

SIZE, EBN0_DB = (2048, 1024), 1.5
STOPS = (30, 100, 300, 1000, 3000, 10_000, 20_000, 48_000)
_FRAMES = Axis("Frames sent", 20, 6e4, {10**p: f"{10**p:,}" for p in range(2, 5)}, log=True)
_LINES = {family: replace(style, line="solid") for family, style in STYLES.items()}


def run_of(family: str) -> Point:
    """The stored run of one code."""
    return next(point for point in stored.curve(family, SIZE) if point.ebn0_db == EBN0_DB)


class Counting(View):
    """The polar code's run, and at will the ABS code's."""

    printed = "count_frames=48000&count_abs=1"

    def __init__(self) -> None:
        super().__init__()
        self.failed = {
            family: np.sort([failure.frame for failure in run_of(family).failures])
            for family in ("polar", "abs")
        }
        stops = controls.choice_slider("Frames sent", {at: f"{at:,}" for at in STOPS}, 1000)
        self.frames = self.setting("count_frames", stops)
        self.both = self.setting("count_abs", controls.checkbox("Count the ABS code too"))
        self.picture, self.table = Picture(self, "The rate as frames add up"), controls.html()
        self.story = controls.html("story")
        self.show(controls.panel(self.frames, self.both), self.picture, self.table, self.story)

    def _errors(self, family: str, frames: int) -> int:
        return int(np.searchsorted(self.failed[family], frames))

    def draw(self) -> None:
        frames, self.families = self.frames.value, ("polar", "abs")[: 1 + self.both.value]
        counts = [self._errors(family, frames) for family in self.families]
        ends = [exact_interval(errors, frames) for errors in counts]
        rows = [
            [
                STYLES[family].html,
                f"{errors} of {frames:,}",
                wording.rate(errors / frames),
                " to ".join(map(wording.rate, pair)),
            ]
            for family, errors, pair in zip(self.families, counts, ends, strict=True)
        ]
        self.table.value = markup.table(
            ["Code", "Frames wrong", "Their share", "95% interval"], rows
        )
        if self.both.value:
            self.story.value = (
                "The intervals no longer overlap: <b>the ABS code really fails less often</b>."
                if ends[1][1] < ends[0][0]
                else "The intervals overlap, so it is <b>too early to name a winner</b>."
            )
        elif counts[0]:
            self.story.value = (
                f"After {markup.plural(counts[0], 'error')}, the top of the interval is "
                f"<b>{ends[0][1] / ends[0][0]:,.1f} times</b> its bottom."
            )
        else:
            self.story.value = "No error yet. That does not make the FER 0: it only caps it."
        legend = [(markup.swatch(_LINES[each]), STYLES[each].label) for each in self.families]
        self.picture.show(self._paint, legend=[*legend, (markup.patch("faint"), "95% interval")])

    def _paint(self, width: int) -> Svg:
        plot = RatePlot(min(width, 860), 310, _FRAMES, rate_axis(1e-4, 0.2))
        steps = np.geomspace(_FRAMES.low, self.frames.value, 90).round().astype(int).tolist()
        for family in self.families:
            counts, style = [self._errors(family, at) for at in steps], STYLES[family]
            plot.band(steps, list(map(exact_interval, counts, steps)), style.tone)
            plot.line(steps, np.divide(counts, steps), _LINES[family], family)
            if counts[-1]:
                plot.marker((steps[-1], counts[-1] / steps[-1]), style, 5)
        return plot
