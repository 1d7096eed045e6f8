"""From polar to Reed-Muller: the same sixteen rows in three orders."""

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.design import polarization_level
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.markup import number, plural, shown
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.motion import gliding
from abs_explorer.views._kit.theme import STYLES, Style
from abs_explorer.views._kit.theory import swaps
from abs_explorer.views._kit.view import View

REED_MULLER = Style("Reed-Muller", "other", "diamond", "dotted")
_ORDERS = {"polar": STYLES["polar"], "abs": STYLES["abs"], "rm": REED_MULLER}
_N, _ROW, _TOP = 16, 19, 24


def _rows_and_entropies(order: str) -> tuple[NDArray[np.uint8], NDArray[np.float64]]:
    if order == "rm":
        return swaps.reed_muller_rows(_N)[1], swaps.reed_muller(_N, 0.5)[1]
    design = erasure_design(_N, 0.5, order)
    return design.generator_matrix(), design.entropies


class Sorting(View):
    """The rows of G at n = 16, each with its number of 1s and the H of its bit."""

    printed = "order=rm"

    def __init__(self) -> None:
        super().__init__()
        labels = {order: style.label for order, style in _ORDERS.items()}
        self.order = self.setting("order", controls.choice("Order of the rows", labels, "polar"))
        self.picture, self.stats = Picture(self, "The rows of G, and their H"), controls.html()
        self.show(controls.panel(self.order), self.picture, self.stats)

    def draw(self) -> None:
        self.rows, self.entropies = _rows_and_entropies(self.order.value)
        polar = _rows_and_entropies("polar")[0].tolist()
        self.homes = [polar.index(row) for row in self.rows.tolist()]
        moved = sum(home != index for index, home in enumerate(self.homes))
        self.picture.show(self._paint, legend=[(markup.patch("mark", "gold"), "unordered pair")])
        self.stats.value = markup.stats(
            ("Out of their polar place", plural(moved, "row")),
            ("Still unordered", plural(len(swaps.unordered(self.entropies)), "pair")),
            ("Γ", number(polarization_level(self.entropies))),
        )

    def _paint(self, width: int) -> Svg:
        svg = Svg(min(width, 720), _TOP + _ROW * _N + 2)
        cell, tone = min(_ROW, int(svg.width / 36)), _ORDERS[self.order.value].tone
        weights = 24 + cell * _N + 20
        bars = weights + 22
        room = svg.width - bars - 34
        svg.text(24, 10, "Row of G (filled: a 1)", "start", font_size=13)
        svg.text(weights, 10, "1s", font_size=13)
        svg.text(bars, 10, "H of its bit", "start", font_size=13)
        for first in swaps.unordered(self.entropies):
            svg.rect(
                bars - 4, _TOP + _ROW * first, room + 37, 2 * _ROW, "mark", stroke="gold", rx=3
            )
        for index, (row, home) in enumerate(zip(self.rows.tolist(), self.homes, strict=True)):
            y, entropy = _TOP + _ROW * index, float(self.entropies[index])
            svg.text(18, y + _ROW / 2, shown(index), "end")
            with gliding(svg, 0, _ROW * (home - index)):
                for column, bit in enumerate(row):
                    fill = ("soft" if home == index else tone) if bit else "panel"
                    svg.rect(24 + cell * column, y + 1, cell - 1, _ROW - 2, fill)
                svg.text(weights, y + _ROW / 2, sum(row), fill="ink", part="weight", value=sum(row))
            svg.rect(
                bars, y + 3, room * entropy, _ROW - 6, tone, part="bar", value=f"{entropy:.6g}"
            )
            svg.text(bars + room * entropy + 4, y + _ROW / 2, f"{entropy:.2f}", "start")
        return svg
