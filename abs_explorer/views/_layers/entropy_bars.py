"""One layer's H_i as bars, with its unordered pairs and its swaps marked."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from abs_explorer.views._kit import markup
from abs_explorer.views._kit.markup import number, shown, sub
from abs_explorer.views._kit.picture import Svg
from abs_explorer.views._kit.plotting.motion import gliding
from abs_explorer.views._kit.theory.swaps import unordered

Floats = NDArray[np.float64]
LEFT = 50
_MOST_BARS = 128

UNORDERED_KEY = (markup.patch("mark", "gold"), "unordered pair")
BEFORE_KEY = (markup.patch("page", "ink"), "that bit before the swap")


def draw_bars(
    svg: Svg,
    top: float,
    height: float,
    before: Floats,
    after: Floats,
    tone: str,
    swaps: Sequence[int] = (),
    additions: Sequence[int] = (),
    announce: bool = True,
) -> float:
    """Draw bars for ``after`` with the positions under them. Returns the width of one bit.

    A swapped bit takes its old outline along. To ``announce`` the swaps is to mark and play them.
    """
    n, bottom = len(after), top + height
    cell = (svg.width - LEFT - 4) / n
    if n <= _MOST_BARS:
        for first in unordered(after):
            svg.rect(
                LEFT + cell * first,
                top,
                2 * cell,
                height,
                "mark",
                stroke="gold",
                stroke_width=min(1.0, cell / 12),
                rx=2,
                part="unordered",
                value=first,
            )
    for level in (0, 0.5, 1):
        y = bottom - height * level
        svg.lines([[(LEFT, y), (svg.width - 4, y)]], "rule")
        svg.text(LEFT - 8, y, f"{level:g}", "end")
    svg.upright(10, top + height / 2, "H")
    stride = 1 << max(0, int(np.ceil(np.log2((9 + 7 * len(str(n))) / cell))))
    for index in range(stride - 1, n, stride):
        x = min(LEFT + cell * (index + 0.5), svg.width - 4 * len(str(n)))
        svg.text(x, bottom + 11, shown(index))

    if n > _MOST_BARS:
        columns = LEFT + np.arange(0.5, n) * cell, bottom - height * after
        spots = np.unique(np.column_stack(columns) // 3, axis=0) * 3 + 1.5
        svg.dots(spots.tolist(), tone, 3.5, part="dots")
        return cell
    homes = {first + side: first + 1 - side for first in swaps for side in (0, 1)}
    for index, value in enumerate(after.tolist()):
        x, home = LEFT + cell * (index + 0.15), homes.get(index, index)
        tip = f"H{sub(shown(index))} = {number(value)}"
        with gliding(svg, cell * (home - index) * announce):
            bar = x, bottom - height * value, cell * 0.7, height * value
            svg.rect(*bar, tone, part="bar", value=f"{value:.6g}")
            if abs(before[home] - value) > 1e-12:
                now, then = markup.numbers(value, before[home])
                tip = f"H{sub(shown(index))} = {now}, and was {then} at position {shown(home)}"
                old = height * float(before[home])
                outline = {"stroke": "ink", "stroke_width": min(1.2, cell / 10)}
                was = f"{before[home]:.6g}"
                svg.rect(
                    x, bottom - old, cell * 0.7, old, "none", part="before", value=was, **outline
                )
        svg.rect(x, top, cell * 0.7, height, "transparent", tip=tip)
    for symbol, firsts in (("⇄", swaps), ("⊕", additions)) if announce else ():
        for first in firsts:
            svg.text(
                LEFT + cell * (first + 1),
                top - 10,
                symbol,
                fill="ink",
                part="moved",
                value=first,
                font_size=min(17, max(8, int(cell * 2))),
            )
    return cell
