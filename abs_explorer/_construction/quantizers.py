"""Two ways to keep a pair channel's output alphabet small. Both can only lose information."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_MU, MAX_MU_TIMES_N
from abs_explorer._theory.channels import BPSK, Channel, orbits_of
from abs_explorer._theory.transforms import ADD, COPY_INPUTS, PLAIN

from .clustering import cluster
from .products import merge_on_grid, padded

Floats = NDArray[np.float64]

_DEFAULT_MU = 4096
_KEPT_BITS = 22
"""Far finer than any quantizer, and far coarser than the errors of a C library."""
_NEGLIGIBLE = 1e-140
"""Smaller probabilities become 0, so that no product is denormal."""


def all_outputs(pair: Floats, kind: int, stage: int) -> Floats:
    """A child with no output merged."""
    first, second = COPY_INPUTS[kind].T
    joint = pair[first, :, None] * pair[second, None, :]
    joint = joint.reshape(1 << stage, 4, 4 >> stage, -1).sum(axis=2)
    return joint.transpose(1, 0, 2).reshape(4, -1)


def _tidy(pair: Floats) -> Floats:
    pair = np.where(pair < _NEGLIGIBLE, 0, pair)
    return np.ascontiguousarray(pair[:, pair.any(axis=0)]) / pair.sum()


def on_grid(
    pair: Floats, kind: int, stage: int, orbits: bool, side: int
) -> tuple[Floats, NDArray[np.int32]]:
    """The masses and the numbers of the grid cells that a child's outputs fall into."""
    # Exchanging the copies turns b into a + b and d into c + d. If the child knows what is added,
    # that only moves an output within its orbit.
    folded = orbits and (stage == 1 or kind not in (PLAIN, ADD))
    seconds, room = padded(pair), min(side**3, pair.shape[1] ** 2 << stage)
    count = seconds.shape[1]
    masses, cells = np.empty((room, 4)), np.empty(room, np.int32)
    outputs = np.empty(4 * count), np.empty((3, count), np.float32), np.empty(count, np.int32)
    scratch = np.empty((16, 4)), *outputs, np.zeros(side**3, np.int32)
    used = merge_on_grid(
        seconds, COPY_INPUTS[kind], stage, folded, orbits, side, scratch, masses, cells
    )
    return masses[:used], cells[:used]


class Quantizer(ABC):
    """Computes a child of a pair channel, with a bounded number of outputs."""

    name: str

    @abstractmethod
    def limit(self, size: int) -> int:
        """The most outputs that a channel of the layer of this size keeps."""

    @abstractmethod
    def _bit_outputs(self, channel: Channel) -> Floats:
        """Rows (P(0, y), P(1, y)) of the channel itself."""

    @abstractmethod
    def _reduce(self, pair: Floats, kind: int, stage: int, size: int) -> Floats: ...

    def child(self, pair: Floats, kind: int, stage: int, size: int) -> Floats:
        """The child in the layer of this size; exact while it has few enough outputs."""
        if pair.shape[1] ** 2 << stage <= self.limit(size):
            return _tidy(all_outputs(pair, kind, stage))
        return _tidy(self._reduce(pair, kind, stage, size))

    def as_pair(self, channel: Channel) -> Floats:
        """The channel as a pair whose second bit is known. Its ▽ is the first pair channel."""
        outputs = self._bit_outputs(channel)
        pair = np.zeros((4, len(outputs)))
        pair[0::2] = outputs.T
        return _tidy(pair)


def _same_everywhere(orbits: Floats) -> Floats:
    """Round away the last bits of erfc and exp, which differ from one C library to the next.

    Clustering meets many ties. If those bits settled them, so would they the design's near-ties.
    """
    mantissas, exponents = np.frexp(orbits)
    return np.ldexp(np.rint(mantissas * 2**_KEPT_BITS), exponents - _KEPT_BITS)


def _few_orbits(channel: Channel, count: int) -> Floats:
    orbits = orbits_of(channel, count)
    if isinstance(channel, BPSK):
        orbits = _same_everywhere(orbits)
    if len(orbits) <= count:
        return orbits
    bins = (count * (orbits[:, 1] / orbits[:, 0]) ** 0.25).astype(int)
    return np.column_stack([np.bincount(bins, column) for column in orbits.T])


class ClusterQuantizer(Quantizer):
    """One output for each orbit, merged on a fine grid and then clustered."""

    def __init__(self, name: str, outputs: int, side: int) -> None:
        self.name, self._outputs, self._side = name, outputs, side

    def limit(self, size: int) -> int:
        # The first layers are few and everything descends from them, so they get more.
        return round(self._outputs * min(max((512 / size) ** 0.35, 1), 4))

    def _bit_outputs(self, channel: Channel) -> Floats:
        return _few_orbits(channel, 2 * self._outputs + 100)

    def _reduce(self, pair: Floats, kind: int, stage: int, size: int) -> Floats:
        side = round(self._side * (self.limit(size) / self._outputs) ** 0.5)
        return cluster(*on_grid(pair, kind, stage, True, side), side, self.limit(size))


class PaperQuantizer(Quantizer):
    """Algorithm 1 of the paper: a uniform grid of at most μ cells on three posteriors."""

    def __init__(self, mu: int) -> None:
        self.name, self._mu = f"paper, mu={mu}", mu

    def limit(self, size: int) -> int:
        return self._mu

    def _bit_outputs(self, channel: Channel) -> Floats:
        orbits = _few_orbits(channel, 256)
        return np.vstack([orbits, orbits[:, ::-1]]) / 2

    def _reduce(self, pair: Floats, kind: int, stage: int, size: int) -> Floats:
        return on_grid(pair, kind, stage, False, int((self._mu + 0.5) ** (1 / 3)))[0].T


CLUSTER_SETTINGS = {"draft": (56, 18), "standard": (192, 30), "fine": (512, 48)}
"""Outputs kept, and grid cells on each axis."""

QUANTIZERS = (*CLUSTER_SETTINGS, "paper")


def make_quantizer(name: Any, mu: Any, n: int) -> Quantizer:
    """Check the ``quantizer`` and ``mu`` arguments."""
    if checks.choice("quantizer", name, QUANTIZERS) == "paper":
        largest = min(MAX_MU, MAX_MU_TIMES_N // n)
        mu = _DEFAULT_MU if mu is None else mu
        return PaperQuantizer(checks.count(f"mu at n = {n}", mu, 8, largest))
    if mu is not None:
        raise ValueError(f"mu={checks.show(mu)} applies only to quantizer='paper', not {name!r}")
    return ClusterQuantizer(name, *CLUSTER_SETTINGS[name])
