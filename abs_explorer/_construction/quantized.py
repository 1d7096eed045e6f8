"""The model for every channel but the BEC: pair channels with a quantized output alphabet."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._theory.channels import Channel
from abs_explorer._theory.structure import lineage
from abs_explorer._theory.transforms import COPY_INPUTS, PLAIN

from .products import add_entropy, own_entropy, padded
from .quantizers import Quantizer

Floats = NDArray[np.float64]

_CHUNK_WORK = 500_000
"""Pairs of outputs in one piece of work: a few milliseconds, so progress and Stop are prompt."""


def bit_entropy(pair: Floats, kind: int, bit: int) -> float:
    """H of one of the four bits that two copies of ``pair`` carry, before any merging."""
    seconds = padded(pair)
    sums = np.zeros(seconds.shape[1])
    add_entropy(seconds, COPY_INPUTS[kind], bit, np.empty((16, 4)), sums)
    return min(sums.sum(), 1.0)


class QuantizedModel:
    """A layer's pair channels, worked on by a pool of threads."""

    dbec: Floats | None = None
    tolerance = 1e-12

    def __init__(
        self, channel: Channel, quantizer: Quantizer, pool: Executor, tick: Callable[[int], None]
    ) -> None:
        """``tick`` is told how many channels were just finished."""
        self.method = quantizer.name
        self._quantizer, self._pool, self._tick = quantizer, pool, tick
        self._start = quantizer.as_pair(channel)
        self.pairs = [quantizer.child(self._start, PLAIN, 0, 2)]

    def _map(self, function: Callable[[int], Any], count: int) -> list[Any]:
        outputs = max(pair.shape[1] for pair in self.pairs)
        step = max(1, min(_CHUNK_WORK // outputs**2, count // 8))
        chunks: Iterable[range] = (range(at, min(at + step, count)) for at in range(0, count, step))
        results: list[Any] = []
        for done in self._pool.map(lambda chunk: [function(at) for at in chunk], chunks):
            results += done
            self._tick(len(done))
        return results

    def first_entropies(self) -> Floats:
        return np.array([bit_entropy(self._start, PLAIN, bit) for bit in (0, 1)])

    def entropies(self, kinds: tuple[int, ...]) -> Floats:
        def of_parent(index: int) -> Floats:
            pair, entropies = self.pairs[index], np.zeros((3, 4))
            plain_bits = 4 if index == len(self.pairs) - 1 else 3 if kinds else 2
            for bit in range(1, plain_bits):
                entropies[PLAIN, bit] = bit_entropy(pair, PLAIN, bit)
            entropies[PLAIN, 0] = min(2 * own_entropy(pair) - entropies[PLAIN, 1], 1.0)
            for kind in kinds:
                # By the chain rule the middle bits keep their sum, whatever is done to them.
                both, first = entropies[PLAIN, 1:3].sum(), bit_entropy(pair, kind, 1)
                cancels = both - first < 1e-3 * both
                entropies[kind, 1:3] = (
                    first,
                    bit_entropy(pair, kind, 2) if cancels else both - first,
                )
            return entropies

        return np.array(self._map(of_parent, len(self.pairs)))

    def advance(self, kinds: NDArray[np.uint8], last: bool) -> None:
        if last:
            return
        parents, stages = (values.tolist() for values in lineage(kinds))

        def child(index: int) -> Floats:
            parent, size = parents[index], len(parents) + 1
            return self._quantizer.child(self.pairs[parent], kinds[parent], stages[index], size)

        self.pairs = self._map(child, len(parents))
