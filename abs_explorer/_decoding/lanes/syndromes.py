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
from abs_explorer._theory.masks import as_bits, by_first_one, positions_of

_LONGEST_RUN = 24


class Syndromes(NamedTuple):
    """What the decoder needs to know of a code's dynamic bits."""

    slots: dict[int, int]
    """For each dynamic position, the slot that holds its value."""
    columns: NDArray[np.int32]
    """Shape (n, words): what a 1 at each position XORs into the state."""
    live: NDArray[np.int64]
    """At each position, the number of words that may be other than 0."""


def _minimal_span(code: Blueprint) -> dict[int, int]:
    return by_first_one(mask | 1 << position for position, mask in code.dynamic)


def random_checks(code: Blueprint) -> set[int]:
    """The dynamic positions whose value a wrong path would get right only by chance.

    Their masks must not skip or hold a long run of the information bits before them, and what
    earlier constraints do not imply of them must still reach a quarter of those bits.
    """
    found = set()
    for (position, mask), row in zip(code.dynamic, _minimal_span(code).values(), strict=True):
        earlier = code.information[code.information < position]
        own, reduced = as_bits([mask, row], position + 1)[:, earlier]
        runs = np.diff(np.flatnonzero(np.diff(own, prepend=2, append=2)))
        if runs.max() <= _LONGEST_RUN and 4 * np.count_nonzero(reduced) >= len(earlier):
            found.add(position)
    return found


def plan_syndromes(code: Blueprint) -> Syndromes:
    """Give out the slots from the last position backwards, so that late bits need few words."""
    n = code.structure.n
    rows = _minimal_span(code)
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
