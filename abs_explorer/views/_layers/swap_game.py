"""Choose the swaps by hand, against the algorithm."""

import re
from collections.abc import Mapping, Sequence

from abs_explorer._codes.design import Design, Layer
from abs_explorer._construction.build import evaluate
from abs_explorer._runtime import checks
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.given import check_design
from abs_explorer.views._kit.inputs.source import Source
from abs_explorer.views._kit.markup import shown
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.theory.swaps import check_swap
from abs_explorer.views._kit.view import View

from .entropy_bars import BEFORE_KEY, LEFT, UNORDERED_KEY, draw_bars

_BOARD = 324
_WIDE, _PROJECTED = 800, 500
"""The least widths of the board on a laptop, and beside its controls on a projector."""


def _write(swaps: Mapping[int, Sequence[int]]) -> str:
    """Swaps as ``size-position`` words, 1-based: ``8-4_16-6``."""
    return "_".join(f"{size}-{shown(at)}" for size in sorted(swaps) for at in sorted(swaps[size]))


def _read(text: str, n: int) -> dict[int, list[int]]:
    swaps: dict[int, list[int]] = {2**depth: [] for depth in range(2, n.bit_length())}
    for word in filter(None, text.split("_")):
        match = re.fullmatch(r"([0-9]{1,2})-([0-9]{1,2})", word)
        size, position = map(int, match.groups()) if match else (0, 0)
        if size not in swaps or not 1 <= position < size or position - 1 in swaps[size]:
            raise ValueError(
                f"swaps must be distinct pairs in layers up to size {n}, written like 8-4_16-6, "
                f"not {checks.show(word)}"
            )
        check_swap(position - 1, swaps[size])
        swaps[size].append(position - 1)
    return swaps


class SwapGame(View):
    """Click pairs to swap them, against the algorithm on a BEC or against your own ``design``."""

    printed = "swaps=8-4"

    def __init__(self, design: Design | None = None) -> None:
        given = None if design is None else check_design(design, 64)
        super().__init__()
        self.source = Source(self, given, 16, (8, 16, 32, 64), "game_", self._trim)
        self.swaps = self.setting("swaps", controls.State())
        self.clear = self.button("Clear", lambda: self._take({}))
        self.copy = self.button(
            "Copy the design's swaps" if given else "Copy the algorithm's swaps",
            lambda: self._take(self.source.design("abs").swaps),
        )
        hint = "Click a ⇄ button to swap the two bits above it, and again to undo."
        self.board = Picture(self, "Your layers", hint, self._toggle)
        self.stats, self.story = controls.html(), controls.html()
        panel = controls.panel(*self.source.controls, controls.row(self.clear, self.copy))
        self.show(panel, self.board, self.message, self.stats, self.story)

    def _take(self, swaps: Mapping[int, Sequence[int]]) -> None:
        self.swaps.value = _write(swaps)

    def _trim(self) -> None:
        kept = _read(self.swaps.value, 64)
        self._take({size: firsts for size, firsts in kept.items() if size <= self.source.n})

    def _toggle(self, key: str) -> None:
        size, position = map(int, key.split("-"))
        swaps = _read(self.swaps.value, self.source.n)
        if position - 1 in swaps[size]:
            swaps[size].remove(position - 1)
        else:
            check_swap(position - 1, swaps[size])
            swaps[size].append(position - 1)
        self._take(swaps)

    def draw(self) -> None:
        rival = self.source.design("abs")
        assert rival.channel is not None  # a design with layers knows its channel
        swaps = _read(self.swaps.value, rival.n)
        self.own = evaluate(rival.n, rival.channel, swaps=swaps)
        polar = evaluate(rival.n, rival.channel).gamma
        name = "your design" if self.source.given else "the algorithm"
        self.board.show(self._paint, legend=[UNORDERED_KEY, BEFORE_KEY])
        gammas = markup.numbers(polar, self.own.gamma, rival.gamma, digits=5)
        self.stats.value = markup.stats(
            (f"Γ of {STYLES['polar'].html}, no swaps", gammas[0]),
            ("Γ with your swaps", markup.span("mark", gammas[1])),
            (f"Γ of {name}", gammas[2]),
        )
        lead, gain = rival.gamma - self.own.gamma, polar - self.own.gamma
        if lead > 1e-12:
            self.story.value = markup.span("good", f"You beat {name}.")
        elif lead > -1e-12:
            self.story.value = markup.span("good", f"You are level with {name}.")
        elif gain < -1e-12:
            self.story.value = "That is worse than no swaps at all. Look for unordered pairs."
        else:
            share = max(gain, 0) / (gain - lead)
            self.story.value = f"You have <b>{int(100 * share)}%</b> of the gain of {name}."

    def _paint(self, width: int) -> Svg:
        """One row for each layer, but the short ones share a row where there is room."""
        rows = [[layer] for layer in self.own.layers[1:]]
        wide = width >= _WIDE
        if width >= _PROJECTED and len(rows) > 1:
            shared = max(2, len(rows) - 2) if wide else 2
            rows = [list(self.own.layers[1 : shared + 1]), *rows[shared:]]
        height = min(_BOARD // max(len(rows), 1), 150) if wide else 130
        svg = Svg(max(width, LEFT + 4 + 14 * self.own.n), height * len(rows))
        for row, layers in enumerate(rows):
            left, bits = 0.0, sum(layer.size + 2 for layer in layers)
            for layer in layers:
                part = Svg(svg.width * (layer.size + 2) / bits, height)
                _paint_layer(part, layer)
                svg.begin(transform=f"translate({left:.1f} {height * row})")
                svg.parts += part.parts
                svg.end()
                left += part.width
        return svg


def _paint_layer(svg: Svg, layer: Layer) -> None:
    title = f"Your layer of size {layer.size}"
    svg.text(LEFT, 9, title, "start", fill="ink", font_size=13, font_weight=600)
    entropies = layer.entropies_before, layer.entropies
    cell = draw_bars(svg, 20, svg.height - 66, *entropies, "abs", layer.swaps, announce=False)
    for first in range(layer.size - 1):
        x, size, on = LEFT + cell * (first + 1), min(cell - 3, 44), first in layer.swaps
        verb = "Undo the swap of" if on else "Swap"
        svg.rect(
            x - size / 2,
            svg.height - 28,
            size,
            24,
            "ink" if on else "panel",
            rx=5,
            stroke="faint",
            key=f"{layer.size}-{shown(first)}",
            tip=f"{verb} bits {shown(first)} and {shown(first + 1)} of {layer.size}",
            aria_pressed=str(on).lower(),
        )
        size = min(16, int(cell) - 4)
        svg.text(x, svg.height - 16, "⇄", fill="page" if on else "soft", font_size=size)
