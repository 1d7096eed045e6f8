"""One row of a transform, for all paths at once, in float32 probabilities.

A row is scaled by a power of two so that it sums to about 2^60, and no entry may fall below
2^-122 of the sum (an LLR of 84). So products neither overflow nor become denormal, and the loop
needs no exp, log or division.
"""

from functools import reduce
from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .._jit import inline
from .._transforms import COPY_INPUTS, KINDS, STAGES
from .vectors import maximum, recast

TOP = 60
RANGE = 122
LLR_LIMIT = 84.0
_EXPONENT = 0x7F800000


@inline
def quotient_of_powers(power: int, value: Any) -> Any:
    """2^power divided by the largest power of two in ``value``, from the exponent bits alone."""
    return recast(((recast(value) & _EXPONENT) ^ _EXPONENT) + ((power - 1) << 23))


@inline
def normaliser(total: Any) -> tuple[Any, Any]:
    """The floor for the entries of a row with this sum, and then the factor that scales them."""
    total = maximum(total, 2.0 ** (RANGE - 125))
    floor = recast((recast(total) & _EXPONENT) - (RANGE << 23))
    return floor, quotient_of_powers(TOP, total)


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
