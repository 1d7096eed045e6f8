"""The dynamic program that picks a layer's swaps from their scores."""

import numpy as np

from abs_explorer._codes.design import Design
from abs_explorer._construction.selection import choose
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.given import check_design
from abs_explorer.views._kit.inputs.source import Source, layer_choice
from abs_explorer.views._kit.markup import number, positions, shown, sub
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.theory.swaps import best_total_with
from abs_explorer.views._kit.view import View

_LEFT, _TOP, _HEIGHT = 66, 22, 104
_ROUNDING = 1e-15


class SwapSelection(View):
    """Step the choice of swaps in a layer of an ABS code on a BEC, or of your own ``design``."""

    def __init__(self, design: Design | None = None) -> None:
        given = None if design is None else check_design(design)
        super().__init__()
        self.source = Source(self, given, 256, prefix="pick_")
        self.size = self.setting("pick_layer", layer_choice(given, 16), self._start_afresh)
        self.step = self.setting("pick_step", controls.Stepper(interval=1600))
        self.asked = self.setting("pick_why", controls.Index(min=0, value=0))
        hint = "Click a bar to learn why it was taken or passed over."
        self.picture = Picture(self, "The score of every candidate", hint, self._ask)
        self.story, self.why, self.table = controls.html("story"), controls.html(), controls.html()
        self._start_afresh()
        panel = controls.panel(self.size, *self.source.controls)
        self.show(panel, self.step, self.story, controls.stack(self.picture, self.table), self.why)

    def _start_afresh(self) -> None:
        self.adjust()
        self.step.value = self.asked.value = 0

    def _ask(self, key: str) -> None:
        self.asked.value = shown(int(key))

    def adjust(self) -> None:
        self.step.max = self.asked.max = self.size.value // 2 - 1

    def draw(self) -> None:
        self.layer = self.source.design("abs").layers[self.size.value.bit_length() - 2]
        self.scores, j = np.array(self.layer.scores), self.step.value
        self.final, best = choose(self.scores)
        self.best = np.append([0, 0], best)  # best[j + 1] is M_j
        self.taken = choose(self.scores[:j])[0]
        self.step.caption = f"Candidate {j} of {self.step.max}"
        legend = [
            (markup.patch("abs"), "✓ in the best set so far"),
            (markup.patch("soft"), "passed over"),
            (markup.patch("rule"), "not reached yet"),
        ]
        self.picture.show(self._paint, legend=legend)
        self.story.value = self._tell_step(j)
        self.why.value = self._tell_why(self._subject()) if self._subject() >= 0 else ""
        rows = [
            (
                at,
                number(self.scores[at - 1]),
                number(self.scores[at - 1] + self.best[at - 1]),
                number(self.best[at]),
                f"<b>{number(self.best[at + 1])}</b>",
                positions(np.flatnonzero(choose(self.scores[:at])[0]).tolist()),
            )
            for at in range(max(1, j - 2), j + 1)
        ]
        head = (
            "j",
            "Score(j)",
            "Take: Score(j) + M<sub>j−2</sub>",
            "Skip: M<sub>j−1</sub>",
            "M<sub>j</sub>",
            "Best set",
        )
        self.table.value = markup.table(head, rows, [len(rows) - 1]) if rows else ""

    def _subject(self) -> int:
        """The clicked candidate; or at the end the best one passed over; or else -1."""
        passed = self.scores * ~self.final
        if not self.asked.value and self.step.value == self.step.max and passed.max() > _ROUNDING:
            return int(passed.argmax())
        return self.asked.value - 1

    def _tell_step(self, j: int) -> str:
        if j == 0:
            return "No candidate has been looked at, so the best total is M₀ = 0. Press Next."
        score, earlier, taken = self.scores[j - 1], self.best[j - 1], self.taken[-1]
        added, before, take, skip = markup.numbers(score, earlier, score + earlier, self.best[j])
        text = (
            f"Taking candidate {j} gives its score plus M{sub(j - 2)}: "
            f"{added} + {before} = {take}. "
            f"Skipping it keeps M{sub(j - 1)} = {skip}. So "
            f"<b>{'take it for now' if taken else 'skip it'}</b>, "
            f"and M{sub(j)} = {take if taken else skip}."
        )
        if j < self.step.max:
            return text
        firsts = (2 * np.flatnonzero(self.final) + 1).tolist()
        text += (
            f" That was the last. The swaps start at the positions 2j: <b>{positions(firsts)}</b>."
        )
        made = sorted(self.layer.swaps + self.layer.additions)
        return text if made == firsts else f"{text} This design uses {positions(made)} instead."

    def _tell_why(self, index: int) -> str:
        score, j = self.scores[index], shown(index)
        start = f"<b>Candidate {j}</b> (bits {2 * j} and {2 * j + 1}) scores {number(score)}"
        if self.final[index]:
            return f"{start}, and belongs to the best set in the end."
        rivals = [
            at for at in (index - 1, index + 1) if 0 <= at < len(self.final) and self.final[at]
        ]
        if score <= _ROUNDING or not rivals:
            return f"{start}. Swapping it gains nothing."
        forced, best = best_total_with(self.scores, index), self.best[-1]
        outcome = (
            "only ties with the best set"
            if best - forced < _ROUNDING
            else f"totals {number(forced, 5)}, which is {number(best - forced, 5)} less"
        )
        return (
            f"{start}, yet is passed over. It cannot stand beside candidate "
            f"{' or '.join(str(shown(at)) for at in rivals)}, "
            f"and the best set that holds it {outcome}."
        )

    def _paint(self, width: int) -> Svg:
        count, j = len(self.scores), self.step.value
        svg = Svg(max(width, _LEFT + 9 * count), _TOP + _HEIGHT + 58)
        cell = (svg.width - _LEFT) / count
        scores = self.scores * (abs(self.scores) > _ROUNDING)
        low, high = min(scores.min(), 0), max(scores.max(), 0)
        scale = _HEIGHT / ((high - low) or 1)
        zero = float(_TOP + scale * high) if high > low else _TOP + _HEIGHT
        if j:
            svg.rect(_LEFT + cell * (j - 1), 2, cell, _TOP + _HEIGHT + 36, "mark", rx=4, centre=1)
        for level in {0, high, low}:
            y = zero - scale * level
            svg.lines([[(_LEFT, y), (svg.width, y)]], "rule")
            if level == 0 or abs(y - zero) > 12:
                svg.text(_LEFT - 4, y, number(level), "end", font_size=11)
        svg.upright(8, _TOP + _HEIGHT / 2, "Score")
        svg.text(
            (svg.width + _LEFT) / 2,
            svg.height - 8,
            "Candidate j: swap bits 2j and 2j + 1",
            font_size=13,
        )
        for index, score in enumerate(scores.tolist()):
            x, bar = _LEFT + cell * (index + 0.5), min(0.7 * cell, 60)
            taken = index < j and self.taken[index]
            size = max(scale * abs(score), 1.5) * (score != 0)
            top = zero - size * (score > 0)
            svg.rect(
                x - bar / 2,
                top,
                bar,
                size,
                "abs" if taken else "soft" if index < j else "rule",
                part="taken" if taken else "left",
                value=index,
            )
            if cell >= 56:
                svg.text(x, top - 9, number(score))
            if cell >= 18 or shown(index) % 4 == 0:
                svg.text(x, _TOP + _HEIGHT + 11, shown(index))
            if taken:
                svg.text(x, _TOP + _HEIGHT + 27, "✓", fill="abs", font_size=14, font_weight=700)
            svg.rect(
                x - cell / 2 + 1,
                3,
                cell - 2,
                _TOP + _HEIGHT + 34,
                "transparent",
                rx=4,
                key=index,
                stroke="faint" if index == self._subject() else None,
                tip=f"Score({shown(index)}) = {number(score)}",
            )
        return svg
