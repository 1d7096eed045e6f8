"""How far one layer moves a bit-channel, the average Γ of that step, and where it all ends."""

import numpy as np

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import ERASURE_LABEL, erasure_design
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.plotting.motion import gliding
from abs_explorer.views._kit.plotting.plot import Axis, Plot, even_axis, unit_axis
from abs_explorer.views._kit.view import View

_STEP_TICKS = {twentieth / 20: f"{twentieth / 20:g}" for twentieth in range(6)}
_HEIGHT, _DEPTH = 270, 10


def _hill(width: int) -> Plot:
    up = Axis("Step H(1 − H)", 0, 0.28, _STEP_TICKS)
    plot, h = Plot(width, _HEIGHT, unit_axis("Entropy H"), up), np.linspace(0, 1, 51)
    plot.lines([plot.points(h, h * (1 - h))], "faint", 2)
    return plot


class Split(View):
    """One bit-channel and its two children."""

    def __init__(self) -> None:
        super().__init__()
        self.parent = self.setting("parent", controls.slider("The parent's H", 0.5, 0.0, 1.0, 0.01))
        self.fork = Picture(self, "A parent and its children", half=True)
        self.hill = Picture(self, "The size of the step", half=True)
        self.story = controls.html("story")
        self.show(controls.panel(self.parent), controls.columns(self.fork, self.hill), self.story)

    def draw(self) -> None:
        h = round(self.parent.value, 12)
        self.worse, self.better = erasure_design(2, h, "polar").entropies.tolist()
        self.fork.show(self._paint_fork, "One step up, and the same step down")
        self.hill.show(self._paint_hill, "The step is largest in the middle")
        step = self.worse - h
        self.story.value = (
            f"The step is {h:.2f} × {1 - h:.2f} = <b>{step:.4f}</b>. The worse child has "
            f"H = {h:.2f} + {step:.4f} = {self.worse:.4f}, and the better one "
            f"H = {h:.2f} − {step:.4f} = {self.better:.4f}."
        )

    def _paint_fork(self, width: int) -> Plot:
        across = Axis("", -0.2, 1.7, {0: "parent", 1: "children"}, grid=False)
        plot = Plot(width, _HEIGHT, across, unit_axis("H (0 perfect, 1 useless)"))
        h = self.parent.value
        plot.lines([plot.points((0, 1), (h, h))], "soft", stroke_dasharray="4 4")
        plot.lines([plot.points((1, 1), (h, self.worse))], "accent", 4)
        for name, child, side in (("worse", self.worse, -1), ("better", self.better, 1)):
            plot.lines([plot.points((0, 1), (h, child))], "polar", 2)
            plot.circle(plot.x(1), plot.y(child), 6, "polar", part=name, value=f"{child:.6f}")
            plot.label(plot.x(1) + 11, plot.y(child) + 7 * side, name, "start")
        plot.circle(plot.x(0), plot.y(h), 6, "ink")
        return plot

    def _paint_hill(self, width: int) -> Plot:
        plot, h = _hill(width), self.parent.value
        plot.lines([plot.points((h, h), (0, self.worse - h))], "accent", 4)
        plot.circle(plot.x(h), plot.y(self.worse - h), 6, "ink")
        return plot


