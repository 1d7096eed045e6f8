"""The workbench's figure and tables."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import urlencode

import numpy as np

from abs_explorer._codes.code import Code
from abs_explorer._files.values import code_to_token
from abs_explorer._formats.link import MAX_LINK_N
from abs_explorer._simulation.bounds import capacity_limit, normal_approximation
from abs_explorer._simulation.point import Point, is_uncounted, setting_of
from abs_explorer._simulation.rare.point import MARK
from abs_explorer._theory.channels import AWGN, BPSK
from abs_explorer.views._kit import markup
from abs_explorer.views._kit.results import rate_plot, stored
from abs_explorer.views._kit.results.rate_plot import RatePlot, Series
from abs_explorer.views._kit.theme import STYLES, Style

from .codes import ready_made_name
from .collection import Curve
from .gains import read_gain

_MOST_LINKS = 5
_ML = Style("ML lower bound", "ink", "cross", "dotted")
_NORMAL = replace(STYLES["neutral"], label="Normal approximation")
_WALL = replace(_NORMAL, label="Capacity limit", line="solid")
_READY_MADE: dict[str | None, Style] = {"nr": stored.NR, "best": stored.BEST}
_MARKERS, _LINES = ("triangle-up", "diamond", "circle", "square"), ("solid", "dotted", "dashed")
_LOOKS = [(_MARKERS[index % 4], _LINES[index % 3]) for index in range(12)]
"""Every marker with every line, so that no two curves differ by colour alone."""
_HEIGHT = 340


def _base_style(curve: Curve) -> Style:
    """By what the code is, whether it was chosen or came in a file."""
    if not curve.points:
        return STYLES["neutral"]
    setting = setting_of(curve.points[0])
    if not curve.ours:
        return STYLES["other"]
    return _READY_MADE.get(ready_made_name(setting), STYLES[setting.family])


def _styles(curves: Sequence[Curve]) -> list[Style]:
    """The estimates of a code look like its counts, apart from their hollow markers."""
    styles: dict[str, Style] = {}
    names = [curve.label.removesuffix(MARK) * bool(curve.points) for curve in curves]
    for name, curve in zip(names, curves, strict=True):
        style = _base_style(curve)
        taken = [(one.marker, one.line) for one in styles.values()]
        marker, line = min([(style.marker, style.line), *_LOOKS], key=taken.count)
        styles.setdefault(name, replace(style, marker=marker, line=line))
    return [styles[name] for name in names]


@lru_cache(maxsize=32)
def _best_possible(n: int, k: int) -> tuple[float, list[float], list[float]]:
    """The capacity limit, and the normal approximation on a grid of Eb/N0."""
    grid = np.arange(-2, 12, 0.1).tolist()
    return capacity_limit(k / n), grid, [normal_approximation(n, k, AWGN(x, k / n)) for x in grid]


class Drawing(NamedTuple):
    """Rates with their bands, and the first gain that can be read at ``level``."""

    curves: Sequence[Curve]
    limits: tuple[int, int] | None
    """The (n, k) whose best possible curve on AWGN is drawn too."""
    level: float
    ml_bound: bool

    def _series(self) -> list[Series]:
        labels = (markup.escape(one.label.removesuffix(MARK)) for one in self.curves)
        looks = (replace(s, label=x) for s, x in zip(_styles(self.curves), labels, strict=True))
        return [Series(one.points, look) for one, look in zip(self.curves, looks, strict=True)]

    def legend(self) -> list[tuple[str, str]]:
        """What the marks mean."""
        sizes = {(point.n, point.k) for curve in self.curves for point in curve.points if point.n}
        whose = (
            " for ({}, {})".format(*self.limits) if self.limits and sizes - {self.limits} else ""
        )
        limits = [replace(style, label=style.label + whose) for style in (_NORMAL, _WALL)]
        lines = limits * bool(self.limits) + [_ML] * self.ml_bound
        clean = any(not point.fer for curve in self.curves for point in curve.points)
        return [
            *rate_plot.legend(self._series()),
            *((markup.swatch(style, marker=False), style.label) for style in lines),
            *[("↓ ", "no error yet: upper bound")] * clean,
        ]

    def _frame(self, width: int) -> RatePlot:
        points = [point for curve in self.curves for point in curve.points]
        ends = (p.fer if is_uncounted(p) else p.fer_interval[not p.fer] for p in points)
        bottom = 10 ** np.floor(np.log10(max(min([1e-3, self.level, *ends]), 1e-12)))
        xs = [x + margin for x in rate_plot.noises(points) for margin in (-0.05, 0.05)]
        if self.limits:
            limit, grid, best = _best_possible(*self.limits)
            reach = [x for x, fer in zip(grid, best, strict=True) if fer > bottom] or grid[:1]
            xs += [min(limit - 0.05, reach[-1]), reach[-1] + 0.5]
        left = np.floor(2 * min(xs, default=2)) / 2
        across = rate_plot.ebn0_axis(left, np.ceil(2 * max([left + 1, *xs])) / 2)
        return RatePlot(width, _HEIGHT, across, rate_plot.rate_axis(bottom))

    def paint(self, width: int) -> RatePlot:
        """The figure."""
        plot = self._frame(width)
        if self.limits:
            limit, grid, best = _best_possible(*self.limits)
            plot.line(grid, np.maximum(best, 1e-15), _NORMAL, "normal")
            if np.isfinite(limit):
                plot.line([limit] * 2, [plot.up.low, 1], _WALL, "capacity")
        for index, one in enumerate(self._series()):
            plot.series(one, f"curve {index}")
            if self.ml_bound:
                rates = [(point.ml_errors or 0) / max(point.frames, 1) for point in one.points]
                plot.line(rate_plot.noises(one.points), rates, _ML, f"ml {index}")
        drawn = [curve for curve in self.curves if curve.points]
        readings = ((curve, read_gain(self.curves, curve, self.level)) for curve in drawn)
        for curve, (reference, _) in readings:
            if reference:
                plot.gain(reference.points, curve.points, self.level)
                return plot
        if drawn:
            plot.level(self.level)
        return plot


def _tell(curves: Sequence[Curve], curve: Curve, fer: float) -> str:
    reference, found = read_gain(curves, curve, fer)
    if isinstance(found, str):
        return markup.escape(found)
    interval = f"{markup.signed(found.low)} to {markup.signed(found.high)}"
    told = f"<b>{markup.signed(found.db)}&nbsp;dB</b> "
    told += "(no counts, so no interval)" if np.isnan(found.low) else f"({interval})"
    if reference and (reference is not curves[0] or not curve.points[0].n):
        told += f" over {markup.escape(reference.label)}"
    return told + ", if it is of that size" * (not curve.points[0].n)


def _count(count: int | None) -> str:
    return "–" if count is None else f"{count:,}"


def _pace(points: Sequence[Point]) -> str:
    seconds, frames = sum(one.seconds for one in points), sum(one.frames for one in points)
    return f"{1e6 * seconds / frames:,.1f}&nbsp;µs" if seconds and frames else "–"


def summary(curves: Sequence[Curve], fer: float) -> str:
    """One row for each curve, with its gain over the first of its size."""
    rows = [
        [
            markup.span(style.tone, markup.escape(curve.label)),
            _tell(curves, curve, fer),
            _count(sum(point.frames for point in curve.points) or None),
            _pace(curve.points),
            markup.escape(curve.origin),
        ]
        for curve, style in zip(curves, _styles(curves), strict=True)
        if curve.points
    ]
    head = "Curve", "Gain (95% interval)", "Frames", "Time per frame", "Source"
    return markup.table(head, rows) if rows else ""


def _links(code: Code, point: Point) -> str:
    common = {"code": code_to_token(code), "L": point.list_size, "ebn0": point.ebn0_db}
    queries = {
        failure.frame: urlencode(common | {"run_seed": failure.seed, "frame": failure.frame})
        for failure in point.failures[:_MOST_LINKS]
    }
    return ", ".join(
        f'<a target="_blank" href="05_list_decoding.ipynb?{markup.escape(query)}#figure">'
        f"{frame}</a>"
        for frame, query in queries.items()
    )


def _opens_in_decoder(curve: Curve) -> Code | None:
    """The curve's code, if the page of the list decoder can replay its frames."""
    code, counted = curve.code, all(isinstance(p.channel, AWGN) and p.frames for p in curve.points)
    return code if code and counted and max(code.n, code.mother_length) <= MAX_LINK_N else None


def counts(curve: Curve) -> str:
    """One row for each point of a curve. Failed frames of a small code link to the decoder."""
    small = _opens_in_decoder(curve)
    rows = []
    for point in curve.points:
        channel = point.channel
        rate = (
            markup.number(point.fer, 3)
            if point.fer
            else f"&lt; {markup.number(point.fer_interval[1], 3)}"
        )
        noise = [markup.signed(setting_of(point).noise), "–", "–"]
        if isinstance(channel, BPSK):
            noise[1:] = markup.signed(channel.esn0_db), f"{channel.sigma:.3f}"
        kinds = map(_count, (point.ml_errors, point.undetected_errors))
        rows.append(
            [
                noise[0],
                _count(point.frames or None),
                _count(point.frame_errors if point.frames else None),
                rate + MARK * point.estimated,
                *kinds,
                *([_links(small, point)] if small else []),
                *noise[1:],
            ]
        )
    head = ["Eb/N0", "Frames", "Errors", "FER", "ML errors", "Undetected"]
    head += ["Open a failed frame"] * bool(small) + ["Es/N0", "σ"]
    return markup.table(head, rows) if rows else ""
