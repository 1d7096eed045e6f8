"""Systematic encoding: the same codewords, assigned so that each shows its own message."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .encoding import Words
from .masks import as_words, by_last_one, reduced, transpose


class Systematic(NamedTuple):
    """Where the message stands, and how to put it there."""

    positions: NDArray[np.int64]
    """In the codeword, ascending."""
    matrix: Words
    """For each message bit of u, the bits of the message whose XOR it must be."""


def make_systematic(generator: list[int]) -> Systematic:
    """Gauss-Jordan elimination on the rows of a generator matrix, from its last column.

    Row i of a polar code's G ends in column i, so there the positions are the information set.
    """
    k = len(generator)
    rows = reduced(by_last_one(row << k | 1 << index for index, row in enumerate(generator)))
    recipes = [row & (1 << k) - 1 for row in rows.values()]
    return Systematic(np.array(list(rows)) - k, as_words(transpose(recipes, k), k))
