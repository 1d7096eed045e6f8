"""One block of a child's rows, from the same block of each of its parent's two copies.

A *case* numbers a transform and the shapes of its rows. Each case compiles to loops of its own.
"""

from functools import partial, reduce
from typing import Any

from abs_explorer._runtime.host import (
    by_element,
    cgutils,
    emit_product,
    emit_sum,
    inline,
    intrinsic,
    load,
    select,
    store,
    types,
)
from abs_explorer._theory.transforms import ADD, COPY_INPUTS, KINDS, PLAIN, STAGES, SWAP

from .memory import Rows
from .scaling import scaled

_SHAPES = [
    *[(PLAIN, 0, parent_values, values) for parent_values in (2, 4) for values in (2, 4)],
    *[(PLAIN, 1, *values) for values in ((2, 2), (4, 2), (4, 4))],
    *[(kind, stage, 4, 4) for kind in (SWAP, ADD) for stage in STAGES],
]


@inline
def case_of(kind: int, stage: int, parent_values: int, values: int) -> int:
    """The number of a case."""
    return 12 * kind + 4 * stage + (parent_values & 4) // 2 + values // 4


CASES = [case_of.py_func(*shape) for shape in _SHAPES]  # type: ignore[attr-defined]


@inline
def shape_of(case: int) -> tuple[int, int, int, int]:
    """The inverse of ``case_of``."""
    return case // 12, case // 4 % 3, 2 + (case & 2), 2 + 2 * (case & 1)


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
        reduce(
            partial(emit_sum, builder),
            [emit_product(builder, first[x], second[y]) for x, y in terms],
        )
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
def _pair(rows: Rows, at: int, apart: int) -> Any:
    return (
        load(rows, at),
        load(rows, at + apart),
        load(rows, at + 2 * apart),
        load(rows, at + 3 * apart),
    )


@inline
def own_bit(rows: Rows, at: int, apart: int, values: int) -> Any:
    """P(0) and P(1) for a row's own bit, whether or not the row also holds the next bit."""
    if values == 2:
        return load(rows, at), load(rows, at + apart)
    pair = _pair(rows, at, apart)
    return pair[0] + pair[1], pair[2] + pair[3]


@inline
def _store_scaled(rows: Rows, at: int, value: Any, total: Any) -> None:
    store(rows, at, scaled(value, total))


@inline
def _store_cost(rows: Rows, at: int, value: Any, total: Any) -> None:
    store(rows, at, value)


_store = by_element(_store_scaled, _store_cost)


@inline
def write_block(
    case: int, rows: Rows, first: int, second: int, to: int, apart: int, u1: Any, u2: Any
) -> Any:
    """Compute a block from those at ``first`` and ``second``. A row's values lie ``apart``.

    Returns the rows' sums before scaling: the probability of the bits that they are given.
    """
    kind, stage, parent_values, values = shape_of(case)
    if kind == PLAIN and (stage == 0 or values == 2):  # Arıkan's − and +, and ▽, need one bit
        a0, a1 = own_bit(rows, first, apart, parent_values)
        b0, b1 = own_bit(rows, second, apart, parent_values)
        if stage == 1:
            row = select(u1, a1, a0) * b0, select(u1, a0, a1) * b1, a0, a0
        elif values == 2:
            row = a0 * b0 + a1 * b1, a1 * b0 + a0 * b1, a0, a0
        else:
            row = a0 * b0, a1 * b1, a1 * b0, a0 * b1
    else:
        row = pair_transform(
            kind, stage, _pair(rows, first, apart), _pair(rows, second, apart), u1, u2
        )
    total = row[0] + row[1]
    if values == 4:
        total = total + (row[2] + row[3])
    _store(rows, (to, row[0], total))
    _store(rows, (to + apart, row[1], total))
    if values == 4:
        _store(rows, (to + 2 * apart, row[2], total))
        _store(rows, (to + 3 * apart, row[3], total))
    return total
