"""Choosing the earlier bits that a dynamic bit is the XOR of. Masks are sets of positions."""

from collections.abc import Iterable, Sequence

import numpy as np

_MOST_FLIPS, _MOST_BITS = 50, 2**23


def random_mask(sources: int, position: int, rng: np.random.Generator) -> int:
    """About half of the ``sources`` before ``position``."""
    return int.from_bytes(rng.bytes(position // 8 + 1), "little") & sources & ((1 << position) - 1)


def killing_mask(
    words: Iterable[int], sources: int, position: int, rng: np.random.Generator
) -> int:
    """A mask under which as many of the first ``words`` as possible break the check.

    A random mask removes half of the words. But "this word breaks the check" is one linear
    equation in the mask, so as many words as there are sources can be removed for certain, and
    half of the others go by chance.

    >>> mask = killing_mask([0b0011, 0b1010], 0b0111, 3, np.random.default_rng(0))
    >>> mask & 0b011
    1
    """
    earlier = sources & ((1 << position) - 1)
    equations: dict[int, tuple[int, int]] = {}
    for word in words:
        left, right = word & earlier, 1 ^ word >> position & 1
        while (top := left.bit_length() - 1) in equations:
            left, right = left ^ equations[top][0], right ^ equations[top][1]
        if left:
            equations[top] = left, right
    mask = random_mask(sources, position, rng)
    for top, (left, right) in sorted(equations.items()):
        mask ^= ((left & mask).bit_count() & 1 ^ right) << top
    return mask


def sharpen(mask: int, words: Sequence[int], sources: int, position: int) -> int:
    """Add or drop one source at a time, while that makes more of ``words`` break the check.

    >>> bin(sharpen(0, [0b001, 0b011, 0b010], 0b011, 2)), sharpen(5, [], 7, 3)
    ('0b1', 5)
    """
    if not 0 < len(words) * position <= _MOST_BITS:
        return mask
    size, earlier = position // 8 + 1, sources & ((1 << position) - 1)
    packed = b"".join((word & earlier).to_bytes(size, "little") for word in words)
    flips = np.unpackbits(np.frombuffer(packed, np.uint8), bitorder="little").reshape(-1, 8 * size)
    used = np.flatnonzero(flips.any(axis=0))
    effects = 1 - 2 * flips.T[used].astype(np.float32)
    check = mask | 1 << position
    passing = np.array([1 - 2 * ((word & check).bit_count() & 1) for word in words], np.float32)
    for _ in range(_MOST_FLIPS if used.size else 0):
        sums = np.einsum("sw,w->s", effects, passing)
        if sums.min() >= passing.sum():
            break
        passing *= effects[sums.argmin()]
        mask ^= 1 << int(used[sums.argmin()])
    return mask
