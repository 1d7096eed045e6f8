"""Small marks that many drawings need."""

import math
from typing import Any

from abs_explorer.views._kit.picture import Point, Svg


def note(
    svg: Svg,
    x: float,
    y: float,
    text: object,
    anchor: str = "middle",
    tone: str = "ink",
    **more: Any,
) -> None:
    """Words that stay readable on top of lines."""
    halo = {"stroke": "page", "stroke_width": 4, "stroke_linejoin": "round"}
    look = {"fill": tone, "font_size": 13, "font_weight": 600, "paint_order": "stroke"}
    svg.text(x, y, text, anchor, **(look | halo | more))


def arrow(svg: Svg, start: Point, end: Point, tone: str = "ink", **more: Any) -> None:
    """An arrow, whose head shrinks when the arrow is short."""
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    head = min(8.0, 0.7 * math.dist(start, end))
    left, right = (
        (end[0] - head * math.cos(angle + turn), end[1] - head * math.sin(angle + turn))
        for turn in (-0.5, 0.5)
    )
    svg.lines([[start, end], [left, end, right]], tone, 2, stroke_linejoin="round", **more)


def xor_gate(
    svg: Svg,
    x: float,
    y: float,
    source: float,
    tone: str = "ink",
    radius: float = 9,
    weight: float = 1.5,
) -> None:
    """A ⊕ on the level wire through (x, y), fed from the wire at the height ``source``."""
    top, bottom = min(y - radius, source), max(y + radius, source)
    svg.circle(x, y, radius, "page", stroke=tone, stroke_width=weight)
    svg.lines([[(x - radius, y), (x + radius, y)], [(x, top), (x, bottom)]], tone, weight)
    svg.circle(x, source, max(3.2, radius / 2.3), tone)
