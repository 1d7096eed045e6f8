"""The Python side of the vector decoder: choosing the lanes and allocating memory."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .lane_decoder import decode_frames
from .lane_memory import ORIGIN, Floats, Words
from .vectors import BLOCK, FAST_GATHER, MIN_LANES

MAX_FAST_LIST = 256
_CACHE_LINE = 64


class Decoded(NamedTuple):
    """What a decoder found for each frame."""

    codewords: NDArray[np.uint8]
    crc_ok: NDArray[np.bool_]
    risk: NDArray[np.float64]
    """The probability of the pruned children, each relative to the best path at that time."""
    saturated: NDArray[np.bool_]
    """The codeword contradicts a very large finite LLR, so float32's range may have mattered."""
    delicate: NDArray[np.bool_]
    """float32 may have mattered in another way; see ``is_delicate``."""

    @classmethod
    def empty(cls, frames: int, n: int) -> "Decoded":
        """Room for ``frames`` answers."""
        codewords = np.empty((frames, n), np.uint8)
        crc_ok, saturated, delicate = np.zeros((3, frames), bool)
        return cls(codewords, crc_ok, np.zeros(frames), saturated, delicate)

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


def is_discrete(llrs: NDArray[np.floating]) -> NDArray[np.bool_]:
    """For each frame, whether its LLRs mostly repeat a few sizes, as on a BEC or a BSC.

    Paths then tie exactly, and no precision would part them.
    """
    sizes = np.sort(np.where(np.isinf(llrs), 0, abs(llrs)))
    return 2 * np.count_nonzero(np.diff(sizes, prepend=0), 1) <= np.count_nonzero(sizes, 1)


def _allocate(n: int, lanes: int, frames: int, zeroed: bool) -> tuple[Floats, Words, Words]:
    """The rows, bits and state, each starting on a cache line."""
    bits = (ORIGIN + n.bit_length()) * lanes
    rows = bits + (18 + n // 4) * lanes
    size = rows + (4 * n + 1) * lanes + 2 * n * frames + _CACHE_LINE // 4
    memory = np.zeros(size, np.int32) if zeroed else np.empty(size, np.int32)
    memory = memory[-memory.ctypes.data % _CACHE_LINE // 4 :]
    return memory[rows:].view(np.float32), memory[bits:rows], memory[:bits]


def decode_fast(steps: NDArray[np.void], llrs: NDArray[np.floating], list_size: int) -> Decoded:
    """Decode checked LLRs of shape (frames, n), with at most ``MAX_FAST_LIST`` paths."""
    frames, n = llrs.shape
    group = 1 << (list_size - 1).bit_length()
    lanes = max(group, MIN_LANES)
    if llrs.dtype != np.float32:
        llrs = np.where(np.isinf(llrs), llrs, llrs.clip(-1e38, 1e38)).astype(np.float32, "C")
    elif not llrs.flags.carray:  # numba would compile again for a read-only or unaligned array
        llrs = llrs.copy()
    skips_blocks = not FAST_GATHER and list_size < lanes  # which forks still read, with weight 0
    memory, results = _allocate(n, lanes, lanes // group, skips_blocks), Decoded.empty(frames, n)
    blocks = tuple(range(0, lanes, BLOCK))
    decode_frames(llrs, steps, n.bit_length() - 1, list_size, group, memory, blocks, tuple(results))
    return results
