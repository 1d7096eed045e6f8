"""Channels as tables of P(input, output), and what merging their outputs does to them."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._construction.membership import cluster_owners, grid_owners
from abs_explorer._construction.quantizers import ClusterQuantizer, all_outputs
from abs_explorer._theory.channels import AWGN, Channel
from abs_explorer._theory.transforms import PLAIN

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

CHANNEL = AWGN(2.0, 0.5)
"""The channel of the lesson's small figures."""

_SHIFTS = np.arange(4)[:, None] ^ np.arange(4)
_SIDE = 30


def uncertainty(table: Floats) -> float:
    """H(input | output), for one row for each input and one column for each output."""
    seen = table > 0
    totals = np.broadcast_to(table.sum(axis=0), table.shape)
    return float(table[seen] @ np.log2(totals[seen] / table[seen]))


def entropy_of(chance: float) -> float:
    """The uncertainty of a bit that is 1 with this chance.

    >>> entropy_of(0.5), entropy_of(1)
    (1.0, 0.0)
    """
    return uncertainty(np.array([[chance], [1 - chance]]))


def add_up(table: Floats, owners: Indices) -> Floats:
    """Merge the outputs that have the same owner."""
    return np.array([np.bincount(owners, row) for row in table])


def slices(count: int, reach: float) -> tuple[list[float], Floats]:
    """Cut y from -``reach`` to ``reach`` evenly, the outer cells running on: cuts and table."""
    cuts = np.linspace(-reach, reach, count + 1)[1:-1].tolist()
    scale = CHANNEL.sigma * math.sqrt(2)
    below = [[-1, *(math.erf((cut - sent) / scale) for cut in cuts), 1] for sent in (1, -1)]
    return cuts, np.diff(below) / 4


def smallest_pair(levels: int) -> Floats:
    """The pair (u1, u2) sent as (u1 + u2, u2), with each received value cut into ``levels``."""
    bit = slices(levels, 1.2)[1]
    return np.array([np.outer(bit[u1 ^ u2], bit[u2]).ravel() for u1 in (0, 1) for u2 in (0, 1)])


def chances_of_one(pair: Floats) -> Floats:
    """For the first and the second bit, the chance after each output that it is 1."""
    return np.array([pair[2] + pair[3], pair[1] + pair[3]]) / pair.sum(axis=0)


class Outputs(NamedTuple):
    """A pair channel, as what each output leaves the receiver to guess."""

    total: int
    """How many outputs it has. Each column below stands for equally many."""
    doubts: Floats
    """The chance that the best guess of the first and of the second bit is wrong."""
    chances: Floats
    """How often each column occurs."""
    entropy: float
    """H(both bits | output)."""


def _describe(pair: Floats, copies: int) -> Outputs:
    ones = chances_of_one(pair)
    doubts = np.minimum(ones, 1 - ones).clip(0)
    return Outputs(copies * pair.shape[1], doubts, pair.sum(axis=0), uncertainty(pair))


def parent_pair(channel: Channel) -> Floats:
    """The pair of the layer of size 2, with at most 160 outputs, which are 40 orbits."""
    quantizer = ClusterQuantizer("", 10, _SIDE)
    return quantizer.child(quantizer.as_pair(channel), PLAIN, 0, 2)


@lru_cache(maxsize=2)
def before_and_after(
    channel: Channel, stage: int, method: str, most: int
) -> tuple[Outputs, Outputs, Indices]:
    """Pair ``stage`` of the layer of size 4, with every output and then with at most ``most``.

    ``method`` is "clusters" or "paper". Last comes the merged column of each column before.
    """
    parent = parent_pair(channel)
    if method == "paper":
        parent = np.ascontiguousarray(parent[_SHIFTS].reshape(4, -1)) / 4
    pair = all_outputs(parent, PLAIN, stage)
    pair = pair[:, pair.sum(axis=0) > 0]
    if method == "paper":
        owners = grid_owners(pair, int((most + 0.5) ** (1 / 3)))
        return _describe(pair, 1), _describe(add_up(pair, owners), 1), owners
    pair = pair[_SHIFTS[:, pair.argmax(axis=0)], np.arange(pair.shape[1])]  # the likeliest first
    owners = cluster_owners(pair, _SIDE, most // 4)
    return _describe(pair, 16), _describe(add_up(pair, owners), 4), owners
