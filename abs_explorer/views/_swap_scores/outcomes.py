"""The five outcomes of a pair channel, one by one, and their chances for the smallest pair."""

from itertools import product

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import Source
from abs_explorer.views._kit.markup import number
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note, xor_gate
from abs_explorer.views._kit.plotting.motion import appearing
from abs_explorer.views._kit.view import View

from .deduction import MEANINGS, ink
from .polynomials import CHIPS, LETTERS

_VALUES = list(product((0, 1), (0, 1)))
_LOST = ((False, False), (False, True), (True, False), (True, False), (True, True))
_ROW = 58


def still_possible(sent: tuple[int, int], outcome: int) -> list[tuple[int, int]]:
    """The values of a pair that look the same as ``sent`` in this outcome.

    >>> still_possible((1, 0), 2)
    [(0, 1), (1, 0)]
    """

    def seen(first: int, second: int) -> object:
        return ((first, second), first, first ^ second, second, ())[outcome]

    return [value for value in _VALUES if seen(*value) == seen(*sent)]


class Outcomes(View):
    """Each outcome as the values of the pair that it leaves possible."""

    def __init__(self) -> None:
        super().__init__()
        values = {index: f"{first} then {second}" for index, (first, second) in enumerate(_VALUES)}
        self.sent = self.setting("sent", controls.choice("The pair really is", values, 2))
        self.step = self.setting("outcome", controls.Stepper(max=4, interval=3000))
        self.picture, self.story = Picture(self, "The five outcomes"), controls.html("story")
        self.show(controls.panel(self.sent), self.step, self.story, self.picture)

    def draw(self) -> None:
        step, (first, second) = self.step.value, _VALUES[self.sent.value]
        self.step.caption = f"Outcome {step + 1} of 5"
        meaning = (
            "Three of the four values are ruled out, and nothing is lost.",
            f"The first bit is {first}. That says nothing about the second, which is lost.",
            f"The bits are {'different' if first != second else 'equal'}, so the first could be "
            "either: it is lost. But once the first is known, the XOR gives the second.",
            f"The second bit is {second}. The first could be either, so it is lost.",
            "All four values remain, and both bits are lost. There is no sixth outcome: "
            "all that can be learnt is the first bit, the second or their XOR, and any two of "
            "these give the third.",
        )[step]
        self.story.value = (
            f"With some chance {CHIPS[step]} the receiver learns <b>{MEANINGS[step]}</b>. {meaning}"
        )
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        svg = Svg(min(width, 720), 40 + 5 * _ROW)
        wide = svg.width > 560
        start, cell = (210, 58) if wide else (34, 44)
        room = (svg.width - start - 4 * cell) / 2
        places = [start + 4 * cell + room * (side + 0.5) for side in (0, 1)]
        svg.text(0, 28, "It learns" * wide, "start", font_size=13)
        svg.text(start + 2 * cell, 28, "Values still possible", font_size=13)
        svg.text(places[0], 28, "First bit", font_size=13)
        svg.text(places[1], 12, "Second,", font_size=13)
        svg.text(places[1], 28, "given first", font_size=13)
        for outcome, letter in enumerate(LETTERS):
            top = 40 + _ROW * outcome
            svg.lines([[(0, top), (svg.width, top)]], "rule")
            if outcome > self.step.value:
                continue
            y = top + (_ROW / 2 if wide else 37)
            with appearing(svg, outcome == self.step.value):
                svg.rect(0, y - 14, 28, 28, letter, rx=5)
                svg.text(14, y - 1, letter, fill=ink(outcome), font_size=17, font_style="italic")
                words = MEANINGS[outcome]
                svg.text(38, y if wide else top + 12, words, "start", fill="ink", font_size=14)
                possible = still_possible(_VALUES[self.sent.value], outcome)
                for index, value in enumerate(_VALUES):
                    _paint_value(svg, start + cell * (index + 0.5), y, value, value in possible)
                for side, (x, lost) in enumerate(zip(places, _LOST[outcome], strict=True)):
                    word, tone = ("lost", "bad") if lost else ("known", "good")
                    note(
                        svg,
                        x,
                        y,
                        word,
                        tone=tone,
                        font_size=14,
                        part=f"lost{side}",
                        value=int(lost),
                    )
        return svg


