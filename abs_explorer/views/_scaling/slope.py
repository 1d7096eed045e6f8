"""How a curve becomes a straight line, which gives the scaling exponent."""

from abs_explorer._construction.scaling import fit_exponent
from abs_explorer.views._kit import controls
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import arrow, note
from abs_explorer.views._kit.plotting.motion import appearing, gliding
from abs_explorer.views._kit.plotting.plot import Axis, Plot, even_axis, length_axis
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

from .designs import LONGEST_AT_ONCE, SHORTEST, usual_fractions

_CAPTIONS = ("Plain axes", "Doublings", "Halvings", "The price", "With swaps")
_FRACTION = "Unpolarized fraction f"
_START = 256


def _axes(width: int, step: int) -> Plot:
    plain = Axis("Length n", -1000, 68000, {n: f"{n:,}" for n in range(0, 70000, 20000)})
    halvings = Axis(_FRACTION, 0.05, 0.62, {1 / 2**m: f"1/{2**m}" for m in range(1, 5)}, log=True)
    return Plot(
        min(width, 860),
        360,
        length_axis("Length n", SHORTEST, LONGEST_AT_ONCE) if step >= 1 else plain,
        halvings if step >= 2 else even_axis(_FRACTION, 0, 0.6, 3),
    )


class Slope(View):
    """The unpolarized fraction on BEC(0.5), with one axis stretched at a time."""

    def __init__(self) -> None:
        super().__init__()
        self.fractions = {family: usual_fractions(family) for family in ("polar", "abs")}
        self.fits = {family: fit_exponent(points) for family, points in self.fractions.items()}
        self.step = self.setting("slope", controls.Stepper(max=len(_CAPTIONS) - 1, interval=3000))
        self.picture, self.story = Picture(self, "f against the length"), controls.html("story")
        self.show(self.step, self.story, self.picture)

    def draw(self) -> None:
        (polar, _), (own, _) = self.fits.values()
        self.step.caption = _CAPTIONS[self.step.value]
        self.story.value = (
            "Each dot is the f of one polar code. It falls fast, and then ever more slowly. "
            "On these axes it is hard to say more.",
            "Space the lengths so that each <b>doubling of n</b> is one step to the right. "
            "That is a logarithmic axis.",
            "Do the same upwards, so that each <b>halving of f</b> is one step down. "
            "Now the dots lie on a straight line.",
            f"On a straight line every halving of f costs the same: here <b>{polar:.2f} doublings"
            f"</b> of n. That number is the scaling exponent μ.",
            f"{STYLES['abs'].html} needs only <b>{own:.2f} doublings</b>. If swaps gave just a "
            "head start, its line would lie lower but run parallel. It falls more steeply.",
        )[self.step.value]
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        step = self.step.value
        plot, before = _axes(width, step), _axes(width, max(step - 1, 0))
        for family, first_line, first_dots in (("polar", 3, 0), ("abs", 4, 4)):
            if step >= first_line:
                with appearing(plot, step == first_line):
                    self._paint_fit(plot, family)
            for point in self.fractions[family].items() if step >= first_dots else ():
                (x, y), (old_x, old_y) = plot.at(*point), before.at(*point)
                with gliding(plot, old_x - x, old_y - y):
                    plot.marker(point, STYLES[family], 4.5, part=family, value=f"{point[1]:.8g}")
        return plot

    def _paint_fit(self, plot: Plot, family: str) -> None:
        (exponent, factor), style = self.fits[family], STYLES[family]
        line = [(n, factor * n ** (-1 / exponent)) for n in (SHORTEST, LONGEST_AT_ONCE)]
        plot.curve(line, style)
        y = plot.top + (14 if family == "polar" else 34)
        note(plot, plot.right - 4, y, f"{style.label}: μ = {exponent:.2f}", "end", style.tone)
        if (family == "abs") != (self.step.value == 4):
            return
        height = factor * _START ** (-1 / exponent)
        top, corner = plot.at(_START, height), plot.at(_START, height / 2)
        end = plot.at(_START * 2**exponent, height / 2)
        arrow(plot, top, corner)
        arrow(plot, corner, end)
        note(plot, top[0] - 6, (top[1] + corner[1]) / 2, "half", "end")
        note(plot, (corner[0] + end[0]) / 2 - 14, corner[1] + 14, f"{exponent:.2f} doublings")
