"""The figures of whole designs: reliability profiles, information sets and swaps in each layer."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from abs_explorer._codes.design import Design
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.chart import binned, decades
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.plotting.plot import Axis, Plot
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

_BINS, _HEIGHT = 256, 236
_NO_ENTROPIES = "This file ranks the bits,", "but does not give their H"
_BARS = {"swaps": "abs", "additions": "plus"}
"""The parts of a bar from the bottom up, and their tones."""


class DesignCharts:
    """Draws one design, or a polar design beside it."""

    def __init__(self, view: View) -> None:
        self.profile = Picture(view, "The bits, sorted by their H", half=True)
        self.layout = Picture(view, "The message bits, and the swaps of each layer", half=True)
        self.table = controls.html()
        self.box = controls.stack(controls.columns(self.profile, self.layout), self.table)

    def draw(self, designs: Sequence[Design], k: int) -> None:
        """``designs`` share one length; the last is the one of interest."""
        styles = [STYLES[design.family] for design in designs]
        legend = [(markup.swatch(style, marker=False), style.label) for style in styles]
        self.profile.show(partial(_paint_profile, designs, k), legend=legend)
        self.layout.show(partial(_paint_layout, designs, k))
        head = "Family", "Γ", "Sum of H over the message bits", "Loss", "Lightest row"
        self.table.value = markup.table(head, [_row(design, k) for design in designs])


def _row(design: Design, k: int) -> list[object]:
    chosen = design.order[:k]
    loss = 0.0 if abs(design.loss) < 1e-12 else design.loss
    figures = design.gamma, design.entropies[chosen].sum(), loss
    cells = ["not in the file" if np.isnan(value) else markup.number(value) for value in figures]
    return [STYLES[design.family].html, *cells, design.row_weights[chosen].min()]


def _paint_profile(designs: Sequence[Design], k: int, width: int) -> Svg:
    """Only the ranks around k differ visibly, so the flat ends are left out."""
    n = designs[0].n
    profiles = np.array([design.entropies[design.order] for design in designs])
    if np.isnan(profiles).any():
        svg = Svg(width, _HEIGHT)
        for row, words in enumerate(_NO_ENTROPIES):
            svg.text(width / 2, _HEIGHT / 2 + 18 * row, words)
        return svg
    ticks = decades(1e-3 * max(profiles[:, k - 1].min(), 1e-9), 1)
    floor = min(ticks)
    slope = [k - 1, *np.flatnonzero(((profiles > floor) & (profiles < 0.5)).any(axis=0))]
    step = 2 ** max(int(np.ptp(slope)).bit_length() - 2, 0)
    first = min(max(min(slope) // step * step, 1), n - 1)
    last = min(max((max(slope) // step + 1) * step, first + 1), n)
    ranks = np.unique(np.linspace(first, last, _BINS).round().astype(int))
    end = last + (last < 10_000)  # five digits at the very end would be cut off
    marks: dict[float, str] = {at: str(at) for at in range(0, end, step) if at >= first}
    across = Axis("Middle ranks, best to worst", first, last, marks)
    plot = Plot(width, _HEIGHT, across, Axis("Entropy H", floor, 1.5, ticks, log=True))
    for design, values in zip(designs, profiles, strict=True):
        points = zip(ranks.tolist(), values[ranks - 1].tolist(), strict=True)
        plot.curve(
            [each for each in points if each[1] >= floor], STYLES[design.family], design.family
        )
    plot.curve([(k, floor), (k, 1.5)], STYLES["neutral"])
    anchor, shift = ("end", -5) if across.share(k) > 0.7 else ("start", 5)
    note(plot, plot.x(k) + shift, plot.bottom - 10, f"k = {k}", anchor, "soft")
    return plot


def _paint_layout(designs: Sequence[Design], k: int, width: int) -> Svg:
    svg, n, left = Svg(width, _HEIGHT + 18), designs[0].n, 44
    svg.text(0, 9, f"Where the {k:,} message bits sit", "start", font_size=13)
    for row, design in enumerate(designs):
        shares = binned(np.isin(np.arange(n), design.order[:k]), _BINS)[2].tolist()
        style, cell, base = STYLES[design.family], (width - left) / len(shares), 44 + 28 * row
        svg.text(0, base - 12, style.label, "start", fill=style.tone, font_weight=600)
        svg.rect(left, base - 24, width - left, 24, "panel")
        places = left + cell * np.arange(0.5, len(shares))
        strokes = [[(x, base), (x, base - 24 * s)] for x, s in zip(places, shares, strict=True)]
        svg.lines(strokes, style.tone, cell, part="set", value=" ".join(f"{s:g}" for s in shares))
    svg.text(left, base + 10, "bit 1", "start")
    if n > _BINS:
        svg.text(width / 2, base + 10, f"in groups of {n // _BINS}")
    svg.text(width, base + 10, f"bit {n:,}", "end")
    _paint_swaps(svg, designs[-1])
    return svg


def _paint_swaps(svg: Svg, design: Design) -> None:
    adds = any(design.additions.values())
    svg.text(0, 106, f"Swaps{' + additions' * adds}, by layer size", "start", font_size=13)
    for row, (part, tone) in enumerate(_BARS.items() if adds else ()):
        svg.rect(0, 140 - 16 * row, 10, 10, tone, part="key", value=part)
        svg.text(15, 145 - 16 * row, part, "start")
    counts = {size: (len(design.swaps[size]), len(design.additions[size])) for size in design.swaps}
    cell, most = svg.width / len(counts), max(1, *map(sum, counts.values()))
    stride = int(np.ceil((10 + 7 * len(str(design.n))) / cell))
    for index, (size, (swaps, additions)) in enumerate(counts.items()):
        x, top = cell * (index + 0.5), svg.height - 20.0
        for (part, tone), count in zip(_BARS.items(), (swaps, additions), strict=True):
            height = 96 * count / most
            top -= height
            svg.rect(x - 0.35 * cell, top, 0.7 * cell, height, tone, part=part, value=count)
        if (len(counts) - 1 - index) % stride == 0:
            both = f"{swaps}+{additions}" if additions and cell > 12 * len(str(most)) else None
            svg.text(min(x, svg.width - 21), top - 8, both or swaps + additions, fill="ink")
            svg.text(min(x, svg.width - 21), svg.height - 9, size)
