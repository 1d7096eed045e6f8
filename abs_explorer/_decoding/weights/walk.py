"""A depth-first walk over the prefixes of u that can still end in a light codeword.

It is the decoder's recursion on the noiseless zero word, with (min, +) in place of (+, ×). The
value at a bit is then the least weight of any word with the prefix so far, all later bits free.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._decoding.lanes.schedule import FORK, FREEZE, TRANSFORM
from abs_explorer._runtime.host import inline, kernel
from abs_explorer._theory.transforms import ADD, COPY_INPUTS, PLAIN, SWAP

Weights = NDArray[np.int32]
Bits = NDArray[np.uint8]

NONE = 2**30
"""More than any weight."""

SPLITS = 3
"""A share of the walk follows a given pattern at this many first branchings."""

# The entries of a walk's state.
AT, DEPTH, BRANCHINGS, WEIGHT, WORK, FOUND, NEXT_BOUND = range(7)
FINISHED = -1

_INPUTS = np.ascontiguousarray(COPY_INPUTS.reshape(-1), np.uint8)
_U = np.uint64  # unsigned indices need no check for wrapping round


@inline
def _own_bit(weights: Weights, at: int, values: int) -> tuple[Any, Any]:
    if values == 2:
        return weights[_U(at)], weights[_U(at + 1)]
    zero = min(weights[_U(at)], weights[_U(at + 1)])
    return zero, min(weights[_U(at + 2)], weights[_U(at + 3)])


@inline
def _two_by_two(step: Any, weights: Weights, bits: Bits, values: int) -> None:
    rows, source, target, u1 = step.rows, step.source, step.target, step.u1
    if step.stage == 1:
        for row in range(rows):
            a0, a1 = _own_bit(weights, source + row * values, values)
            b0, b1 = _own_bit(weights, source + (row + rows) * values, values)
            known = bits[_U(u1 + row)]
            weights[_U(target + 2 * row)] = (a1 if known else a0) + b0
            weights[_U(target + 2 * row + 1)] = (a0 if known else a1) + b1
        return
    keeps_pair = step.values == 4
    for row in range(rows):
        a0, a1 = _own_bit(weights, source + row * values, values)
        b0, b1 = _own_bit(weights, source + (row + rows) * values, values)
        if keeps_pair:
            to = target + 4 * row
            weights[_U(to)], weights[_U(to + 1)] = a0 + b0, a1 + b1
            weights[_U(to + 2)], weights[_U(to + 3)] = a1 + b0, a0 + b1
        else:
            weights[_U(target + 2 * row)] = min(a0 + b0, a1 + b1)
            weights[_U(target + 2 * row + 1)] = min(a1 + b0, a0 + b1)


@inline
def _pairs(step: Any, weights: Weights, bits: Bits, kind: int, stage: int) -> None:
    """The copies' inputs are linear in u, so the known bits only relabel their values."""
    rows, source, target, u1, u2 = step.rows, step.source, step.target, step.u1, step.u2
    for row in range(rows):
        known = 8 * bits[_U(u1 + row)] * (stage > 0) + 4 * bits[_U(u2 + row)] * (stage > 1)
        left, right = _INPUTS[_U(32 * kind + 2 * known)], _INPUTS[_U(32 * kind + 2 * known + 1)]
        first, second = source + 4 * row, source + 4 * (row + rows)
        for pair in range(4):
            least = NONE
            for later in range(4 >> stage):
                term = 32 * kind + 2 * (pair << (2 - stage) | later)
                x = weights[_U(first + (_INPUTS[_U(term)] ^ left))]
                least = min(least, x + weights[_U(second + (_INPUTS[_U(term + 1)] ^ right))])
            weights[_U(target + 4 * row + pair)] = least


@inline
def _transform(step: Any, weights: Weights, bits: Bits) -> None:
    """The common cases are spelled out with constants, so that their loops unroll."""
    kind, stage = np.int64(step.kind), np.int64(step.stage)
    if kind == PLAIN and (stage == 0 or step.values == 2):
        if step.parent_values == 2:
            _two_by_two(step, weights, bits, np.int64(2))
        else:
            _two_by_two(step, weights, bits, np.int64(4))
    elif stage == 1:
        _pairs(step, weights, bits, kind, np.int64(1))
    elif stage == 2:
        _pairs(step, weights, bits, kind, np.int64(2))
    else:
        _pairs(step, weights, bits, kind, np.int64(0))


