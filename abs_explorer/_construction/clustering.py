"""Reducing occupied grid cells to a few outputs: keep making the split that recovers the most.

A cluster's cost is the sum of sqrt(P(x) P(x')) over pairs of inputs, the Bhattacharyya analogue of
its entropy. It needs no logarithm, and it keeps the rare outputs that decide among good bits.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.host import inline, kernel, load_4, square_roots, store

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Members = NDArray[np.int64]

_FIELD = 10
"""A member is one integer: its three coordinates in this many bits each, then its row."""


@inline
def _cost(mass: Any) -> float:
    a, b, c, d = square_roots(mass)
    return a * (b + c + d) + b * (c + d) + c * d


@inline
def _place(member: int, axis: int) -> int:
    return member >> _FIELD * axis & (1 << _FIELD) - 1


@inline
def _best_split(
    masses: Floats, members: Members, bins: Floats, costs: Floats
) -> tuple[float, int, int]:
    """The gain, axis and last lower coordinate of the best cut across an axis."""
    side, nothing = len(costs), load_4(bins, 0)
    for member in members:
        mass = load_4(masses, 4 * (member >> 3 * _FIELD))
        for axis in range(3):
            at = 4 * (axis * side + _place(member, axis))
            store(bins, at, load_4(bins, at) + mass)
    best = (0.0, 0, 0)
    for axis in range(3):
        low, high = np.int32(side), np.int32(0)
        for index in range(len(members)):
            place = np.int32(_place(members[index], axis))
            low, high = min(low, place), max(high, place)
        mass = nothing
        for at in range(high, low - 1, -1):
            mass = mass + load_4(bins, 4 * (axis * side + at))
            costs[np.uint64(at)] = _cost(mass)
        mass = nothing
        for at in range(low, high + 1):
            mass = mass + load_4(bins, 4 * (axis * side + at))
            store(bins, 4 * (axis * side + at), nothing)
            if at < high:
                gain = costs[np.uint64(low)] - _cost(mass) - costs[np.uint64(at + 1)]
                if gain > best[0]:
                    best = (gain, axis, at)
    return best


@kernel
def _grow(
    masses: Floats,
    members: Members,
    scratch: tuple[Floats, Floats, Floats],
    clusters: Members,
    outputs: Floats,
) -> int:
    bins, costs, gains = scratch  # a cluster is (start, stop, axis, cut)
    clusters[0, 1], count, parent = len(members), 1, 0
    while count < len(gains):
        for side in range(min(count, 2)):
            index = count - 1 if side else parent
            own = members[clusters[index, 0] : clusters[index, 1]]
            gains[index], clusters[index, 2], clusters[index, 3] = _best_split(
                masses, own, bins, costs
            )
        best = 0.0
        for index in range(count):
            if gains[index] > best:
                best, parent = gains[index], index
        if best == 0:
            break
        middle, stop = clusters[parent, 0], clusters[parent, 1]
        axis, cut = clusters[parent, 2], clusters[parent, 3]
        for at in range(middle, stop):
            member = members[np.uint64(at)]
            members[np.uint64(at)], members[np.uint64(middle)] = members[np.uint64(middle)], member
            middle += _place(member, axis) <= cut
        clusters[parent, 1], clusters[count, 0], clusters[count, 1] = middle, middle, stop
        count += 1
    for index in range(count):
        mass = load_4(outputs, 4 * index)
        for at in range(clusters[index, 0], clusters[index, 1]):
            mass = mass + load_4(masses, 4 * (members[np.uint64(at)] >> 3 * _FIELD))
        store(outputs, 4 * index, mass)
    return count


@lru_cache(maxsize=1)
def _coordinates(side: int) -> Indices:
    x, y, z = np.ix_(*[np.arange(side, dtype=np.int32)] * 3)
    return (x | y << _FIELD | z << 2 * _FIELD).ravel()


def _split(
    masses: Floats, cells: Indices, side: int, limit: int
) -> tuple[Floats, Members, Members]:
    """The merged columns, the members in the order of their clusters, and their spans."""
    members = np.arange(len(cells), dtype=np.int64) << 3 * _FIELD | _coordinates(side)[cells]
    scratch = np.zeros((3 * side, 4)), np.zeros(side), np.zeros(limit)
    outputs, clusters = np.zeros((limit, 4)), np.zeros((limit, 4), np.int64)
    count = _grow(masses, members, scratch, clusters, outputs)
    return outputs[:count].T, members, clusters[:count, :2]


def cluster(masses: Floats, cells: Indices, side: int, limit: int) -> Floats:
    """Merge the rows of ``masses``, which lie in ``cells``, into at most ``limit`` columns."""
    return _split(masses, cells, side, limit)[0]


def owners(masses: Floats, cells: Indices, side: int, limit: int) -> Members:
    """The column of ``cluster`` that each row goes into."""
    _, members, spans = _split(masses, cells, side, limit)
    found = np.empty(len(cells), np.int64)
    for index, (start, stop) in enumerate(spans):
        found[members[start:stop] >> 3 * _FIELD] = index
    return found
