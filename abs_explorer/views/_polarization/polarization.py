"""Bit-channels splitting layer by layer."""

import numpy as np

from abs_explorer._codes.design import Design, polarization_level
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.entropy_tree import EntropyTree
from abs_explorer.views._kit.inputs.given import check_design
from abs_explorer.views._kit.inputs.source import Source
from abs_explorer.views._kit.markup import number, shown, sub
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

_LARGEST_CLICKABLE = 64


class Polarization(View):
    """Step through the layers of a polar code on a BEC, or of your own ``design``."""

    def __init__(self, design: Design | None = None) -> None:
        given = None if design is None else check_design(design)
        super().__init__()
        self.source = Source(self, given, 1024)
        depth = self.source.n.bit_length() - 1
        self.step = self.setting("layers", controls.Stepper(max=depth), self._follow)
        self.chosen = self.setting("channel", controls.Index())
        hint = "Click a dot at the right end to follow it back to the start."
        self.tree = Picture(self, "The channels, layer by layer", hint, self._choose)
        self.story, self.stats = controls.html("story"), controls.html()
        panel = [controls.panel(*self.source.controls)] * (given is None)
        self.show(*panel, self.step, self.tree, self.story, self.stats)

    def _choose(self, key: str) -> None:
        self.chosen.value = shown(int(key))

    def _follow(self) -> None:
        """Keep to the chosen line of descent, and go on with its least polarized descendant."""
        depth, before = self.step.value, self.chosen.max
        index = (self.chosen.value - 1) * 2**depth // before
        if 2**depth > before:
            entropies = self.source.design("polar").layers[depth - 1].entropies
            index += int(abs(entropies[index : index + 2**depth // before] - 0.5).argmin())
        self.adjust()
        self.chosen.value = shown(index)

    def pose(self) -> None:
        super().pose()
        self._follow()

    def adjust(self) -> None:
        self.chosen.max = 2**self.step.value

    def draw(self) -> None:
        self.design = design = self.source.design("polar")
        depth = self.step.value
        root = design.layers[0].entropies.mean(keepdims=True)
        self.levels = [root, *(layer.entropies for layer in design.layers[:depth])]
        entropies = self.levels[-1]
        self.step.caption = f"{markup.plural(depth, 'layer')}, n = {len(entropies)}"
        self.tree.show(self._paint)
        self.story.value = self._tell(self.chosen.value - 1)
        self.stats.value = markup.stats(
            ("Nearly perfect: H&nbsp;&lt;&nbsp;0.01", f"{np.mean(entropies < 0.01):.0%}"),
            ("Nearly useless: H&nbsp;&gt;&nbsp;0.99", f"{np.mean(entropies > 0.99):.0%}"),
            ("Average H", f"{entropies.mean():.4f}"),
            ("Average step H(1&nbsp;−&nbsp;H)", f"{polarization_level(entropies):.4f}"),
        )

    def _tell(self, index: int) -> str:
        depth = self.step.value
        if depth == 0:
            return f"One use of the channel, with H = {number(self.levels[0][0])}. Press Next."
        parent, value = self.levels[-2][index // 2], self.levels[-1][index]
        kind = ("worse", "better")[index % 2]
        name = f"H{sub(shown(index))}"
        if self.design.family != "polar" or not isinstance(self.design.channel, BEC):
            return f"Bit-channel {shown(index)} has <b>{name} = {number(value)}</b>."
        h = number(parent)
        formula = (f"1 − (1 − {h})²", f"({h})²")[index % 2]
        path = ", ".join(("worse", "better")[int(bit)] for bit in f"{index:0{depth}b}")
        return (
            f"Bit-channel {shown(index)} is the {kind} child of one with H = {h}, so "
            f"<b>{name} = {formula} = {number(value)}</b>. From the start: {path}."
        )

    def _paint(self, width: int) -> EntropyTree:
        depth, design = self.step.value, self.design
        share = 0 if design.family == "polar" else 0.3
        tree = EntropyTree(width, 290, max(depth, min(4, self.step.max)), share)
        tree.grow(self.levels[0][0], design.layers[:depth], STYLES[design.family].tone)
        chosen = self.chosen.value - 1
        path = [
            (tree.x(at), tree.y(level[chosen >> (depth - at)]))
            for at, level in enumerate(self.levels)
        ]
        if design.family == "polar":  # a swap mixes two lines of descent
            tree.lines([path], "ink", 3, stroke_linejoin="round")
        tree.circle(*path[-1], 6, "ink")
        entropies = self.levels[-1]
        # Where dots crowd, one target stands for all the channels at about its height.
        spread = np.unique(np.rint(entropies * 40), return_index=True)[1]
        for index in range(len(entropies)) if len(entropies) <= _LARGEST_CLICKABLE else spread:
            tip = f"Bit-channel {shown(index)}: H = {number(entropies[index])}"
            tree.circle(
                tree.x(depth), tree.y(entropies[index]), 9, "transparent", key=index, tip=tip
            )
        return tree
