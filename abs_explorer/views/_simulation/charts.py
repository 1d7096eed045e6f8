"""Lesson 8's figure and tables."""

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
from abs_explorer._simulation.gain import gain
from abs_explorer._simulation.point import Point, is_other_modem, is_uncounted, setting_of
from abs_explorer._theory.channels import AWGN
from abs_explorer.views._kit import markup
from abs_explorer.views._kit.chart import Chart, decades
from abs_explorer.views._kit.theme import STYLES, Style

_MOST_LINKS = 5
_ML = Style("ML lower bound", "ink", "cross")
_LEVEL = Style("Gain read here", "gold", line="dashed")


class Shown(NamedTuple):
    """One curve on the page. An uploaded one has no code."""

    label: str
    points: list[Point]
    origin: str
    code: Code | None = None


def _styles(curves: Sequence[Shown]) -> list[Style]:
    styles: list[Style] = []
    for curve in curves:
        style = STYLES[curve.code.family if curve.code else "other"]
        repeats = sum(other.tone == style.tone for other in styles)
        marker = ("diamond", "triangle-up", "circle", "square")[repeats % 4]
        line = ("dotted", "dashed", "solid")[repeats // 4 % 3]
        styles.append(replace(style, marker=marker, line=line) if repeats else style)
    return styles


@lru_cache(maxsize=32)
def _best_possible(n: int, k: int) -> tuple[float, list[float], list[float]]:
    """The capacity limit, and the normal approximation on a grid of Eb/N0."""
    grid = np.arange(-2, 12, 0.1).tolist()
    return capacity_limit(k / n), grid, [normal_approximation(n, k, AWGN(x, k / n)) for x in grid]


def _draw_curve(chart: Chart, key: str, curve: Shown, style: Style) -> None:
    x, fer, low, high = np.array([(p.ebn0_db, p.fer, *p.fer_interval) for p in curve.points]).T
    stored = " (stored)" * (curve.origin == "stored")
    chart.band(f"{key} band", x, low, high, style)
    chart.line(key, x, fer, style, curve.label + stored)
    if (fer == 0).any():
        arrow = replace(style, marker="triangle-down")
        chart.line(
            f"{key} bound",
            x[fer == 0],
            high[fer == 0],
            arrow,
            "No error yet: upper bound",
            joined=False,
        )


def _draw_ml_bound(chart: Chart, key: str, curve: Shown, style: Style) -> None:
    x, ml = np.array([(p.ebn0_db, (p.ml_errors or 0) / max(p.frames, 1)) for p in curve.points]).T
    chart.line(f"{key} ml", x, ml, replace(style, line="dotted"), markers=False)
    chart.line(f"{key} ml points", x, ml, _ML, _ML.label, joined=False)


def draw_curves(
    chart: Chart, curves: Sequence[Shown], n: int, k: int, level: float, ml_bound: bool
) -> None:
    """Rates with their bands, beside the best possible (n, k) code and the gain's ``level``."""
    limit, grid, best = _best_possible(n, k)
    points = [point for curve in curves for point in curve.points]
    noises = [setting_of(point).noise for point in points]
    ends = (p.fer if is_uncounted(p) else p.fer_interval[not p.frame_errors] for p in points)
    bottom = min([1e-3, level, *ends])
    ticks = decades(max(bottom, 1e-12), 1)
    reach = [x for x, fer in zip(grid, best, strict=True) if fer > min(ticks)] or grid[:1]
    left = np.floor(2 * min([limit - 0.05, reach[-1], *noises])) / 2
    right = np.ceil(2 * max([reach[-1] + 0.5, left + 1, *(x + 0.05 for x in noises)])) / 2
    step = 0.5 * np.ceil((right - left) / 4)
    chart.axis(
        "x",
        left,
        right,
        {x: f"{x:g}".replace("-", "−") for x in np.arange(left, right + 0.01, step).tolist()},
    )
    chart.axis("y", min(ticks), 1, ticks)
    with chart.drawing():
        for draw in (_draw_curve, _draw_ml_bound)[: 1 + ml_bound]:
            for index, (curve, style) in enumerate(zip(curves, _styles(curves), strict=True)):
                if curve.points:
                    draw(chart, f"curve {index}", curve, style)
        theory = STYLES["neutral"]
        chart.line(
            "normal", grid, np.maximum(best, 1e-15), theory, "Normal approximation", markers=False
        )
        wall = replace(theory, line="solid")
        chart.line("capacity", [limit] * 2, [min(ticks), 1], wall, "Capacity limit", markers=False)
        if points:
            chart.line("level", [left, right], [level] * 2, _LEVEL, _LEVEL.label, markers=False)


def _gain(reference: Shown, curve: Shown, fer: float) -> str:
    if curve is reference:
        return "reference"
    if any(map(is_other_modem, curve.points)):
        return "none: another modem or channel"
    try:
        found = gain(reference.points, curve.points, fer)
    except ValueError:
        return "needs both curves to cross that FER"
    if np.isnan(found.low):
        return f"<b>{markup.signed(found.db)}&nbsp;dB</b> (no counts, so no interval)"
    return "<b>{}&nbsp;dB</b> ({} to {})".format(*map(markup.signed, found))


def _count(count: int | None) -> str:
    return "–" if count is None else f"{count:,}"


def _pace(points: Sequence[Point]) -> str:
    seconds = sum(point.seconds for point in points)
    return (
        f"{1e6 * seconds / sum(point.frames for point in points):,.1f}&nbsp;µs" if seconds else "–"
    )


def summary(curves: Sequence[Shown], fer: float) -> str:
    """One row for each curve, with its gain over the first."""
    rows = [
        [
            markup.span(style.tone, markup.escape(curve.label)),
            _gain(curves[0], curve, fer),
            _count(sum(point.frames for point in curve.points) or None),
            _pace(curve.points),
            markup.escape(curve.origin),
        ]
        for curve, style in zip(curves, _styles(curves), strict=True)
        if curve.points
    ]
    head = "Curve", "Gain (95% interval)", "Frames", "Time per frame", "Source"
    return markup.table(head, rows) if rows else ""


def _links(code: Code | None, point: Point) -> str:
    if code is None or code.n > MAX_LINK_N:
        return ""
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


def counts(curve: Shown) -> str:
    """One row for each point of a curve. Failed frames of a small code link to lesson 6."""
    small = curve.code is not None and curve.code.n <= MAX_LINK_N
    rows = []
    for point in curve.points:
        channel = point.channel
        rate = (
            markup.number(point.fer, 3)
            if point.fer
            else f"&lt; {markup.number(point.fer_interval[1], 3)}"
        )
        noise = [markup.signed(setting_of(point).noise), "–", "–"]
        if isinstance(channel, AWGN):
            noise[1:] = markup.signed(channel.esn0_db), f"{channel.sigma:.3f}"
        kinds = map(_count, (point.undetected_errors, point.ml_errors))
        rows.append(
            [
                *noise,
                _count(point.frames or None),
                _count(point.frame_errors if point.frames else None),
                rate,
                *kinds,
                *[_links(curve.code, point)] * small,
            ]
        )
    head = ["Eb/N0", "Es/N0", "σ", "Frames", "Errors", "FER", "Undetected", "ML errors"]
    return markup.table(head + ["Open a failed frame"] * small, rows) if rows else ""
