"""The family tree of the bit-channels: layers from left to right, H from bottom to top."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.design import Layer

from .picture import Svg

_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 18, 10, 44
_BANDS = 10
Floats = NDArray[np.float64]


class EntropyTree(Svg):
    """Axes for ``slots`` layers, and a histogram of the last one at their right.

    ``swap_share`` of each layer's width shows its swaps.
    """

    def __init__(self, width: int, height: int, slots: int, swap_share: float = 0) -> None:
        super().__init__(width, height)
        self.slots, self.swap_share = slots, swap_share
        self.bars = min(max(width // 7, 44), 120)
        self.span = width - _LEFT - _RIGHT - self.bars
        for level in (0, 0.25, 0.5, 0.75, 1):
            self.lines([[(_LEFT, self.y(level)), (self.x(slots), self.y(level))]], "rule")
            self.text(_LEFT - 8, self.y(level), f"{level:g}", "end")
        stride = int(np.ceil(38 * slots / self.span))
        for depth in range(slots, -1, -stride):
            self.text(self.x(depth), height - _BOTTOM + 14, 2**depth)
        self.text(self.x(slots / 2), height - 9, "Number of bit-channels n", font_size=13)
        self.upright(8, self.y(0.5), "Entropy H (0 perfect, 1 useless)")

    def x(self, depth: float) -> float:
        """The place of a layer."""
        return _LEFT + self.span * depth / self.slots

    def y(self, entropy: float) -> float:
        """The height of an entropy."""
        return _TOP + (self.height - _TOP - _BOTTOM) * (1 - float(entropy))

    def _distinct(self, *columns: Floats) -> list[list[float]]:
        """Rows of entropies, with those that would be drawn on top of each other merged."""
        grid = 1000 if len(columns[0]) <= 256 else 150
        cells = np.rint(np.array(columns) * grid).astype(int)
        shape = (grid + 1,) * len(columns)
        distinct = np.unravel_index(np.unique(np.ravel_multi_index(tuple(cells), shape)), shape)
        return (np.column_stack(distinct) / grid).tolist()

    def grow(self, root: float, layers: Sequence[Layer], tone: str) -> None:
        """Draw the branches from the channel itself through ``layers``."""
        previous = np.array([root])
        for depth, layer in enumerate(layers):
            start, bend, end = (self.x(depth + part) for part in (0, 1 - self.swap_share, 1))
            before, after = layer.entropies_before, layer.entropies
            weight = max(0.6, 2.2 - 0.25 * depth)
            moved = before != after
            branches = [
                [(start, self.y(parent)), (bend, self.y(child))]
                for parent, child in self._distinct(previous.repeat(2), before)
            ]
            rests = [
                [(bend, self.y(h)), (end, self.y(h))] for (h,) in self._distinct(after[~moved])
            ]
            self.lines(branches + rests, tone, weight, opacity=max(0.4, 1 - 0.07 * depth))
            # Follow each bit rather than its position: the surer of a pair stays the surer.
            parents = np.flatnonzero(moved[1:-1].reshape(-1, 2).any(axis=1))
            pairs = np.column_stack([2 * parents + 1, 2 * parents + 2])
            ends = (np.sort(values[pairs]).ravel() for values in (before, after))
            kicks = [
                [(bend, self.y(old)), (end, self.y(new))] for old, new in self._distinct(*ends)
            ]
            self.lines(kicks, "ink", max(0.8, weight * 1.3), part="swaps")
            previous = after
        leaves = [(self.x(len(layers)), self.y(h)) for (h,) in self._distinct(previous)]
        self.dots(leaves, tone, 9 if len(previous) <= 32 else 4, part="leaves")
        self._histogram(previous, tone)

    def _histogram(self, entropies: Floats, tone: str) -> None:
        """The lines crowd into the edges unseen, so count them. A full bar is a half or more."""
        counts = np.histogram(entropies.clip(0, 1), _BANDS, (0, 1))[0]
        left, full = self.width - self.bars, max(counts.max(), len(entropies) / 2)
        for band, count in enumerate(counts.tolist()):
            low, high = band / _BANDS, (band + 1) / _BANDS
            top, height = self.y(high) + 1, self.y(low) - self.y(high) - 2
            self.rect(left, top, self.bars, height, "panel")
            self.rect(left, top, self.bars * count / full, height, tone, part="band", value=count)
            inside = count > 0.5 * full
            x = left + 3 + self.bars * count / full * (not inside)
            self.text(
                x, top + height / 2, count, "start", fill="page" if inside else "soft", font_size=11
            )
        self.text(left + self.bars / 2, self.height - 9, "Count", font_size=13)
