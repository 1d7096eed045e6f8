"""The encoder as a circuit: columns of XORs and crossings, and what each wire carries."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._codes.design import structure_of
from abs_explorer._theory.structure import Structure, first_positions, layer_sizes
from abs_explorer._theory.transforms import ADD, SWAP

Bits = NDArray[np.uint8]
_LARGEST_ENUMERATED_K = 16


@dataclass(frozen=True)
class Stage:
    """One column. Wire i leaves it carrying the XOR of the wires ``sources[i]``."""

    size: int
    action: Literal["rearrange", "transform"]
    sources: tuple[tuple[int, ...], ...]


def stages(structure: Structure) -> list[Stage]:
    """The columns from u to x: the layers from the largest to the smallest."""
    n, result = structure.n, []
    for size in reversed(list(layer_sizes(n))):
        span, kinds = n // size, structure.layer(size)
        sources: list[tuple[int, ...]] = [(wire,) for wire in range(n)]
        for kind in (SWAP, ADD):
            for first in first_positions(kinds, kind):
                for wire in range(first * span, (first + 1) * span):
                    if kind == SWAP:
                        sources[wire], sources[wire + span] = (wire + span,), (wire,)
                    else:
                        sources[wire] = (wire, wire + span)
        if kinds.any():
            result.append(Stage(size, "rearrange", tuple(sources)))
        joined = tuple((wire,) if wire & span else (wire, wire + span) for wire in range(n))
        result.append(Stage(size, "transform", joined))
    return result


def propagate(circuit: list[Stage], inputs: Bits) -> list[Bits]:
    """The wires before the first column and after each one. The first axis is the wire."""
    values = [inputs]
    for stage in circuit:
        wires = [np.bitwise_xor.reduce(values[-1][list(each)]) for each in stage.sources]
        values.append(np.array(wires, np.uint8))
    return values


def input_bits(code: Code, codewords: Bits) -> Bits:
    """The u of each codeword: message, CRC and frozen bits in their places."""
    return blueprint_of(code).inputs(codewords)


def minimum_distance(code: Code) -> tuple[int, int]:
    """A lower and an upper bound on the least weight of a codeword; equal where it is known.

    Swaps only reorder the rows of the polar matrix, and no sum of those rows is lighter than the
    lightest of them. Additions void that bound, and a CRC may bar the lightest row itself.

    >>> from abs_explorer import BEC, construct
    >>> minimum_distance(construct(16, BEC(0.5)).code(k=8))
    (4, 4)
    """
    rows = code.generator_matrix()
    if code.k <= _LARGEST_ENUMERATED_K:
        words = np.zeros((1, -(-code.n // 8)), np.uint8)
        for row in np.packbits(rows, axis=1):
            words = np.vstack([words, words ^ row])
        least = int(np.bitwise_count(words[1:]).sum(axis=1).min())
        return least, least
    lower = 1 if structure_of(code).family == "abs+" else int(code.row_weights.min())
    return lower, int(rows.sum(axis=1).min())
