"""One frame as a table of equations, solved bit by bit."""

import numpy as np

from abs_explorer.views._kit import controls
from abs_explorer.views._kit.circuits.wires import Wires, polar_circuit
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.motion import appearing
from abs_explorer.views._kit.plotting.shapes import Sketch, bits_of, named
from abs_explorer.views._kit.view import View

from .reasons import reason, tell

_BITS = (1, 0, 1, 1, 0, 1, 0, 1)
_ROW, _TOP, _LEFT = 36, 22, 84


class Equations(View):
    """Erase code bits, and see which equations give each bit u."""

    def __init__(self) -> None:
        super().__init__()
        self.length = self.setting("why_n", controls.choice("Length n", (4, 8), 4))
        self.erased = self.setting("why_erased", controls.Index(min=0, max=255, value=0b1010))
        self.step = self.setting("why_bit", controls.Stepper(max=4, interval=2500))
        hint = "Click a code bit x to erase it, and again to bring it back."
        self.picture = Picture(self, "The equations of one frame", hint, self._toggle, half=True)
        self.circuit = Picture(self, "The circuit that gives these equations", half=True)
        self.story = controls.html("story")
        self.show(
            controls.panel(self.length),
            self.step,
            self.story,
            controls.columns(self.circuit, self.picture),
        )

    def _toggle(self, key: str) -> None:
        self.erased.value ^= 1 << int(key)

    def adjust(self) -> None:
        self.step.max = self.length.value

    def draw(self) -> None:
        n, done = self.length.value, self.step.value
        self.matrix = erasure_design(n, 0.5, "polar").generator_matrix()
        self.x = (np.array(_BITS[:n]) @ self.matrix % 2).tolist()
        self.gone = np.array(bits_of(self.erased.value, n), bool)
        self.reasons = [reason(self.matrix, self.gone, bit) for bit in range(done)]
        self.step.caption = f"Solving for {named('u', done - 1)}" if done else "Received"
        self.circuit.show(self._paint_circuit)
        self.picture.show(self._paint)
        if not done:
            self.story.value = (
                f"{n - self.gone.sum()} of {n} code bits arrived, and each is one equation. "
                "Press Next to solve for u₁."
            )
            return
        why = self.reasons[-1]
        cancels = why.found and self.matrix[done:, why.xs].any()
        shading = (
            " In the XOR of the shaded equations, the later bits cancel in pairs." * bool(cancels)
            if why.found
            else " The flipped bits are yellow, and the equations that would change are shaded."
        )
        self.story.value = tell(why, _BITS, self.x) + shading

    def _paint_circuit(self, width: int) -> Wires:
        svg = Wires(
            polar_circuit(self.length.value), width, row=_ROW, gap=0, top=_TOP, margins=(30, 30)
        )
        svg.connect()
        for wire in range(svg.n):
            svg.label(svg.columns[0] - 6, svg.y(wire), named("u", wire), "end")
            svg.label(svg.columns[-1] + 6, svg.y(wire), named("x", wire), "start")
        return svg

    def _paint(self, width: int) -> Sketch:
        n, now = self.length.value, self.step.value - 1
        svg = Sketch(min(width, _LEFT + 72 * n), _TOP + _ROW * (n + 1) + 16)
        cell, why = (svg.width - _LEFT) / n, self.reasons[-1] if self.reasons else None
        size = (min(cell - 10, 32), 26)
        for row in range(n):
            y, erased = _TOP + _ROW * row, bool(self.gone[row])
            used = why is not None and row in why.xs
            if why and used:
                with appearing(svg):
                    tone = "good" if why.found else "bad"
                    svg.rect(0, y - 17, svg.width, 34, tone, rx=6, fill_opacity=0.14)
            svg.label(4, y, named("x", row), "start")
            value, look = ("?", "bad") if erased else (self.x[row], "plain")
            tip = f"{'Bring back' if erased else 'Erase'} {named('x', row)}"
            svg.box(44, y, value, look, (32, 28), key=row, tip=tip, part="received")
            svg.label(72, y, "=")
            svg.begin(opacity=0.6 if erased and not used else None)
            terms = np.flatnonzero(self.matrix[:, row]).tolist()
            for before, bit in zip([0, *terms], terms, strict=False):
                x = _LEFT + cell * (bit + 0.5)
                if bit != terms[0]:
                    svg.text(
                        x - cell * (bit - before) / 2, y, "⊕", font_size=13 if cell > 40 else 9
                    )
                if bit < now:
                    svg.box(x, y, _BITS[bit], "quiet", size)
                    continue
                if bit == now or (why and not why.found and bit in why.us):
                    svg.box(x, y, "", "message", size)
                svg.label(x, y, named("u", bit))
                if why and why.found and used and bit > now:
                    svg.lines([[(x - 10, y + 9), (x + 10, y - 9)]], "bad", 1.6)
            svg.end()
        y = _TOP + _ROW * n + 14
        svg.lines([[(0, y - 27), (svg.width, y - 27)]], "rule")
        svg.text(4, y + 6, "Worked out", "start", font_size=13)
        for bit in range(n):
            x = _LEFT + cell * (bit + 0.5)
            svg.text(x, y - 16, named("u", bit))
            if bit <= now:
                value, look = (_BITS[bit], "good") if self.reasons[bit].found else ("?", "bad")
                svg.box(x, y + 6, value, look, size, part="solved")
                if bit < now and not self.reasons[bit].found:
                    svg.text(x, y + 29, f"told {_BITS[bit]}", font_size=12 if cell > 40 else 10)
            else:
                svg.box(x, y + 6, "", "quiet", size)
        return svg
