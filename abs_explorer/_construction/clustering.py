"""Reducing occupied grid cells to a few outputs: keep making the split that recovers the most.

A cluster's cost is the sum of sqrt(P(x) P(x')) over pairs of inputs, the Bhattacharyya analogue of
its entropy. It needs no logarithm, and it keeps the rare outputs that decide among good bits.
"""

import math

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.jit import inline, kernel

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]


@inline
def _cost(a: float, b: float, c: float, d: float) -> float:
    a, b, c, d = math.sqrt(a), math.sqrt(b), math.sqrt(c), math.sqrt(d)
    return a * (b + c + d) + b * (c + d) + c * d


@inline
def _best_split(
    masses: Floats, places: Indices, members: Indices, bins: Floats, costs: Floats
) -> tuple[float, int, int]:
    """The gain, axis and last lower coordinate of the best cut across an axis."""
    best = (0.0, 0, 0)
    for axis in range(3):
        low, high = len(bins), 0
        for member in members:
            cell = np.uint32(member)
            low, high = min(low, places[axis, cell]), max(high, places[axis, cell])
            place = np.uint32(places[axis, cell])
            for value in range(4):
                bins[place, value] += masses[cell, value]
        a = b = c = d = 0.0
        for at in range(high, low - 1, -1):
            a, b, c, d = a + bins[at, 0], b + bins[at, 1], c + bins[at, 2], d + bins[at, 3]
            costs[at] = _cost(a, b, c, d)
        a = b = c = d = 0.0
        for at in range(low, high + 1):
            a, b, c, d = a + bins[at, 0], b + bins[at, 1], c + bins[at, 2], d + bins[at, 3]
            bins[at, 0] = bins[at, 1] = bins[at, 2] = bins[at, 3] = 0.0
            if at < high:
                gain = costs[low] - _cost(a, b, c, d) - costs[at + 1]
                if gain > best[0]:
                    best = (gain, axis, at)
    return best


@kernel
def _grow(
    masses: Floats,
    places: Indices,
    members: Indices,
    scratch: tuple[Floats, Floats, Floats, Indices],
    outputs: Floats,
) -> int:
    bins, costs, gains, clusters = scratch  # a cluster is (start, stop, axis, cut)
    clusters[0, 1], count, parent = len(members), 1, 0
    while count < len(gains):
        for side in range(min(count, 2)):
            index = count - 1 if side else parent
            own = members[clusters[index, 0] : clusters[index, 1]]
            gains[index], clusters[index, 2], clusters[index, 3] = _best_split(
                masses, places, own, bins, costs
            )
        best = 0.0
        for index in range(count):
            if gains[index] > best:
                best, parent = gains[index], index
        if best == 0:
            break
        middle, stop = clusters[parent, 0], clusters[parent, 1]
        for at in range(middle, stop):
            lower = places[clusters[parent, 2], members[at]] <= clusters[parent, 3]
            members[at], members[middle] = members[middle], members[at]
            middle += lower
        clusters[parent, 1], clusters[count, 0], clusters[count, 1] = middle, middle, stop
        count += 1
    for index in range(count):
        for at in range(clusters[index, 0], clusters[index, 1]):
            for value in range(4):
                outputs[value, index] += masses[members[at], value]
    return count


def cluster(masses: Floats, cells: Indices, side: int, limit: int) -> Floats:
    """Merge the rows of ``masses``, which lie in ``cells``, into at most ``limit`` columns."""
    places = np.array([cells // side**2, cells // side % side, cells % side])
    scratch = np.zeros((side, 4)), np.zeros(side), np.zeros(limit), np.zeros((limit, 4), np.int32)
    outputs = np.zeros((4, limit))
    count = _grow(masses, places, np.arange(len(cells), dtype=np.int32), scratch, outputs)
    return outputs[:, :count]
