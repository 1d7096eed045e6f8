"""A bqplot figure with an HTML title and legend, whose marks are updated in place."""

import contextlib
import itertools
import math
from collections.abc import Iterator, Mapping
from typing import Any

import bqplot
import ipywidgets as widgets
import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import markup
from .controls import html
from .theme import Style

Floats = NDArray[np.float64]

QUARTERS = {quarter / 4: f"{quarter / 4:g}" for quarter in range(5)}
"""Ticks for an axis from 0 to 1."""


def binned(values: ArrayLike, bins: int = 256) -> tuple[Floats, Floats, Floats, Floats]:
    """At most ``bins`` runs of values: each one's 1-based middle position, least, mean and most.

    >>> [part.tolist() for part in binned([0, 1, 1, 1], 2)]
    [[1.5, 3.5], [0.0, 1.0], [0.5, 1.0], [1.0, 1.0]]
    """
    array = np.asarray(values, float)
    edges = np.linspace(0, len(array), min(bins, len(array)) + 1).astype(int)
    starts = edges[:-1]
    return (
        (starts + edges[1:] + 1) / 2,
        np.minimum.reduceat(array, starts),
        np.add.reduceat(array, starts) / np.diff(edges),
        np.maximum.reduceat(array, starts),
    )


def decades(low: float, high: float) -> dict[float, str]:
    """Ticks at powers of ten that cover ``low`` to ``high``, at most about eight."""
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    last = max(last, first + 1)
    stride = -(-(last - first) // 7)
    powers = range(last, first - stride, -stride)
    return {float(f"1e{power}"): f"10{markup.sup(power)}" if power else "1" for power in powers}


def count_ticks(most: int) -> dict[float, str]:
    """Round ticks from 0 to at least ``most``.

    >>> list(count_ticks(172)), list(count_ticks(0))
    ([0, 50, 100, 150, 200], [0, 1])
    """
    steps = (digit * 10**power for power in itertools.count() for digit in (1, 2, 5))
    step = next(step for step in steps if 6 * step >= most)
    return {tick: str(tick) for tick in range(0, max(most, 1) + step, step)}


def position_ticks(n: int) -> dict[float, str]:
    """Ticks for the positions 1 to n."""
    return {tick: str(tick) for tick in sorted({1, *range(0, n + 1, max(1, n // 4))} - {0})}


class Chart(widgets.VBox):
    """Draw inside ``with chart.drawing():``. Series that are not drawn again disappear.

    ``marks`` maps each series' key to its bqplot mark. Labels are plain text.
    """

    def __init__(
        self,
        title: str,
        x_label: str,
        y_label: str,
        *,
        x_log: bool = False,
        y_log: bool = False,
        height: int = 260,
    ) -> None:
        self.title = title
        self.marks: dict[str, Any] = {}
        self.head = html()
        self._drawn: list[Any] = []
        self._legend: list[tuple[str, str]] = []
        self.scales = {
            name: (bqplot.LogScale if log else bqplot.LinearScale)(allow_padding=not log)
            for name, log in (("x", x_log), ("y", y_log))
        }
        self.axes = {
            "x": bqplot.Axis(scale=self.scales["x"], label=x_label, label_offset="36px"),
            "y": bqplot.Axis(scale=self.scales["y"], label=y_label, label_offset="49px"),
        }
        self.axes["y"].orientation = "vertical"
        self.figure = bqplot.Figure(
            axes=list(self.axes.values()),
            fig_margin={"top": 10, "bottom": 44, "left": 63, "right": 16},
            layout={"width": "auto", "height": f"{height}px"},
            display_toolbar=False,
            padding_y=0.02,
        )
        super().__init__([self.head, self.figure])
        self.add_class("abs-chart")

    def axis(
        self,
        name: str,
        low: float | None = None,
        high: float | None = None,
        ticks: Mapping[float, str] | None = None,
    ) -> None:
        """Fix the range of axis "x" or "y" (``None`` follows the data) and its labelled ticks."""
        scale, axis = self.scales[name], self.axes[name]
        # The browser looks a label up under its own spelling of the number. Labels go first and
        # alone: it applies the other changes a moment later, with the labels that it had then.
        labels = {_as_javascript(value): label for value, label in (ticks or {}).items()}
        changed = labels != (axis.tick_labels or {})
        axis.tick_labels = labels or None
        with scale.hold_sync():
            scale.min, scale.max = (None if end is None else float(end) for end in (low, high))
        if changed:
            axis.tick_values = np.array(sorted(ticks), float) if ticks else None

    @contextlib.contextmanager
    def drawing(self) -> Iterator[None]:
        """Collect the series of one picture."""
        self._drawn, self._legend = [], []
        yield
        self.marks = {key: mark for key, mark in self.marks.items() if mark in self._drawn}
        dropped = [mark for mark in self.figure.marks if mark not in self._drawn]
        self.figure.marks = self._drawn
        for mark in dropped:
            mark.close()
        self.head.value = markup.heading(self.title, self._legend)

    def line(
        self,
        key: str,
        x: ArrayLike,
        y: ArrayLike,
        style: Style,
        label: str = "",
        *,
        markers: bool = True,
        joined: bool = True,
    ) -> None:
        """A curve, its markers, or both. Points that the axes cannot show are left out."""
        xs, ys = np.asarray(x, float), np.asarray(y, float)
        keep = self._showable("x", xs) & self._showable("y", ys)
        look = {
            "colors": [style.colour],
            "line_style": style.line,
            "marker": style.marker if markers else None,
            "marker_size": 36 if len(xs) <= 64 else 10,
            "stroke_width": 2.0 if joined else 0.0,
        }
        self._mark(key, bqplot.Lines, xs[keep], ys[keep], look)
        self._label(markup.swatch(style, joined, markers), label)

    def band(self, key: str, x: ArrayLike, low: ArrayLike, high: ArrayLike, style: Style) -> None:
        """A pale area between two curves."""
        xs, lows, highs = (np.asarray(values, float) for values in (x, low, high))
        keep = self._showable("x", xs) & self._showable("y", lows) & self._showable("y", highs)
        look = _filled(style, 0.18)
        outline = np.append(xs[keep], xs[keep][::-1]), np.append(lows[keep], highs[keep][::-1])
        self._mark(key, bqplot.Lines, *outline, look)

    def bars(
        self,
        key: str,
        x: ArrayLike,
        y: ArrayLike,
        style: Style,
        label: str = "",
        *,
        width: float = 0.8,
        opacity: float = 1.0,
    ) -> None:
        """Bars on linear axes, ``width`` units wide. One outline draws far faster than ``Bars``."""
        xs = np.asarray(x, float)[:, None] + np.array([-1, -1, 1, 1]) * width / 2
        ys = np.asarray(y, float)[:, None] * np.array([0, 1, 1, 0])
        look = _filled(style, opacity)
        self._mark(key, bqplot.Lines, xs.ravel(), ys.ravel(), look)
        self._label(markup.patch(style.tone, opacity=opacity), label)

    def _showable(self, name: str, values: Floats) -> NDArray[np.bool_]:
        linear = isinstance(self.scales[name], bqplot.LinearScale)
        return np.isfinite(values) & (linear | (values > 0))

    def _label(self, sample: str, label: str) -> None:
        if label and (sample, markup.escape(label)) not in self._legend:
            self._legend.append((sample, markup.escape(label)))

    def _mark(self, key: str, kind: Any, x: Floats, y: Floats, look: dict[str, Any]) -> None:
        if not len(x):
            return
        if key not in self.marks:
            self.marks[key] = kind(x=x, y=y, scales=self.scales, apply_clip=True, **look)
        mark = self.marks[key]
        with mark.hold_sync():
            for name, value in look.items():
                setattr(mark, name, value)
            if not (np.array_equal(mark.x, x) and np.array_equal(mark.y, y)):
                mark.x, mark.y = x, y
        self._drawn.append(mark)


def _filled(style: Style, opacity: float) -> dict[str, Any]:
    return {
        "colors": [style.colour],
        "fill": "inside",
        "fill_colors": [style.colour],
        "fill_opacities": [opacity],
        "stroke_width": 0.0,
    }


def _as_javascript(value: float) -> str:
    if 0 < abs(value) < 1e-6:
        return np.format_float_scientific(value, trim="-", exp_digits=1)
    return np.format_float_positional(float(value), trim="-")
