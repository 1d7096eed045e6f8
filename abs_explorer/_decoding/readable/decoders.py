"""The paper's three list decoders (Section V), to be read beside it.

Layers and channel indices are 1-based here, as there. Every array starts with the axes
(path, β), and probabilities are logarithms, so the paper's products are sums.
"""

import math

import numpy as np
from numpy.typing import NDArray

from abs_explorer._decoding.decoded import Decoded
from abs_explorer._runtime.host import kernel
from abs_explorer._theory.blueprint import Blueprint
from abs_explorer._theory.transforms import COPY_INPUTS, PLAIN, rearrange

from .path_list import Bits, Floats, PathList
from .survivors import Survivors
from .trace import Tracer

_CERTAIN = 1e9
"""Larger LLRs count as this, so that contradicting certainties cancel rather than give NaN."""

_TWO_BY_TWO = np.array([[u1 ^ u2, u2] for u1 in (0, 1) for u2 in (0, 1)], np.int64)
_MINUS, _PLUS = _TWO_BY_TWO.reshape(1, 2, 2, 2), _TWO_BY_TWO.reshape(2, 2, 1, 2)


@kernel
def _calculate_transform(
    parent: Floats, known: Bits, terms: NDArray[np.int64], out: Floats
) -> None:
    """Any of the paper's calculate_*_transform functions.

    ``terms[known bits, value]`` lists the inputs of the two copies, for each term of the sum.
    """
    paths, half, values = out.shape
    for path in range(paths):
        for beta in range(half):
            largest = -math.inf
            for value in range(values):
                total = -math.inf
                for term in range(terms.shape[2]):
                    first = parent[path, beta, terms[known[path, beta], value, term, 0]]
                    second = parent[path, beta + half, terms[known[path, beta], value, term, 1]]
                    product = first + second
                    total = max(total, product) + math.log1p(math.exp(-abs(total - product)))
                out[path, beta, value] = total
                largest = max(largest, total)
            for value in range(values):
                out[path, beta, value] -= largest


def _join(a: Bits, b: Bits) -> Bits:
    """One step of encoding: the two copies carry a + b and b."""
    return np.concatenate([a ^ b, b], axis=1)


