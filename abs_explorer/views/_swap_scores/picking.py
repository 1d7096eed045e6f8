"""Choose candidates by hand, and find that the highest score is a trap."""

from itertools import combinations, pairwise

import numpy as np

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.markup import shown
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.theory.swaps import best_total
from abs_explorer.views._kit.view import View

SCORES = (2, 5, 6, 5, 1)
_NOTHING = "none"


def _write(taken: set[int]) -> str:
    return "_".join(map(str, sorted(taken))) or _NOTHING


_LEGAL = {
    _write(set(taken)): set(taken)
    for size in range(4)
    for taken in combinations(range(1, len(SCORES) + 1), size)
    if all(later - earlier > 1 for earlier, later in pairwise(taken))
}


class Picking(View):
    """Five invented scores, of which no two neighbours may be taken."""

    printed = "taken=2_4"

    def __init__(self) -> None:
        super().__init__()
        self.taken = self.setting("taken", controls.choice("Taken", list(_LEGAL), _NOTHING))
        hint = "Click a bar to take it, and again to put it back."
        self.picture = Picture(self, "Five candidates", hint, self._toggle)
        self.story = controls.html("story")
        self.show(self.picture, self.message, self.story)

    def _toggle(self, key: str) -> None:
        j, taken = int(key), _LEGAL[self.taken.value]
        if blocking := sorted(taken & {j - 1, j + 1}):
            raise ValueError(
                f"Candidate {j} would touch candidate {blocking[0]}. Put that one back first."
            )
        self.taken.value = _write(taken ^ {j})

    def draw(self) -> None:
        taken = _LEGAL[self.taken.value]
        total = sum(SCORES[j - 1] for j in taken)
        free = [j for j in range(1, len(SCORES) + 1) if not taken & {j - 1, j, j + 1}]
        if total == best_total(np.array(SCORES)):
            verdict = markup.span(
                "good", "Nothing beats that, and it leaves out the highest score."
            )
        else:
            verdict = (
                "There is room for more." if free else "Nothing more fits, yet a better set exists."
            )
        self.story.value = f"Your total is <b>{total}</b>. {verdict}"
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        svg, taken, bottom = Svg(min(width, 560), 226), _LEGAL[self.taken.value], 180
        cell = svg.width / len(SCORES)
        for index, score in enumerate(SCORES):
            j, x, height = shown(index), cell * (index + 0.5), 25 * score
            state = "✓ taken" if j in taken else "blocked" if taken & {j - 1, j + 1} else "free"
            tone = {"✓ taken": "abs", "blocked": "rule", "free": "soft"}[state]
            svg.rect(x - 0.32 * cell, bottom - height, 0.64 * cell, height, tone)
            svg.text(x, bottom - height - 12, score, fill="ink", font_size=17, font_weight=600)
            svg.text(x, bottom + 13, f"candidate {j}" if cell > 80 else f"no. {j}", font_size=13)
            svg.text(x, bottom + 32, state, fill="abs" if j in taken else "soft", font_size=13)
            tip, pressed = f"Candidate {j} scores {score}: {state}", str(j in taken).lower()
            area = x - cell / 2 + 2, 2, cell - 4, svg.height - 4
            svg.rect(*area, "transparent", rx=6, key=j, tip=tip, aria_pressed=pressed)
        return svg
