"""A pair's outputs as dots, a grid over them, and the merge inside each cell."""

import numpy as np

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.markup import number, plural
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.motion import appearing, gliding
from abs_explorer.views._kit.plotting.plot import Plot, even_axis
from abs_explorer.views._kit.theme import Style
from abs_explorer.views._kit.view import View

from .merging import Floats, add_up, chances_of_one, smallest_pair, uncertainty

LEVELS = 12
_GRIDS = {"even": "Even", "edges": "Finer near 0 and 1"}
_CAPTIONS = ("The outputs", "A grid", "Merged")


def grid_lines(side: int, grid: str) -> Floats:
    """The borders of the cells on each axis, from 0 to 1."""
    even = np.linspace(0, 1, side + 1)
    return even if grid == "even" else np.sin(even * np.pi / 2) ** 2


class Cells(View):
    """The pair of the layer of size 2, on Gaussian noise cut into twelve values."""

    def __init__(self) -> None:
        super().__init__()
        self.pair = smallest_pair(LEVELS)
        self.side = self.setting("side", controls.slider("Cells on each side", 4, 2, 10))
        self.grid = self.setting("grid", controls.choice("Grid", _GRIDS, "even"))
        self.step = self.setting("merge", controls.Stepper(max=2, interval=2600))
        self.picture = Picture(self, "The outputs of a pair", half=True)
        self.story = controls.html()
        panel = controls.panel(self.side, self.grid)
        figure = controls.columns(self.picture, self.story)
        controls.set_class(figure, "captioned", True)
        self.show(panel, self.step, figure)

    def draw(self) -> None:
        side, step = self.side.value, self.step.value
        self.lines = grid_lines(side, self.grid.value)
        columns, rows = np.digitize(chances_of_one(self.pair), self.lines[1:-1])
        self.cells, self.owners = np.unique(columns * side + rows, return_inverse=True)
        self.merged = add_up(self.pair, self.owners)
        before, after = uncertainty(self.pair), uncertainty(self.merged)
        self.loss = after - before
        self.step.caption = _CAPTIONS[step]
        story = (
            f"Each of the {LEVELS**2} dots is one output. Its place shows what the receiver "
            "believes about the two bits when it sees that output. In a corner it is sure of both. "
            "In the centre it knows neither bit, though it may still know their XOR.",
            f"Lay a grid of {side} × {side} cells over them. Dots in one cell give each bit much "
            f"the same chance. They fall into {plural(len(self.cells), 'cell')}, which are shaded.",
            "All dots in a cell become <b>one output</b>, a diamond at their weighted average. "
            "The thin lines show which dots went where.",
        )[step]
        tiles = [("Outputs before", str(LEVELS**2)), ("H of both bits, before", number(before))]
        later = [("Outputs after", str(len(self.cells))), ("H of both bits, after", number(after))]
        self.story.value = (
            markup.paragraphs(story)
            + markup.stats(*tiles)
            + (
                markup.stats(*later)
                + markup.stats(("Loss, for the pair", markup.span("mark", number(self.loss))))
            )
            * (step == 2)
        )
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        size, step, side = min(width, 430), self.step.value, self.side.value
        across, up = (even_axis(f"Chance that {bit} is 1", 0, 1, 1) for bit in ("u₁", "u₂"))
        plot = Plot(size, size - 8, across, up)
        if step:
            with appearing(plot, step == 1):
                xs, ys = [plot.x(at) for at in self.lines], [plot.y(at) for at in self.lines]
                for column, row in (divmod(cell, side) for cell in self.cells.tolist()):
                    box = xs[column + 1] - xs[column], ys[row] - ys[row + 1]
                    plot.rect(xs[column], ys[row + 1], *box, "mark", fill_opacity=0.5)
                plot.lines([[(x, ys[0]), (x, ys[-1])] for x in xs], "gold")
                plot.lines([[(xs[0], y), (xs[-1], y)] for y in ys], "gold")
        dots = [plot.at(*point) for point in chances_of_one(self.pair).T.tolist()]
        plot.dots(dots, "faint" if step == 2 else "accent", 5, part="outputs")
        if step < 2:
            return plot
        centres = [plot.at(*point) for point in chances_of_one(self.merged).T.tolist()]
        moves = [(dot, centres[owner]) for dot, owner in zip(dots, self.owners, strict=True)]
        plot.lines(moves, "soft", 0.6)
        for (old_x, old_y), (x, y) in moves:
            with gliding(plot, old_x - x, old_y - y):
                plot.circle(x, y, 2.5, "accent")
        with appearing(plot):
            for point in chances_of_one(self.merged).T.tolist():
                plot.marker(point, Style("", "other", "diamond"), 6, part="merged")
        return plot
