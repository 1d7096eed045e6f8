"""When a swap lowers Γ: two bits slide along the curve H(1 − H)."""

import numpy as np

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.markup import number
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.plotting.motion import gliding
from abs_explorer.views._kit.plotting.plot import Axis, Plot, even_axis
from abs_explorer.views._kit.theme import Style
from abs_explorer.views._kit.view import View

from .neighbours import PAIRS, TONES, N, losses

_ACROSS = even_axis("H of a bit (0 perfect, 1 useless)", 0, 1, 4)
_UP = Axis("Its height H(1 − H)", -0.04, 0.29, {0: "0", 0.1: "0.1", 0.2: "0.2", 0.25: "0.25"})


def _height(entropy: float) -> float:
    return entropy * (1 - entropy)


class Hill(View):
    """Any two neighbours of the polar code of length 8, before and after their swap."""

    def __init__(self) -> None:
        super().__init__()
        self.pair = self.setting("hill_pair", controls.choice("A and B are bits", PAIRS, 4))
        self.picture = Picture(self, "Two bits on the curve H(1 − H)")
        self.stats, self.story = controls.html(), controls.html("story")
        self.show(controls.panel(self.pair), self.picture, self.stats, self.story)

    def draw(self) -> None:
        self.old, self.new = (
            {name: count / 2**N for name, count in losses(self.pair.value - 1, swapped).items()}
            for swapped in (False, True)
        )
        before, after = (sum(map(_height, each.values())) for each in (self.old, self.new))
        self.stats.value = markup.stats(
            ("The help that changes hands", number(self.old["A"] - self.new["A"])),
            ("Their heights together, before", number(before)),
            ("and after the swap", number(after)),
        )
        if after < before:
            story = "<b>Γ falls.</b> A was to the left of B already, so the two move apart."
        elif after > before:
            story = (
                "<b>Γ rises.</b> A was to the right of B: the pair was in order. The swap brings "
                "the two together, and undoes some polarization."
            )
        else:
            story = (
                "<b>Γ stays.</b> The pair was in order, and the gap between A and B was exactly "
                "the help. Each lands where the other stood, so the swap changes no bar."
            )
        self.story.value = story
        legend = [("○ ", "before the swap"), ("● ", "after it")]
        self.picture.show(self._paint, legend=legend)

    def _paint(self, width: int) -> Svg:
        plot = Plot(min(width, 860), 290, _ACROSS, _UP)
        plot.curve([(h, _height(h)) for h in np.linspace(0, 1, 61).tolist()], Style("", "soft"))
        for name, lift in (("A", -25), ("B", 25)):
            old, new = (plot.at(each[name], _height(each[name])) for each in (self.old, self.new))
            plot.circle(*old, 8, "none", stroke=TONES[name], stroke_width=2)
            with gliding(plot, old[0] - new[0], old[1] - new[1]):
                plot.circle(*new, 5.5, TONES[name], part=name, value=str(self.new[name]))
                label = "← A" if name == "A" else "B →"
                note(plot, new[0], new[1] + lift, label, tone=TONES[name], font_size=15)
        return plot
