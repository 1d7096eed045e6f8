"""Two neighbours A and B of the polar code of length 8, under each of the 256 erasure patterns.

This goes by linear algebra alone, so it checks the recursion that the next lesson teaches.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BEC

N = 8
PAIRS = {first: f"{first} and {first + 1}" for first in range(1, N)}
"""The seven pairs, by their 1-based first position."""
TONES = {"A": "accent", "B": "other"}
BOTH, ONLY_A, ONLY_XOR, ONLY_B, NEITHER = range(5)
_SUMS = {(1, 0): "A", (0, 1): "B", (1, 1): "A ⊕ B"}


class Pattern(NamedTuple):
    """Which code bits arrived, and what follows from them once the earlier bits are known."""

    arrived: int
    """Bit j is set if code bit j arrived."""
    recipes: dict[str, list[int]]
    """For those of A, B and A ⊕ B that can be worked out, the fewest code bits that give it."""

    @property
    def group(self) -> int:
        """One of the five groups above."""
        groups = {(): NEITHER, ("A",): ONLY_A, ("B",): ONLY_B, ("A ⊕ B",): ONLY_XOR}
        return groups.get(tuple(self.recipes), BOTH)


@cache
def patterns(first: int) -> list[Pattern]:
    """Every pattern, for the bits at the 0-based positions ``first`` and ``first + 1``."""
    rows = construct(N, BEC(0.5), "polar").generator_matrix()[first:]
    useful = []
    for subset in sorted(range(2**N), key=int.bit_count):
        columns = [j for j in range(N) if subset >> j & 1]
        a, b, *later = (rows[:, columns].sum(axis=1) % 2).tolist()
        if (a or b) and not np.any(later):
            useful.append((subset, _SUMS[a, b], columns))
    return [
        Pattern(
            arrived,
            {name: columns for subset, name, columns in reversed(useful) if not subset & ~arrived},
        )
        for arrived in range(2**N)
    ]


def lost(group: int, swapped: bool) -> str:
    """Which of A and B the decoder loses in a group of patterns.

    >>> lost(ONLY_XOR, False), lost(ONLY_XOR, True), lost(NEITHER, True)
    ('A', 'B', 'AB')
    """
    return ("", "B", "AB"[swapped], "A", "AB")[group]


def losses(first: int, swapped: bool) -> dict[str, int]:
    """In how many patterns each of A and B is lost."""
    return {
        name: sum(name in lost(each.group, swapped) for each in patterns(first)) for name in "AB"
    }
