"""The Python side of the vector decoder: choosing the lanes and allocating memory."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .lane_decoder import ORIGIN, decode_frames
from .vectors import BLOCK

MAX_FAST_LIST = 256
_MIN_LANES = 32
_CACHE_LINE = 64


class Decoded(NamedTuple):
    """What a decoder found for each frame."""

    codewords: NDArray[np.uint8]
    crc_ok: NDArray[np.bool_]
    risk: NDArray[np.float64]
    """The probability of the pruned children, each relative to the best path at that time."""
    saturated: NDArray[np.bool_]
    """The codeword contradicts a very large finite LLR, so float32's range may have mattered."""

    @classmethod
    def empty(cls, frames: int, n: int) -> "Decoded":
        """Room for ``frames`` answers."""
        codewords = np.empty((frames, n), np.uint8)
        return cls(codewords, np.zeros(frames, bool), np.zeros(frames), np.zeros(frames, bool))

    @classmethod
    def of_signs(cls, llrs: NDArray[np.floating]) -> "Decoded":
        """The answers when every word is a codeword."""
        result = cls.empty(*llrs.shape)
        result.codewords[:], result.crc_ok[:] = llrs < 0, True
        return result

    def replace(self, frames: NDArray[np.intp], better: "Decoded") -> None:
        """Overwrite the answers for some frames."""
        for name in self._fields:
            getattr(self, name)[frames] = getattr(better, name)


def _aligned(size: int, dtype: Any) -> NDArray[Any]:
    memory = np.empty(size + _CACHE_LINE // 4, dtype)
    return memory[-memory.ctypes.data % _CACHE_LINE // 4 :][:size]


def decode_fast(steps: NDArray[np.void], llrs: NDArray[np.floating], list_size: int) -> Decoded:
    """Decode checked LLRs of shape (frames, n), with at most ``MAX_FAST_LIST`` paths."""
    frames, n = llrs.shape
    depth = n.bit_length() - 1
    group = 1 << (list_size - 1).bit_length()
    lanes = max(group, _MIN_LANES)
    if llrs.dtype != np.float32:
        llrs = np.where(np.isinf(llrs), llrs, llrs.clip(-1e38, 1e38))
    memory = (
        _aligned(4 * n * lanes + 2 * n * (lanes // group) + lanes, np.float32),
        _aligned((18 + n // 4) * lanes, np.int32),
        _aligned((ORIGIN + depth + 1) * lanes, np.int32),
    )
    results = Decoded.empty(frames, n)
    llrs = np.require(llrs, np.float32, ["C", "A", "W"])
    blocks = tuple(range(0, lanes, BLOCK))
    decode_frames(llrs, steps, depth, list_size, group, memory, blocks, tuple(results))
    return results
