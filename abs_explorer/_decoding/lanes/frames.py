"""Frames entering and leaving the vector decoder's lanes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.fastmath import exp32, reinterpret
from abs_explorer._runtime.jit import inline
from abs_explorer._runtime.loops import interleaved
from abs_explorer._runtime.tiles import spread_bits
from abs_explorer._runtime.vectors import BLOCK, filled, load, select, store

from .memory import DROPPED, LANE, METRIC, ORIGIN, REMAINDER, SUPPORT, TIED, Floats, Words
from .scaling import DOUBT_LLR, LLR_LIMIT, LOW_SUPPORT, RANGE, TOP

_NEAR_FLOOR = 2.0 ** (TOP - RANGE + 22)
_HEAVY_TIE = 2.0**TOP / 10


@inline
def _less_likely(at: int, llrs: Floats, rows: Floats) -> None:
    size = min(abs(llrs[np.uint64(at)]), np.float32(LLR_LIMIT))
    rows[np.uint64(at)] = np.float32(2.0**TOP) * exp32(-size)


_all_less_likely = interleaved(_less_likely, 4)


@inline
def start_frames(
    llrs: Floats, first: int, frames: int, group: int, lanes: int, rows: Floats, state: Words
) -> None:
    """Turn ``frames`` frames from ``first`` into the channel's rows, and start one path in each."""
    n, top = llrs.shape[1], np.float32(2.0**TOP)
    for frame in range(frames if n > BLOCK else lanes // group):
        source = llrs[first + min(frame, frames - 1)]
        _all_less_likely(n, (source, rows))
        if n > BLOCK:
            for at in range(0, n, BLOCK):
                is_one, smaller = load(source, at) < 0, load(rows, at)
                larger, to = filled(rows, top), 4 * n * lanes + 2 * (at * frames + frame * BLOCK)
                store(rows, to, select(is_one, smaller, larger))
                store(rows, to + BLOCK, select(is_one, larger, smaller))
            continue
        for at in range(2 * n):
            value = top if (source[at >> 1] < 0) == at & 1 else rows[at >> 1]
            for lane in range(frame * group, (frame + 1) * group):
                rows[(4 * n + at) * lanes + lane] = value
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
def is_saturated(llrs: Floats, codeword: NDArray[np.uint8]) -> bool:
    """Whether the codeword contradicts a very large finite LLR."""
    doubted = False
    for at in range(len(llrs)):
        against = llrs[at] if codeword[at] else -llrs[at]
        doubted |= (against > np.float32(DOUBT_LLR)) & (against < np.float32(np.inf))
    return doubted
