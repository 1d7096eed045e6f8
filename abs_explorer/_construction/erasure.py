"""The exact model for a BEC: every pair channel is a double-bits erasure channel (Section VI-A).

DBEC(p, q, r, s, t) reveals both bits, the first, their sum, the second, or nothing.
"""

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.host import kernel
from abs_explorer._theory.channels import BEC
from abs_explorer._theory.structure import lineage
from abs_explorer._theory.transforms import OUTCOMES

Floats = NDArray[np.float64]


@kernel
def _transform(
    pairs: Floats,
    parents: NDArray[np.int64],
    kinds: NDArray[np.uint8],
    stages: NDArray[np.int64],
    outcomes: NDArray[np.int64],
    children: Floats,
) -> None:
    for child in range(len(children)):
        parent, total = parents[child], 0.0
        for first in range(5):
            for second in range(5):
                both = pairs[parent, first] * pairs[parent, second]
                children[child, outcomes[kinds[child], stages[child], first, second]] += both
                total += both
        for case in range(5):
            children[child, case] /= total  # else rounding doubles with each layer


def transform(
    pairs: Floats, parents: NDArray[np.int64], kinds: NDArray[np.uint8], stages: NDArray[np.int64]
) -> Floats:
    """For each entry of ``parents``, that row of ``pairs`` after the given kind and stage."""
    children = np.zeros((len(parents), 5))
    _transform(np.require(pairs, requirements="W"), parents, kinds, stages, OUTCOMES, children)
    return children


def bit_entropies(pairs: Floats) -> Floats:
    """The erasure probabilities r + s + t of the first bit, and q + t of the second given it."""
    _, q, r, s, t = pairs.T
    return np.column_stack([r + s + t, q + t])


class ErasureModel:
    """A layer's pair channels as rows (p, q, r, s, t)."""

    method = "exact"
    tolerance = 0.0

    def __init__(self, channel: BEC) -> None:
        lost, kept = channel.erasure, 1 - channel.erasure
        self.pairs = np.array([[kept * kept, 0, kept * lost, kept * lost, lost * lost]])

    @property
    def dbec(self) -> Floats | None:
        return self.pairs

    def first_entropies(self) -> Floats:
        return bit_entropies(self.pairs)[0]

    def entropies(self, kinds: tuple[int, ...]) -> Floats:
        count = len(self.pairs)

        def child(kind: int, stage: int) -> Floats:
            choice = np.full(count, kind, np.uint8), np.full(count, stage)
            return bit_entropies(transform(self.pairs, np.arange(count), *choice))

        entropies = np.zeros((count, 3, 4))
        entropies[:, 0, :2], entropies[:, 0, 2:] = child(0, 0), child(0, 2)
        for kind in kinds:
            entropies[:, kind, 1:3] = child(kind, 1)
        return entropies

    def advance(self, kinds: NDArray[np.uint8], last: bool) -> None:
        parents, stages = lineage(kinds)
        self.pairs = transform(self.pairs, parents, kinds[parents], stages)
