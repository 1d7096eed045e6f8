"""Frames entering and leaving the vector decoder's lanes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.fastmath import exp32, reinterpret
from abs_explorer._runtime.jit import inline

from .memory import DROPPED, LANE, METRIC, ORIGIN, REMAINDER, SUPPORT, TIED, Floats, Words
from .scaling import LLR_LIMIT, RANGE, TOP

_DOUBT_LLR = 40
_LOW_SUPPORT = 2.0 ** (2 * TOP) * np.exp(-_DOUBT_LLR)
_NEAR_FLOOR = 2.0 ** (TOP - RANGE + 22)
_HEAVY_TIE = 2.0**TOP / 10


@inline
def start_frames(
    llrs: Floats, first: int, group: int, lanes: int, rows: Floats, state: Words
) -> None:
    """Turn frames ``first`` onwards into the channel's rows, and start one path in each."""
    n, frames = llrs.shape[1], lanes // group
    zeros, ones = rows[4 * n * lanes :], rows[4 * n * lanes + n * frames :]
    tile = min(n, 16)
    for corner in range(0, n, tile):
        for frame in range(frames):
            source = llrs[min(first + frame, len(llrs) - 1), corner:]
            target = zeros[corner * frames + frame :]
            for at in range(tile):
                target[np.uint64(at * frames)] = source[at]
    top = np.float32(2.0**TOP)
    for at in range(n * frames):
        llr = zeros[at]
        smaller = top * exp32(-min(abs(llr), np.float32(LLR_LIMIT)))
        zeros[at] = top if llr >= 0 else smaller
        ones[at] = smaller if llr >= 0 else top
    for lane in range(lanes):
        state[LANE * lanes + lane] = lane
        state[METRIC * lanes + lane] = 0 if lane & (group - 1) else (127 + TOP) << 23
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
    delicate |= reinterpret(state[SUPPORT * lanes + winner]) < _LOW_SUPPORT
    delicate |= reinterpret(state[METRIC * lanes + winner]) < _NEAR_FLOOR
    if state[REMAINDER * lanes + winner] != 0:
        for lane in range(start, start + list_size):
            delicate |= 0 < reinterpret(state[METRIC * lanes + lane]) < _NEAR_FLOOR
    return delicate


@inline
def write_codeword(bits: Words, at: int, lanes: int, codeword: NDArray[np.uint8]) -> None:
    """Unpack the words ``bits[at]``, ``bits[at + lanes]`` and so on."""
    for word in range((len(codeword) + 31) >> 5):
        packed, target = bits[at + word * lanes], codeword[32 * word :]
        for place in range(min(len(codeword), 32)):
            target[place] = (packed >> place) & 1


@inline
def is_saturated(llrs: Floats, codeword: NDArray[np.uint8]) -> bool:
    """Whether the codeword contradicts a very large finite LLR."""
    doubts = 0
    for at in range(len(llrs)):
        against = llrs[at] if codeword[at] else -llrs[at]
        doubts += (against > _DOUBT_LLR) & (against < np.inf)
    return doubts > 0
