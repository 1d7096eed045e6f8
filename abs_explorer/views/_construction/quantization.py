"""What a quantizer does to one pair channel, and which outputs it merges."""

import numpy as np

from abs_explorer._codes.design import Design
from abs_explorer._theory.channels import AWGN
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.given import check_design
from abs_explorer.views._kit.markup import number, plural, shown
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.plot import Axis, Plot
from abs_explorer.views._kit.theme import Style
from abs_explorer.views._kit.view import View

from .merging import Floats, before_and_after

_METHODS = {"clusters": "Clusters", "paper": "The paper's even grid"}
_MERGED = Style("", "other", "diamond")
_TICKS = {0.0: "0", 0.001**0.25: "0.001", 0.01**0.25: "0.01", 0.1**0.25: "0.1", 0.5**0.25: "0.5"}
_ACROSS, _UP = (
    Axis(f"Doubt about the {bit} bit", -0.02, 0.86, _TICKS) for bit in ("first", "second")
)
_PIXELS = 110


def _spots(plot: Plot, doubts: Floats) -> list[tuple[float, float]]:
    """The pixels of outputs, with those that would hide one another left out."""
    cells = np.unique(np.rint(doubts**0.25 * _PIXELS).astype(int).T @ [_PIXELS, 1])
    return [plot.at(cell // _PIXELS / _PIXELS, cell % _PIXELS / _PIXELS) for cell in cells.tolist()]


class Quantization(View):
    """A pair channel's outputs before and after merging, on AWGN or the channel of ``design``."""

    def __init__(self, design: Design | None = None) -> None:
        self.channel = None if design is None else check_design(design).channel
        super().__init__()
        self.ebn0 = controls.slider("Eb/N0 in dB, at rate ½", 2.0, -2.0, 6.0, 0.5)
        own = [] if self.channel else [self.setting("q_ebn0", self.ebn0)]
        pairs = {stage: f"u{markup.sub(stage + 1)}, u{markup.sub(stage + 2)}" for stage in range(3)}
        self.pair = self.setting("q_pair", controls.choice("Pair, at n = 4", pairs, 1))
        self.method = self.setting("q_method", controls.choice("Quantizer", _METHODS, "clusters"))
        budgets = [side**3 for side in (2, 3, 4, 5, 6, 8, 10)]
        self.most = self.setting("q_most", controls.choice_slider("Outputs allowed", budgets, 125))
        self.chosen = self.setting("q_merged", controls.Index(min=0, max=max(budgets), value=0))
        self.before = Picture(self, "The outputs before merging", half=True)
        hint = "Click a diamond to see which outputs it holds."
        self.after = Picture(self, "The outputs after merging", hint, self._choose, half=True)
        self.stats = controls.html()
        panel = controls.panel(*own, self.pair, self.method, self.most)
        self.show(panel, controls.columns(self.before, self.after), self.stats)

    def _choose(self, key: str) -> None:
        self.chosen.value = shown(int(key))

    def draw(self) -> None:
        channel = self.channel or AWGN(self.ebn0.value, 0.5)
        self.exact, self.merged, owners = before_and_after(
            channel, self.pair.value, self.method.value, self.most.value
        )
        sizes = np.bincount(owners)
        asked = 0 < self.chosen.value <= len(sizes)
        self.index = self.chosen.value - 1 if asked else int(sizes.argmax())
        self.members = owners == self.index
        self.sizes = sizes * self.exact.total // len(owners)
        self.lost = max(self.merged.entropy - self.exact.entropy, 0)
        held = f"the ringed diamond's {self.sizes[self.index]:,}"
        self.before.show(
            self._paint_before,
            f"Before: {plural(self.exact.total, 'output')}",
            [
                (markup.swatch(Style("", "accent"), line=False), held),
                (markup.swatch(Style("", "faint"), line=False), "others (many overlap)"),
            ],
        )
        share = self.merged.total // len(sizes)
        meaning = "four outputs, mirror images of one another" if share > 1 else "one output"
        self.after.show(
            self._paint_after,
            f"After: {plural(self.merged.total, 'output')}, as {plural(len(sizes), 'diamond')}",
            [(markup.swatch(_MERGED, line=False), meaning)],
        )
        self.stats.value = markup.stats(
            ("H of both bits, before", number(self.exact.entropy)),
            ("H of both bits, after", number(self.merged.entropy)),
            ("Loss, for the pair", markup.span("mark", number(self.lost))),
        )

    def _ringed(self, plot: Plot) -> Plot:
        centre = plot.at(*self.merged.doubts[:, self.index] ** 0.25)
        plot.circle(*centre, 10, "none", stroke="ink", stroke_width=2)
        return plot

    def _paint_before(self, width: int) -> Svg:
        plot = Plot(width, 300, _ACROSS, _UP)
        plot.dots(_spots(plot, self.exact.doubts), "faint", 3, part="outputs")
        plot.dots(_spots(plot, self.exact.doubts[:, self.members]), "accent", 4.5, part="members")
        plot.marker(tuple(self.merged.doubts[:, self.index] ** 0.25), _MERGED, 5)
        return self._ringed(plot)

    def _paint_after(self, width: int) -> Svg:
        plot = Plot(width, 300, _ACROSS, _UP)
        for index, point in enumerate((self.merged.doubts.T**0.25).tolist()):
            tip = (
                f"Holds {plural(int(self.sizes[index]), 'output')}, which turn up "
                f"{self.merged.chances[index]:.2%} of the time"
            )
            plot.marker(point, _MERGED, 5, key=index, tip=tip, stroke="page")
        return self._ringed(plot)
