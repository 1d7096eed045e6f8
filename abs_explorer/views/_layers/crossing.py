"""Two labelled bits of the polar code of length 8 cross, and then spread."""

from abs_explorer.views._kit import controls
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.markup import number, shown
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.plotting.motion import appearing, gliding, growing
from abs_explorer.views._kit.view import View

from .neighbours import TONES

_LEFT, _TOP, _HEIGHT = 44, 26, 300
_CAPTIONS = ("Eight bits", "Out of order", "They cross", "B loses help", "A gains help")


class Crossing(View):
    """The first swap of the ABS code on BEC(0.5), one effect at a time."""

    def __init__(self) -> None:
        super().__init__()
        self.layer = erasure_design(8, 0.5, "abs").layers[-1]
        (self.first,) = self.layer.swaps
        self.step = self.setting("cross", controls.Stepper(max=len(_CAPTIONS) - 1, interval=2600))
        self.picture, self.story = Picture(self, "H of eight bits"), controls.html("story")
        self.show(self.step, self.story, self.picture)

    def draw(self) -> None:
        i = shown(self.first)
        old_a, old_b = map(number, self.layer.entropies_before[i - 1 : i + 1])
        new_b, new_a = map(number, self.layer.entropies[i - 1 : i + 1])
        self.step.caption = _CAPTIONS[self.step.value]
        self.story.value = (
            "These are the eight bits of the polar code of length 8, with ε = 0.5. "
            "A later bit has more earlier bits to help it, so the bars mostly fall. Press Next.",
            f"One pair rises instead. Call bit {i} <b>A</b> and bit {i + 1} <b>B</b>. A is the "
            "easier one, yet it is decoded first, and only B gets the other's help.",
            "Swap them: decode <b>B first and A second</b>. So far the bars have only changed "
            "places. But their H are out of date, because the help now goes the other way.",
            f"B can no longer use A, so it is lost more often. Its H <b>rises from {old_b} to "
            f"{new_b}</b>. The outline shows its old H.",
            f"A can now use B. Its H <b>falls from {old_a} to {new_a}</b>, by just as much as B's "
            "rose. The bad bit is worse, the good bit is better, and no other bar has moved.",
        )[self.step.value]
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        svg, step = Svg(min(width, 720), _TOP + _HEIGHT + 42), self.step.value
        cell, bottom = (svg.width - _LEFT) / 8, _TOP + _HEIGHT
        if step == 1:
            with appearing(svg):
                svg.rect(_LEFT + cell * self.first, 2, 2 * cell, bottom - 2, "mark", rx=4)
        for level in (0, 0.5, 1):
            y = bottom - _HEIGHT * level
            svg.lines([[(_LEFT, y), (svg.width, y)]], "rule")
            svg.text(_LEFT - 6, y, f"{level:g}", "end")
        svg.upright(8, _TOP + _HEIGHT / 2, "H, the chance that the bit is lost")
        svg.text(
            (svg.width + _LEFT) / 2, bottom + 33, "Position in the decoding order", font_size=13
        )
        for index, value in enumerate(self.layer.entropies_before.tolist()):
            x = _LEFT + cell * (index + 0.5)
            svg.text(x, bottom + 12, shown(index))
            if step and index - self.first in (0, 1):
                self._paint_bit(svg, index - self.first, cell)
                continue
            tone, height = "faint" if step else "polar", _HEIGHT * value
            svg.rect(x - 0.36 * cell, bottom - height, 0.72 * cell, height, tone)
            svg.text(x, bottom - height - 9, f"{value:.{4 if cell > 50 else 2}f}")
        return svg

    def _paint_bit(self, svg: Svg, second: int, cell: float) -> None:
        step, bottom, name = self.step.value, _TOP + _HEIGHT, "AB"[second]
        start, end = self.first + second, self.first + 1 - second
        old, spreads_at = float(self.layer.entropies_before[start]), 4 - second
        value = float(self.layer.entropies[end]) if step >= spreads_at else old
        x = _LEFT + cell * ((end if step >= 2 else start) + 0.5)
        left, bar, height = x - 0.36 * cell, 0.72 * cell, _HEIGHT * value
        with gliding(svg, cell * (start - end) * (step == 2)):
            with growing(svg, bottom, old if step == spreads_at else value, value):
                svg.rect(
                    left, bottom - height, bar, height, TONES[name], part=name, value=str(value)
                )
            svg.text(x, bottom - 22, name, fill="page", font_size=22, font_weight=700)
            top = bottom - _HEIGHT * max(old, value)
            note(svg, x, top - 10, number(value), font_size=13 if cell > 50 else 11)
            if value != old:
                svg.rect(left, bottom - _HEIGHT * old, bar, _HEIGHT * old, "none", stroke="ink")
                with appearing(svg, step == spreads_at):
                    change = f"{'▲' if value > old else '▼'} {number(abs(value - old))}"
                    shift = 0 if cell > 50 else 20
                    note(svg, x + shift, top - 28, change, tone=TONES[name])
