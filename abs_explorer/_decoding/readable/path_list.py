"""The list that the three readable decoders share: forking, pruning and lazy copies.

The paper multiplies raw probabilities, which underflow at real lengths, and scores only
information bits. Here probabilities are normalised logarithms, and frozen bits count too.
"""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .survivors import Survivors
from .trace import Tracer

Floats = NDArray[np.float64]
Bits = NDArray[np.uint8]


class PathList:
    """Up to ``list_size`` paths, and arrays that hold one row for each path.

    As in the paper, pruning moves pointers to those rows and never the rows themselves. With
    O(log n) arrays, that is what keeps decoding at O(L n log n) time and O(L n) memory.
    """

    def __init__(
        self, list_size: int, checks: dict[int, int], dynamic: dict[int, int], tracer: Tracer | None
    ) -> None:
        """``checks`` has each information bit's CRC column, ``dynamic`` each dynamic bit's mask."""
        self._list_size, self._checks, self._tracer = list_size, checks, tracer
        self._dynamic = dynamic
        self._ones = [0]  # each path's information bits as a mask, if any bit is dynamic
        self._scores = np.zeros(1)
        self._remainders = np.zeros(1, np.int64)
        self._risk = 0.0
        self._arrays: dict[Hashable, NDArray[Any]] = {}
        self._pointers: dict[Hashable, NDArray[np.intp]] = {}

    def __setitem__(self, name: Hashable, rows: NDArray[Any]) -> None:
        self._arrays[name], self._pointers[name] = rows, np.arange(len(rows))

    def __getitem__(self, name: Hashable) -> NDArray[Any]:
        return self._arrays[name][self._pointers[name]]

    def decide(self, position: int, likelihoods: Floats) -> Bits:
        """decode_boundary_channel: extend the paths by one bit, and return it for each survivor.

        ``likelihoods[path, bit]`` are log-probabilities.
        """
        children = likelihoods - np.logaddexp(likelihoods[:, :1], likelihoods[:, 1:])
        children += self._scores[:, None]
        if position not in self._checks:
            forced = np.zeros(len(children), np.uint8)
            if mask := self._dynamic.get(position):
                forced[:] = [(ones & mask).bit_count() % 2 for ones in self._ones]
            self._scores = np.where(forced, children[:, 1], children[:, 0])
            if self._tracer:
                self._tracer.frozen(position, forced, self._scores)
            return forced[:, None]

        ranking = np.argsort(-children.ravel(), kind="stable")
        scores = children.ravel()[ranking]
        if self._tracer:
            self._tracer.fork(position, ranking // 2, ranking % 2, scores, self._list_size)
        self._risk += np.exp(scores[self._list_size :] - scores[0]).sum()
        parents, bits = np.divmod(ranking[: self._list_size], 2)
        self._scores = scores[: self._list_size]
        self._remainders = self._remainders[parents] ^ (bits * np.int64(self._checks[position]))
        if self._dynamic:
            pairs = zip(parents.tolist(), bits.tolist(), strict=True)
            self._ones = [self._ones[parent] | bit << position for parent, bit in pairs]
        self._pointers = {name: rows[parents] for name, rows in self._pointers.items()}
        return bits.astype(np.uint8)[:, None]

    def ranked(self, codewords: Bits) -> Survivors:
        """The list once every bit is decided."""
        order = np.argsort(-self._scores, kind="stable")
        if self._tracer:
            self._tracer.reorder(order)
        passed = self._remainders[order] == 0
        return Survivors(codewords[order], self._scores[order], passed, self._risk)
