"""The whole idea in one picture: the channels of a polar code beside those of an ABS code."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.design import Design
from abs_explorer._construction.build import construct
from abs_explorer._construction.scaling import unpolarized_fractions
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.entropy_tree import EntropyTree
from abs_explorer.views._kit.inputs.given import check_design
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.theme import STYLES, Style
from abs_explorer.views._kit.view import View


class Overview(View):
    """Polar beside ABS as the length grows: on BEC(0.5), or on the channel of your ``design``."""

    def __init__(self, design: Design | None = None) -> None:
        own = erasure_design(4096, 0.5, "abs") if design is None else check_design(design)
        super().__init__()
        assert own.channel is not None  # a design with layers knows its channel
        self.designs = construct(own.n, own.channel, "polar"), own
        sizes = [layer.size for layer in own.layers]
        self.length = self.setting(
            "n", controls.choice_slider("Number of bit-channels n", sizes, min(256, own.n))
        )
        self.trees = [
            Picture(self, f"The channels of the {STYLES[each.family].label} code", half=True)
            for each in self.designs
        ]
        self.counts = [controls.html(), controls.html()]
        self.story = controls.html()
        sides = map(controls.stack, self.trees, self.counts)
        self.show(controls.panel(self.length), controls.columns(*sides), self.story)

    def draw(self) -> None:
        n = self.length.value
        depth = n.bit_length() - 1
        middling = [round(n * unpolarized_fractions(design)[n]) for design in self.designs]
        for side, design in enumerate(self.designs):
            style = STYLES[design.family]
            legend = [(markup.swatch(Style("", style.tone), marker=False), "a bit-channel")]
            if design.family != "polar":
                legend.append((markup.swatch(Style("", "ink"), marker=False), "a swap"))
            self.trees[side].show(partial(_paint, design, depth), f"{style.html} code", legend)
            self.counts[side].value = markup.stats(
                ("In between (H from 0.01 to 0.99)", f"{middling[side]:,} of {n:,}")
            )
        own = self.designs[1]
        swaps = sum(len(layer.swaps + layer.additions) for layer in own.layers[:depth])
        fewer = middling[0] - middling[1]
        if not swaps:
            self.story.value = "At this length no swap is made, so the two codes are the same."
            return
        result = (
            f"leaves <b>{markup.plural(fewer, 'bit-channel')} fewer</b> in between "
            f"({fewer / middling[0]:.0%} fewer)"
            if fewer > 0
            else "pushes channels outwards, though not yet enough to lower the count"
        )
        self.story.value = (
            f"With {markup.plural(swaps, 'swap')}, the {STYLES[own.family].html} code {result}."
        )


class _Tree(EntropyTree):
    """Its bars count the three kinds of channel, where the tree has them."""

    def _histogram(self, entropies: NDArray[np.float64], tone: str) -> None:
        useless, perfect = int(np.sum(entropies > 0.99)), int(np.sum(entropies < 0.01))
        left, middle = self.width - self.bars, len(entropies) - useless - perfect
        kinds = (1, "useless", useless), (0.56, "between", middle), (0.12, "perfect", perfect)
        for height, name, count in kinds:
            top, stressed = self.y(height), name == "between"
            self.text(self.width, top + 5, name, "end", fill="ink" if stressed else "soft")
            self.rect(left, top + 14, self.bars, 18, "panel")
            bar = left, top + 14, self.bars * count / len(entropies), 18
            self.rect(*bar, tone if stressed else "faint", opacity=0.5, part="kind", value=count)
            self.text(left + 3, top + 23, f"{count:,}", "start", fill="ink", font_weight=600)
        self.lines([[(left - 6, self.y(0.97)), (left - 6, self.y(0.03))]], tone, 2)


def _paint(design: Design, depth: int, width: int) -> EntropyTree:
    tree = _Tree(width, 320, max(depth, 3), swap_share=0.3)
    root = float(design.layers[0].entropies.mean())
    tree.grow(root, design.layers[:depth], STYLES[design.family].tone)
    return tree
