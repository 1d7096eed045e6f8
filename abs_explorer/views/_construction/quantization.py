"""Lesson 7: what a quantizer does to one pair channel."""

import numpy as np

from abs_explorer._codes.design import Design
from abs_explorer._theory.channels import AWGN
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.chart import Chart
from abs_explorer.views._kit.inputs.given import check_design
from abs_explorer.views._kit.theme import Style
from abs_explorer.views._kit.view import View

from .merging import Outputs, before_and_after

_METHODS = {"clusters": "Clusters", "paper": "The paper's even grid"}
_BEFORE, _AFTER = Style("Before", "soft", "circle"), Style("After", "other", "diamond")
_TICKS = {0.0: "0", 0.001**0.25: "0.001", 0.01**0.25: "0.01", 0.1**0.25: "0.1", 0.5**0.25: "0.5"}
_PIXELS = 36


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
        axes = "Chance the first bit is wrong", "Chance the second is wrong"
        self.before, self.after = Chart("", *axes, height=300), Chart("", *axes, height=300)
        self.stats = controls.html()
        panel = controls.panel(*own, self.pair, self.method, self.most)
        self.show(panel, controls.columns(self.before, self.after), self.stats)

    def draw(self) -> None:
        channel = self.channel or AWGN(self.ebn0.value, 0.5)
        exact, merged = before_and_after(
            channel, self.pair.value, self.method.value, self.most.value
        )
        self.lost = max(merged.entropy - exact.entropy, 0)
        self._plot(self.before, exact, _BEFORE)
        self._plot(self.after, merged, _AFTER)
        self.stats.value = markup.stats(
            ("Uncertainty before", f"{exact.entropy:.4f} bits"),
            ("Uncertainty after", f"{merged.entropy:.4f} bits"),
            ("Lost by merging", f"{markup.number(self.lost)} bits"),
        )

    def _plot(self, chart: Chart, outputs: Outputs, style: Style) -> None:
        places = outputs.doubts**0.25
        visible = np.unique(np.rint(places * _PIXELS), axis=1, return_index=True)[1]
        chart.title = f"{style.label}: {markup.plural(outputs.total, 'output')}"
        for name in "xy":
            chart.axis(name, -0.02, 0.86, _TICKS)
        with chart.drawing():
            chart.line("outputs", places[0, visible], places[1, visible], style, joined=False)
