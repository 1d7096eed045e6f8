"""Frame error rates against Eb/N0, with the gain drawn on the plot."""

import contextlib
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from abs_explorer._simulation.gain import crossing
from abs_explorer._simulation.point import Point, is_uncounted, setting_of
from abs_explorer.views._kit import markup
from abs_explorer.views._kit.plotting.marks import arrow, note
from abs_explorer.views._kit.plotting.plot import Axis, Plot
from abs_explorer.views._kit.theme import Style

from . import wording

_TINY = 1e-30
HOLLOW = "○ ", "hollow marks: estimated, not counted"


class Series(NamedTuple):
    """A curve, and how it looks. The label of its style is HTML."""

    points: Sequence[Point]
    style: Style


def legend(series: Iterable[Series]) -> list[tuple[str, str]]:
    """The curves that have points, and how to tell estimates from counts."""
    shown = [one for one in series if one.points]
    counted = {one.style for one in shown if not one.points[0].estimated}
    samples = ((markup.swatch(s, marker=s in counted), s.label) for _, s in shown)
    entries = dict.fromkeys(samples)
    estimated = any(one.points[0].estimated for one in shown)
    return [*entries, *[HOLLOW] * estimated]


def ebn0_axis(low: float, high: float, label: str = "Eb/N0 in dB") -> Axis:
    """From ``low`` to ``high``, with round ticks."""
    step = next((step for step in (0.05, 0.1, 0.25, 0.5, 1, 2, 5) if high - low <= 7 * step), 50)
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    values = [round(count * step, 2) for count in counts]
    return Axis(label, low, high, {value: f"{value:g}".replace("-", "−") for value in values})


def rate_axis(low: float, high: float = 1, label: str = "Frame error rate (FER)") -> Axis:
    """From ``low`` to ``high``, with a tick at each power of ten, or at every other."""
    powers = range(math.floor(math.log10(high) + 1e-9), math.ceil(math.log10(low) - 1e-9) - 1, -1)
    values = [float(f"1e{power}") for power in powers[:: 1 + len(powers) // 11]]
    ticks = {v: f"10{markup.sup(round(math.log10(v)))}" if v != 1 else "1" for v in values}
    return Axis(label, low, high, ticks, log=True)


def noises(points: Iterable[Point]) -> list[float]:
    """The Eb/N0 of each point."""
    return [setting_of(point).noise for point in points]


def reach(points: Sequence[Point], fer: float) -> float | None:
    """The Eb/N0 at which a curve meets ``fer``, if it does."""
    try:
        return crossing(points, fer).db
    except ValueError:
        return None


class RatePlot(Plot):
    """What is drawn beyond the axes is cut off."""

    @classmethod
    def around(
        cls, width: float, height: float, series: Sequence[Series], lowest: float
    ) -> "RatePlot":
        """A plot of ``series``, whose axes just hold them down to the rate ``lowest``."""
        found = noises(p for one in series for p in one.points if p.fer > lowest / 3) or [1, 3]
        plot = cls(width, height, ebn0_axis(min(found) - 0.1, max(found) + 0.1), rate_axis(lowest))
        for index, one in enumerate(series):
            plot.series(one, f"curve {index}")
        return plot

    @contextlib.contextmanager
    def clipped(self) -> Iterator[None]:
        """Keep what is drawn inside within the axes."""
        box = self.left, self.top, self.right - self.left, self.bottom - self.top
        place = 'x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}"'.format(*box)
        self.parts.append(f'<svg {place} style="overflow:hidden">')
        yield
        self.parts.append("</svg>")

    def line(self, xs: ArrayLike, rates: ArrayLike, style: Style, part: str | None = None) -> None:
        """A line without markers. Rates of 0 are left out."""
        pairs = zip(np.asarray(xs, float).tolist(), np.asarray(rates, float).tolist(), strict=True)
        if points := [(x, rate) for x, rate in pairs if rate > _TINY]:
            with self.clipped():
                self.curve(points, style, part)

    def band(self, xs: Sequence[float], ends: Sequence[tuple[float, float]], tone: str) -> None:
        """A pale area between the low and the high ``ends``."""
        outline = [
            self.at(x, max(pair[side], _TINY))
            for side, order in ((0, 1), (1, -1))
            for x, pair in list(zip(xs, ends, strict=True))[::order]
        ]
        value = " ".join(f"{end:.8g}" for pair in ends for end in pair)
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in outline)
        with self.clipped():
            self.add("polygon", points=points, fill=tone, opacity=0.18, part="band", value=value)

    def series(self, series: Series, part: str | None = None) -> None:
        """Rates in their 95% band. A point without errors is an arrow from its upper bound."""
        style, seen = series.style, [point for point in series.points if point.fer > 0]
        if bounded := [point for point in seen if not is_uncounted(point)]:
            self.band(noises(bounded), [point.fer_interval for point in bounded], style.tone)
        self.line(noises(seen), [point.fer for point in seen], style, part)
        with self.clipped():
            for x, point in zip(noises(series.points), series.points, strict=True):
                if point.fer > 0:
                    self._point(x, point, style)
                else:
                    high = point.fer_interval[1]
                    start = self.at(x, high)
                    arrow(
                        self,
                        start,
                        (start[0], start[1] + 14),
                        style.tone,
                        part="bound",
                        value=f"{high:.8g}",
                    )

    def _point(self, x: float, point: Point, style: Style) -> None:
        how = f"{markup.plural(point.frame_errors, 'error')} in {point.frames:,} frames"
        how = "estimated" if point.estimated else how if point.frames else "from a table"
        tip = f"{x:g} dB: FER {wording.rate(point.fer)}, {how}"
        self.marker((x, point.fer), style, 4, tip=tip)
        if point.estimated:
            self.marker((x, point.fer), replace(style, tone="page"), 2.5, tip=tip, part="hollow")

    def level(self, fer: float) -> None:
        """The broken line on which a gain is read."""
        line = [(self.left, self.y(fer)), (self.right, self.y(fer))]
        self.lines([line], "soft", stroke_dasharray="5 4", part="level", value=f"{fer:g}")

    def gain(self, reference: Sequence[Point], points: Sequence[Point], fer: float) -> None:
        """An arrow from one curve to the other at ``fer``, with its number clear of both."""
        self.level(fer)
        start, end = reach(reference, fer), reach(points, fer)
        if start is None or end is None:
            return
        arrow(self, self.at(start, fer), self.at(end, fer), part="gain", value=f"{start - end:.6f}")
        left, right = sorted(map(self.x, (start, end)))
        beside = right + 78 < self.width
        x, dy, anchor = (right + 6, -11, "start") if beside else (left - 2, 13, "end")
        note(self, x, self.y(fer) + dy, wording.decibels(start - end), anchor, font_size=15)


def close_up(pair: Sequence[Series], fer: float) -> tuple[Axis, Axis]:
    """Axes around where two curves cross ``fer``, so close that their gain can be seen."""
    ends = [x for one in pair if (x := reach(one.points, fer)) is not None]
    ends = ends or noises(pair[0].points[:1]) or [2.0]
    margin = max(0.15, (max(ends) - min(ends)) / 2)
    return ebn0_axis(min(ends) - margin, max(ends) + margin), rate_axis(fer / 3, min(fer * 12, 1))


def magnified(width: float, height: float, pair: Sequence[Series], fer: float) -> RatePlot:
    """Two curves on those axes, with their gain."""
    plot = RatePlot(width, height, *close_up(pair, fer))
    for index, one in enumerate(pair):
        plot.series(one, f"curve {index}")
    plot.gain(pair[0].points, pair[1].points, fer)
    return plot
