"""SIMD vectors for numba kernels: one lane for each decoding path.

A vector holds float32, int32 or bools. It supports ``+ - * / & | ^ << >> < > == !=``, with another
vector or with a scalar on the right, and the functions below. Everything is portable LLVM IR
except ``gather``, which uses the permute instructions of AVX-512 or AVX2 when numba's target has
them. All forms give the same bits.

A vector of uint16 holds *costs*: -log2 of a probability, in ``COSTS_PER_BIT``. Its ``*`` and ``+``
act on the probabilities, and ``widen`` gives the numbers.

Widths must be known at compile time. ``BLOCK`` lanes fit the registers comfortably, and a
``blocks`` argument (the tuple of each block's first lane) carries the full width in its type.
"""

import operator
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.core.codegen import get_host_cpu_features
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable


def _target_form() -> str:
    """Ask numba's target rather than the host, so NUMBA_CPU_FEATURES is obeyed."""
    features = numba.config.CPU_FEATURES
    features = (get_host_cpu_features() if features is None else features).split(",")
    if binding.get_process_triple().startswith("x86_64"):
        for form in ("avx512f", "avx2"):
            if f"+{form}" in features:
                return form
    return "portable"


FORM = _target_form()
BLOCK = 16 if FORM == "avx512f" else 8
COST_BLOCK = 16
COSTS_PER_BIT = 8
MIN_LANES = 32
"""The narrowest full width, and the only one that is split into groups."""
_REGISTER = {"avx512f": 16, "avx2": 8, "portable": 4}[FORM]
_I32, _F32 = ir.IntType(32), ir.FloatType()
_I16 = ir.IntType(16)
_ELEMENTS = {
    types.float64: ir.DoubleType(),
    types.uint16: _I16,
    types.float32: _F32,
    types.int32: _I32,
    types.boolean: ir.IntType(1),
}


class Vector(types.Type):
    """The numba type of ``width`` lanes of ``dtype``."""

    def __init__(self, dtype: Any, width: int) -> None:
        self.dtype, self.width = dtype, width
        super().__init__(f"Vector({dtype}, {width})")


def _block(array: Any) -> int:
    return COST_BLOCK if array.dtype == types.uint16 else BLOCK


def _llvm(vector: Vector) -> Any:
    return ir.VectorType(_ELEMENTS[vector.dtype], vector.width)


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, _llvm(vector))


def _shuffle(builder: Any, first: Any, lanes: Any, second: Any = None) -> Any:
    order = ir.Constant(ir.VectorType(_I32, len(lanes)), list(lanes))
    return builder.shuffle_vector(first, first if second is None else second, order)


def _joined(builder: Any, parts: list[Any]) -> Any:
    while len(parts) > 1:
        both = range(2 * parts[0].type.count)
        parts = [_shuffle(builder, parts[i], both, parts[i + 1]) for i in range(0, len(parts), 2)]
    return parts[0]


def _as_vector(context: Any, builder: Any, value: Any, given: Any, wanted: Vector) -> Any:
    """``value`` itself if it is a vector, else the scalar in every lane."""
    if isinstance(given, Vector):
        return value
    scalar = context.cast(builder, value, given, wanted.dtype)
    lone = builder.insert_element(ir.Constant(_llvm(wanted), ir.Undefined), scalar, _I32(0))
    return _shuffle(builder, lone, [0] * wanted.width)


def _define(function: Any, operation: Callable[..., Any], compares: bool = False) -> None:
    """Teach numba ``function(vector, vector or scalar)``."""

    def result(left: Any, right: Any) -> Any:
        if isinstance(left, Vector) and (left == right or isinstance(right, types.Number)):
            return Vector(types.boolean, left.width) if compares else left
        return None

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        right = _as_vector(context, builder, arguments[1], signature.args[1], signature.args[0])
        return operation(builder, arguments[0], right)

    type_callable(function)(lambda context: result)
    lower_builtin(function, Vector, types.Any)(lower)


def _instruction(for_integers: str, for_floats: str = "") -> Callable[..., Any]:
    return lambda builder, x, y: getattr(
        builder, for_integers if isinstance(x.type.element, ir.IntType) else for_floats
    )(x, y)


def _on_costs(builder: Any, name: str, x: Any, y: Any) -> Any:
    signature = ir.FunctionType(x.type, [x.type, x.type])
    function = cgutils.get_or_insert_function(
        builder.module, signature, f"llvm.{name}.v{x.type.count}i16"
    )
    return builder.call(function, [x, y])


def _mean(builder: Any, x: Any, y: Any) -> Any:
    wide = ir.VectorType(_I32, x.type.count)
    one = wide([1] * wide.count)
    total = builder.add(builder.add(builder.zext(x, wide), builder.zext(y, wide)), one)
    return builder.trunc(builder.lshr(total, one), x.type)


