"""Where each adjacent-bits channel of a layer comes from, and what swapping would do to it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.design import Layer, kinds_of
from abs_explorer._construction import erasure
from abs_explorer._theory.structure import lineage
from abs_explorer._theory.transforms import PLAIN

Floats = NDArray[np.float64]

SYMBOLS = (("▽", "◊", "△"), ("▼", "◆", "▲"), ("▼+", "◆+", "▲+"))
"""``SYMBOLS[kind][stage]``, as in the paper."""


@dataclass(frozen=True)
class Origin:
    """The parent pair, the transform applied to it, and the case of the paper's Lemma 2."""

    parent: int
    kind: int
    stage: int
    case: str


def origin(layer: Layer, pair: int) -> Origin:
    """The origin of one pair of a layer of size 4 or more."""
    parents, stages = lineage(kinds_of(layer))
    parent = int(parents[pair])
    left, own, right = np.pad(kinds_of(layer), 1)[parent : parent + 3].tolist()
    beside = {(True, True): "ii", (True, False): "iii", (False, True): "iv", (False, False): "v"}
    case = "i" if own != PLAIN else beside[left != PLAIN, right != PLAIN]
    return Origin(parent, own, int(stages[pair]), case)


def middle_child(parent: Floats, kind: int) -> tuple[Floats, Floats, float]:
    """The DBEC parameters of ◊ or ◆ of a parent, the H of its two bits, and its g."""
    child = erasure.transform(
        parent[None], np.zeros(1, np.int64), np.array([kind], np.uint8), np.ones(1, np.int64)
    )
    entropies = erasure.bit_entropies(child)[0]
    return child[0], entropies, float(entropies @ (1 - entropies))
