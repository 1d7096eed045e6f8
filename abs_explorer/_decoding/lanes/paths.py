"""The vector decoder's list: charging paths for frozen bits, forking them and pruning them."""

from typing import Any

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

_NEVER_WORST = 0x7FFFFF00
_ROUNDING_ULPS = 32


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
def freeze(
    step: Any, height: int, group: int, rows: Floats, bits: Words, state: Words, blocks: Blocks
) -> None:
    """Every row's bit is 0: charge each path for that."""
    lanes, count = BLOCK * len(blocks), 1 << height
    values = np.int64(step.values)
    if group > 1:
        metric = recast(load_all(state, METRIC * lanes, blocks))
        support = load_all(state, SUPPORT * lanes, blocks)
        for row in range(count):
            zero, one = _own_bit(rows, (4 * count + row * values) * lanes, values, blocks)
            support = minimum(support, recast(zero * 2.0**TOP))
            metric = _rescale(_extend(metric, zero / (zero + one)), group)
        store(state, METRIC * lanes, recast(metric))
        store(state, SUPPORT * lanes, support)
    slot, zeros = bit_slot(height, np.int64(step.stage)), load_all(state, 0, blocks) & 0
    for word in range((count + 31) >> 5):
        store(bits, (slot + word) * lanes, zeros)


@inline
def _prune(kept: Any, spare: Any, lane: Any, list_size: int, group: int) -> tuple[Any, ...]:
    """While a frame's best spare child beats its worst kept one, give it that lane.

    Metrics are compared as integers whose low bits are the place in the group, so the maximum
    also tells where it came from. Returns the lanes taken over, each lane's parent, the spare
    children left out, and the best child pruned if it lost by no more than rounding.
    """
    places = group - 1
    place = lane & places
    keys = select(place > list_size - 1, _NEVER_WORST, recast(kept) & ~places | place)
    spares = recast(spare) & ~places | place
    parent = (lane & 0) - 1
    last_in, last_out = parent & _NEVER_WORST, lane & 0
    while True:
        worst, best = group_min(keys, group), group_max(spares, group)
        exchange = best > (worst | places)
        if not any_lane(exchange):
            break
        last_in, last_out = select(exchange, best, last_in), select(exchange, worst, last_out)
        evicted = exchange & (keys == worst)
        keys = select(evicted, _NEVER_WORST, keys)
        parent = select(evicted, lane ^ place | best & places, parent)
        spares = select(exchange & (spares == best), 0, spares)
    taken = parent > -1
    last_in, last_out = minimum(last_in, worst), maximum(last_out, best)
    tied = select(last_in - last_out > 2 * group + _ROUNDING_ULPS, 0, last_out)
    return taken, select(taken, parent, lane), recast(spares & ~places), tied


@inline
def fork(
    step: Any, list_size: int, group: int, rows: Floats, bits: Words, state: Words, blocks: Blocks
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
    store(state, METRIC * lanes, recast(_rescale(kept, group)))
    store(state, REMAINDER * lanes, select(bit != 0, remainder ^ step.check, remainder))
    dropped = dropped + recast(load_all(state, DROPPED * lanes, blocks))
    store(state, DROPPED * lanes, recast(dropped))
    store(bits, bit_slot(0, np.int64(step.stage)) * lanes, bit)
