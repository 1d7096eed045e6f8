"""The transforms of the vector decoder: all rows of one node, for all paths at once."""

from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from abs_explorer._runtime.jit import inline
from abs_explorer._runtime.vectors import (
    BLOCK,
    FAST_GATHER,
    gather,
    load,
    maximum,
    minimum,
    recast,
    select,
    store,
)
from abs_explorer._theory.transforms import COPY_INPUTS, KINDS, PLAIN, STAGES

from .scaling import normaliser

# numba would compile a helper again for each plain literal; LLVM folds these just as well.
ZERO, ONE, TWO = np.int64(0), np.int64(1), np.int64(2)
NO, YES = np.bool_(False), np.bool_(True)


class Parent(NamedTuple):
    """Where a transform reads."""

    rows: NDArray[np.float32]
    start: int
    second: int  # from a row of the first copy to that of the second
    stride: int  # from one row to the next
    apart: int  # from one value of a row to the next
    state: NDArray[np.int32]
    origin: int
    blocks: tuple[int, ...]
    sharing: int  # this many adjacent lanes have the same rows, kept only in their first block


class Child(NamedTuple):
    """Where it writes, and where the bits that it is conditioned on are."""

    start: int
    rows: int
    bits: NDArray[np.int32]
    u1: int
    u2: int
    support: int  # in the state
    needed: int  # a bit for each block to compute


def _child(builder: Any, kind: int, stage: int, copies: list[Any], known: list[Any]) -> list[Any]:
    """Emit one of the nine transforms.

    The copies' inputs are linear in u, so a known 1 only relabels each copy's four values.
    After that, the terms are those for known bits of 0.
    """
    for index in range(stage):
        copies = [
            [builder.select(known[index], copy[pair ^ shift], copy[pair]) for pair in range(4)]
            for copy, shift in zip(copies, COPY_INPUTS[kind, 8 >> index], strict=True)
        ]
    first, second = copies
    return [
        reduce(builder.fadd, [builder.fmul(first[x], second[y]) for x, y in terms])
        for terms in COPY_INPUTS[kind].reshape(1 << stage, 4, -1, 2)[0]
    ]


@intrinsic
def pair_transform(
    typing: Any, kind: Any, stage: Any, first: Any, second: Any, u1: Any, u2: Any
) -> Any:
    """A child's four probabilities, from those of the two copies and the bits known so far."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        copies = [cgutils.unpack_tuple(builder, copy) for copy in arguments[2:4]]
        number = builder.add(builder.mul(arguments[0], arguments[0].type(3)), arguments[1])
        cases = {(k, s): builder.append_basic_block() for k in KINDS for s in STAGES}
        done = builder.append_basic_block()
        switch = builder.switch(number, cases[0, 0])
        with builder.goto_block(done):
            results = [builder.phi(copies[0][0].type) for _ in range(4)]
        for (case_kind, case_stage), block in cases.items():
            switch.add_case(3 * case_kind + case_stage, block)
            builder.position_at_end(block)
            values = _child(builder, case_kind, case_stage, copies, arguments[4:])
            for result, value in zip(results, values, strict=True):
                result.add_incoming(value, block)
            builder.branch(done)
        builder.position_at_end(done)
        return context.make_tuple(builder, first, results)

    return first(types.intp, types.intp, first, second, u1, u2), generate


@inline
def _read(parent: Parent, at: int, block: int, moved: bool) -> Any:
    if FAST_GATHER:
        if moved:
            return gather(parent.rows, at, load(parent.state, parent.origin + block), parent.blocks)
    elif moved:  # only the channel's rows, where a block's frames are adjacent
        frame = parent.state[np.uint64(parent.origin + block)]
        return gather(parent.rows, at + frame, load(parent.state, parent.origin), (0,))
    return load(parent.rows, at + (block if FAST_GATHER else block & -parent.sharing))


@inline
def _read_pair(parent: Parent, at: int, block: int, moved: bool) -> Any:
    lanes, moved = BLOCK * len(parent.blocks), moved and FAST_GATHER
    return (
        _read(parent, at, block, moved),
        _read(parent, at + lanes, block, moved),
        _read(parent, at + 2 * lanes, block, moved),
        _read(parent, at + 3 * lanes, block, moved),
    )


@inline
def _read_bit(parent: Parent, at: int, block: int, moved: bool, from_pair: bool) -> Any:
    """P(0) and P(1) for a row's own bit, whether or not the row also holds the next bit."""
    if from_pair:
        pair = _read_pair(parent, at, block, moved)
        return pair[0] + pair[1], pair[2] + pair[3]
    return _read(parent, at, block, moved), _read(parent, at + parent.apart, block, moved)


