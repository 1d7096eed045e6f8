"""The two rules that carry LLRs back through an XOR, each read off a square of chances."""

from functools import partial
from typing import Any

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.circuits.evidence import Evidence, llr_text
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.shapes import Sketch
from abs_explorer.views._kit.theory.successive import calculations, chance_of_zero, known_bits
from abs_explorer.views._kit.view import View


class Worse(View):
    """The LLR of u₁ from those of x₁ and x₂."""

    name = "worse"

    def __init__(self) -> None:
        super().__init__()
        self.llrs = [
            self.setting(f"{self.name}_{key}", controls.slider(label, value, -4.0, 4.0, 0.1))
            for key, label, value in (
                ("a", "a, the LLR of x₁", 1.0),
                ("b", "b, the LLR of x₂", -0.6),
            )
        ]
        self.circuit = Picture(self, "The LLRs on the wires", half=True)
        self.square = Picture(self, "The four cases", "A cell's area is its chance.", half=True)
        self.story = controls.html("story")
        panel = controls.panel(*self.llrs, *self._more_controls())
        self.show(panel, controls.columns(self.circuit, self.square), self.story)

    def _more_controls(self) -> list[Any]:
        return []

    def _decided(self) -> list[int]:
        return []

    def draw(self) -> None:
        llrs, decided = [slider.value for slider in self.llrs], self._decided()
        (self.rule,) = calculations(llrs, decided)
        self.chances = [(chance_of_zero(llr), chance_of_zero(-llr)) for llr in llrs]
        paint = partial(Evidence, llrs, [self.rule], known_bits(2, decided), self.rule, still=True)
        self.circuit.show(paint)
        self.square.show(self._paint)
        self.story.value = self._tell()

    def _cell(self, first: int, second: int) -> tuple[str | None, str]:
        """The look of the case x₁ = first, x₂ = second."""
        return ("accent", "gold")[first ^ second], f"u₁ = {first ^ second}"

    def _area(self, first: int, second: int) -> float:
        return self.chances[0][first] * self.chances[1][second]

    def _tell(self) -> str:
        zero, one = ([self._area(bit ^ second, second) for second in (0, 1)] for bit in (0, 1))
        return (
            f"u₁ = 0 has the area {zero[0]:.3f} + {zero[1]:.3f} = {sum(zero):.3f}, and u₁ = 1 has "
            f"{one[0]:.3f} + {one[1]:.3f} = {sum(one):.3f}. So the LLR of u₁ is "
            f"ln({sum(zero):.3f} / {sum(one):.3f}) = <b>{llr_text(self.rule.llr)}</b>."
        )

    def _paint(self, width: int) -> Sketch:
        svg = Sketch(260, 252)
        across, down = (
            {f"{name} = {bit}: {chance:.0%}": chance for bit, chance in enumerate(pair)}
            for name, pair in zip(("x₁", "x₂"), self.chances, strict=True)
        )
        cells = [[self._cell(first, second) for first in (0, 1)] for second in (0, 1)]
        svg.chances((26, 24), 224, across, down, cells)
        return svg


class Better(Worse):
    """The LLR of u₂, once u₁ is decided."""

    name = "better"

    def _more_controls(self) -> list[Any]:
        self.known = self.setting("better_u", controls.choice("u₁ is decided as", (0, 1), 1))
        return [self.known]

    def _decided(self) -> list[int]:
        return [self.known.value]

    def _cell(self, first: int, second: int) -> tuple[str | None, str]:
        if first ^ second != self.known.value:
            return None, "✗ out"
        return ("accent", "gold")[second], f"u₂ = {second}"

    def _tell(self) -> str:
        known, rule = self.known.value, self.rule
        zero, one = (markup.number(self._area(known ^ bit, bit)) for bit in (0, 1))
        sign = "+−"[known]
        return (
            f"u₁ = {known} rules out two cells. The two that are left give u₂ the LLR "
            f"ln({zero} / {one}) = <b>{llr_text(rule.llr)}</b>. That is just b {sign} a = "
            f"({llr_text(rule.lower, 1)}) {sign} ({llr_text(rule.upper, 1)})."
        )
