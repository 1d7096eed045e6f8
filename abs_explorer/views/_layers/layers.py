"""A polar and an ABS code growing side by side, half a layer at a time."""

import math
from functools import partial

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.design import Design, Layer, polarization_level, structure_of
from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BEC
from abs_explorer._theory.encoding import transform
from abs_explorer._theory.structure import Structure
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.given import check_design
from abs_explorer.views._kit.inputs.source import Source
from abs_explorer.views._kit.markup import number, plural, positions, shown, sub
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.plot import Plot, even_axis, length_axis
from abs_explorer.views._kit.theme import STYLES, Style
from abs_explorer.views._kit.theory import swaps
from abs_explorer.views._kit.view import View

from .entropy_bars import BEFORE_KEY, UNORDERED_KEY, draw_bars
from .sorting import REED_MULLER

Floats = NDArray[np.float64]
_LARGEST_MATRIX = 128


class Layers(View):
    """Polar beside ABS or ABS+ on a BEC, or beside your own ``design`` on its channel."""

    printed = "step=11"

    def __init__(self, design: Design | None = None) -> None:
        given = None if design is None else check_design(design)
        super().__init__()
        self.source = Source(self, given, 1024)
        self.rival = construct(given.n, given.channel, "polar") if given and given.channel else None
        self.family = controls.choice("Compare polar with", {"abs": "ABS", "abs+": "ABS+"}, "abs")
        self.reed_muller = controls.checkbox("Reed-Muller order too (n ≤ 16)")
        offered = [*self.source.controls]
        if given is None:
            offered.append(self.setting("family", self.family))
        if given is None or isinstance(given.channel, BEC):
            offered.append(self.setting("rm", self.reed_muller))
        last = 2 * (self.source.n.bit_length() - 1) - 1
        stepper = controls.Stepper(max=last, interval=1400)
        self.step = self.setting("step", stepper)
        self.pictures = [Picture(self, "H of every bit", half=True) for _ in range(3)]
        self.matrix = Picture(self, "The generator matrix", half=True)
        self.gamma = Picture(self, "Γ after each layer", half=True)
        self.story = controls.html("story")
        self.show(
            *[controls.panel(*offered)] * bool(offered),
            self.step,
            self.story,
            controls.stack(
                controls.columns(*self.pictures[:2]),
                controls.columns(self.gamma, self.matrix, self.pictures[2]),
            ),
        )

    def draw(self) -> None:
        own = self.source.design(self.family.value)
        polar = self.rival or self.source.design("polar")
        depth, swapped = divmod(self.step.value, 2)
        layer = own.layers[depth]
        self.step.caption = f"n = {layer.size}: {'swap' if swapped else 'transform'}"
        # For each code, (H before the swaps, H after them) of the layers so far.
        codes = [
            (
                STYLES[each.family],
                [(x.entropies_before, x.entropies) for x in each.layers[: depth + 1]],
            )
            for each in (polar, own)
        ]
        if self.reed_muller.value and isinstance(own.channel, BEC):
            sizes = [x.size for x in own.layers[: depth + 1] if x.size <= swaps.REED_MULLER_MAX_N]
            codes.append((REED_MULLER, [swaps.reed_muller(n, own.channel.erasure) for n in sizes]))
        third = len(codes) == 3 and len(codes[2][1]) > depth
        controls.set_visible(self.pictures[2], third)
        controls.set_visible(self.matrix, not third)

        curves, reference = [], polar.layers[depth].gamma
        for side, (style, layers) in enumerate(codes):
            gammas = [polarization_level(after) for _, after in layers]
            if len(layers) > depth:
                before, now = layers[-1][0], layers[-1][swapped]
                gammas[-1] = polarization_level(now)
                change = gammas[-1] / reference - 1 if reference else 0
                note = f" ({change:+.1%} against polar)".replace("-", "−") * (abs(change) > 5e-4)
                title = f"{style.html}: Γ = {number(gammas[-1])}{note}"
                moves = layer if side == 1 and swapped else None
                self._show_bars(side, style, title, before, now, moves)
            curves.append((style, gammas))
        legend = [(markup.swatch(style), style.label) for style, _ in curves]
        self.gamma.show(partial(_paint_gammas, curves), legend=legend)
        self.story.value = _tell_swaps(layer) if swapped else _tell_transform(layer)
        self._show_matrix(own, layer, bool(swapped))

    def _show_bars(
        self, side: int, style: Style, title: str, before: Floats, now: Floats, moves: Layer | None
    ) -> None:
        def paint(width: int) -> Svg:
            svg = Svg(width, 146)
            chosen = (moves.swaps, moves.additions) if moves else ((), ())
            draw_bars(svg, 20, 106, before, now, style.tone, *chosen)
            return svg

        legend = [UNORDERED_KEY, *[BEFORE_KEY] * bool((before != now).any())]
        if len(now) > _LARGEST_MATRIX:
            legend = [(markup.swatch(Style("", style.tone), line=False), "one bit")]
        self.pictures[side].hint = "Point at a bar for its value." * (len(now) <= _LARGEST_MATRIX)
        self.pictures[side].show(paint, title, legend)

    def _show_matrix(self, design: Design, layer: Layer, swapped: bool) -> None:
        if layer.size > _LARGEST_MATRIX:
            title = f"The generator matrix is drawn up to n = {_LARGEST_MATRIX}"
            self.matrix.show(partial(Svg, height=1), markup.span("soft", title))
            return
        kinds = structure_of(design).kinds[: layer.size].copy()
        kinds[layer.size // 2 if not swapped else layer.size - 1 :] = 0
        matrix = transform(Structure(kinds), np.eye(layer.size, dtype=np.uint8))
        # An addition u[i] ^= u[i+1] adds row i to row i + 1.
        moved = {first + 1 for first in layer.swaps + layer.additions} | set(layer.swaps)
        style = STYLES[design.family]
        legend = [(markup.patch("soft"), f"a 1 in the matrix G of {style.label}")]
        if swapped and moved:
            legend.append((markup.patch(style.tone), "▸ a row that just changed"))
        paint = partial(_paint_matrix, matrix, moved if swapped else set(), style.tone)
        self.matrix.show(paint, legend=legend)


def _paint_gammas(curves: list[tuple[Style, list[float]]], width: int) -> Svg:
    """Each Γ as a change from the first curve's: plain values would lie on top of each other."""
    longest = max(32, 2 ** len(curves[0][1]))
    changes = [
        [
            100 * (own / polar - 1) if polar else 0
            for own, polar in zip(gammas, curves[0][1], strict=False)
        ]
        for _, gammas in curves
    ]
    low = 10 * math.floor(min(-10, *map(min, changes)) / 10)
    high = 10 * math.ceil(max(map(max, changes)) / 10 - 1e-9)
    up = even_axis("Γ against polar, in %", low, high, 2)
    plot = Plot(width, 190, length_axis("Layer size", 2, longest), up)
    for (style, _), percents in zip(curves, changes, strict=True):
        points = [(2.0**depth, percent) for depth, percent in enumerate(percents, 1)]
        plot.curve(points, style, style.label)
        for point in points:
            plot.marker(point, style, 3)
    return plot


def _paint_matrix(matrix: NDArray[np.uint8], moved: set[int], tone: str, width: int) -> Svg:
    n, side = len(matrix), 160
    svg, cell = Svg(side + 44, side + 8), side / n
    svg.rect(40, 4, side, side, "panel", stroke="rule")
    gap = 0.5 * (cell > 6)
    for index, row in enumerate(matrix):
        y = 4 + cell * (index + 0.5)
        ones = [
            [(40 + cell * at + gap, y), (40 + cell * (at + 1) - gap, y)]
            for at in np.flatnonzero(row)
        ]
        svg.lines(
            ones,
            tone if index in moved else "soft",
            cell - 2 * gap,
            part="row",
            value="".join(map(str, row)),
        )
        if index in moved:
            svg.text(
                33, y, "▸", fill=tone, part="moved", value=index, font_size=min(14, int(cell) + 5)
            )
        if n <= 8 or shown(index) % (n // 8) == 0:
            svg.text(25, y, shown(index), "end")
    return svg


def _tell_transform(layer: Layer) -> str:
    firsts = swaps.unordered(layer.entropies_before)
    text = "<b>Transform.</b> Every bit-channel has split into a worse and a better one. "
    if not firsts:
        return text + "H never rises from left to right, so every pair is in order."
    if len(firsts) > 1:
        count = f"In the code with swaps, {len(firsts):,} pairs are unordered"
        return f"{text}{count}, starting at {positions(firsts)}."
    i = shown(firsts[0])
    low, high = map(number, layer.entropies_before[i - 1 : i + 1])
    return text + (
        f"Bits {i} and {i + 1} are unordered: H{sub(i)} = {low} is below H{sub(i + 1)} = {high}."
    )


def _tell_swaps(layer: Layer) -> str:
    chosen = layer.swaps + layer.additions
    if not chosen:
        return "<b>Swap.</b> No pair is swapped in this layer."
    done = [
        f"{plural(len(firsts), noun)}, at {positions(firsts)}"
        for noun, firsts in (("swap", layer.swaps), ("addition", layer.additions))
        if firsts
    ]
    first = max(chosen, key=lambda position: layer.scores[position // 2])
    old, new = (values[first : first + 2] for values in (layer.entropies_before, layer.entropies))
    if first in layer.swaps:
        changes = [markup.numbers(old[side], new[1 - side]) for side in (0, 1)]
        moves = [
            f"the bit from position {shown(first + side)} went to {shown(first + 1 - side)}, and "
            f"its H from {start} to <b>{end}</b>"
            for side, (start, end) in enumerate(changes)
        ]
        return f"<b>Swap.</b> {', and '.join(done)}. For example, {'; '.join(moves)}."
    was, now = (" and ".join(map(number, values)) for values in (old, new))
    return (
        f"<b>Swap.</b> {', and '.join(done)}. The addition at {shown(first)} took the H of its two "
        f"positions from {was} to <b>{now}</b>."
    )
