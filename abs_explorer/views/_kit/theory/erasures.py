"""Which bits a successive decoder loses on a BEC, found by linear algebra alone.

Bit i is lost exactly when row i of G, with the erased columns struck out, is a sum of later rows.
Nothing here uses the recursions of the construction, so the two check each other.
"""

import numpy as np
from numpy.typing import NDArray

from abs_explorer._theory.channels import BEC

MAX_N = 64
"""A row of G is one 64-bit word."""

Bits = NDArray[np.uint8]
Flags = NDArray[np.bool_]


def _words(bits: NDArray[np.uint8 | np.bool_]) -> NDArray[np.uint64]:
    return bits.astype(np.uint64) @ (np.uint64(1) << np.arange(bits.shape[1], dtype=np.uint64))


def lost_bits(matrix: Bits, erased: Flags) -> Flags:
    """For each row of ``erased``, the bits u_i that the earlier bits and the output leave open.

    >>> lost_bits(np.array([[1, 0], [1, 1]]), np.array([[True, False]])).tolist()
    [[True, False]]
    """
    rows = _words(matrix)[:, None] & ~_words(erased)
    for i in range(len(matrix) - 1, 0, -1):
        lowest_one = rows[i] & -rows[i]
        rows[:i] ^= ((rows[:i] & lowest_one) != 0) * rows[i]
    return (rows == 0).T


def send_frames(channel: BEC, n: int, frames: int, seed: int) -> Flags:
    """Which code bits the channel erases. More frames extend fewer with the same seed."""
    return channel.transmit(np.zeros((frames, n), np.uint8), seed) == 0


def exact_entropies(matrix: Bits, erasure: float) -> NDArray[np.float64]:
    """H_i of any matrix with at most 16 rows, by going through every erasure pattern."""
    n = len(matrix)
    patterns = (np.arange(2**n)[:, None] >> np.arange(n) & 1).astype(bool)
    count = patterns.sum(axis=1)
    return erasure**count * (1 - erasure) ** (n - count) @ lost_bits(matrix, patterns)


def failure_bounds(entropies: NDArray[np.float64]) -> tuple[float, float]:
    """Bounds on the chance that any of these bits is lost: the largest H, and the sum of them."""
    return float(entropies.max()), min(1.0, float(entropies.sum()))
