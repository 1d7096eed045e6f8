"""Lesson 7's figures: reliability profiles, information sets and swaps in each layer."""

from collections.abc import Sequence

import numpy as np

from abs_explorer._codes.design import Design
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.chart import Chart, binned, count_ticks, decades, position_ticks
from abs_explorer.views._kit.theme import STYLES

_BINS = 256
_NO_ENTROPIES = "This file ranks the bits, but does not give their H"


class DesignCharts:
    """Draws one design, or a polar design beside it."""

    def __init__(self) -> None:
        self.profile = Chart("", "Rank", "Uncertainty H", y_log=True, height=300)
        self.sets = [Chart("", "Bit i", "Share", height=120) for _ in range(2)]
        self.swaps = Chart("Swaps in each layer", "Layer size", "Pairs", height=300)
        self.table = controls.html()
        self.box = controls.stack(
            controls.columns(self.profile, self.swaps), self.table, *self.sets
        )

    def draw(self, designs: Sequence[Design], k: int) -> None:
        """``designs`` share one length; the last is the one of interest."""
        self._draw_profile(designs, k)
        for index, chart in enumerate(self.sets):
            self._draw_set(chart, designs[min(index, len(designs) - 1)], k)
        controls.set_visible(self.sets[1], len(designs) > 1)
        self._draw_swaps(designs[-1])
        head = "Family", "Γ", "Sum of H over the message bits", "Loss", "Lightest row"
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
        """Only the ranks around k differ visibly, so the flat ends are left out."""
        n = designs[0].n
        profiles = np.array([design.entropies[design.order] for design in designs])
        known = not np.isnan(profiles).any()
        ticks = decades(1e-3 * max(profiles[:, k - 1].min(), 1e-9) if known else 1e-3, 1)
        floor = min(ticks)
        slope = [k - 1, *np.flatnonzero(((profiles > floor) & (profiles < 0.9)).any(axis=0))]
        slope += [] if known else [0, n - 1]
        step = 2 ** max(int(np.ptp(slope)).bit_length() - 2, 0)
        first = min(max(min(slope) // step * step, 1), n - 1)
        last = min(max((max(slope) // step + 1) * step, first + 1), n)
        ranks = np.unique(np.linspace(first, last, _BINS).round().astype(int))
        self.profile.title = "The bits, sorted from best to worst" if known else _NO_ENTROPIES
        self.profile.axis(
            "x", first, last, {at: str(at) for at in range(0, last + 1, step) if at >= first}
        )
        self.profile.axis("y", floor, 1.5, ticks)
        with self.profile.drawing():
            for design, values in zip(designs, profiles, strict=True):
                style, heights = STYLES[design.family], np.maximum(values[ranks - 1], floor / 10)
                self.profile.line(design.family, ranks, heights, style, style.label, markers=False)
            self.profile.line(
                "k", [k, k], [floor, 1.5], STYLES["neutral"], f"k = {k}", markers=False
            )

    def _draw_set(self, chart: Chart, design: Design, k: int) -> None:
        chosen = np.zeros(design.n)
        chosen[design.order[:k]] = 1
        middles, _, shares, _ = binned(chosen, _BINS)
        style = STYLES[design.family]
        chart.title = f"{style.html}: where the {k:,} message bits sit"
        if design.n > _BINS:
            chart.title += markup.span("soft", f", in groups of {design.n // _BINS}")
        chart.axis("x", 0, design.n + 1, position_ticks(design.n))
        chart.axis("y", 0, 1, {0: "none", 1: "all"})
        with chart.drawing():
            chart.bars("set", middles, shares, style, width=design.n / len(middles))

    def _draw_swaps(self, design: Design) -> None:
        layers = np.arange(1, len(design.swaps) + 1)
        swaps, additions = (
            np.array([len(starts) for starts in positions.values()])
            for positions in (design.swaps, design.additions)
        )
        stride = 1 + len(layers) // 7
        ticks: dict[float, str] = {int(layer): str(2**layer) for layer in layers[::-stride]}
        heights = count_ticks(int(max(swaps.max(), additions.max())))
        self.swaps.axis("x", 0.4, len(layers) + 0.6, ticks)
        self.swaps.axis("y", 0, max(heights), heights)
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
