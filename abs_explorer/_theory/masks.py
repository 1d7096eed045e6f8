"""Linear algebra over GF(2). A vector is a *mask*: a Python int whose bit p is position p."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray


def mask_of(positions: ArrayLike) -> int:
    """The mask with ones at these distinct positions."""
    return masks_of(np.bincount(np.asarray(positions, np.int64))[None] > 0)[0]


def positions_of(mask: int) -> NDArray[np.int64]:
    """The positions of a mask's ones, ascending.

    >>> positions_of(0b10110).tolist()
    [1, 2, 4]
    """
    return np.flatnonzero(as_bits([mask], mask.bit_length()))


def first_one(mask: int) -> int:
    """The lowest position in a mask, or -1 if it is empty."""
    return (mask & -mask).bit_length() - 1


def masks_of(bits: NDArray[np.uint8] | NDArray[np.bool_]) -> list[int]:
    """Each row of a matrix of bits as a mask."""
    packed = np.packbits(bits, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def as_words(masks: Sequence[int], length: int) -> NDArray[np.uint64]:
    """A matrix with a row of 64-bit words for each mask of ``length`` positions."""
    words = -(-length // 64)
    data = b"".join(mask.to_bytes(8 * words, "little") for mask in masks)
    return np.frombuffer(data, "<u8").astype(np.uint64).reshape(len(masks), words)


def as_bits(masks: Sequence[int], length: int) -> NDArray[np.uint8]:
    """A matrix with a row of ``length`` bits for each mask."""
    packed = as_words(masks, length).astype("<u8", copy=False).view(np.uint8)
    return np.unpackbits(packed, axis=1, count=length, bitorder="little")


def by_first_one(masks: Iterable[int]) -> dict[int, int]:
    """Add earlier masks to later ones until all start at different positions, the keys."""
    rows: dict[int, int] = {}
    for mask in masks:
        while (start := first_one(mask)) in rows:
            mask ^= rows[start]
        if mask:
            rows[start] = mask
    return rows


def by_last_one(masks: Iterable[int]) -> dict[int, int]:
    """Likewise, until all end at different positions."""
    rows: dict[int, int] = {}
    for mask in masks:
        while (end := mask.bit_length() - 1) in rows:
            mask ^= rows[end]
        if mask:
            rows[end] = mask
    return rows


def reduced(rows: dict[int, int]) -> dict[int, int]:
    """Add the rows of ``by_last_one`` to each other until only its own row has a 1 at each key."""
    done: dict[int, int] = {}
    pivots = 0
    for pivot, row in sorted(rows.items()):
        while others := row & pivots:
            row ^= done[others.bit_length() - 1]
        done[pivot] = row
        pivots |= 1 << pivot
    return done


def null_space(masks: Iterable[int], length: int) -> list[int]:
    """A basis of the masks that share an even number of ones with each of ``masks``.

    >>> null_space([0b011, 0b110], 3) == [0b111]
    True
    """
    rows = reduced(by_last_one(masks))
    columns = transpose([rows.get(position, 0) for position in range(length)], length)
    return [column | 1 << free for free, column in enumerate(columns) if free not in rows]


def masks_of_words(words: NDArray[np.uint64]) -> list[int]:
    """The inverse of ``as_words``."""
    return [int.from_bytes(row.astype("<u8").tobytes(), "little") for row in words]


def transpose(masks: Sequence[int], length: int) -> list[int]:
    """The ``length`` columns of the matrix whose rows are ``masks``.

    >>> transpose([0b011, 0b110], 3) == [0b01, 0b11, 0b10]
    True
    """
    words = as_words(masks, length)
    strips = (np.ascontiguousarray(strip, "<u8").view(np.uint8) for strip in words.T)
    bits = (np.unpackbits(strip.reshape(-1, 8), axis=1, bitorder="little") for strip in strips)
    return [column for part in bits for column in masks_of(part.T)][:length]