def emit_sum(builder: Any, x: Any, y: Any) -> Any:
    """``x + y``. For costs it is the lesser, or their mean less one bit if that is lower."""
    if x.type.element != _I16:
        return _instruction("add", "fadd")(builder, x, y)
    bit = x.type([COSTS_PER_BIT] * x.type.count)
    tangent = _on_costs(builder, "usub.sat", _mean(builder, x, y), bit)
    return _on_costs(builder, "umin", _on_costs(builder, "umin", x, y), tangent)


def emit_product(builder: Any, x: Any, y: Any) -> Any:
    """``x * y``."""
    if x.type.element == _I16:
        return _on_costs(builder, "uadd.sat", x, y)
    return _instruction("mul", "fmul")(builder, x, y)


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, x, y: (
        builder.fcmp_ordered if x.type.element == _F32 else builder.icmp_signed
    )(symbol, x, y)


def _larger(builder: Any, x: Any, y: Any) -> Any:
    return builder.select(_comparison(">")(builder, x, y), x, y)


def _smaller(builder: Any, x: Any, y: Any) -> Any:
    return builder.select(_comparison("<")(builder, x, y), x, y)


def maximum(x: Any, y: Any) -> Any:
    """The larger value in each lane."""


def minimum(x: Any, y: Any) -> Any:
    """The smaller value in each lane."""


_define(maximum, _larger)
_define(minimum, _smaller)
_define(operator.add, emit_sum)
_define(operator.sub, _instruction("sub", "fsub"))
_define(operator.mul, emit_product)
_define(operator.truediv, _instruction("sdiv", "fdiv"))
_define(operator.and_, _instruction("and_"))
_define(operator.or_, _instruction("or_"))
_define(operator.xor, _instruction("xor"))
_define(operator.lshift, _instruction("shl"))
_define(operator.rshift, _instruction("lshr"))
_define(operator.gt, _comparison(">"), compares=True)
_define(operator.lt, _comparison("<"), compares=True)
_define(operator.eq, _comparison("=="), compares=True)
_define(operator.ne, _comparison("!="), compares=True)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """The address of ``array[at]``, for a function whose arguments start with those two."""
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(array.data, [arguments[1]])


def _read(builder: Any, address: Any, vector: Any) -> Any:
    return builder.load(builder.bitcast(address, vector.as_pointer()), align=2)


def _loader(array: Any, width: int, *others: Any) -> Any:
    vector = Vector(array.dtype, width)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _read(builder, _address(context, builder, signature, arguments), _llvm(vector))

    return vector(array, types.intp, *others), generate


@intrinsic
def block_of(typing: Any, array: Any) -> Any:
    """The lanes in a block of ``array``, as a constant."""
    return types.intp(array), lambda context, *_: context.get_constant(types.intp, _block(array))


@intrinsic
def load(typing: Any, array: Any, at: Any) -> Any:
    """One block of lanes, starting at ``array[at]``."""
    return _loader(array, _block(array))


@intrinsic
def load_32(typing: Any, array: Any, at: Any) -> Any:
    """32 lanes, starting at ``array[at]``."""
    return _loader(array, 32)


@intrinsic
def load_4(typing: Any, array: Any, at: Any) -> Any:
    """4 lanes, starting ``at`` elements into a contiguous array of any shape."""
    return _loader(array, 4)


@intrinsic
def load_all(typing: Any, array: Any, at: Any, blocks: Any) -> Any:
    """Every lane, starting at ``array[at]``."""
    return _loader(array, BLOCK * len(blocks), blocks)


@intrinsic
def filled(typing: Any, array: Any, value: Any) -> Any:
    """A block for ``array``, with ``value`` in every lane."""
    vector = Vector(array.dtype, _block(array))

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_vector(context, builder, arguments[1], value, vector)

    return vector(array, value), generate


@intrinsic
def store(typing: Any, array: Any, at: Any, vector: Any) -> Any:
    """Write ``vector``, starting at ``array[at]``."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        builder.store(arguments[2], builder.bitcast(address, _llvm(vector).as_pointer()), align=2)

    return (
        (types.void(array, types.intp, vector), generate) if array.dtype == vector.dtype else None
    )


@intrinsic
def select(typing: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    """``chosen`` (a vector or a scalar) in the lanes of ``mask``, ``otherwise`` in the rest."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = _as_vector(context, builder, arguments[1], chosen, otherwise)
        return builder.select(arguments[0], first, arguments[2])

    return otherwise(mask, chosen, otherwise), generate


@intrinsic
def any_lane(typing: Any, mask: Any) -> Any:
    """Whether any lane is true."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        word = builder.bitcast(arguments[0], ir.IntType(mask.width))
        return builder.icmp_unsigned("!=", word, word.type(0))

    return types.boolean(mask), generate


@intrinsic
def lane_mask(typing: Any, mask: Any) -> Any:
    """An integer with a bit for each of at most 32 lanes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.zext(builder.bitcast(arguments[0], ir.IntType(mask.width)), ir.IntType(64))

    return types.int64(mask), generate


@intrinsic
def recast(typing: Any, vector: Any) -> Any:
    """The bits of float32 lanes as int32, or the reverse. Positive floats keep their order."""
    result = Vector(types.int32 if vector.dtype == types.float32 else types.float32, vector.width)
    return result(vector), lambda _, builder, __, values: builder.bitcast(values[0], _llvm(result))


