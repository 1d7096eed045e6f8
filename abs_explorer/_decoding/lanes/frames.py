"""Frames entering and leaving the vector decoder's lanes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.host import (
    block_of,
    by_element,
    exp32,
    inline,
    interleaved,
    load,
    reinterpret,
    spread_bits,
    store,
)

from . import costs
from .memory import DROPPED, LANE, METRIC, ORIGIN, REMAINDER, SUPPORT, TIED, Floats, Rows, Words
from .scaling import DOUBT_LLR, LLR_LIMIT, LOW_SUPPORT, RANGE, TOP

_NEAR_FLOOR = 2.0 ** (TOP - RANGE + 22)
_HEAVY_TIE = 2.0**TOP / 10


@inline
def _read_probabilities(rows: Floats, llr: np.float32, zero: int, one: int) -> None:
    top = np.float32(2.0**TOP)
    smaller = top * exp32(-min(abs(llr), np.float32(LLR_LIMIT)))
    rows[np.uint64(zero)] = smaller if llr < 0 else top
    rows[np.uint64(one)] = top if llr < 0 else smaller


_read_llr = by_element(_read_probabilities, costs.read_llr)


@inline
def _read_position(at: int, llrs: Floats, rows: Rows) -> None:
    _read_llr(rows, (llrs[np.uint64(at)], at, len(llrs) + at))


_read_frame = interleaved(_read_position, 4)


@inline
def start_frames(
    llrs: Floats, first: int, frames: int, group: int, lanes: int, rows: Rows, state: Words
) -> None:
    """Turn ``frames`` frames from ``first`` into the channel's rows, and start one path in each."""
    n, block = llrs.shape[1], block_of(rows)
    for frame in range(frames if n > block else lanes // group):
        _read_frame(n, (llrs[first + min(frame, frames - 1)], rows))
        if n > block:
            for at in range(0, n, block):
                to = 4 * n * lanes + 2 * (at * frames + frame * block)
                store(rows, to, load(rows, at))
                store(rows, to + block, load(rows, n + at))
            continue
        for at in range(2 * n):
            for lane in range(frame * group, (frame + 1) * group):
                rows[(4 * n + at) * lanes + lane] = rows[(at & 1) * n + (at >> 1)]
    for lane in range(lanes):
        state[LANE * lanes + lane] = lane
        state[METRIC * lanes + lane] = (
            0 if lane & (group - 1) or lane >= frames * group else (127 + TOP) << 23
        )
        state[REMAINDER * lanes + lane] = state[DROPPED * lanes + lane] = 0
        state[SUPPORT * lanes + lane], state[TIED * lanes + lane] = (127 + 2 * TOP) << 23, 0
        state[ORIGIN * lanes + lane] = lane // group


@inline
def winner_of(state: Words, lanes: int, start: int, list_size: int) -> int:
    """The lane of the likeliest path that passes the CRC, or else of the likeliest path."""
    winner, best = start, 0
    for lane in range(start, start + list_size):
        rank: Any = np.int64(state[METRIC * lanes + lane])
        if rank > 0 and state[REMAINDER * lanes + lane] == 0:
            rank += 1 << 32
        if rank > best:
            winner, best = lane, rank
    return winner


@inline
def pruned_probability(state: Words, lanes: int, start: int, list_size: int) -> float:
    """The sum over a frame's pruned children, each relative to the best path at that time."""
    dropped = 0.0
    for lane in range(start, start + list_size):
        dropped += reinterpret(state[DROPPED * lanes + lane])
    return dropped * 2.0**-TOP


@inline
def is_delicate(state: Words, lanes: int, start: int, list_size: int, winner: int) -> bool:
    """Whether float32 may have chosen another winner than float64 would.

    Its precision matters if a likely path was pruned by a hair. Its range matters if the winner
    defies a nearly certain row or has sunk to the floor, or if no path passes the CRC and some
    have sunk.
    """
    delicate = reinterpret(state[TIED * lanes + winner]) > _HEAVY_TIE
    delicate |= state[SUPPORT * lanes + winner] < reinterpret(LOW_SUPPORT)
    delicate |= reinterpret(state[METRIC * lanes + winner]) < _NEAR_FLOOR
    if state[REMAINDER * lanes + winner] != 0:
        for lane in range(start, start + list_size):
            delicate |= 0 < reinterpret(state[METRIC * lanes + lane]) < _NEAR_FLOOR
    return delicate


@inline
def write_codeword(bits: Words, at: int, lanes: int, codeword: NDArray[np.uint8]) -> None:
    """Unpack the words ``bits[at]``, ``bits[at + lanes]`` and so on."""
    for word in range(len(codeword) >> 5):
        spread_bits(codeword, 32 * word, bits[np.uint64(at + word * lanes)])
    for place in range(len(codeword) & 31):
        codeword[place] = bits[at] >> place & 1


@inline
def _defies_large_llr(rows: Rows, llrs: Floats, codeword: NDArray[np.uint8]) -> bool:
    """Whether the codeword contradicts a very large finite LLR."""
    doubted = False
    for at in range(len(llrs)):
        against = llrs[at] if codeword[at] else -llrs[at]
        doubted |= (against > np.float32(DOUBT_LLR)) & (against < np.float32(np.inf))
    return doubted


is_saturated = by_element(_defies_large_llr, costs.is_saturated)
"""``is_saturated(rows, (llrs, codeword))``: whether the frame was beyond the range of such rows."""
