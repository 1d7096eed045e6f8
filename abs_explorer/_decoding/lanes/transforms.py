"""The transforms of the vector decoder: all rows of one node, for all paths.

Row β of a node comes from its parent's rows β and β + count. ``memory.py`` has the two layouts.
"""

from typing import Any

import numpy as np

from abs_explorer._runtime.jit import inline, specialised
from abs_explorer._runtime.tiles import bits_across, bits_along, transpose
from abs_explorer._runtime.vectors import (
    BLOCK,
    any_lane,
    filled,
    load,
    load_all,
    minimum,
    recast,
    store,
)

from .arithmetic import CASES, case_of, shape_of, write_block
from .memory import LANE, LOW, ORIGIN, SUPPORT, Blocks, Floats, Words, bit_slot
from .scaling import LOW_SUPPORT, TOP


@inline
def _across_paths(
    case: int, height: int, rows: Floats, bits: Words, state: Words, blocks: Blocks
) -> None:
    """A low node, whose parent's rows have followed their paths from lane to lane."""
    lanes, count = BLOCK * len(blocks), 1 << height
    _, stage, parent_values, values = shape_of(case)
    for row in range(count):
        first = (8 * count + row * parent_values) * lanes
        second, to = first + count * parent_values * lanes, (4 * count + row * values) * lanes
        for block in range(0, lanes, BLOCK):
            u1 = bits_across(bits, 3 * height * lanes + block, row)
            u2 = bits_across(bits, (3 * height + 1) * lanes + block, row)
            total = write_block(
                case, rows, first + block, second + block, to + block, lanes, u1, u2
            )
            if stage:
                at = SUPPORT * lanes + block
                store(state, at, minimum(recast(total), load(state, at)))


@inline
def _along_rows(
    case: int,
    height: int,
    origin: int,
    start: int,
    paths: tuple[int, int, int],
    rows: Floats,
    bits: Words,
    state: Words,
    blocks: Blocks,
) -> None:
    """A high node, written from ``start``. Each path reads the parent's rows of its ``origin``."""
    lanes, count = BLOCK * len(blocks), 1 << height
    _, stage, parent_values, values = shape_of(case)
    frames, group, live = paths
    slot, words = bit_slot(height, 0) * lanes, ((count + 31) >> 5) * lanes
    lane = 0
    while lane < frames * group:
        source = 8 * count * lanes + state[np.uint64(origin + lane)] * 2 * count * parent_values
        least = filled(rows, LOW_SUPPORT)
        row = 0
        while True:
            at = slot + (row >> 5) * lanes + lane
            u1, u2 = bits_along(bits, at, row & 31), bits_along(bits, at + words, row & 31)
            first, to = source + row * parent_values, start + (lane * count + row) * values
            total = write_block(case, rows, first, first + count * parent_values, to, BLOCK, u1, u2)
            least = minimum(total, least)
            row += BLOCK
            if row >= count:
                break
        if stage:
            state[np.uint64(SUPPORT * lanes + lane)] *= not any_lane(least < LOW_SUPPORT)
        lane += 1
        if lane & (group - 1) == live:
            lane += group - live


_across = specialised(_across_paths, CASES)
_along = specialised(_along_rows, CASES)


@inline
def _turn(
    count: int, values: int, paths: tuple[int, int, int], rows: Floats, blocks: Blocks
) -> None:
    """Turn a node that lies along its rows, in the scratch space, to lie across the paths."""
    lanes, length = BLOCK * len(blocks), count * values
    frames, group, live = paths
    if frames * live < lanes:  # empty lanes have weight 0, but must hold numbers
        for lane in range(lanes):
            if lane >= frames * group or lane & (group - 1) >= live:
                for at in range(lane * length, (lane + 1) * length, BLOCK):
                    store(rows, at, filled(rows, 2.0**TOP))
    for block in range(0, lanes, BLOCK):
        for at in range(0, length, BLOCK):
            value = at // BLOCK & (values - 1)
            to = (4 * count + at - value * BLOCK + value) * lanes + block
            transpose(rows, block * length + at, length, to, values * lanes)


@inline
def transform(
    step: Any,
    height: int,
    frames: int,
    list_size: int,
    group: int,
    rows: Floats,
    bits: Words,
    state: Words,
    blocks: Blocks,
) -> None:
    """Compute the rows of the step's node."""
    lanes, count = BLOCK * len(blocks), 1 << height
    values, layer = np.int64(step.values), np.int64(step.layer)
    case = case_of(np.int64(step.kind), np.int64(step.stage), np.int64(step.parent_values), values)
    if height < LOW:
        _across(case, (height, rows, bits, state, blocks))
        return
    live, turns = min(1 << np.int64(step.doublings), list_size), height == LOW or step.settled
    start, origin = 0 if turns else 4 * count * lanes, (ORIGIN + layer - 1) * lanes
    _along(case, (height, origin, start, (frames, group, live), rows, bits, state, blocks))
    if turns:
        _turn(count, values, (frames, group, live), rows, blocks)
    store(state, origin + lanes, load_all(state, LANE * lanes, blocks))
