"""Two copies of a pair channel carry four bits: the circuit, and what one sending reveals."""

from collections.abc import Sequence

from abs_explorer._theory.transforms import PLAIN, SWAP
from abs_explorer.views._kit import controls
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note, xor_gate
from abs_explorer.views._kit.plotting.motion import appearing, gliding
from abs_explorer.views._kit.view import View

from .deduction import CARRIED, MEANINGS, decoding_order, ink, name, revealed, tell_deduction
from .polynomials import LETTERS

_LEVELS = (40, 96, 164, 220)
_STEPS = {
    "One pair": "This box is a pair channel of the layer before, which we call the <b>parent</b>. "
    "Two bits go in, and the receiver gets one of the five outcomes.",
    "Two copies": "A new layer is built on <b>two copies</b> of the whole circuit so far. So the "
    "parent is there twice. The copies use different code bits, so their outcomes are independent.",
    "Four bits": "One XOR joins the copies' first bits, and another their second bits. Four "
    "neighbouring bits <b>a, b, c, d</b> go in. Copy 1 carries a⊕b and c⊕d. Copy 2 carries b "
    "and d. The grey crossing is no swap: it only leads each wire to its copy.",
    "First child": "Four bits in a row hold three pairs, the parent's three <b>children</b>. "
    "The <b>first child</b> is (a, b).",
    "Middle child": "The <b>middle child</b> is (b, c). When the decoder gets here it knows a. "
    "This pair straddles the two XORs, and is the one that a swap may exchange.",
    "Last child": "The <b>last child</b> is (c, d), with a and b known.",
    "A swap": "A swap, the thick crossing, decodes <b>c before b</b>. The copies carry what "
    "they did before. The middle child is now (c, b): the same two bits, in the other order. "
    "The first child is (a, c), and the last (b, d).",
}


class _Circuit(Svg):
    """Four wires that end in the boxes of the two copies."""

    def __init__(self, width: int) -> None:
        super().__init__(min(width, 640), 252)
        self.box = self.width - max(92, 0.24 * self.width)
        self.start = 62

    def along(self, share: float) -> float:
        return self.start + share * (self.box - self.start)

    def copy(
        self, index: int, title: str, labels: Sequence[str], outcome: int | None = None
    ) -> None:
        levels, width = _LEVELS[2 * index : 2 * index + 2], self.width - self.box - 1
        fill, tone = ("panel", "ink") if outcome is None else (LETTERS[outcome], ink(outcome))
        self.rect(self.box, levels[0] - 22, width, 100, fill, rx=8, stroke="soft")
        lines = [title]
        if outcome is not None:
            lines += ["shows", ", ".join(map(name, revealed(index, outcome))) or "nothing"]
        for row, line in enumerate(lines):
            y = sum(levels) / 2 + 22 * (row - (len(lines) - 1) / 2)
            self.text(self.box + width / 2, y, line, fill=tone, font_size=14, font_weight=600)
        for y, label in zip(levels, labels, strict=True):
            self.lines([[(self.along(0.74), y), (self.box, y)]], "ink", 1.5)
            note(self, self.box - 6, y - 12, label, "end", font_size=14)

    def inputs(self, kind: int, stage: int | None) -> None:
        """The bits in decoding order, their XORs, and the child at ``stage`` marked."""
        if stage is not None:
            top, bottom = _LEVELS[stage] - 18, _LEVELS[stage + 1] + 18
            with gliding(
                self, 0, _LEVELS[max(stage - 1, 0)] - _LEVELS[stage] if kind == PLAIN else 0
            ):
                self.rect(self.start - 30, top, 28, bottom - top, "mark", rx=8, stroke="gold")
        crossed = (0, 2, 1, 3)
        for position, bit in enumerate(decoding_order(kind)):
            wire = crossed[position] if kind == SWAP else position
            levels = [_LEVELS[at] for at in (position, position, wire, wire, *[crossed[wire]] * 2)]
            places = map(self.along, (0, 0.05, 0.24, 0.5, 0.7, 0.74))
            path = list(zip(places, levels, strict=True))
            self.lines([path[:4], path[4:]], "ink", 1.5)
            self.lines([path[3:5]], "ink" if crossed[wire] == wire else "faint", 1.5)
            if wire != position:
                self.lines([path[:3]], "abs", 3.5)
            y, known = _LEVELS[position], stage is not None and position < stage
            with gliding(self, 0, _LEVELS[wire] - y):
                self.text(self.start - 16, y, name(bit), fill="ink", font_size=18, font_weight=600)
            if known:
                self.text(self.start - 16, y + 17, "known", fill="good", font_weight=600)
        for first in (0, 2):
            xor_gate(self, self.along(0.37), _LEVELS[first], _LEVELS[first + 1])


class Copies(View):
    """From one pair channel to its three children, one part at a time."""

    def __init__(self) -> None:
        super().__init__()
        self.step = self.setting("copies", controls.Stepper(max=len(_STEPS) - 1, interval=3000))
        self.picture, self.story = Picture(self, "Two copies of a pair"), controls.html("story")
        self.show(self.step, self.story, self.picture)

    def draw(self) -> None:
        self.step.caption, self.story.value = list(_STEPS.items())[self.step.value]
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        svg, step = _Circuit(width), self.step.value
        if step >= 2:
            with appearing(svg, step == 2):
                svg.inputs(SWAP if step == 6 else PLAIN, {3: 0, 4: 1, 5: 2, 6: 1}.get(step))
        for index in range(2 if step else 1):
            labels = list(map(name, CARRIED[index])) if step >= 2 else ["first", "second"]
            with gliding(svg, 0, (_LEVELS[0] - _LEVELS[2]) * index * (step == 1)):
                svg.copy(index, f"Copy {index + 1}" if step else "Parent", labels)
        return svg


class OneSending(View):
    """The middle child's outcome, worked out from an outcome of each copy."""

    def __init__(self) -> None:
        super().__init__()
        options = {
            letter: f"{letter}: {words}" for letter, words in zip(LETTERS, MEANINGS, strict=True)
        }
        self.copies = [
            self.setting(f"copy{copy}", controls.choice(f"Copy {copy} shows", options, letter))
            for copy, letter in ((1, "p"), (2, "s"))
        ]
        self.picture, self.story = Picture(self, "What the copies show", half=True), controls.html()
        self.show(controls.panel(*self.copies), controls.columns(self.picture, self.story))

    def draw(self) -> None:
        first, second = (LETTERS.index(copy.value) for copy in self.copies)
        self.outcomes = first, second
        self.story.value = "<h4>What follows about b and c?</h4>" + tell_deduction(self.outcomes)
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        svg = _Circuit(width)
        svg.inputs(PLAIN, 1)
        for index, outcome in enumerate(self.outcomes):
            svg.copy(index, f"Copy {index + 1}", list(map(name, CARRIED[index])), outcome)
        return svg
