"""How reliable each bit of u is when the bits of x cross unequal channels.

Every pair channel is followed as a double-bits erasure channel (p, q, r, s, t), which is exact on
a BEC. On other channels an erasure probability stands for the Bhattacharyya parameter Z. That is
exact where two observations add, and too gloomy where two bits are XORed, so after each layer
those bits are corrected by the Gaussian approximation: LLRs of mean m = -4 ln Z and variance 2m.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from .structure import Structure, layer_sizes, lineage
from .transforms import KINDS, OUTCOMES, PLAIN, STAGES

Floats = NDArray[np.float64]

_TINY = 1e-100
_ERASES = np.array([[0, 0, 1, 1, 1], [0, 1, 0, 0, 1]], float)
"""Which of the five cases lose a pair's first bit, and which its second given the first."""


@cache
def _tables() -> tuple[Floats, Floats, Floats]:
    """Along a grid of Gaussian channels: logit Z, logit(1 - E tanh(LLR / 2)), and logit H."""
    means = np.geomspace(1e-8, 1000, 400)
    llrs = np.minimum(np.sqrt(2 * means), 8)[:, None] * np.linspace(-8, 8, 161)
    weights = np.exp(-((llrs - means[:, None]) ** 2) / (4 * means[:, None]))
    weights *= ((llrs[:, 1] - llrs[:, 0]) / np.sqrt(4 * np.pi * means))[:, None]
    doubt = (weights * 2 / (1 + np.exp(llrs))).sum(axis=1)
    entropy = (weights * np.logaddexp(0, -llrs)).sum(axis=1) / np.log(2)
    z, doubt, entropy = (np.log(x / (1 - x))[::-1] for x in (np.exp(-means / 4), doubt, entropy))
    return z, doubt, entropy


def _sigmoid(logits: Floats) -> Floats:
    return 1 / (1 + np.exp(-logits))


def _logit(pairs: Floats, bit: int) -> Floats:
    return np.log((pairs @ _ERASES[bit] + _TINY) / (pairs @ (1 - _ERASES[bit]) + _TINY))


def _xor(first: Floats, second: Floats) -> Floats:
    """logit(1 - (1 - a) (1 - b)) from logit a and logit b."""
    return np.logaddexp(np.logaddexp(first, second), first + second)


def _correction(first: Floats, second: Floats) -> Floats:
    """What the Gaussian approximation adds to logit Z of the XOR of two bits."""
    z, doubt, _ = _tables()
    first, second = (logits.clip(z[0], z[-1]) for logits in (first, second))
    gaussian = _xor(np.interp(first, z, doubt), np.interp(second, z, doubt))
    return np.interp(gaussian, doubt, z) - _xor(first, second).clip(z[0], z[-1])


def _shift(pairs: Floats, shifts: list[Floats]) -> Floats:
    """Move both bits' logits by these amounts, by iterative proportional fitting."""
    targets = [_logit(pairs, bit) + shifts[bit] for bit in (0, 1)]
    for bit in (1, 0) * 3:
        pairs = pairs * np.exp((targets[bit] - _logit(pairs, bit))[..., None] * _ERASES[bit])
        pairs /= pairs.sum(axis=-1, keepdims=True)
    return pairs


def _children(first: Floats, second: Floats, kinds: NDArray[np.uint8], exact: bool) -> Floats:
    """The next layer's pair channels, shape (channel, row, 5), from the two copies of each."""
    parents, stages = lineage(kinds)
    both = (first[..., :, None] * second[..., None, :]).reshape(*first.shape[:2], 25)
    pairs = np.empty((len(parents), *first.shape[1:]))
    for kind in KINDS:
        for stage in STAGES:
            own = (kinds[parents] == kind) & (stages == stage)
            pairs[own] = both[parents[own]] @ np.eye(5)[OUTCOMES[kind, stage].ravel()]
    pairs /= pairs.sum(axis=-1, keepdims=True)
    if exact:
        return pairs
    shifts = np.zeros((len(kinds), 4, first.shape[1]))
    for bit, child in enumerate((np.zeros(len(kinds), int), np.where(kinds == PLAIN, 2, 1))):
        shifts[np.arange(len(kinds)), child] = _correction(_logit(first, bit), _logit(second, bit))
    return _shift(pairs, [shifts[parents, stages], shifts[parents, stages + 1]])


def gaussian_bhattacharyya(capacity: float) -> float:
    """Z of the Gaussian channel with this capacity.

    >>> round(gaussian_bhattacharyya(0.5), 2)  # exp(-1 / (2 σ²)) at σ = 0.979
    0.59
    """
    z, _, entropy = _tables()
    logit = np.log(np.array([(1 - capacity + 1e-12) / (capacity + 1e-12)]))
    return _sigmoid(np.interp(logit, entropy, z)).item()


def bit_entropies(structure: Structure, z: Floats, exact: bool) -> Floats:
    """H of each bit of u, from Z of each bit of x. ``exact`` says that they cross BECs."""
    zeros = np.zeros(structure.n)
    known = np.stack([1 - z, zeros, zeros, z, zeros], axis=-1)[None]  # as pairs (x, a known bit)
    first, second = np.split(known, 2, axis=1)
    pairs = _children(first, second, np.zeros(1, np.uint8), exact)[:1]
    for size in list(layer_sizes(structure.n))[1:]:
        first, second = np.split(pairs, 2, axis=1)
        pairs = _children(first, second, structure.layer(size), exact)
    logits = np.append(_logit(pairs, 0), _logit(pairs[-1], 1))
    return _sigmoid(logits if exact else np.interp(logits, _tables()[0], _tables()[2]))
