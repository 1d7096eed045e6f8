"""The whole arithmetic of one swap's score, a line at a time."""

from abs_explorer._theory.transforms import PLAIN, SWAP
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import Source
from abs_explorer.views._kit.markup import number
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.motion import appearing, gliding
from abs_explorer.views._kit.view import View

from .deduction import MEANINGS, ink, polynomial, primed
from .pairs import middle_child
from .polynomials import CHIPS, LETTERS, formula

_SWAPS = {
    (size, i): f"size {size}, bits {i} and {i + 1}"
    for size in (4, 8, 16)
    for i in range(2, size, 2)
}
_FIRST, _SECOND, _G, _EXCHANGE = 6, 7, 8, 9
"""The steps after the five chances. The same three follow the exchange, and then the score."""
_SCORE = 13
_LOST_IN = ((2, 3, 4), (1, 4))


class Ledger(View):
    """From a parent's five chances to the score of swapping its middle child."""

    def __init__(self) -> None:
        super().__init__()
        self.swap = self.setting("score_of", controls.choice("The swap", _SWAPS, (8, 4)))
        self.source = Source(self, None, 16, prefix="score_")
        self.step = self.setting("score_step", controls.Stepper(max=_SCORE, interval=3000))
        self.picture = Picture(self, "The five chances, stacked", half=True)
        self.story, self.table = controls.html("story"), controls.html()
        panel = controls.panel(self.swap, *self.source.controls)
        self.show(panel, self.step, self.story, controls.columns(self.picture, self.table))

    def draw(self) -> None:
        (size, position), step = self.swap.value, self.step.value
        parents = self.source.design("abs").layers[size.bit_length() - 3].dbec
        assert parents is not None  # the channel is a BEC
        self.parent = parents[position // 2 - 1]
        children = [middle_child(self.parent, kind) for kind in (PLAIN, SWAP)]
        self.columns = [[*dbec.tolist(), *entropies.tolist(), g] for dbec, entropies, g in children]
        self.step.caption = f"Step {step + 1} of {_SCORE + 1}"
        self.story.value = self._tell(step)
        labels = [
            *(f"{primed(at)} {meaning}" for at, meaning in enumerate(MEANINGS)),
            "H of the first bit",
            "H of the second",
            "g",
        ]
        due = [(row + 1, max(_EXCHANGE, row + 5)) for row in range(len(labels))]
        rows = [
            (label, *(self._entry(kind, row, due[row][kind]) for kind in (PLAIN, SWAP)))
            for row, label in enumerate(labels)
        ]
        self.table.value = markup.table(("The middle child", "Left alone", "Swapped"), rows)
        self.picture.show(self._paint)

    def _entry(self, kind: int, row: int, due: int) -> str:
        if self.step.value < due:
            return markup.span("soft", "…")
        text = number(self.columns[kind][row])
        fresh = self.step.value == due or (self.step.value == _SCORE and row == _G - 1)
        return markup.span("mark", f"<b>{text}</b>") if fresh else text

    def _tell(self, step: int) -> str:
        size, position = self.swap.value
        if step == 0:
            given = ", ".join(
                f"{c}&nbsp;{number(x)}" for c, x in zip(CHIPS, self.parent, strict=True)
            )
            return (
                f"Bits {position} and {position + 1} are the middle child of bits {position // 2} "
                f"and {position // 2 + 1} in the layer of size {size // 2}."
                f"<br>That parent has {given}."
            )
        if step < _FIRST:
            cells = polynomial(PLAIN, 1, step - 1)
            return (
                f"Add the cells of the grid in which the child reveals {MEANINGS[step - 1]}: "
                f"{primed(step - 1)} = {formula(cells)}<br>= {formula(cells, self.parent.tolist())}"
                f" = <b>{number(self.columns[PLAIN][step - 1])}</b>."
            )
        if step == _EXCHANGE:
            return (
                "Now swap. What was “only the first” becomes “only the second”, and the other way "
                f"round.<br>So <b>{primed(1)} and {primed(3)} change places</b>. The rest stay."
            )
        if step == _SCORE:
            old, new = (column[-1] for column in self.columns)
            score = (old - new) * (abs(old - new) > markup.ROUNDING)
            verdict = (
                f"This swap lowers Γ by the score divided by {size}, or {number(score / size)}."
                if score > 0
                else "This swap gains nothing."
            )
            return (
                f"The score is the fall in g: {' − '.join(markup.numbers(old, new))} = "
                f"<b>{number(score)}</b>.<br>{verdict}"
            )
        column, line = self._line(step)
        first, second, g = map(number, column[5:])
        if line == 2:
            return (
                "Add the two heights H(1 − H).<br>"
                f"g = {first} × (1 − {first}) + {second} × (1 − {second}) = <b>{g}</b>."
            )
        return (
            ("The first bit is lost", "The second bit, given the first, is lost")[line]
            + f" in the outlined outcomes.<br>H = {' + '.join(map(primed, _LOST_IN[line]))} = "
            f"{' + '.join(number(column[at]) for at in _LOST_IN[line])} = "
            f"<b>{(first, second)[line]}</b>."
        )

    def _line(self, step: int) -> tuple[list[float], int]:
        """The column of a step after the five chances, and which of its last three lines it is."""
        swapped = step > _EXCHANGE
        return self.columns[swapped], step - (_EXCHANGE + 1 if swapped else _FIRST)

    def _paint(self, width: int) -> Svg:
        svg, step = Svg(width, 258), self.step.value
        bars = [
            ("The parent", self.parent.tolist(), 5),
            ("Its middle child, left alone", self.columns[PLAIN][:5], min(step, 5)),
            ("Its middle child, swapped", self.columns[SWAP][:5], 5 * (step >= _EXCHANGE)),
        ]
        full, line = width - 4, self._line(step)[1]
        outlined = _LOST_IN[line] if line in (0, 1) else ()
        for row, (title, chances, count) in enumerate(bars):
            top = 24 + 88 * row
            svg.text(2, top - 12, title, "start", fill="ink", font_size=14)
            svg.rect(2, top, full, 52, "none", stroke="rule")
            for at in range(count):
                x, size = 2 + full * sum(chances[:at]), full * chances[at]
                home = 2 + full * sum(bars[1][1][: (0, 3, 2, 1, 4)[at]])
                moves = row == 2 and step == _EXCHANGE
                with (
                    gliding(svg, (home - x) * moves, -88 * moves),
                    appearing(svg, (row, at) == (1, step - 1)),
                ):
                    svg.rect(
                        x, top, size, 52, LETTERS[at], part=f"bar{row}", value=f"{chances[at]:.8g}"
                    )
                    if size > 10:
                        label = LETTERS[at] + "′" * bool(row)
                        svg.text(
                            x + size / 2,
                            top + 26,
                            label,
                            fill=ink(at),
                            font_size=15 if size > 20 else 12,
                            font_style="italic",
                        )
            for at in outlined if row == 1 + (step > _EXCHANGE) else ():
                x = 2 + full * sum(chances[:at])
                svg.rect(x, top - 2, full * chances[at], 56, "none", stroke="ink", stroke_width=2.5)
        return svg