class Gamma(View):
    """All the bit-channels on the hill H(1 − H), and their average height."""

    def __init__(self) -> None:
        super().__init__()
        self.step = self.setting("gamma_layers", controls.Stepper(max=_DEPTH))
        self.hill = Picture(self, "The bit-channels on the hill", half=True)
        self.fall = Picture(self, "Γ layer by layer", half=True)
        self.story = controls.html("story")
        layers = erasure_design(2**_DEPTH, 0.5, "polar").layers
        self.levels = [np.array([0.5]), *(layer.entropies for layer in layers)]
        self.gammas = [0.25, *(layer.gamma for layer in layers)]
        self.show(self.step, controls.columns(self.hill, self.fall), self.story)

    def draw(self) -> None:
        depth, h = self.step.value, self.levels[self.step.value]
        self.step.caption = f"{markup.plural(depth, 'layer')}, n = {len(h)}"
        self.hill.show(self._paint_hill, "Each dot is a bit-channel")
        self.fall.show(self._paint_fall, "Γ falls with every layer")
        heights = " + ".join(f"{each:.4f}" for each in h * (1 - h)) if depth < 3 else ""
        total = f"({heights or f'sum of the {len(h)} heights'}) / {len(h)}"
        self.story.value = f"Γ = {total} = <b>{self.gammas[depth]:.4f}</b>."
        if depth > 3:
            feet = abs(h - 0.5) > 0.49
            self.story.value += (
                f" The discs count the dots at the two feet, with H below 0.01 or above 0.99. "
                f"That leaves {1 - feet.mean():.0%} of them on the hill."
            )

    def _paint_hill(self, width: int) -> Plot:
        plot, depth = _hill(width), self.step.value
        h, level = self.levels[depth], plot.y(self.gammas[depth])
        spots = plot.points(h, h * (1 - h))
        if 0 < depth <= 6:
            old = self.levels[depth - 1].repeat(2)
            for (x, y), start in zip(spots, plot.points(old, old * (1 - old)), strict=True):
                with gliding(plot, start[0] - x, start[1] - y):
                    plot.circle(x, y, 5, "polar")
        else:
            plot.dots(spots, "polar", 3 if depth else 10)
        for pile, foot in ((h < 0.01, 0), (h > 0.99, 1)) if depth > 3 else ():
            radius = 30 * np.sqrt(pile.mean())
            x, y = plot.x(foot) + 12 * (1 - 2 * foot), plot.bottom - radius
            plot.circle(x, y, radius, "polar", part="pile", value=pile.sum())
            plot.text(x, y, pile.sum(), fill="page", font_size=13, font_weight=600)
        with gliding(plot, dy=plot.y(self.gammas[max(depth - 1, 0)]) - level):
            plot.lines([[(plot.left + 34, level), (plot.right - 34, level)]], "ink", 2)
            note(plot, plot.x(0.5), level - 14, "average height Γ")
        return plot

    def _paint_fall(self, width: int) -> Plot:
        axes = even_axis("Layers", 0, _DEPTH, _DEPTH), Axis("Γ", 0, 0.28, _STEP_TICKS)
        plot, shown = Plot(width, _HEIGHT, *axes), self.step.value + 1
        spots = plot.points(range(shown), self.gammas[:shown])
        plot.lines([spots], "ink", 2)
        for spot, gamma in zip(spots, self.gammas, strict=False):
            plot.circle(*spot, 4, "ink", part="gamma", value=f"{gamma:.6f}")
        return plot


class Staircase(View):
    """The bit-channels from the best to the worst, which tend to a step at the capacity."""

    printed = "sorted_n=1024"

    def __init__(self) -> None:
        super().__init__()
        lengths = {4**power: f"{4**power:,}" for power in range(1, 9)}
        self.length = self.setting("sorted_n", controls.choice_slider("Length n", lengths, 16))
        self.erasure = self.setting(
            "sorted_eps", controls.slider(ERASURE_LABEL, 0.5, 0.0, 1.0, 0.01)
        )
        self.picture = Picture(self, "The bit-channels, sorted")
        self.story = controls.html("story")
        self.show(controls.panel(self.length, self.erasure), self.picture, self.story)

    def draw(self) -> None:
        design = erasure_design(self.length.value, round(self.erasure.value, 12), "polar")
        self.sorted, self.capacity = np.sort(design.entropies), 1 - self.erasure.value
        self.picture.show(self._paint)
        self.story.value = (
            f"<b>{np.mean(self.sorted < 0.01):.1%}</b> of the bit-channels are nearly perfect "
            f"(H &lt; 0.01). The capacity allows {self.capacity:.0%}."
        )

    def _paint(self, width: int) -> Plot:
        across = unit_axis("Share of the bit-channels, best first")
        plot = Plot(min(width, 760), 300, across, unit_axis("Entropy H"))
        heights = self.sorted.reshape(min(len(self.sorted), 1024), -1).mean(axis=1)
        edges = np.linspace(0, 1, len(heights) + 1).repeat(2)[1:-1]
        outline = plot.points(edges, heights.repeat(2))
        area = " ".join(f"{x:.1f},{y:.1f}" for x, y in [*outline, *plot.points((1, 0), (0, 0))])
        plot.add("polygon", points=area, fill="polar", fill_opacity=0.15)
        plot.lines([outline], "polar", 2.5, part="stairs")
        plot.rule(self.capacity, "ink")
        side = -1 if self.capacity >= 0.45 else 1
        anchor, height = ("end", 0.88) if side < 0 else ("start", 0.12)
        plot.label(plot.x(self.capacity) + 8 * side, plot.y(height), "capacity 1 − ε", anchor)
        return plot
