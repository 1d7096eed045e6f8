"""The vector decoder's list: charging paths for frozen bits, forking them and pruning them."""

from typing import Any, NamedTuple

import numpy as np

from abs_explorer._runtime.host import (
    BLOCK,
    any_lane,
    by_element,
    filled,
    group_max,
    group_min,
    group_sort,
    inline,
    lane_mask,
    load,
    load_32,
    load_all,
    maximum,
    minimum,
    recast,
    select,
    store,
    trailing_zeros,
)

from . import costs
from .arithmetic import own_bit
from .memory import (
    DROPPED,
    LANE,
    METRIC,
    MOVES,
    ORIGIN,
    REMAINDER,
    SPARE,
    SUPPORT,
    TIED,
    Blocks,
    Rows,
    Words,
    bit_slot,
    low_height,
)
from .scaling import RANGE, TOP, quotient_of_powers
from .schedule import CHARGE, CLEAR

_NEVER_WORST = 0x7FFFFF00
_ROUNDING_ULPS = 32


class Syndrome(NamedTuple):
    """Where the paths' dynamic bits build up; see ``syndromes.py``."""

    start: int  # the first of its vectors in the state
    columns: Words


@inline
def _own_bit(rows: Rows, at: int, values: int, blocks: Blocks) -> tuple[Any, Any]:
    lanes = BLOCK * len(blocks)
    zero, one = load_all(rows, at, blocks), load_all(rows, at + lanes, blocks)
    if values == 4:
        zero = zero + one
        one = load_all(rows, at + 2 * lanes, blocks) + load_all(rows, at + 3 * lanes, blocks)
    return zero, one


@inline
def _extend(metric: Any, probability: Any) -> Any:
    """metric * probability, kept above the floor. An empty lane has metric 0 and keeps it."""
    return metric * maximum(probability, quotient_of_powers(TOP - RANGE, metric))


@inline
def _rescale(metric: Any, group: int) -> Any:
    return metric * quotient_of_powers(TOP, group_max(metric, group))


@inline
def _credit(factor: Any, state: Words, blocks: Blocks) -> None:
    """A pruned path would pass a random check half the time; compare that with the best path."""
    at = DROPPED * BLOCK * len(blocks)
    store(state, at, recast(maximum(recast(load_all(state, at, blocks)) * factor, 2.0**-TOP)))


@inline
def _charge_rows(
    rows: Rows,
    step: Any,
    height: int,
    slot: int,
    group: int,
    bits: Words,
    state: Words,
    blocks: Blocks,
) -> None:
    lanes, count, values = BLOCK * len(blocks), 1 << height, np.int64(step.values)
    metric = recast(load_all(state, METRIC * lanes, blocks))
    support = load_all(state, SUPPORT * lanes, blocks)
    for row in range(count):
        zero, one = _own_bit(rows, (4 * count + row * values) * lanes, values, blocks)
        own = zero
        if step.operation == CHARGE:
            word = load_all(bits, (slot + (row >> 5)) * lanes, blocks)
            own = select(word & (1 << (row & 31)) != 0, one, zero)
        support = minimum(support, recast(own * 2.0**TOP))
        charged = _extend(metric, own / (zero + one))
        if step.check:
            odds = group_max(metric, group) / group_max(charged, group)
            _credit(odds * np.float32(0.5 if row < step.check else 1), state, blocks)
        metric = _rescale(charged, group)
    store(state, METRIC * lanes, recast(metric))
    store(state, SUPPORT * lanes, support)


_charge = by_element(_charge_rows, costs.charge)


@inline
def freeze(
    step: Any, height: int, group: int, rows: Rows, bits: Words, state: Words, blocks: Blocks
) -> None:
    """FREEZE: set a node's bits to 0 and charge each path for them. CLEAR and CHARGE do half."""
    lanes, slot = BLOCK * len(blocks), bit_slot(height, np.int64(step.stage))
    if step.operation != CHARGE:
        for at in range(slot, slot + (((1 << height) + 31) >> 5)):
            store(bits, at * lanes, load_all(state, 0, blocks) & 0)
    if step.operation != CLEAR and (group > 1 or step.check):
        _charge(rows, (step, height, slot, group, bits, state, blocks))


@inline
def _note_bit(step: Any, bit: Any, syndrome: Syndrome, state: Words, blocks: Blocks) -> None:
    """The paths that took a 1 add its column to their syndromes."""
    ones = (bit & 0) - bit
    for word in range(step.words):
        at = (syndrome.start + word) * BLOCK * len(blocks)
        column = syndrome.columns[np.uint64(step.position), word]
        store(state, at, load_all(state, at, blocks) ^ ones & column)


@inline
def derive(step: Any, syndrome: Syndrome, bits: Words, state: Words, blocks: Blocks) -> None:
    """A dynamic frozen bit: each path reads it from its slot, which that empties."""
    lanes = BLOCK * len(blocks)
    word = load_all(state, (syndrome.start + (step.check >> 5)) * lanes, blocks)
    bit = (word >> (step.check & 31)) & 1
    _note_bit(step, bit, syndrome, state, blocks)
    store(bits, bit_slot(0, np.int64(step.stage)) * lanes, bit)


@inline
def _prune(kept: Any, spare: Any, lane: Any, list_size: int, group: int) -> tuple[Any, ...]:
    """Match a frame's i-th best spare child against its i-th worst kept one, for that lane.

    Metrics are sorted as integers whose low bits are the place in the group, so they still tell
    where they came from. Returns the moves, as source << 16 | target or else -1, and the best child
    pruned if it lost by no more than rounding.
    """
    places = group - 1
    place = lane & places
    keys = group_sort(select(place > list_size - 1, _NEVER_WORST, kept & ~places | place), group)
    spares = group_sort((spare & ~places | place) ^ -1, group) ^ -1
    exchange = spares > (keys | places)
    last_in = group_min(select(exchange, spares, keys), group)
    last_out = group_max(select(exchange, keys, spares), group)
    tied = select(last_in - last_out > 2 * group + _ROUNDING_ULPS, 0, last_out)
    moves = (lane ^ place | spares & places) << 16 | lane ^ place | keys & places
    return select(exchange, moves, lane | -1), tied


