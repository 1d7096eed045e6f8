"""Dynamic frozen bits as the states of a syndrome trellis.

A constraint says that some bits of u XOR to 0. Between its first bit and its last, which is the
dynamic one, it has a *slot*: a bit of each path's state that holds the XOR so far. Adding the
constraints to each other until all start apart makes the fewest slots live at once (the
minimal-span form), so a PAC code needs only as many as its shift register has.
"""

import heapq
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._theory.blueprint import Blueprint
from abs_explorer._theory.masks import by_first_one, positions_of


class Syndromes(NamedTuple):
    """What the decoder needs to know of a code's dynamic bits."""

    slots: dict[int, int]
    """For each dynamic position, the slot that holds its value."""
    columns: NDArray[np.int32]
    """Shape (n, words): what a 1 at each position XORs into the state."""
    live: NDArray[np.int64]
    """At each position, the number of words that may be other than 0."""


def plan_syndromes(code: Blueprint) -> Syndromes:
    """Give out the slots from the last position backwards, so that late bits need few words."""
    n = code.structure.n
    rows = by_first_one(mask | 1 << position for position, mask in code.dynamic)
    slots: dict[int, int] = {}
    free = list(range(len(rows)))
    busy: list[tuple[int, int]] = []
    for start, row in reversed(rows.items()):
        end = row.bit_length() - 1
        while busy and -busy[0][0] > end:
            heapq.heappush(free, heapq.heappop(busy)[1])
        slots[end] = heapq.heappop(free)
        heapq.heappush(busy, (-start, slots[end]))
    columns = np.zeros((n, max(slots.values(), default=-1) // 32 + 1), np.uint32)
    live = np.zeros(n, np.int64)
    for start, row in rows.items():
        stop = row.bit_length()
        word, place = divmod(slots[stop - 1], 32)
        columns[positions_of(row), word] |= np.uint32(1 << place)
        live[start:stop] = live[start:stop].clip(word + 1)
    return Syndromes(slots, columns.view(np.int32), live)
