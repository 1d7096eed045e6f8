"""x = u G and its inverse in O(n log n): the paper's Algorithm 3 (Encode).

The kernels are bit-sliced. A position is one 64-bit word, and bit f of it belongs to frame f.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks
from abs_explorer._runtime.host import inline, kernel, trailing_zeros
from abs_explorer._runtime.limits import MAX_MATRIX_N

from .structure import Structure
from .transforms import ADD, SWAP

SLICE = 64
Bits = NDArray[np.uint8]
Words = NDArray[np.uint64]


@inline
def _swap_and_add(words: Words, kinds: Bits, size: int) -> None:
    """Apply the swaps and additions of one layer. Doing so twice undoes them."""
    span = np.uint64(len(words) // size)  # unsigned indices need no check for wrapping round
    for parent in range(size // 2 - 1):
        kind = kinds[np.uint64(size // 2 + parent)]
        start = np.uint64(2 * parent + 1) * span
        if kind == SWAP:
            for at in range(start, start + span):
                words[at], words[at + span] = words[at + span], words[at]
        elif kind == ADD:
            for at in range(start, start + span):
                words[at] ^= words[at + span]


@inline
def _polar_transform(words: Words, size: int) -> None:
    """(u1, u2) -> (u1 + u2, u2) throughout one layer. Doing so twice undoes it."""
    span = len(words) // size
    for pair in range(len(words) // 2):
        at = pair + (pair & -span)
        words[np.uint64(at)] ^= words[np.uint64(at + span)]


@kernel
def encode_words(slices: Words, kinds: Bits, inverse: bool) -> None:
    """Turn each row of ``slices`` from u into x, or back, in place."""
    n = len(kinds)
    for index in range(len(slices)):
        words = slices[index]
        size = 2 if inverse else n
        while 2 <= size <= n:
            if inverse:
                _polar_transform(words, size)
                _swap_and_add(words, kinds, size)
                size *= 2
            else:
                _swap_and_add(words, kinds, size)
                _polar_transform(words, size)
                size //= 2


@kernel
def place_message(
    messages: Words, information: NDArray[np.int64], columns: NDArray[np.uint32], slices: Words
) -> None:
    """Write message bits, then their CRC bits, into the information set of all-zero ``slices``."""
    k, last = messages.shape[1], len(information) - 1
    for index in range(len(slices)):
        for at in range(k):
            word = messages[index, at]
            slices[index, information[at]] = word
            for check in range(last + 1 - k):
                slices[index, information[last - check]] ^= word * np.uint64(
                    columns[at] >> check & 1
                )


@kernel
def _multiply(slices: Words, matrix: Words, products: Words) -> None:
    for index in range(len(slices)):
        for row in range(len(matrix)):
            total = np.uint64(0)
            for word in range(matrix.shape[1]):
                ones = matrix[row, word]
                while ones:
                    total ^= slices[index, np.uint64(64 * word) + trailing_zeros(ones)]
                    ones &= ones - np.uint64(1)
            products[index, row] = total


def multiply(slices: Words, matrix: Words) -> Words:
    """For each mask in ``matrix`` (see ``masks.as_words``), the XOR of the positions it holds."""
    products = np.empty((len(slices), len(matrix)), np.uint64)
    _multiply(np.ascontiguousarray(slices), matrix, products)
    return products


@kernel
def _pack(bits: Bits, slices: Words) -> None:
    for frame in range(len(bits)):
        for at in range(bits.shape[1]):
            slices[frame // SLICE, at] |= np.uint64(bits[frame, at]) << np.uint64(frame % SLICE)


@kernel
def _unpack(slices: Words, first: int, bits: Bits) -> None:
    for frame in range(len(bits)):
        words, shift = slices[(first + frame) // SLICE], np.uint64((first + frame) % SLICE)
        for at in range(bits.shape[1]):
            bits[frame, at] = (words[at] >> shift) & np.uint64(1)


def pack(bits: Bits) -> Words:
    """(frames, length) bits -> (slices, length) words."""
    slices = np.zeros((-(-len(bits) // SLICE), bits.shape[1]), np.uint64)
    _pack(bits if bits.flags.carray else bits.copy(), slices)
    return slices


def unpack(slices: Words, frames: int, first: int = 0) -> Bits:
    """The bits of ``frames`` frames, starting at frame ``first``."""
    bits = np.empty((frames, slices.shape[1]), np.uint8)
    _unpack(np.ascontiguousarray(slices), first, bits)
    return bits


def unit_vectors(positions: NDArray[np.int64], length: int) -> Words:
    """Bit-sliced frames of this length, each with a single 1 at one of ``positions``."""
    words = np.zeros((-(-len(positions) // SLICE), length), np.uint64)
    slices, places = np.divmod(np.arange(len(positions)), SLICE)
    words[slices, positions] = np.uint64(1) << places.astype(np.uint64)
    return words


def transform(structure: Structure, bits: Bits, inverse: bool = False) -> Bits:
    """u G for each row u of ``bits``, or x G^-1."""
    slices = pack(bits)
    encode_words(slices, structure.kinds, inverse)
    return unpack(slices, len(bits))


def identity(size: int, n: int) -> NDArray[Any]:
    """The unit vectors to encode for a generator matrix with ``size`` rows and ``n`` columns."""
    checks.integer("n for a dense generator matrix", n, 2, MAX_MATRIX_N)
    return np.eye(size, dtype=np.uint8)
