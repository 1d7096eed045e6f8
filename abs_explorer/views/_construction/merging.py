"""One pair channel's outputs before and after quantization, for lesson 7."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._construction.clustering import cluster
from abs_explorer._construction.quantizers import ClusterQuantizer, all_outputs, on_grid
from abs_explorer._theory.channels import Channel
from abs_explorer._theory.transforms import PLAIN

Floats = NDArray[np.float64]

_SHIFTS = np.arange(4)[:, None] ^ np.arange(4)
_SIDE = 30


class Outputs(NamedTuple):
    """A pair channel, as what each output leaves the receiver to guess."""

    total: int
    """How many outputs it has."""
    doubts: Floats
    """For each output, the chance that the best guess of the first and second bit is wrong."""
    entropy: float
    """H(both bits | output)."""


def _describe(pair: Floats, copies: int) -> Outputs:
    pair = pair[:, pair.sum(axis=0) > 0]
    posteriors = pair / pair.sum(axis=0)
    ones = np.array([posteriors[2] + posteriors[3], posteriors[1] + posteriors[3]])
    entropy = -(pair[pair > 0] * np.log2(posteriors[pair > 0])).sum()
    return Outputs(copies * pair.shape[1], np.minimum(ones, 1 - ones).clip(0), float(entropy))


def before_and_after(
    channel: Channel, stage: int, method: str, most: int
) -> tuple[Outputs, Outputs]:
    """Pair ``stage`` of the layer of size 4, with every output and then with at most ``most``.

    ``method`` is "clusters" or "paper". The parent has 160 outputs, which are 40 orbits.
    """
    quantizer = ClusterQuantizer("", 10, _SIDE)
    parent = quantizer.child(quantizer.as_pair(channel), PLAIN, 0, 2)
    exact = _describe(all_outputs(parent, PLAIN, stage), 16)
    if method == "paper":
        every_output = np.ascontiguousarray(parent[_SHIFTS].reshape(4, -1)) / 4
        side = int((most + 0.5) ** (1 / 3))
        return exact, _describe(on_grid(every_output, PLAIN, stage, False, side)[0].T, 1)
    merged = cluster(*on_grid(parent, PLAIN, stage, True, _SIDE), _SIDE, most // 4)
    return exact, _describe(merged, 4)
