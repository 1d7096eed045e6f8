"""Ways to call ``inline`` helpers that give LLVM what it needs to make a fast loop."""

from collections.abc import Iterable
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

from .jit import Kernel


def _caller(typing: Any, helper: Kernel, first: Any, rest: Any) -> tuple[Any, Any]:
    """What emits ``helper(first, *rest)``, and the type of its result."""
    function = typing.resolve_value_type(helper)
    signature = typing.resolve_function_type(function, (first, *rest), {})

    def emit(context: Any, builder: Any, value: Any, others: Any) -> Any:
        arguments = [value, *cgutils.unpack_tuple(builder, others)]
        return context.get_function(function, signature)(builder, arguments)

    return emit, signature.return_type


def by_element(for_floats: Kernel, for_costs: Kernel) -> Any:
    """``helper(array, *rest)`` as ``call(array, rest)``: the helper that suits its elements."""

    @intrinsic
    def call(typing: Any, array: Any, rest: Any) -> Any:
        helper = for_costs if array.dtype == numba.uint16 else for_floats
        emit, result = _caller(typing, helper, array, rest)
        return result(array, rest), lambda context, builder, _, given: emit(
            context, builder, *given
        )

    return call


def specialised(helper: Kernel, cases: Iterable[int]) -> Any:
    """``helper(case, *rest)`` as ``call(case, rest)``, with a copy of its code for each case.

    ``case`` is a constant in each copy, so the branches on it vanish from the helper's loops.
    """
    cases = tuple(cases)

    @intrinsic
    def call(typing: Any, case: Any, rest: Any) -> Any:
        emit, _ = _caller(typing, helper, numba.intp, rest)

        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            done = builder.append_basic_block()
            switch = builder.switch(arguments[0], done)
            for value in map(arguments[0].type, cases):
                builder.position_at_end(builder.append_basic_block())
                switch.add_case(value, builder.block)
                emit(context, builder, value, arguments[1])
                builder.branch(done)
            builder.position_at_end(done)

        return numba.void(numba.intp, rest), generate

    return call


def interleaved(helper: Kernel, blocks: int) -> Any:
    """``helper(at, *rest)`` for each ``at`` below ``count``, as ``call(count, rest)``.

    The loop works on several blocks at once. A polynomial is one long chain of operations, and
    with a single block the processor mostly waits for it.
    """

    @intrinsic
    def call(typing: Any, count: Any, rest: Any) -> Any:
        emit, _ = _caller(typing, helper, numba.intp, rest)

        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            with cgutils.for_range(builder, arguments[0]) as loop:
                emit(context, builder, loop.index, arguments[1])
                last = builder.block
            module = builder.module
            hint = module.add_metadata(["llvm.loop.interleave.count", ir.IntType(32)(blocks)])
            node = ir.MDValue(module, [hint], name=str(len(module.metadata)))
            node.operands = (node, hint)  # a loop's node names itself first
            last.terminator.set_metadata("llvm.loop", node)

        return numba.void(numba.intp, rest), generate

    return call
