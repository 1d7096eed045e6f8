"""Lesson 1: which bits carry the message, and which are frozen."""

import numpy as np

from abs_explorer._codes.design import Design
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.chart import QUARTERS, Chart, position_ticks
from abs_explorer.views._kit.inputs.given import check_design
from abs_explorer.views._kit.inputs.source import Source, keep_rate, message_bits
from abs_explorer.views._kit.markup import number
from abs_explorer.views._kit.theme import STYLES, Style
from abs_explorer.views._kit.theory.erasures import failure_bounds
from abs_explorer.views._kit.view import View

_COLUMNS, _ROWS = 128, 40


class InformationSet(View):
    """The k most reliable bits of a polar code on a BEC, or of your own ``design``."""

    def __init__(self, design: Design | None = None) -> None:
        given = None if design is None else check_design(design)
        super().__init__()
        self.source = Source(
            self, given, 64, (8, 16, 32, 64, 128, 256, 512, 1024), "code_", self._keep_rate
        )
        n = self.source.n
        self.k = self.setting("k", message_bits(max(1, n // 4), n))
        self.chart = Chart("The uncertainty of every bit", "Bit i", "Uncertainty H")
        self.stats = controls.html()
        self.show(controls.panel(*self.source.controls, self.k), self.chart, self.stats)

    def _keep_rate(self) -> None:
        keep_rate(self.k, self.source.n)

    def adjust(self) -> None:
        self.k.max = self.source.n

    def draw(self) -> None:
        design = self.source.design("polar")
        n, entropies, code = design.n, design.entropies, design.code(self.k.value)
        information = code.information_set
        frozen = np.setdiff1d(np.arange(n), information)
        groups = (
            ("frozen", frozen, Style("", "soft", "cross"), "frozen bit: always 0"),
            (
                "information",
                information,
                STYLES[design.family],
                "information bit: carries the message",
            ),
        )
        self.chart.axis("x", 0.5, n + 0.5, position_ticks(n))
        self.chart.axis("y", 0, 1, QUARTERS)
        with self.chart.drawing():
            for key, bits, style, label in groups:
                # Of the bits that share a spot on the screen, one is enough.
                spots = bits * _COLUMNS // n * (_ROWS + 1) + np.rint(entropies[bits] * _ROWS)
                drawn = bits[np.unique(spots, return_index=True)[1]]
                self.chart.line(key, drawn + 1, entropies[drawn], style, label, joined=False)
        assert design.channel is not None  # a design with layers knows its channel
        tiles = [("Rate k/n", f"{code.rate:.3f}"), ("Capacity", f"{design.channel.capacity:.3f}")]
        if isinstance(design.channel, BEC):
            low, high = failure_bounds(entropies[information])
            tiles += [
                ("Chance of failure: at least", number(low, 5)),
                ("and at most", number(high, 5)),
            ]
        self.stats.value = markup.stats(*tiles)
