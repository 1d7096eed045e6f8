"""Lesson 7's figures: reliability profiles, information sets and swaps in each layer."""

from collections.abc import Sequence

import numpy as np

from .. import Design
from ._kit import controls, markup
from ._kit.chart import QUARTERS, Chart, binned, decades, position_ticks
from ._kit.theme import STYLES

_FLOOR = 1e-8
_BINS = 128


class DesignCharts:
    """Draws one design, or a polar design beside it."""

    def __init__(self) -> None:
        title = "Reliability: the bits sorted from best to worst"
        self.profile = Chart(title, "Rank", "Uncertainty H", y_log=True, height=300)
        self.sets = [Chart("", "Position", "Share carrying message", height=170) for _ in range(2)]
        self.swaps = Chart("Pairs changed in each layer", "Layer size", "Pairs", height=300)
        self.table = controls.html()
        self.box = controls.stack(
            controls.columns(self.profile, self.swaps), controls.columns(*self.sets), self.table
        )

    def draw(self, designs: Sequence[Design], k: int) -> None:
        """``designs`` share one length; the last is the one of interest."""
        self._draw_profile(designs, k)
        for index, chart in enumerate(self.sets):
            self._draw_set(chart, designs[min(index, len(designs) - 1)], k)
        controls.set_visible(self.sets[1], len(designs) > 1)
        self._draw_swaps(designs[-1])
        head = "Family", "Γ", "Σ H over the message bits", "Loss", "Lightest row"
        self.table.value = markup.table(head, [self._row(design, k) for design in designs])

    def _row(self, design: Design, k: int) -> list[object]:
        chosen = design.order[:k]
        loss = 0.0 if abs(design.loss) < 1e-12 else design.loss
        figures = design.gamma, design.entropies[chosen].sum(), loss
        cells = [
            "not in the file" if np.isnan(value) else markup.number(value) for value in figures
        ]
        return [STYLES[design.family].html, *cells, design.row_weights[chosen].min()]

    def _draw_profile(self, designs: Sequence[Design], k: int) -> None:
        n = designs[0].n
        ranks = np.unique(np.linspace(0, n - 1, 2 * _BINS).round().astype(int))
        self.profile.axis("x", 1, n, position_ticks(n))
        self.profile.axis("y", _FLOOR, 1.5, decades(_FLOOR, 1))
        with self.profile.drawing():
            for design in designs:
                style = STYLES[design.family]
                values = np.maximum(design.entropies[design.order[ranks]], _FLOOR / 10)
                self.profile.line(
                    design.family, ranks + 1, values, style, style.label, markers=False
                )
            self.profile.line(
                "k", [k, k], [_FLOOR, 1.5], STYLES["neutral"], f"k = {k}", markers=False
            )

    def _draw_set(self, chart: Chart, design: Design, k: int) -> None:
        chosen = np.zeros(design.n)
        chosen[design.order[:k]] = 1
        middles, _, shares, _ = binned(chosen, _BINS)
        style = STYLES[design.family]
        chart.title = f"{style.label}: where the {k} message bits sit"
        chart.axis("x", 0, design.n + 1, position_ticks(design.n))
        chart.axis("y", 0, 1, {tick: QUARTERS[tick] for tick in (0, 0.5, 1)})
        with chart.drawing():
            chart.bars("set", middles, shares, style, width=design.n / len(middles))

    def _draw_swaps(self, design: Design) -> None:
        layers = np.arange(1, len(design.swaps) + 1)
        swaps, additions = (
            np.array([len(starts) for starts in positions.values()])
            for positions in (design.swaps, design.additions)
        )
        stride = 1 + len(layers) // 7
        ticks = {int(layer): str(2**layer) for layer in layers[::-stride]}
        top = 4 * -(-max(swaps.max(), additions.max(), 1) // 4)
        self.swaps.axis("x", 0.4, len(layers) + 0.6, ticks)
        self.swaps.axis("y", 0, top, {tick: str(tick) for tick in range(0, top + 1, top // 4)})
        shift = 0.2 * additions.any()
        with self.swaps.drawing():
            self.swaps.bars(
                "swaps", layers - shift, swaps, STYLES["abs"], "Swaps", width=0.8 - 2 * shift
            )
            if shift:
                style = STYLES["abs+"]
                self.swaps.bars(
                    "additions", layers + shift, additions, style, "Additions (right)", width=0.4
                )