@inline
def _copy_lane(array: Any, first: int, count: int, source: int, target: int, lanes: int) -> None:
    for vector in range(first, first + count):
        array[np.uint64(vector * lanes + target)] = array[np.uint64(vector * lanes + source)]


@inline
def _take_over(
    step: Any,
    source: int,
    target: int,
    syndrome: Syndrome,
    rows: Rows,
    bits: Words,
    state: Words,
    blocks: Blocks,
) -> None:
    """Put the spare child of ``source`` in the lane ``target``. No lane is both in one fork."""
    lanes = BLOCK * len(blocks)
    spare = np.uint64(SPARE * lanes + source)
    state[np.uint64(METRIC * lanes + target)], state[spare] = state[spare], 0
    _copy_lane(state, REMAINDER, 2, source, target, lanes)  # and SUPPORT
    _copy_lane(
        state, ORIGIN + max(np.int64(step.layer) - low_height(rows), 0), 1, source, target, lanes
    )
    _copy_lane(state, syndrome.start, np.int64(step.words), source, target, lanes)
    for height in range(low_height(rows)):
        _copy_lane(bits, 3 * height, 2, source, target, lanes)
        halves = step.pending >> 2 * height & 3
        if halves:
            _copy_lane(rows, 8 << height, 4 << height, source, target, lanes)
            if halves == 2:
                _copy_lane(rows, 12 << height, 4 << height, source, target, lanes)
    own = np.int64(step.stage) * lanes
    bits[np.uint64(own + target)] = bits[np.uint64(own + source)] ^ 1


@inline
def _exchange(
    step: Any,
    list_size: int,
    group: int,
    syndrome: Syndrome,
    rows: Rows,
    bits: Words,
    state: Words,
    blocks: Blocks,
) -> None:
    """Keep each frame's best children. Those left out stay in ``SPARE``."""
    lanes = BLOCK * len(blocks)
    kept, spare = load_all(state, METRIC * lanes, blocks), load_all(state, SPARE * lanes, blocks)
    moves, tied = _prune(kept, spare, load_all(state, LANE * lanes, blocks), list_size, group)
    store(state, MOVES * lanes, moves)
    store(state, TIED * lanes, maximum(tied, load_all(state, TIED * lanes, blocks)))
    for first in range(MOVES * lanes, (MOVES + 1) * lanes, 32):
        moved = lane_mask(load_32(state, first) > -1)
        while moved:
            move = np.int64(state[np.uint64(first + trailing_zeros(moved))])
            source, target = move >> 16, move & 0xFFFF
            _take_over(step, source, target, syndrome, rows, bits, state, blocks)
            moved &= moved - 1


@inline
def _split_rows(
    rows: Rows, values: int, own: int, group: int, bits: Words, state: Words, blocks: Blocks
) -> None:
    """Every path takes its likelier bit, and notes the metric of the other."""
    lanes = BLOCK * len(blocks)
    for block in range(0, lanes, BLOCK):
        metric = recast(load(state, METRIC * lanes + block))
        zero, one = own_bit(rows, 4 * lanes + block, lanes, values)
        store(bits, own + block, select(one > zero, 1, filled(bits, 0)))
        kept = _extend(metric, maximum(one, zero) / (zero + one))
        spare = _extend(metric, minimum(one, zero) / (zero + one))
        store(state, METRIC * lanes + block, recast(kept))
        store(state, SPARE * lanes + block, recast(spare))


_split = by_element(_split_rows, costs.split)


@inline
def _contested(list_size: int, group: int, state: Words, blocks: Blocks) -> bool:
    """Whether any spare child beats a kept one of its frame, or comes within rounding of it."""
    lanes = BLOCK * len(blocks)
    best = group_max(load_all(state, SPARE * lanes, blocks), group) + (4 * group + _ROUNDING_ULPS)
    beaten = best > load_all(state, METRIC * lanes, blocks)
    if list_size < group:
        return any_lane(beaten & (load_all(state, LANE * lanes, blocks) & (group - 1) < list_size))
    return any_lane(beaten)


@inline
def fork(
    step: Any,
    list_size: int,
    group: int,
    syndrome: Syndrome,
    rows: Rows,
    bits: Words,
    state: Words,
    blocks: Blocks,
) -> None:
    """An information bit: every path keeps its likelier child, and the other one is spare."""
    lanes = BLOCK * len(blocks)
    own = np.int64(step.stage) * lanes
    _split(rows, (np.int64(step.values), own, group, bits, state, blocks))
    if _contested(list_size, group, state, blocks):
        _exchange(step, list_size, group, syndrome, rows, bits, state, blocks)
    dropped = recast(load_all(state, SPARE * lanes, blocks) & -group)
    store(
        state, DROPPED * lanes, recast(dropped + recast(load_all(state, DROPPED * lanes, blocks)))
    )
    store(
        state,
        METRIC * lanes,
        recast(_rescale(recast(load_all(state, METRIC * lanes, blocks)), group)),
    )
    bit = load_all(bits, own, blocks)
    _note_bit(step, bit, syndrome, state, blocks)
    store(state, REMAINDER * lanes, load_all(state, REMAINDER * lanes, blocks) ^ bit * step.check)