def _paint_value(svg: Svg, x: float, y: float, value: tuple[int, int], possible: bool) -> None:
    svg.rect(x - 19, y - 14, 38, 28, "page", rx=5, stroke="ink" if possible else "rule")
    svg.text(x, y, "{} {}".format(*value), fill="ink" if possible else "faint", font_size=15)
    if not possible:
        svg.lines([[(x - 17, y + 12), (x + 17, y - 12)]], "faint", 1.5)


class SmallestPair(View):
    """The pair of the layer of size 2, with the chance of each outcome as an area."""

    def __init__(self) -> None:
        super().__init__()
        self.source = Source(self, None, 2, prefix="two_")
        self.picture = Picture(self, "Which code bits arrive", half=True)
        self.table = controls.html()
        self.show(controls.panel(*self.source.controls), controls.columns(self.picture, self.table))

    def draw(self) -> None:
        (layer,) = self.source.design("polar").layers
        assert layer.dbec is not None  # the channel is a BEC
        self.chances = layer.dbec[0].tolist()
        causes = ("x₁ and x₂", "cannot happen", "only x₁ = u₁ ⊕ u₂", "only x₂ = u₂", "neither")
        formulas = ("(1 − ε)² = ", "", "(1 − ε) ε = ", "ε (1 − ε) = ", "ε² = ")
        rows = [
            (f"{CHIPS[at]} {MEANINGS[at]}", causes[at], f"{formulas[at]}<b>{number(chance)}</b>")
            for at, chance in enumerate(self.chances)
        ]
        _, q, r, s, t = CHIPS
        first, second = map(number, layer.entropies)
        self.table.value = markup.table(("It learns", "What arrives", "Chance"), rows) + (
            f'<p style="margin-top: 12px">'
            f"u₁ is lost with chance {r} + {s} + {t} = <b>{first}</b>.</p>"
            f"<p>u₂, given u₁, is lost with chance {q} + {t} = <b>{second}</b>.</p>"
        )
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        svg, side, left, top = Svg(330, 330), 210, 86, 116
        for wire, name, sent in ((16, "u₁", "x₁ = u₁ ⊕ u₂"), (58, "u₂", "x₂ = u₂")):
            svg.lines([[(left, wire), (left + 110, wire)]], "ink", 1.5)
            svg.text(left - 8, wire, name, "end", fill="ink", font_size=15)
            svg.text(left + 118, wire, sent, "start", fill="ink", font_size=15)
        xor_gate(svg, left + 55, 16, 58)
        kept = side * (1 - self.source.erasure.value)
        spans = ((0, kept, "arrives"), (kept, side - kept, "erased"))
        for (x, across, _), (y, down, _), outcome in zip(
            (*spans, *spans), (spans[0], spans[0], spans[1], spans[1]), (0, 2, 3, 4), strict=True
        ):
            letter = LETTERS[outcome]
            area = f"{across * down / side**2:.6g}"
            svg.rect(
                left + x, top + y, across, down, letter, stroke="page", part=letter, value=area
            )
            if min(across, down) > 16:
                middle = left + x + across / 2, top + y + down / 2
                svg.text(*middle, letter, fill=ink(outcome), font_size=17, font_style="italic")
        for start, length, word in spans:
            if length:
                centre = start + length / 2
                svg.text(left + centre, top - 10, f"x₂ {word}", font_size=13)
                svg.text(
                    left - 6, min(top + centre, svg.height - 8), f"x₁ {word}", "end", font_size=13
                )
        return svg
