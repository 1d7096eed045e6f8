"""Batcher's bitonic network, which sorts the lanes of a vector without a branch."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .vectors import _REGISTER, MIN_LANES, _larger, _shuffle, _smaller


def _merge(builder: Any, value: Any, size: int, lane_of: list[int]) -> Any:
    """Sorted runs of half this size become sorted runs of it. Rank r is in ``lane_of[r]``."""
    rank_of = sorted(range(len(lane_of)), key=lane_of.__getitem__)
    distance, flip = size // 2, size - 1
    while distance:
        partners = _shuffle(builder, value, [lane_of[rank ^ flip] for rank in rank_of])
        upper = ir.VectorType(ir.IntType(1), len(rank_of))([bool(r & distance) for r in rank_of])
        value = builder.select(
            upper, _larger(builder, value, partners), _smaller(builder, value, partners)
        )
        flip = distance = distance // 2
    return value


@intrinsic
def group_sort(typing: Any, vector: Any, group: Any) -> Any:
    """Sort each group of lanes. Which lane gets which rank depends only on ``group``.

    A whole vector keeps neighbouring ranks in different registers, where comparing them needs
    no shuffle.
    """
    width = vector.width
    registers = width // _REGISTER
    spread = [rank % registers * _REGISTER + rank // registers for rank in range(width)]
    sizes = [2 << step for step in range(width.bit_length() - 1)]

    def whole(builder: Any, value: Any) -> Any:
        for size in sizes:
            value = _merge(builder, value, size, spread)
        return value

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value, given = arguments
        if width > MIN_LANES:
            return whole(builder, value)
        slot = cgutils.alloca_once_value(builder, value)
        with builder.if_else(builder.icmp_signed("==", given, given.type(width))) as arms:
            with arms[0]:
                builder.store(whole(builder, value), slot)
            with arms[1]:
                for size in sizes[:-1]:
                    with builder.if_then(builder.icmp_signed(">=", given, given.type(size))):
                        merged = _merge(builder, builder.load(slot), size, list(range(width)))
                        builder.store(merged, slot)
        return builder.load(slot)

    return vector(vector, types.intp), generate
