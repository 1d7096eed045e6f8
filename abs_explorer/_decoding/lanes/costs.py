"""What the ``int16`` decoder does differently: its rows hold costs, as in ``vectors.py``.

Costs are never rescaled, so a bit's row holds the cost of the whole path up to that bit. Frozen
bits are therefore charged for at the next fork, and their nodes need not be computed.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.host import (
    BLOCK,
    COSTS_PER_BIT,
    group_min,
    inline,
    load_all,
    maximum,
    minimum,
    select,
    store,
    widen,
)

from .memory import METRIC, SPARE, Blocks, Floats, Words
from .scaling import DOUBT_LLR, RANGE, TOP

Costs = NDArray[np.uint16]

MAX_COST_N = 2**16 // COSTS_PER_BIT
"""A word costs about a bit for each position that says nothing, and must fit in 16 bits."""

_MOST_COST = 2**16 - RANGE * COSTS_PER_BIT
"""If the winner costs less, no path that it was compared with has overflowed."""

_LEAST_MEAN_GAP = 4
"""Rounding LLRs of this mean size, in steps, costs about 0.015 dB."""

_DOUBT_GAP = int(DOUBT_LLR * COSTS_PER_BIT / math.log(2))
_NEVER = 1 << 30


@inline
def _least_and_gap(llr: np.float32) -> tuple[Any, Any]:
    """The cost of the likelier bit, and how much more the other costs."""
    size = min(
        abs(llr) * np.float32(COSTS_PER_BIT / math.log(2)) + np.float32(0.5), np.float32(65000)
    )
    gap = np.int32(size)
    return np.int32(max(np.int32(COSTS_PER_BIT + 1 - (gap >> 1)), np.int32(1))), gap


@inline
def read_llr(rows: Costs, llr: np.float32, zero: int, one: int) -> None:
    """Write the costs of a 0 and a 1, whose probabilities sum to about 1."""
    least, gap = _least_and_gap(llr)
    rows[np.uint64(zero)] = least + (gap if llr < 0 else 0)
    rows[np.uint64(one)] = least + (0 if llr < 0 else gap)


@inline
def is_saturated(rows: Costs, llrs: Floats, codeword: NDArray[np.uint8]) -> bool:
    """Whether the codeword's cost overflowed, or the LLRs are too small to be rounded.

    As with float32 rows, it is also true if the codeword contradicts a very large finite LLR.
    """
    cost = gaps = unerased = worst = np.int32(0)
    for at in range(len(llrs)):
        llr = llrs[at]
        least, gap = _least_and_gap(llr)
        wrong = ((llr > 0) == (codeword[at] != 0)) & (abs(llr) < np.float32(np.inf))
        defied = np.int32(gap if wrong else 0)
        cost, worst = np.int32(cost + least + defied), max(worst, defied)
        gaps, unerased = np.int32(gaps + gap), np.int32(unerased + (llr != 0))
    return bool(cost > _MOST_COST or gaps < _LEAST_MEAN_GAP * unerased or worst >= _DOUBT_GAP)


@inline
def _own_bit(rows: Costs, at: int, values: int, blocks: Blocks) -> tuple[Any, Any]:
    lanes = BLOCK * len(blocks)
    zero, one = load_all(rows, at, blocks), load_all(rows, at + lanes, blocks)
    if values == 4:
        zero = zero + one
        one = load_all(rows, at + 2 * lanes, blocks) + load_all(rows, at + 3 * lanes, blocks)
    return widen(zero), widen(one)


@inline
def _as_metric(cost: Any, best: Any) -> Any:
    """The bits of a float32 are nearly its logarithm, so this is within 6% of the probability."""
    level = maximum(best - cost + (127 + TOP) * COSTS_PER_BIT, (127 + TOP - RANGE) * COSTS_PER_BIT)
    return level * ((1 << 23) // COSTS_PER_BIT)


@inline
def split(
    rows: Costs, values: int, own: int, group: int, bits: Words, state: Words, blocks: Blocks
) -> None:
    """Every path takes its cheaper bit, and notes the metric of the other."""
    lanes = BLOCK * len(blocks)
    zero, one = _own_bit(rows, 4 * lanes, values, blocks)
    store(bits, own, (one - zero) >> 31)
    empty = load_all(state, METRIC * lanes, blocks) == 0
    kept = select(empty, _NEVER, minimum(zero, one))
    best = group_min(kept, group)
    store(state, METRIC * lanes, select(empty, 0, _as_metric(kept, best)))
    store(state, SPARE * lanes, select(empty, 0, _as_metric(maximum(zero, one), best)))


@inline
def charge(
    rows: Costs,
    step: Any,
    height: int,
    slot: int,
    group: int,
    bits: Words,
    state: Words,
    blocks: Blocks,
) -> None:
    """Frozen bits after the last fork: a path's cost is that of all the rows of the last node."""
    lanes, count, values = BLOCK * len(blocks), 1 << height, np.int64(step.values)
    metric = load_all(state, METRIC * lanes, blocks)
    cost = select(metric == 0, _NEVER, metric & 0)
    for row in range(count):
        zero, one = _own_bit(rows, (4 * count + row * values) * lanes, values, blocks)
        word = load_all(bits, (slot + (row >> 5)) * lanes, blocks)
        cost = cost + select(word & (1 << (row & 31)) != 0, one, zero)
    store(state, METRIC * lanes, select(metric == 0, 0, _as_metric(cost, group_min(cost, group))))