class ClassicDecoder:
    """Section V-A: the list decoder of polar codes, on the 2×2 transform."""

    def __init__(self, code: Blueprint, list_size: int, tracer: Tracer | None = None) -> None:
        self.structure, self.list_size, self.tracer = code.structure, list_size, tracer
        self.m = code.structure.n.bit_length() - 1
        self.checks = dict(zip(code.information.tolist(), code.columns.tolist(), strict=True))
        self.dynamic = dict(code.dynamic)

    def decode(self, llrs: NDArray[np.floating]) -> Survivors:
        """Decode one frame."""
        self.paths = PathList(self.list_size, self.checks, self.dynamic, self.tracer)
        limited = llrs.astype(float).clip(-_CERTAIN, _CERTAIN)
        self.paths["P", 0] = np.minimum(0, np.column_stack([limited, -limited]))[None]
        return self.paths.ranked(self.decode_codewords())

    def decode_codewords(self) -> Bits:
        """ST_Decode: each surviving path's codeword."""
        return self.decode_channel(0, 1)

    def decode_channel(self, layer: int, i: int) -> Bits:
        """Decode the bits X_i of this layer."""
        if layer == self.m:
            return self.paths.decide(i - 1, self.paths["P", layer][:, 0])
        self.transform(layer + 1, 2 * i - 1, "−", _MINUS)
        self.paths["u1", layer] = self.decode_channel(layer + 1, 2 * i - 1)
        self.transform(layer + 1, 2 * i, "+", _PLUS, self.paths["u1", layer])
        u2 = self.decode_channel(layer + 1, 2 * i)
        return _join(self.paths["u1", layer], u2)

    def transform(
        self, layer: int, i: int, name: str, terms: NDArray[np.int64], known: Bits | None = None
    ) -> None:
        """Compute the probabilities of channel ``i`` of ``layer`` from those of its parent."""
        parent = self.paths["P", layer - 1]
        child = np.empty((len(parent), parent.shape[1] // 2, terms.shape[1]))
        if known is None:
            known = np.zeros(child.shape[:2], np.uint8)
        _calculate_transform(parent, known, terms, child)
        self.paths["P", layer] = child
        if self.tracer:
            self.tracer.transform(layer, i, name, child)


class DoubleBitsDecoder(ClassicDecoder):
    """Section V-B: the list decoder of polar codes, on adjacent-bits channels.

    Channel i carries (X_i, X_i+1) and decodes X_i. Only the last one of a layer decodes both, and
    then returns them side by side.
    """

    def decode_codewords(self) -> Bits:
        """Decode: start from V(y1, y2 | a, b) = W(y1 | a + b) W(y2 | b)."""
        self.transform(1, 1, "V", _TWO_BY_TWO.reshape(1, 4, 1, 2))
        return _join(*np.hsplit(self.decode_channel(1, 1), 2))

    def decode_channel(self, layer: int, i: int) -> Bits:
        if layer == self.m:
            return self.decode_boundary_channel(i)
        return self.decode_original_channel(layer, i)

    def decode_boundary_channel(self, i: int) -> Bits:
        """Decide U_i, and at the very end U_n too."""
        pair = self.paths["P", self.m][:, 0]
        first = self.paths.decide(i - 1, np.logaddexp(pair[:, 0::2], pair[:, 1::2]))
        if i < self.structure.n - 1:
            return first
        self.paths["first"] = first
        pair = self.paths["P", self.m][:, 0]
        second = self.paths.decide(i, np.where(first, pair[:, 2:], pair[:, :2]))
        return np.hstack([self.paths["first"], second])

    def decode_child(self, layer: int, i: int, kind: int, stage: int) -> None:
        """Transform channel ``i``, decode that child, and keep its bits as u1, u2 or u3."""
        known = None
        if stage == 1:
            known = self.paths["u1", layer]
        elif stage == 2:
            known = 2 * self.paths["u1", layer] + self.paths["u2", layer]
        terms = COPY_INPUTS[kind].reshape(1 << stage, 4, -1, 2)
        name = ("▽◊△", "▼◆▲", ("▼+", "◆+", "▲+"))[kind][stage]
        self.transform(layer + 1, 2 * i - 1 + stage, name, terms, known)
        self.paths[f"u{stage + 1}", layer] = self.decode_channel(layer + 1, 2 * i - 1 + stage)

    def decode_original_channel(self, layer: int, i: int, first_known: bool = False) -> Bits:
        """The DB transform: ▽, ◊, and for the last channel △."""
        if not first_known:
            self.decode_child(layer, i, PLAIN, 0)
        self.decode_child(layer, i, PLAIN, 1)
        if i < 2**layer - 1:
            return _join(self.paths["u1", layer], self.paths["u2", layer])
        self.decode_child(layer, i, PLAIN, 2)
        return self.both_bits(layer, PLAIN)

    def both_bits(self, layer: int, kind: int) -> Bits:
        """The result of a layer's last channel, whose third child decoded both u3 and u4."""
        u1, u2, last = (self.paths[name, layer] for name in ("u1", "u2", "u3"))
        a, b, c, d = rearrange(kind, u1, u2, *np.hsplit(last, 2))
        return np.hstack([_join(a, b), _join(c, d)])


class AbsDecoder(DoubleBitsDecoder):
    """Section V-C: the list decoder of ABS codes. An addition of ABS+ goes the way of a swap."""

    def decode_channel(self, layer: int, i: int) -> Bits:
        if layer == self.m:
            return self.decode_boundary_channel(i)
        node = 2**layer + i - 1
        previous, kind = self.structure.kinds[node - 1 : node + 1]
        if kind == PLAIN:
            return self.decode_original_channel(layer, i, first_known=previous != PLAIN)
        return self.decode_swapped_channel(layer, i, kind)

    def decode_swapped_channel(self, layer: int, i: int, kind: int) -> Bits:
        """The SDB transform: ▼, ◆ and ▲. It also decodes the first child of channel i + 1."""
        for stage in range(3):
            self.decode_child(layer, i, kind, stage)
        if i == 2**layer - 1:
            return self.both_bits(layer, kind)
        u1, u2, u3 = (self.paths[name, layer] for name in ("u1", "u2", "u3"))
        a, b, c, _ = rearrange(kind, u1, u2, u3, None)
        self.paths["u1", layer] = c
        return _join(a, b)


DECODERS = {"classic": ClassicDecoder, "double-bits": DoubleBitsDecoder, "abs": AbsDecoder}


def decode_readable(decoder: ClassicDecoder, llrs: NDArray[np.floating]) -> Decoded:
    """Decode checked LLRs of shape (frames, n), one frame after another."""
    result = Decoded.empty(*llrs.shape)
    for index, frame in enumerate(llrs):
        survivors = decoder.decode(frame)
        result.codewords[index] = survivors.codewords[survivors.winner]
        result.crc_ok[index] = survivors.crc_ok[survivors.winner]
        result.risk[index] = survivors.risk
    return result
