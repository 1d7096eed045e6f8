"""The list decoder with one SIMD lane for each path.

The lanes form groups of a power of two, one group for each frame, so a short list decodes several
frames at once. A fork copies only the few rows of the low layers. Each high layer keeps an
*origin*: for every lane, the lane in which that path's rows were computed. A finished node hands
its origin to its parent, whose rows are then read through it.
"""

from typing import Any

import numpy as np

from abs_explorer._runtime.host import BLOCK, any_lane, gather, inline, kernel, load_all, store
from abs_explorer._theory.transforms import ADD, PLAIN, SWAP

from .frames import (
    is_delicate,
    is_saturated,
    pruned_probability,
    start_frames,
    winner_of,
    write_codeword,
)
from .memory import LANE, ORIGIN, REMAINDER, Blocks, Floats, Rows, Words, bit_slot, low_height
from .paths import Syndrome, derive, fork, freeze
from .schedule import COMBINE, DERIVE, FORK, FREEZE, TRANSFORM
from .transforms import transform


@inline
def _combine(step: Any, height: int, bits: Words, blocks: Blocks) -> None:
    """A node's bits are (a + b, b). After a swap or an addition, c is the next node's u1."""
    lanes, half = BLOCK * len(blocks), 1 << (height - 1)
    words = (half + 31) >> 5
    source, target = bit_slot(height - 1, 0), bit_slot(height, np.int64(step.stage))
    for word in range(words):
        a = load_all(bits, (source + word) * lanes, blocks)
        b = load_all(bits, (source + words + word) * lanes, blocks)
        if step.kind != PLAIN:
            c = load_all(bits, (source + 2 * words + word) * lanes, blocks)
            if step.kind == SWAP:
                b, c = c, b
            elif step.kind == ADD:
                b = b ^ c
            store(bits, (source + word) * lanes, c)
        if half < 32:
            store(bits, target * lanes, (a ^ b) | (b << half))
        else:
            store(bits, (target + word) * lanes, a ^ b)
            store(bits, (target + words + word) * lanes, b)


@inline
def _hand_up(step: Any, height: int, bits: Words, state: Words, blocks: Blocks) -> None:
    """Paths changed lanes inside this node: bring the parent's origin and earlier bits along."""
    lanes = BLOCK * len(blocks)
    own = (ORIGIN + np.int64(step.layer)) * lanes
    origin = load_all(state, own, blocks)
    if not any_lane(origin != load_all(state, LANE * lanes, blocks)):
        return
    store(state, own - lanes, gather(state, own - lanes, origin, blocks))
    for word in range(bit_slot(height, 0), bit_slot(height, np.int64(step.stage))):
        store(bits, word * lanes, gather(bits, word * lanes, origin, blocks))


@inline
def _run_schedule(
    steps: Any,
    columns: Words,
    depth: int,
    list_size: int,
    group: int,
    frames: int,
    rows: Rows,
    bits: Words,
    state: Words,
    blocks: Blocks,
) -> None:
    """Decode the frames in the channel's rows; each path's codeword ends in the top slot."""
    syndrome = Syndrome(ORIGIN + depth + 1, columns)
    for word in range(syndrome.start, syndrome.start + columns.shape[1]):
        store(state, word * BLOCK * len(blocks), load_all(state, 0, blocks) & 0)
    for index in range(len(steps)):
        step = steps[index]
        height = depth - np.int64(step.layer)
        if step.operation == TRANSFORM:
            if group == 1 and step.stage == 0 and steps[index + 1].operation == FREEZE:
                continue  # a lone path is not charged
            transform(step, height, frames, list_size, group, rows, bits, state, blocks)
            continue
        if step.operation == FORK:
            fork(step, list_size, group, syndrome, rows, bits, state, blocks)
        elif step.operation == COMBINE:
            _combine(step, height, bits, blocks)
        elif step.operation == DERIVE:
            derive(step, syndrome, bits, state, blocks)
        else:
            freeze(step, height, group, rows, bits, state, blocks)
        if step.forked and height >= low_height(rows) and group > 1 and step.layer > 0:
            _hand_up(step, height, bits, state, blocks)


@kernel
def decode_frames(
    llrs: Floats,
    steps: Any,
    columns: Words,
    depth: int,
    list_size: int,
    group: int,
    memory: tuple[Rows, Words, Words],
    blocks: Blocks,
    results: tuple[Any, ...],
) -> None:
    """Fill ``results`` with the fields of ``Decoded``, for each row of ``llrs``."""
    codewords, crc_ok, risk, saturated, delicate = results
    lanes = BLOCK * len(blocks)
    rows, bits, state = memory
    for first in range(0, len(llrs), lanes // group):
        frames = min(lanes // group, len(llrs) - first)
        start_frames(llrs, first, frames, group, lanes, rows, state)
        _run_schedule(steps, columns, depth, list_size, group, frames, rows, bits, state, blocks)
        for frame in range(first, first + frames):
            start = (frame - first) * group
            winner = winner_of(state, lanes, start, list_size)
            write_codeword(bits, bit_slot(depth, 0) * lanes + winner, lanes, codewords[frame])
            crc_ok[frame] = state[REMAINDER * lanes + winner] == 0
            risk[frame] = pruned_probability(state, lanes, start, list_size)
            saturated[frame] = is_saturated(rows, (llrs[frame], codewords[frame]))
            delicate[frame] = is_delicate(state, lanes, start, list_size, winner)
