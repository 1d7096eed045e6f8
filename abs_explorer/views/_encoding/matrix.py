"""The generator matrix: a codeword is the XOR of the rows whose input bit is 1."""

import numpy as np

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.shapes import Sketch, bits_of, named
from abs_explorer.views._kit.view import View

_N, _K, _ROW, _LEFT = 8, 4, 32, 90


class Matrix(View):
    """Switch the rows of the (8, 4) polar code on and off."""

    printed = "picked=3"

    def __init__(self) -> None:
        super().__init__()
        self.bits = self.setting("picked", controls.Index(min=0, max=2**_K - 1, value=1))
        hint = "Click a message bit to flip it."
        self.picture = Picture(self, "The generator matrix", hint, self._flip)
        self.story = controls.html("story")
        design = erasure_design(_N, 0.5, "polar")
        self.matrix, self.code = design.generator_matrix(), design.code(_K)
        self.show(self.picture, self.story)

    def _flip(self, key: str) -> None:
        self.bits.value ^= 1 << int(key)

    def draw(self) -> None:
        message = bits_of(self.bits.value, _K)
        self.rows = self.code.information_set[np.flatnonzero(message)].tolist()
        self.codeword = self.code.encode(message).tolist()
        self.picture.show(self._paint)
        rows = " ⊕ ".join(f"row {markup.shown(row)}" for row in self.rows) or "no rows at all"
        self.story.value = (
            f"x = {rows} = <b>{''.join(map(str, self.codeword))}</b>. "
            f"Its weight, the number of 1s, is {sum(self.codeword)}."
        )

    def _paint(self, width: int) -> Sketch:
        svg = Sketch(min(width, _LEFT + 44 * _N), _ROW * (_N + 3) - 2)
        cell, used = (svg.width - _LEFT) / _N, self.code.information_set.tolist()
        size, xs = (cell - 6, 26), [_LEFT + cell * (column + 0.5) for column in range(_N)]
        svg.label((_LEFT + svg.width) / 2, 8, "The matrix G", font_weight=600)
        svg.label(42, 8, "input", font_weight=600)
        svg.lines([[(_LEFT - 16, 0), (_LEFT - 16, 24 + _ROW * _N)]], "soft")
        for row, bits in enumerate(self.matrix.tolist()):
            y, on, name = 36 + _ROW * row, row in self.rows, named("u", row)
            svg.label(0, y, name, "start")
            if row in used:
                target = {"key": used.index(row), "tip": f"Flip {name}"}
                svg.box(42, y, int(on), "message", (32, 26), **target)
            else:
                svg.box(42, y, 0, "quiet", (32, 26), tip=f"{name} is frozen")
            if on:
                svg.rect(_LEFT - 2, y - 15, svg.width - _LEFT + 2, 30, "mark", rx=6)
            for x, bit in zip(xs, bits, strict=True):
                if bit:
                    svg.box(x, y, 1, "solid" if on else "quiet", size)
                else:
                    svg.text(x, y, 0, font_size=13)
        y = 46 + _ROW * _N
        svg.lines([[(0, y - 22), (svg.width, y - 22)]], "soft")
        svg.label(0, y, "XOR", "start")
        for column, (x, bit) in enumerate(zip(xs, self.codeword, strict=True)):
            terms = " ⊕ ".join(str(self.matrix[row, column]) for row in self.rows) or "0"
            tip = f"{named('x', column)} = {terms} = {bit}"
            svg.box(x, y, bit, "solid" if bit else "plain", size, tip=tip, part="codeword")
            svg.label(x, y + 28, named("x", column))
        return svg
