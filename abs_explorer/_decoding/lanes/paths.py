"""The vector decoder's list: charging paths for frozen bits, forking them and pruning them."""

from typing import Any, NamedTuple

import numpy as np

from abs_explorer._runtime.jit import inline
from abs_explorer._runtime.vectors import (
    BLOCK,
    any_lane,
    gather,
    group_max,
    group_min,
    load_all,
    maximum,
    minimum,
    recast,
    select,
    store,
)

from .memory import (
    DROPPED,
    LANE,
    METRIC,
    ORIGIN,
    REMAINDER,
    SCRATCH,
    SUPPORT,
    TIED,
    Blocks,
    Floats,
    Words,
    bit_slot,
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
def _own_bit(rows: Floats, at: int, values: int, blocks: Blocks) -> tuple[Any, Any]:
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
def freeze(
    step: Any, height: int, group: int, rows: Floats, bits: Words, state: Words, blocks: Blocks
) -> None:
    """FREEZE: set a node's bits to 0 and charge each path for them. CLEAR and CHARGE do half."""
    lanes, count = BLOCK * len(blocks), 1 << height
    values = np.int64(step.values)
    slot = bit_slot(height, np.int64(step.stage))
    if step.operation != CLEAR and (group > 1 or step.check):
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
    if step.operation != CHARGE:
        for at in range(slot, slot + ((count + 31) >> 5)):
            store(bits, at * lanes, load_all(state, 0, blocks) & 0)


@inline
def _note_bit(step: Any, bit: Any, syndrome: Syndrome, state: Words, blocks: Blocks) -> None:
    """The paths that took a 1 add its column to their syndromes."""
    for word in range(step.words):
        at = (syndrome.start + word) * BLOCK * len(blocks)
        column = syndrome.columns[np.uint64(step.position), word]
        store(state, at, load_all(state, at, blocks) ^ select(bit != 0, column, bit))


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
    """While a frame's best spare child beats its worst kept one, give it that lane.

    Metrics are compared as integers whose low bits are the place in the group, so the maximum
    also tells where it came from. Returns the lanes taken over, each lane's parent, the spare
    children left out, and the best child pruned if it lost by no more than rounding.
    """
    places = group - 1
    place = lane & places
    all_keys = select(place > list_size - 1, _NEVER_WORST, recast(kept) & ~places | place)
    all_spares = recast(spare) & ~places | place
    keys, spares = all_keys, all_spares
    worst, best = group_min(keys, group), group_max(spares, group)
    last_in, last_out = worst, best
    exchange = best > (worst | places)
    if any_lane(exchange):
        while True:  # an evicted key keeps the place of the child that took its lane
            keys = select(exchange & (keys == worst), best & places | _NEVER_WORST, keys)
            spares = select(exchange & (spares == best), 0, spares)
            worst, best = group_min(keys, group), group_max(spares, group)
            exchange = best > (worst | places)
            if not any_lane(exchange):
                break
        last_in = group_min(select(spares == all_spares, worst, minimum(all_spares, worst)), group)
        last_out = group_max(select(keys == all_keys, best, maximum(all_keys, best)), group)
    taken = (keys > _NEVER_WORST - 1) & (all_keys != _NEVER_WORST)
    tied = select(last_in - last_out > 2 * group + _ROUNDING_ULPS, 0, last_out)
    return taken, select(taken, lane ^ place | keys & places, lane), recast(spares & ~places), tied


@inline
def fork(
    step: Any,
    list_size: int,
    group: int,
    syndrome: Syndrome,
    rows: Floats,
    bits: Words,
    state: Words,
    blocks: Blocks,
) -> None:
    """An information bit: every path keeps its likelier child, and the other one is spare."""
    lanes = BLOCK * len(blocks)
    lane = load_all(state, LANE * lanes, blocks)
    metric = recast(load_all(state, METRIC * lanes, blocks))
    zero, one = _own_bit(rows, 4 * lanes, np.int64(step.values), blocks)
    is_one = one > zero
    bit = select(is_one, 1, lane & 0)
    kept = _extend(metric, select(is_one, one, zero) / (zero + one))
    spare = _extend(metric, select(is_one, zero, one) / (zero + one))
    taken, parent, dropped, tied = _prune(kept, spare, lane, list_size, group)
    store(state, TIED * lanes, maximum(tied, load_all(state, TIED * lanes, blocks)))
    remainder = load_all(state, REMAINDER * lanes, blocks)
    if any_lane(taken):
        store(state, SCRATCH * lanes, recast(spare))
        kept = select(taken, recast(gather(state, SCRATCH * lanes, parent, blocks)), kept)
        store(state, SCRATCH * lanes, bit)
        bit = select(taken, gather(state, SCRATCH * lanes, parent, blocks) ^ 1, bit)
        remainder = gather(state, REMAINDER * lanes, parent, blocks)
        store(state, SUPPORT * lanes, gather(state, SUPPORT * lanes, parent, blocks))
        store(state, (ORIGIN + np.int64(step.layer)) * lanes, parent)
        for word in range(syndrome.start, syndrome.start + step.words):
            store(state, word * lanes, gather(state, word * lanes, parent, blocks))
    _note_bit(step, bit, syndrome, state, blocks)
    store(state, METRIC * lanes, recast(_rescale(kept, group)))
    store(state, REMAINDER * lanes, select(bit != 0, remainder ^ step.check, remainder))
    dropped = dropped + recast(load_all(state, DROPPED * lanes, blocks))
    store(state, DROPPED * lanes, recast(dropped))
    store(bits, bit_slot(0, np.int64(step.stage)) * lanes, bit)
