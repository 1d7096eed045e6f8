"""The transforms of the vector decoder: all rows of one node, for all paths.

Row β of a node comes from its parent's rows β and β + count. ``memory.py`` has the two layouts.
"""

from typing import Any

import numpy as np

from abs_explorer._runtime.host import (
    BLOCK,
    bits_across,
    bits_along,
    block_of,
    by_element,
    filled,
    inline,
    lane_mask,
    load,
    load_all,
    minimum,
    recast,
    specialised,
    store,
    transpose,
)

from .arithmetic import CASES, case_of, shape_of, write_block
from .memory import LANE, ORIGIN, SUPPORT, Blocks, Rows, Words, bit_slot, low_height
from .scaling import LOW_SUPPORT


@inline
def _note_block(rows: Rows, total: Any, state: Words, at: int) -> None:
    store(state, at, minimum(recast(total), load(state, at)))


@inline
def _note_lane(rows: Rows, total: Any, state: Words, at: int) -> None:
    state[np.uint64(at)] |= -lane_mask(total < LOW_SUPPORT)


@inline
def _ignore(rows: Rows, total: Any, state: Words, at: int) -> None:
    pass


_support_across, _support_along = by_element(_note_block, _ignore), by_element(_note_lane, _ignore)


@inline
def _across_paths(
    case: int, height: int, rows: Rows, bits: Words, state: Words, blocks: Blocks
) -> None:
    """A low node, whose parent's rows have followed their paths from lane to lane."""
    lanes, count = BLOCK * len(blocks), 1 << height
    _, stage, parent_values, values = shape_of(case)
    for row in range(count):
        first = (8 * count + row * parent_values) * lanes
        second, to = first + count * parent_values * lanes, (4 * count + row * values) * lanes
        for block in range(0, lanes, block_of(rows)):
            u1 = bits_across(rows, bits, 3 * height * lanes + block, row)
            u2 = bits_across(rows, bits, (3 * height + 1) * lanes + block, row)
            total = write_block(
                case, rows, first + block, second + block, to + block, lanes, u1, u2
            )
            if stage:
                _support_across(rows, (total, state, SUPPORT * lanes + block))


@inline
def _along_rows(
    case: int,
    height: int,
    origin: int,
    start: int,
    paths: int,
    sources: int,
    rows: Rows,
    bits: Words,
    state: Words,
    blocks: Blocks,
) -> None:
    """A high node, written from ``start``. Each path reads the parent's rows of its ``origin``.

    The parent has room for ``sources`` paths.
    """
    lanes, count = BLOCK * len(blocks), 1 << height
    _, stage, parent_values, values = shape_of(case)
    slot, words = bit_slot(height, 0) * lanes, ((count + 31) >> 5) * lanes
    for row in range(0, count, block_of(rows)):
        known, to = slot + (row >> 5) * lanes, start + row * values * lanes
        firsts = 8 * count * lanes + row * parent_values * sources
        for lane in range(paths):
            first = firsts + state[np.uint64(origin + lane)] * parent_values * block_of(rows)
            second = first + count * parent_values * sources
            u1 = bits_along(rows, bits, known + lane, row & 31)
            u2 = bits_along(rows, bits, known + words + lane, row & 31)
            total = write_block(
                case,
                rows,
                first,
                second,
                to + lane * values * block_of(rows),
                block_of(rows),
                u1,
                u2,
            )
            if stage:
                _support_along(rows, (total, state, SUPPORT * lanes + lane))


_across = specialised(_across_paths, CASES)
_along = specialised(_along_rows, CASES)


@inline
def _turn(values: int, count: int, paths: int, rows: Rows, blocks: Blocks) -> None:
    """Turn a node that lies along its rows, in the scratch space, to lie across the paths."""
    lanes, pitch = BLOCK * len(blocks), block_of(rows) * values
    for start in range(0, count * values * lanes, pitch * lanes):
        for at in range(start + paths * pitch, start + lanes * pitch, block_of(rows)):
            store(rows, at, filled(rows, 1))  # empty lanes weigh 0, but must hold numbers
        for value in range(values):
            for block in range(0, lanes, block_of(rows)):
                to = (4 * count + value) * lanes + start + block
                transpose(
                    rows, start + block * pitch + value * block_of(rows), pitch, to, values * lanes
                )


_turned = specialised(_turn, (2, 4))


@inline
def transform(
    step: Any,
    height: int,
    frames: int,
    list_size: int,
    group: int,
    rows: Rows,
    bits: Words,
    state: Words,
    blocks: Blocks,
) -> None:
    """Compute the rows of the step's node."""
    lanes, count = BLOCK * len(blocks), 1 << height
    values, layer = np.int64(step.values), np.int64(step.layer)
    case = case_of(np.int64(step.kind), np.int64(step.stage), np.int64(step.parent_values), values)
    if height < low_height(rows):
        _across(case, (height, rows, bits, state, blocks))
        return
    most: Any = 1 << np.int64(step.doublings)
    paths = (frames - 1) * group + min(most, list_size)
    turns, origin = height == low_height(rows) or step.settled, (ORIGIN + layer - 1) * lanes
    start, sources = 0 if turns else 4 * count * lanes, frames if layer == 1 else lanes
    _along(case, (height, origin, start, paths, sources, rows, bits, state, blocks))
    if turns:
        _turned(values, (count, paths, rows, blocks))
    store(state, origin + lanes, load_all(state, LANE * lanes, blocks))
