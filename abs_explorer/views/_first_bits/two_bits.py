"""The 2×2 transform: its circuit, its four erasure patterns, and their chances."""

import numpy as np

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.circuits.wires import Wires, polar_circuit
from abs_explorer.views._kit.inputs.source import ERASURE_LABEL, erasure_design
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.shapes import Sketch, bits_of, named
from abs_explorer.views._kit.theory.erasures import lost_bits
from abs_explorer.views._kit.view import View

_PATTERNS = ("both arrive", "x₁ is erased", "x₂ is erased", "both are erased")
_LOST = lost_bits(
    np.array([[1, 0], [1, 1]], np.uint8), np.array([bits_of(each, 2) for each in range(4)], bool)
).tolist()
"""For each pattern, whether u₁ and u₂ are lost."""


def _circuit(u: list[int], width: int, right: int, clickable: bool) -> Wires:
    svg = Wires(polar_circuit(2), width, row=76, gap=18, top=46, margins=(46, right))
    svg.connect()
    for wire, sent in enumerate((u[0] ^ u[1], u[1])):
        (start, end), y = svg.columns, svg.y(wire)
        target = {"key": wire, "tip": f"Flip {named('u', wire)}"} if clickable else {}
        svg.box(start, y, u[wire], "message", (36, 36), **target)
        svg.box(end, y, sent, "plain", (36, 36), part="sent")
        svg.label(start, y - 30, named("u", wire), font_size=16)
        svg.label(end, y - 30, named("x", wire), font_size=16)
    return svg


class Transform(View):
    """Two bits and one XOR."""

    def __init__(self) -> None:
        super().__init__()
        self.bits = self.setting("inputs", controls.Index(min=0, max=3, value=1))
        self.picture = Picture(self, "One XOR", "Click u₁ or u₂ to flip it.", self._flip)
        self.story = controls.html()
        self.show(self.picture, self.story)

    def _flip(self, key: str) -> None:
        self.bits.value ^= 1 << int(key)

    def draw(self) -> None:
        first, second = u = bits_of(self.bits.value, 2)
        self.picture.show(lambda width: _circuit(u, width, 46, True))
        self.story.value = (
            f"x₁ = u₁ ⊕ u₂ = {first} ⊕ {second} = <b>{first ^ second}</b>, and "
            f"x₂ = u₂ = <b>{second}</b>."
        )


class Patterns(View):
    """The reader erases the two code bits, and a table collects what the receiver can do."""

    printed = "tried=15&pattern=1"

    def __init__(self) -> None:
        super().__init__()
        self.erased = self.setting("pattern", controls.Index(min=0, max=3, value=0))
        self.tried = self.setting("tried", controls.Index(min=0, max=15, value=0))
        hint = "Click a received bit to erase it, and again to bring it back."
        self.picture = Picture(self, "Two bits through the channel", hint, self._toggle)
        self.story, self.table = controls.html("story"), controls.html()
        self.show(self.picture, self.story, self.table)

    def _toggle(self, key: str) -> None:
        self.tried.value |= 1 << self.erased.value
        self.erased.value ^= 1 << int(key)

    def draw(self) -> None:
        pattern = self.erased.value
        self.picture.show(self._paint)
        first = (
            "x₁ ⊕ x₂ = 0 ⊕ 1 = <b>1</b>.",
            "x₁ ⊕ x₂ = ? ⊕ 1, which could be anything.",
            "x₁ ⊕ x₂ = 0 ⊕ ?, which could be anything.",
            "x₁ ⊕ x₂ = ? ⊕ ?, which could be anything.",
        )[pattern]
        second = (
            "x₂ = <b>1</b>. (It is also x₁ ⊕ u₁.)",
            "x₂ = <b>1</b>.",
            "x₁ ⊕ u₁ = 0 ⊕ 1 = <b>1</b>: the other way round still works.",
            "x₂ or x₁ ⊕ u₁, and neither arrived.",
        )[pattern]
        self.story.value = markup.paragraphs(
            f"First, u₁ = {first}", f"Then, told that u₁ = 1: u₂ = {second}"
        )
        fates = markup.span("good", "✓ found"), markup.span("bad", "✗ lost")
        tried = bits_of(self.tried.value | 1 << pattern, 4)
        rows = [
            (name, *(fates[gone] if seen else markup.span("soft", "try it") for gone in lost))
            for name, lost, seen in zip(_PATTERNS, _LOST, tried, strict=True)
        ]
        self.table.value = markup.table(("If", "u₁ is", "u₂, given u₁, is"), rows, [pattern])

    def _paint(self, width: int) -> Wires:
        svg = _circuit([1, 1], width, min(width // 2 - 20, 220), False)
        start, end = svg.columns[-1] + 18, svg.width - 34
        svg.rect(start + 12, 26, end - start - 42, 116, "panel", rx=8)
        svg.text((start + end) / 2 - 9, 84, "channel", font_style="italic")
        svg.text(end, 16, "received", font_size=13)
        for wire, erased in enumerate(bits_of(self.erased.value, 2)):
            y = svg.y(wire)
            svg.lines([[(start, y), (end, y)]], "faint", stroke_dasharray="3 4" if erased else None)
            tip = f"{'Bring back' if erased else 'Erase'} {named('x', wire)}"
            bit, look = ("?", "bad") if erased else ((0, 1)[wire], "plain")
            svg.box(end, y, bit, look, (36, 36), key=wire, tip=tip)
        return svg


class Chances(View):
    """The four patterns as areas, and which of them lose each bit."""

    def __init__(self) -> None:
        super().__init__()
        self.erasure = self.setting("eps", controls.slider(ERASURE_LABEL, 0.3, 0.0, 1.0, 0.01))
        hint = "Point at a cell for its chance."
        self.squares = [
            Picture(self, f"When {named('u', i)} is lost", hint, half=True) for i in (0, 1)
        ]
        self.story = controls.html("story")
        self.show(controls.panel(self.erasure), controls.columns(*self.squares), self.story)

    def draw(self) -> None:
        erasure = round(self.erasure.value, 12)
        first, second = erasure_design(2, erasure, "polar").entropies
        titles = (
            f"u₁ is lost with chance 1 − (1 − {erasure:.2f})² = {first:.4f}",
            f"u₂, given u₁, is lost with chance {erasure:.2f}² = {second:.4f}",
        )
        self.squares[0].show(lambda width: self._paint(0, width), titles[0])
        self.squares[1].show(lambda width: self._paint(1, width), titles[1])
        self.story.value = (
            f"The two chances add up to {first:.4f} + {second:.4f} = <b>{first + second:.2f}</b>, "
            "which is twice ε. What one bit gains, the other pays."
        )

    def _paint(self, bit: int, width: int) -> Sketch:
        svg, erasure = Sketch(260, 252), self.erasure.value
        cells = [("bad", "lost") if lost[bit] else (None, "found") for lost in _LOST]
        across, down = (
            {f"{name} arrives": 1 - erasure, f"{name} erased": erasure} for name in ("x₁", "x₂")
        )
        svg.chances((26, 24), 224, across, down, (cells[:2], cells[2:]))
        return svg
