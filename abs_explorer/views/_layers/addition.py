"""The third choice of ABS+: decode the XOR of two neighbours first."""

from abs_explorer._construction.build import evaluate
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit import controls
from abs_explorer.views._kit.markup import number, shown, sub
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note, xor_gate
from abs_explorer.views._kit.plotting.motion import growing
from abs_explorer.views._kit.view import View

FIRST = 7
_CHOICES = {"leave": "A (leave them)", "swap": "B (a swap)", "add": "A ⊕ B (an addition)"}
_DECODED = {"leave": ("A", "B"), "swap": ("B", "A"), "add": ("A ⊕ B", "B")}
_TONES = {"leave": "polar", "swap": "abs", "add": "plus"}
_STORIES = {
    "leave": "Left alone, both bits are near the middle, where they are of least use.",
    "swap": "The swap hardly moves them. B is about as hard to get without help as A is.",
    "add": "A ⊕ B is much harder to get than A or B. Put first, it is nearly given up, and then "
    "it helps B a great deal. The sum of the two H is the same again.",
}


def entropies(choice: str) -> list[float]:
    """H of bits 8 and 9 of 16 on BEC(0.5), after the swap of size 8 and this choice."""
    swaps = {8: [3], 16: [FIRST] * (choice == "swap")}
    design = evaluate(16, BEC(0.5), swaps=swaps, additions={16: [FIRST] * (choice == "add")})
    return design.entropies[FIRST : FIRST + 2].tolist()


class Addition(View):
    """One pair left alone, swapped or added, as a circuit and as two bars."""

    printed = "first=add"

    def __init__(self) -> None:
        super().__init__()
        self.choice = self.setting("first", controls.choice("Decode first", _CHOICES, "leave"))
        self.circuit = Picture(self, "The two wires of the pair", half=True)
        self.bars = Picture(self, "H of the two bits", half=True)
        self.story = controls.html("story")
        self.show(
            controls.panel(self.choice), controls.columns(self.circuit, self.bars), self.story
        )

    def draw(self) -> None:
        self.old, self.new = entropies("leave"), entropies(self.choice.value)
        heights = sum(h * (1 - h) for h in self.new)
        self.circuit.show(self._paint_circuit, "In the encoder")
        self.bars.show(self._paint_bars, "For the decoder")
        total = f"Their heights H(1 − H) add up to <b>{number(heights)}</b>."
        self.story.value = f"{_STORIES[self.choice.value]} {total}"

    def _paint_circuit(self, width: int) -> Svg:
        svg, choice = Svg(min(width, 380), 170), self.choice.value
        levels, middle, end = (50, 120), svg.width / 2 + 20, svg.width - 30
        for side, y in enumerate(levels):
            other = levels[side ^ (choice == "swap")]
            wire = [(96, y), (middle - 25, y), (middle + 25, other), (end, other)]
            svg.lines([wire], _TONES[choice], 2)
            label = f"u{sub(shown(FIRST + side))} = {_DECODED[choice][side]}"
            svg.text(0, y, label, "start", fill="ink", font_size=15)
            svg.text(end + 8, y, "AB"[side], "start", fill="ink", font_size=15)
        if choice == "add":
            xor_gate(svg, middle, *levels, "plus")
        svg.text(0, 18, "in decoding order", "start")
        svg.text(svg.width, 18, "to the rest of the circuit", "end")
        return svg

    def _paint_bars(self, width: int) -> Svg:
        svg, bottom, full = Svg(min(width, 300), 230), 206, 190
        for level in (0, 0.5, 1):
            y = bottom - full * level
            svg.lines([[(44, y), (svg.width, y)]], "rule")
            svg.text(38, y, f"{level:g}", "end")
        svg.upright(8, bottom - full / 2, "H")
        for side, (old, new) in enumerate(zip(self.old, self.new, strict=True)):
            x, tone = 44 + (svg.width - 44) * (0.28 + 0.44 * side), _TONES[self.choice.value]
            with growing(svg, bottom, old, new):
                svg.rect(
                    x - 32, bottom - full * new, 64, full * new, tone, part="bar", value=str(new)
                )
            svg.rect(x - 32, bottom - full * old, 64, full * old, "none", stroke="ink")
            note(svg, x, bottom - full * max(old, new) - 10, number(new))
            name = f"{('first', 'then')[side]} {_DECODED[self.choice.value][side]}"
            svg.text(x, bottom + 13, name, fill="ink", font_size=14)
        return svg
