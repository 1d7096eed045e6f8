"""The 25 things that two copies can reveal, and the cells that add up to each formula."""

from itertools import product

import numpy as np

from abs_explorer._construction.erasure import OUTCOMES
from abs_explorer._theory.transforms import PLAIN, SWAP
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.markup import plural
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.view import View

from .deduction import PLACES, ink, polynomial, primed, tell_deduction, terms
from .polynomials import LETTERS, formula

_PARENTS = {(2, 1): "size 2", **{(4, i): f"size 4, bits {i} and {i + 1}" for i in (1, 2, 3)}}
_CHILDREN = {
    (kind, stage): PLACES[stage] + ", after a swap" * kind
    for kind, stage in product((PLAIN, SWAP), range(3))
}
_CELLS = ["".join(cell) for cell in product(LETTERS, repeat=2)]


class Grid(View):
    """On BEC(0.5) the chances are whole counts, so every product can be checked by eye."""

    def __init__(self) -> None:
        super().__init__()
        self.parent = self.setting("parent", controls.choice("Parent", _PARENTS, (4, 2)))
        self.child = self.setting("child", controls.choice("Child", _CHILDREN, (PLAIN, 1)))
        self.cell = self.setting("cell", controls.choice("Cell", _CELLS, "ps"))
        hint = "Click a cell. All cells with the same result are outlined."
        self.picture = Picture(self, "The outcomes of two copies", hint, self._choose, half=True)
        self.story = controls.html()
        self.show(
            controls.panel(self.parent, self.child), controls.columns(self.picture, self.story)
        )

    def _choose(self, key: str) -> None:
        self.cell.value = key

    def draw(self) -> None:
        size, pair = self.parent.value
        kind, stage = self.child.value
        chances = erasure_design(size, 0.5, "polar").layers[-1].dbec
        assert chances is not None  # the channel is a BEC
        self.whole = 2**size
        self.counts = np.rint(chances[pair - 1] * self.whole).astype(int).tolist()
        self.results = OUTCOMES[kind, stage]
        first, second = map(LETTERS.index, self.cell.value)
        self.result = int(self.results[first, second])
        cells = sorted(terms(kind, stage, self.result).items())
        parts = [times * self.counts[i] * self.counts[j] for (i, j), times in cells]
        products, total = np.outer(self.counts, self.counts), self.whole**2
        totals = [products[self.results == outcome].sum() for outcome in range(5)]
        outlined = plural(sum(times for _, times in cells), "outlined cell")
        self.story.value = (
            "<h4>This cell</h4>"
            + tell_deduction((first, second), kind, stage)
            + markup.paragraphs(
                f"Its chance is {self.counts[first]}/{self.whole} × {self.counts[second]}/"
                f"{self.whole} = <b>{products[first, second]}/{total}</b>."
            )
            + f"<h4>Adding the {outlined}</h4>"
            + markup.paragraphs(
                f"{primed(self.result)} = {formula(polynomial(kind, stage, self.result))}<br>"
                f"= ({' + '.join(map(str, parts))})/{total} = <b>{sum(parts)}/{total}</b>"
            )
            + markup.table(("The child", *map(primed, range(5))), [(f"out of {total}", *totals)])
        )
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        cell = min((width - 26) // 6, 62)
        svg = Svg(24 + 6 * cell + 2, 24 + 6 * cell + 2)
        svg.text(24 + 3.5 * cell, 10, "Outcome of copy 2", font_size=13)
        svg.upright(10, 24 + 3.5 * cell, "Outcome of copy 1")

        def box(
            column: int, row: int, outcome: int, label: str, count: str, **more: object
        ) -> None:
            x, y = 24 + cell * column + 2, 24 + cell * row + 2
            side = cell - (10 if 0 in (column, row) else 4)
            x, y = x + 3 * (row == 0), y + 3 * (column == 0)
            svg.rect(x, y, side, side, LETTERS[outcome], rx=5, **more)
            look = {"fill": ink(outcome)}
            svg.text(x + side / 2, y + 0.3 * side, label, font_size=17, font_style="italic", **look)
            svg.text(x + side / 2, y + 0.74 * side, count, font_size=13, **look)

        for outcome, letter in enumerate(LETTERS):
            for place in ((outcome + 1, 0), (0, outcome + 1)):
                box(*place, outcome, letter, f"{self.counts[outcome]}/{self.whole}")
        svg.lines(
            [[(23 + cell, 26), (23 + cell, svg.height)], [(26, 23 + cell), (svg.width, 23 + cell)]],
            "soft",
        )
        for (row, column), key in zip(product(range(5), repeat=2), _CELLS, strict=True):
            result, count = int(self.results[row, column]), self.counts[row] * self.counts[column]
            tip = f"Copy 1 {key[0]}, copy 2 {key[1]}: the child's outcome is {LETTERS[result]}′"
            label = f"{LETTERS[result]}′"
            box(
                column + 1,
                row + 1,
                result,
                label,
                str(count),
                key=key,
                tip=tip,
                part=LETTERS[result],
                value=count,
            )
            x, y = 24 + cell * (column + 1), 24 + cell * (row + 1)
            if result == self.result:
                for inset, tone in ((4, "page"), (1.5, "ink")):  # one shows on any colour
                    side = cell - 2 * inset
                    svg.rect(
                        x + inset,
                        y + inset,
                        side,
                        side,
                        "none",
                        rx=5,
                        stroke=tone,
                        stroke_width=2.5,
                    )
            if key == self.cell.value:
                svg.circle(x + 11, y + 11, 4.5, ink(result))
        return svg
