"""The Python side of the vector decoder: choosing the lanes and allocating memory."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._decoding.decoded import Decoded
from abs_explorer._runtime.host import BLOCK, COST_BLOCK, MIN_LANES

from .decoder import decode_frames
from .memory import ORIGIN, Rows, Words
from .schedule import Schedule

MAX_FAST_LIST = 256
MAX_LANES = 512
"""Lists between the two also use the vector decoder, but only where float64 would agree."""
_CACHE_LINE = 64


def is_discrete(llrs: NDArray[np.floating]) -> NDArray[np.bool_]:
    """For each frame, whether its LLRs mostly repeat a few sizes, as on a BEC or a BSC.

    Paths then tie exactly, and no precision would part them.
    """
    sizes = np.sort(np.where(np.isinf(llrs), 0, abs(llrs)))
    return 2 * np.count_nonzero(np.diff(sizes, prepend=0), 1) <= np.count_nonzero(sizes, 1)


def _allocate(n: int, words: int, lanes: int, frames: int, dtype: Any) -> tuple[Rows, Words, Words]:
    """The rows, bits and state, each starting on a cache line."""
    bits = (ORIGIN + n.bit_length() + words) * lanes
    rows = bits + (18 + n // 4) * lanes
    values = 4 * n * lanes + 2 * n * (frames if n > COST_BLOCK else lanes)
    memory = np.empty(rows + (values * np.dtype(dtype).itemsize + _CACHE_LINE) // 4, np.int32)
    memory = memory[-memory.ctypes.data % _CACHE_LINE // 4 :]
    return memory[rows:].view(dtype), memory[bits:rows], memory[:bits]


def decode_fast(
    schedule: Schedule, llrs: NDArray[np.floating], list_size: int, dtype: Any = np.float32
) -> Decoded:
    """Decode checked LLRs of shape (frames, n), with at most ``MAX_LANES`` paths.

    Rows of ``np.uint16`` make it the decoder of ``costs.py``.
    """
    frames, n = llrs.shape
    group = 1 << (list_size - 1).bit_length()
    lanes = max(group, MIN_LANES)
    if llrs.dtype != np.float32:
        llrs = np.where(np.isinf(llrs), llrs, llrs.clip(-1e38, 1e38)).astype(np.float32, "C")
    elif not llrs.flags.carray:  # numba would compile again for a read-only or unaligned array
        llrs = llrs.copy()
    steps, columns = schedule
    memory = _allocate(n, columns.shape[1], lanes, lanes // group, dtype)
    results, depth = Decoded.empty(frames, n), n.bit_length() - 1
    blocks = tuple(range(0, lanes, BLOCK))
    decode_frames(llrs, steps, columns, depth, list_size, group, memory, blocks, tuple(results))
    return results
