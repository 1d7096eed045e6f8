"""Error-rate curves as a PNG, SVG or PDF figure."""

import io
import re
from collections.abc import Iterable
from itertools import cycle
from typing import Any

import numpy as np

from abs_explorer._formats.text import PathLike, as_path, write_atomically
from abs_explorer._runtime import checks
from abs_explorer._simulation.bounds import capacity_limit, normal_approximation
from abs_explorer._simulation.point import (
    Point,
    check_points,
    curves,
    has_rate,
    is_foreign,
    setting_of,
)
from abs_explorer._theory.channels import AWGN

FORMATS = ("png", "svg", "pdf")
_COLOURS = {"polar": "#0072B2", "abs": "#D55E00", "abs+": "#009E73"}
_MARKERS, _LINES = "os^Dv", ("-", "--", "-.", (0, (5, 1, 1, 1, 1, 1)))


def _drawable(text: str) -> str:
    """``text`` with a space for each control character, and each other one that XML forbids."""
    return re.sub("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text)


def _draw_curve(axes: Any, curve: list[Point], marker: str, line: Any) -> Any:
    """Points with their intervals; a point without errors is a triangle at its upper bound.

    Estimates have hollow markers.
    """
    colour = "#555555" if is_foreign(curve[0]) else _COLOURS[setting_of(curve[0]).family]
    if curve[0].label.startswith("5G "):  # a polar code, but one that is compared with ours
        colour = "#000000"
    x, fer, low, high = np.array([(setting_of(p).noise, p.fer, *p.fer_interval) for p in curve]).T
    seen = fer > 0
    axes.vlines(x[seen], low[seen], high[seen], color=colour, linewidth=1)
    axes.plot(x[~seen], high[~seen], "v", color=colour, fillstyle="none")
    style = {"color": colour, "marker": marker, "markersize": 4, "linestyle": line}
    if curve[0].estimated:
        style |= {"markerfacecolor": "white", "linewidth": 1}
    return axes.plot(x[seen], fer[seen], **style)[0]


def _draw_limits(axes: Any, n: int, k: int) -> dict[str, Any]:
    limit, (left, right) = capacity_limit(k / n), axes.get_xlim()
    x = np.linspace(min(left, limit - 0.1), right, 80)
    best = [normal_approximation(n, k, AWGN(value, k / n)) for value in x.clip(-100, 100)]
    axes.set_ylim(axes.get_ylim())
    return {
        "Normal approximation": axes.plot(x, np.maximum(best, 1e-30), ":", color="black")[0],
        "Capacity limit": axes.axvline(limit, color="grey", linewidth=1),
    }


def _figure(points: list[Point], title: str) -> Any:
    from matplotlib.figure import Figure  # slow to import

    found = curves(point for point in points if has_rate(point))
    names = {setting_of(curve[0]).noise_name for curve in found}
    if len(names) > 1 and all("Eb/N0" in name for name in names):  # a table goes with any fading
        names = {setting_of(curve[0]).noise_name for curve in found if curve[0].channel} or names
    if not found:
        raise ValueError("points must hold at least one point with frames")
    if len(names) > 1:
        raise ValueError(
            f"a figure needs points on one type of channel, but there are {len(names)} types"
        )
    figure = Figure(figsize=(7, 4.5 + 0.1 * min(len(found), 40)), layout="constrained")
    axes = figure.add_subplot(yscale="log", xlabel=names.pop(), ylabel="Frame error rate")
    axes.grid(which="both", alpha=0.25)
    axes.set_title(_drawable(title), parse_math=False)
    styles = {family: zip(cycle(_MARKERS), cycle(_LINES)) for family in _COLOURS}
    legend = [
        (curve[0].label, _draw_curve(axes, curve, *next(styles[setting_of(curve[0]).family])))
        for curve in found
    ]
    axes.set_ylim(top=1.2)
    sizes = {(p.n, p.k) for p in points if p.n}  # a plain table does not say
    n, k = min(sizes, default=(0, 0))
    if len(sizes) == 1 and k < n and all(setting_of(p).channel == "awgn" for p in points):
        legend += _draw_limits(axes, n, k).items()
    labels, handles = zip(*legend[:40], strict=True)
    drawn = figure.legend(
        handles,
        ["."] * len(handles),
        loc="outside lower center",
        ncols=2,
        fontsize=8,
        frameon=False,
    )
    for text, label in zip(drawn.get_texts(), labels, strict=True):
        text.set(text=_drawable(label), parse_math=False)
    return figure


def render(figure: Any, format: str) -> bytes:
    """The bytes of a figure's file."""
    from matplotlib import rc_context  # slow to import

    data = io.BytesIO()
    with rc_context({"pdf.fonttype": 42}):  # publishers refuse the default, Type 3
        figure.savefig(data, format=format, dpi=150)
    return data.getvalue()


def plot(points: Iterable[Point], path: PathLike | None = None, *, title: str = "") -> Any:
    """Draw frame error rates with their 95% intervals, and return the matplotlib figure.

    If ``path`` is given it must end in .png, .svg or .pdf. Curves that share one (n, k) on AWGN
    get the normal approximation and the capacity limit beside them.
    """
    figure = _figure(check_points("points", points), str(title))
    if path is not None:
        file = as_path(path)
        format = checks.choice("the figure's file ending", file.suffix.lower()[1:], FORMATS)
        write_atomically(file, render(figure, format))
    return figure
