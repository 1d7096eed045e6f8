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
from abs_explorer._simulation.gain import Gain, gain
from abs_explorer._simulation.point import Point, is_other_modem, is_uncounted, setting_of
from abs_explorer._simulation.rare.point import MARK
from abs_explorer._theory.channels import AWGN, BPSK
from abs_explorer.views._kit import markup
from abs_explorer.views._kit.results import rate_plot, wording
from abs_explorer.views._kit.results.rate_plot import RatePlot, Series
from abs_explorer.views._kit.theme import STYLES, Style

_MOST_LINKS = 5
_ML = Style("ML lower bound", "ink", "cross", "dotted")
_NORMAL = replace(STYLES["neutral"], label="Normal approximation")
_WALL = replace(_NORMAL, label="Capacity limit", line="solid")
_HEIGHT = 340


class Shown(NamedTuple):
    """One curve on the page. An uploaded one has no code."""

    label: str
    points: list[Point]
    origin: str
    code: Code | None = None


def _styles(curves: Sequence[Shown]) -> list[Style]:
    """The estimates of a code look like its counts, apart from their hollow markers."""
    styles: dict[str, Style] = {}
    names = [curve.label.removesuffix(MARK) + str(curve.code is None) for curve in curves]
    for name, curve in zip(names, curves, strict=True):
        style = STYLES[curve.code.family if curve.code else "other"]
        repeats = sum(other.tone == style.tone for other in styles.values())
        marker = ("diamond", "triangle-up", "circle", "square")[repeats % 4]
        line = ("dotted", "dashed", "solid")[repeats // 4 % 3]
        styles.setdefault(name, replace(style, marker=marker, line=line) if repeats else style)
    return [styles[name] for name in names]


@lru_cache(maxsize=32)
def _best_possible(n: int, k: int) -> tuple[float, list[float], list[float]]:
    """The capacity limit, and the normal approximation on a grid of Eb/N0."""
    grid = np.arange(-2, 12, 0.1).tolist()
    return capacity_limit(k / n), grid, [normal_approximation(n, k, AWGN(x, k / n)) for x in grid]


def _reference(curves: Sequence[Shown], curve: Shown) -> Shown:
    """The first curve; for an estimate, the first code's estimate if there is one."""
    alike = (one for one in curves if one.label == curves[0].label + MARK)
    return next(alike, curves[0]) if curve.points[0].estimated else curves[0]


class Drawing(NamedTuple):
    """Rates with their bands, and the gain of the second curve at ``level``."""

    curves: Sequence[Shown]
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
        lines = [_NORMAL, _WALL] * bool(self.limits) + [_ML] * self.ml_bound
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
        pairs = [(_reference(self.curves, curve), curve) for curve in drawn]
        gains = [pair for pair in pairs if isinstance(_gain(*pair, self.level), Gain)]
        if gains:
            plot.gain(gains[0][0].points, gains[0][1].points, self.level)
        elif drawn:
            plot.level(self.level)
        return plot


def _gain(reference: Shown, curve: Shown, fer: float) -> Gain | str:
    """The gain, or why there is none."""
    if curve is reference:
        return "reference"
    channels = {
        type(point.channel) for point in (*reference.points, *curve.points) if point.channel
    }
    if any(map(is_other_modem, curve.points)) or len(channels) > 1:
        return "none: another modem or channel"
    try:
        return gain(reference.points, curve.points, fer)
    except ValueError:
        return f"needs both curves to cross {wording.rate(fer)}"


def _tell(found: Gain | str) -> str:
    if isinstance(found, str):
        return found
    if np.isnan(found.low):
        return f"<b>{markup.signed(found.db)}&nbsp;dB</b> (no counts, so no interval)"
    return "<b>{}&nbsp;dB</b> ({} to {})".format(*map(markup.signed, found))


def _count(count: int | None) -> str:
    return "–" if count is None else f"{count:,}"


def _pace(points: Sequence[Point]) -> str:
    seconds, frames = sum(one.seconds for one in points), sum(one.frames for one in points)
    return f"{1e6 * seconds / frames:,.1f}&nbsp;µs" if seconds and frames else "–"


def summary(curves: Sequence[Shown], fer: float) -> str:
    """One row for each curve, with its gain over the first."""
    rows = [
        [
            markup.span(style.tone, markup.escape(curve.label)),
            _tell(_gain(_reference(curves, curve), curve, fer)),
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


def _opens_in_decoder(curve: Shown) -> Code | None:
    """The curve's code, if the page of the list decoder can replay its frames."""
    code, counted = curve.code, all(isinstance(p.channel, AWGN) and p.frames for p in curve.points)
    return code if code and counted and max(code.n, code.mother_length) <= MAX_LINK_N else None


def counts(curve: Shown) -> str:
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