@inline
def _known(bits: NDArray[np.int32], start: int, row: int, lanes: int) -> Any:
    return load(bits, start + (row >> 5) * lanes) & (1 << (row & 31)) != 0


@inline
def _note_support(parent: Parent, at: int, total: Any) -> None:
    """Before scaling, a row sums to the probability of the bits that it is conditioned on."""
    store(parent.state, at, minimum(recast(total), load(parent.state, at)))


@inline
def _write_bit(rows: NDArray[np.float32], at: int, lanes: int, zero: Any, one: Any) -> None:
    floor, scale = normaliser(zero + one)
    store(rows, at, maximum(zero, floor) * scale)
    store(rows, at + lanes, maximum(one, floor) * scale)


@inline
def _write_pair(rows: NDArray[np.float32], at: int, lanes: int, pair: Any) -> None:
    floor, scale = normaliser((pair[0] + pair[1]) + (pair[2] + pair[3]))
    store(rows, at, maximum(pair[0], floor) * scale)
    store(rows, at + lanes, maximum(pair[1], floor) * scale)
    store(rows, at + 2 * lanes, maximum(pair[2], floor) * scale)
    store(rows, at + 3 * lanes, maximum(pair[3], floor) * scale)


@inline
def _two_by_two(
    parent: Parent, child: Child, stage: int, values: int, moved: bool, from_pair: bool
) -> None:
    """Arıkan's − and + transforms, and ▽, which also needs only each copy's first bit."""
    rows, lanes = parent.rows, BLOCK * len(parent.blocks)
    for row in range(child.rows):
        for block in range(0, lanes, BLOCK):
            if not FAST_GATHER and not child.needed >> (block // BLOCK) & 1:
                continue
            at, to = parent.start + row * parent.stride, child.start + row * values * lanes + block
            a0, a1 = _read_bit(parent, at, block, moved, from_pair)
            b0, b1 = _read_bit(parent, at + parent.second, block, moved, from_pair)
            if stage == 1:
                u1 = _known(child.bits, child.u1 + block, row, lanes)
                zero, one = select(u1, a1, a0) * b0, select(u1, a0, a1) * b1
                _write_bit(rows, to, lanes, zero, one)
                _note_support(parent, child.support + block, zero + one)
            elif values == 2:
                _write_bit(rows, to, lanes, a0 * b0 + a1 * b1, a1 * b0 + a0 * b1)
            else:
                _write_pair(rows, to, lanes, (a0 * b0, a1 * b1, a1 * b0, a0 * b1))


@inline
def _pairs(parent: Parent, child: Child, kind: int, stage: int, moved: bool) -> None:
    """The transforms that need both bits of each copy."""
    lanes = BLOCK * len(parent.blocks)
    for row in range(child.rows):
        for block in range(0, lanes, BLOCK):
            if not FAST_GATHER and not child.needed >> (block // BLOCK) & 1:
                continue
            at = row * 4 * lanes
            first = _read_pair(parent, parent.start + at, block, moved)
            second = _read_pair(parent, parent.start + parent.second + at, block, moved)
            u1 = _known(child.bits, child.u1 + block, row, lanes)
            u2 = _known(child.bits, child.u2 + block, row, lanes)
            pair = pair_transform(kind, stage, first, second, u1, u2)
            _write_pair(parent.rows, child.start + at + block, lanes, pair)
            _note_support(parent, child.support + block, (pair[0] + pair[1]) + (pair[2] + pair[3]))


@inline
def transform_rows(step: Any, parent: Parent, child: Child, moved: bool) -> None:
    """Run the step's transform. ``moved`` says to read the parent's rows through its origin.

    The common cases are spelled out with constants, so that each compiles to a branch-free loop.
    """
    kind, stage, values = np.int64(step.kind), np.int64(step.stage), np.int64(step.values)
    from_pair = step.parent_values == 4
    if kind == PLAIN and (stage == 0 or values == 2):
        if not from_pair and not moved and stage == 0 and values == 2:
            _two_by_two(parent, child, ZERO, TWO, NO, NO)
        elif not from_pair and moved == FAST_GATHER and stage == 1:
            _two_by_two(parent, child, ONE, TWO, np.bool_(FAST_GATHER), NO)
        elif from_pair and not moved and stage == 0:
            _two_by_two(parent, child, ZERO, values, NO, YES)
        else:
            _two_by_two(parent, child, stage, values, moved, from_pair)
    elif stage == 1 and kind == PLAIN:
        _pairs(parent, child, np.int64(PLAIN), ONE, moved)
    else:
        _pairs(parent, child, kind, stage, moved)