@inline
def _combine(step: Any, bits: Bits) -> None:
    half, target, u1, u3 = step.rows // 2, step.target, step.u1, step.u3
    second, adds = u3 if step.kind == SWAP else step.u2, np.uint8(step.kind == ADD)
    for row in range(half):
        b = bits[_U(second + row)] ^ (bits[_U(u3 + row)] & adds)
        bits[_U(target + row)], bits[_U(target + half + row)] = bits[_U(u1 + row)] ^ b, b


@inline
def _take(step: Any, bit: int, bits: Bits, syndromes: Any, columns: Any) -> None:
    bits[_U(step.target)] = bit
    for word in range(columns.shape[1]):
        taken = columns[step.fork, word] if bit else _U(0)
        syndromes[step.fork + 1, word] = syndromes[step.fork, word] ^ taken


@kernel
def walk(
    program: tuple[Any, ...],
    share: tuple[int, int, int],
    memory: tuple[Any, ...],
    most_work: int,
    words: NDArray[np.int32],
    leading: Weights,
) -> None:
    """Go on until the share is finished, ``words`` is full, or ``most_work`` rows are done.

    The share (bound, leader, pattern) is the words of weight ``bound`` whose first 1 is at the
    fork ``leader``, and which follow the bits of ``pattern`` where both branches are first open.
    Each goes into a row of ``words`` as its positions, padded with -1. ``leading[fork]`` receives
    the value of the prefix 0…01, for the forks up to the leader.
    """
    steps, bit_weights, columns, forced_by = program
    weights, bits, syndromes, stack, state = memory
    bound, leader, pattern = share
    at, depth, branchings = state[AT], state[DEPTH], state[BRANCHINGS]
    work, found, next_bound, weight = 0, 0, state[NEXT_BOUND], state[WEIGHT]
    while True:
        if at < len(steps):
            step = steps[_U(at)]
            work += step.rows + 2
            if step.operation == TRANSFORM:
                _transform(step, weights, bits)
            elif step.operation == FREEZE:
                weight = 0
                for row in range(step.rows):
                    weight += _own_bit(weights, step.source + row * step.values, step.values)[0]
            elif step.operation == FORK:
                zero, one = _own_bit(weights, step.source, step.values)
                check = forced_by[step.fork]
                if step.fork <= leader:
                    bit, leading[step.fork] = np.int64(step.fork == leader), one
                elif check >= 0:
                    bit = np.int64(syndromes[step.fork, check >> 6] >> _U(check & 63) & _U(1))
                elif max(zero, one) > bound:
                    bit, next_bound = np.int64(one < zero), min(next_bound, max(zero, one))
                elif branchings < SPLITS:
                    bit, branchings = pattern >> branchings & 1, branchings + 1
                else:
                    bit, stack[depth], depth = np.int64(0), at, depth + 1
                weight = one if bit else zero
                _take(step, bit, bits, syndromes, columns)
            else:
                _combine(step, bits)
            at += 1
            if weight <= bound:
                continue
            next_bound = min(next_bound, weight)
        elif weight == bound and pattern >> branchings == 0:
            size, codeword = 0, steps[-1].target
            for position in range(len(bit_weights)):
                if bits[_U(codeword + position)] and bit_weights[position]:
                    words[found, size], size = position, size + 1
            words[found, size:] = -1
            found += 1
        if depth == 0:
            at = FINISHED
            break
        depth -= 1
        step = steps[_U(stack[depth])]
        _take(step, np.int64(1), bits, syndromes, columns)
        at, weight = stack[depth] + 1, _own_bit(weights, step.source, step.values)[1]
        if work >= most_work or found == len(words):
            break
    state[AT], state[DEPTH], state[BRANCHINGS], state[WEIGHT] = at, depth, branchings, weight
    state[WORK], state[FOUND], state[NEXT_BOUND] = work, found, next_bound
