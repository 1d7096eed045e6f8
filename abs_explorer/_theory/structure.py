"""The layers of a code: which adjacent bits are swapped or added, and the rules for that.

Polar, ABS and ABS+ codes differ only in this structure.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks

from .transforms import ADD, COPY_INPUTS, PLAIN, SWAP

FAMILIES = {"polar": (), "abs": (SWAP,), "abs+": (SWAP, ADD)}
"""What each family may do to a pair besides leaving it alone."""

FAMILY_NAMES = {"polar": "Polar", "abs": "ABS", "abs+": "ABS+"}

Positions = Mapping[int, tuple[int, ...]]


def parse_family(family: Any) -> str:
    """The family that a user named, in any case.

    >>> parse_family("Polar"), parse_family("ABS+"), parse_family("abs_plus")
    ('polar', 'abs+', 'abs+')
    """
    if isinstance(family, str):
        name = re.sub(r"[\s_-]", "", family.lower()).replace("plus", "+")
        family = name if name in FAMILIES else family
    return checks.choice("family", family, FAMILIES)


def layer_sizes(n: int) -> Iterator[int]:
    """2, 4, ..., n."""
    return (1 << layer for layer in range(1, n.bit_length()))


def lineage(kinds: NDArray[np.uint8]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The parent and the stage of every pair channel in a layer (the paper's Lemma 2).

    ``kinds[j]`` is what the layer does to the middle child of parent j. Child 2j+2 can come from
    parent j or from j+1, and must come from whichever of the two is not plain.

    >>> [array.tolist() for array in lineage(np.array([0, 1, 0], np.uint8))]
    [[0, 0, 1, 1, 1, 2, 2], [0, 1, 0, 1, 2, 1, 2]]
    """
    children = np.arange(2 * len(kinds) + 1)
    parents, stages = children >> 1, children & 1
    third = np.append(np.flatnonzero(kinds), len(kinds) - 1)
    parents[2 * third + 2] = third
    stages[2 * third + 2] = 2
    return parents, stages


class Structure:
    """Every layer's choices in one array.

    Number the bits of all layers like a heap: bit j of the layer of size s is node s + j.
    ``kinds[node]`` says what the next layer does to its positions 2j+1 and 2j+2.
    """

    def __init__(self, kinds: NDArray[np.uint8]) -> None:
        self.kinds: NDArray[np.uint8] = checks.frozen(kinds)
        self.n = len(kinds)

    @classmethod
    def from_positions(cls, n: int, swaps: Any = None, additions: Any = None) -> "Structure":
        """Check and store ``{layer size: first positions}`` mappings, 0-based."""
        kinds = np.zeros(n, np.uint8)
        for name, kind, layers in (("swaps", SWAP, swaps), ("additions", ADD, additions)):
            if layers is not None and not isinstance(layers, Mapping):
                raise TypeError(
                    f"{name} must map layer sizes to positions, like {{16: (5, 9)}}, "
                    f"not {checks.show(layers)}"
                )
            for key, values in (layers or {}).items():
                size = checks.code_length(key, n, f"a layer size in {name}")
                nodes = size // 2 + _parents(f"{name}[{size}]", values, size)
                if kinds[nodes].any():
                    raise ValueError(f"the layer of size {size} both swaps and adds one pair")
                kinds[nodes] = kind
        structure = cls(kinds)
        for size in layer_sizes(n):
            check_separation(structure.layer(size))
        return structure

    def layer(self, size: int) -> NDArray[np.uint8]:
        """The ``size / 2 - 1`` kinds of one layer."""
        return self.kinds[size // 2 : size - 1]

    def positions(self, kind: int) -> Positions:
        """``{layer size: first positions}`` of the pairs of one kind."""
        return MappingProxyType(
            {size: first_positions(self.layer(size), kind) for size in layer_sizes(self.n)}
        )

    @property
    def family(self) -> str:
        """The smallest family that holds this structure."""
        return list(FAMILIES)[self.kinds.max()]

    @cached_property
    def row_weights(self) -> NDArray[np.int64]:
        """The Hamming weight of each row of G, without building G.

        For each pair of adjacent rows, follow the weights of their four sums down the layers.
        """
        weights = np.array([[0, 2, 1, 1]], np.int32)
        for size in list(layer_sizes(self.n))[1:]:
            kinds = self.layer(size)
            parents, stages = lineage(kinds)
            children = np.zeros((size - 1, 4), np.int32)
            for pair in (1, 2, 3):
                first, second = COPY_INPUTS[kinds[parents], pair << (2 - stages)].T
                children[:, pair] = weights[parents, first] + weights[parents, second]
            weights = children
        return checks.frozen(np.append(weights[:, 2], weights[-1, 1]).astype(np.int64))


def first_positions(kinds: NDArray[np.uint8], kind: int) -> tuple[int, ...]:
    """The first position of each pair of one kind in a layer."""
    return tuple((2 * np.flatnonzero(kinds == kind) + 1).tolist())


def _parents(name: str, values: Any, size: int) -> NDArray[np.int64]:
    starts = checks.positions(name, values, size)
    wrong = starts[(starts % 2 == 0) | (starts == size - 1)]
    if wrong.size:
        allowed = f"odd, from 1 to {size - 3}" if size > 2 else "empty in this layer"
        raise ValueError(
            f"{name} holds {wrong[0]}, but first positions are {allowed} "
            "(0-based: the paper's even position 6 is 5 here)"
        )
    return starts // 2


def check_separation(kinds: NDArray[np.uint8]) -> None:
    """Refuse a layer in which two chosen pairs start fewer than 4 positions apart."""
    close = np.flatnonzero((kinds[:-1] != PLAIN) & (kinds[1:] != PLAIN))
    if close.size:
        first = 2 * close[0] + 1
        raise ValueError(
            f"the pairs at positions {first} and {first + 2} of the layer of size "
            f"{2 * len(kinds) + 2} are too close together; they must start at least 4 apart"
        )