@intrinsic
def square_roots(typing: Any, vector: Any) -> Any:
    """The roots of float64 lanes, as a tuple."""
    result = types.UniTuple(vector.dtype, vector.width)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind, name = arguments[0].type, f"llvm.sqrt.v{vector.width}f64"
        root = cgutils.get_or_insert_function(builder.module, ir.FunctionType(kind, [kind]), name)
        roots = builder.call(root, arguments)
        lanes = [builder.extract_element(roots, _I32(lane)) for lane in range(vector.width)]
        return context.make_tuple(builder, result, lanes)

    return result(vector), generate


@intrinsic
def widen(typing: Any, costs: Any) -> Any:
    """Costs as int32."""
    result = Vector(types.int32, costs.width)
    return result(costs), lambda _, builder, __, values: builder.zext(values[0], _llvm(result))


def _with_partner(builder: Any, operation: Callable[..., Any], value: Any, distance: int) -> Any:
    partners = [lane ^ distance for lane in range(value.type.count)]
    return operation(builder, value, _shuffle(builder, value, partners))


def _reduce_all(builder: Any, operation: Callable[..., Any], value: Any) -> Any:
    """Fold the halves down to one register, reduce within it, and repeat that in every lane."""
    width = size = value.type.count
    while size > _REGISTER:
        size //= 2
        halves = (_shuffle(builder, value, range(at, at + size)) for at in (0, size))
        value = operation(builder, *halves)
    for step in range(size.bit_length() - 1):
        value = _with_partner(builder, operation, value, 1 << step)
    return _shuffle(builder, value, [lane % size for lane in range(width)])


def _group_reduction(operation: Callable[..., Any]) -> Any:
    @intrinsic
    def reduction(typing: Any, vector: Any, group: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            value, size = arguments
            if vector.width > MIN_LANES:
                return _reduce_all(builder, operation, value)
            slot = cgutils.alloca_once_value(builder, value)
            with builder.if_else(builder.icmp_signed("==", size, size.type(vector.width))) as arms:
                with arms[0]:
                    builder.store(_reduce_all(builder, operation, value), slot)
                with arms[1]:
                    for distance in (1 << step for step in range(vector.width.bit_length() - 2)):
                        with builder.if_then(builder.icmp_signed(">", size, size.type(distance))):
                            own = builder.load(slot)
                            builder.store(_with_partner(builder, operation, own, distance), slot)
            return builder.load(slot)

        return vector(vector, types.intp), generate

    return reduction


group_max = _group_reduction(_larger)
"""Give each lane the maximum of its group: ``group`` adjacent lanes, a power of two."""

group_min = _group_reduction(_smaller)
"""Likewise the minimum."""


def _permute_registers(builder: Any, address: Any, lanes: Any, span: int) -> Any:
    """One register of results: permute each part of the source, then pick by the high bits."""
    width = lanes.type.count
    floats = ir.VectorType(_F32, width)
    source = [
        _read(builder, builder.gep(address, [_I32(at)]), floats) for at in range(0, span, width)
    ]
    if FORM == "avx512f":
        name, reach = "llvm.x86.avx512.vpermi2var.ps.512", 32
        calls = [[low, lanes, high] for low, high in zip(source[::2], source[1::2], strict=True)]
    else:
        name, reach = "llvm.x86.avx2.permps", 8
        calls = [[part, lanes] for part in source]
    signature = ir.FunctionType(floats, [value.type for value in calls[0]])
    permute = cgutils.get_or_insert_function(builder.module, signature, name)
    parts = [builder.call(permute, call) for call in calls]
    while len(parts) > 1:
        bit = builder.and_(lanes, lanes.type([reach] * width))
        upper = builder.icmp_unsigned("!=", bit, lanes.type(None))
        parts = [builder.select(upper, parts[at + 1], parts[at]) for at in range(0, len(parts), 2)]
        reach *= 2
    return parts[0]


@intrinsic
def gather(typing: Any, array: Any, at: Any, lanes: Any, blocks: Any) -> Any:
    """``array[at + lanes]``, for lane numbers below the full width. May read the full width."""
    result, span = Vector(array.dtype, lanes.width), BLOCK * len(blocks)
    register = _REGISTER if FORM == "avx512f" or (FORM == "avx2" and span <= 64) else 0

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        if not register:
            values = ir.Constant(_llvm(result), ir.Undefined)
            for lane in map(_I32, range(lanes.width)):
                offset = builder.extract_element(arguments[2], lane)
                value = builder.load(builder.gep(address, [offset]))
                values = builder.insert_element(values, value, lane)
            return values
        parts = [
            _permute_registers(
                builder, address, _shuffle(builder, arguments[2], range(at, at + register)), span
            )
            for at in range(0, lanes.width, register)
        ]
        return builder.bitcast(_joined(builder, parts), _llvm(result))

    return result(array, types.intp, lanes, blocks), generate
