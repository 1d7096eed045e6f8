"""Square tiles of vectors: transposing them, and turning packed bits into masks for them."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from .vectors import BLOCK, Vector, _address, _as_vector, _joined, _llvm, _read, _shuffle

_I8, _I32 = ir.IntType(8), ir.IntType(32)


@intrinsic
def transpose(typing: Any, array: Any, source: Any, pitch: Any, target: Any, stride: Any) -> Any:
    """Read a block every ``pitch`` from ``source``, and write their columns every ``stride``.

    Shuffles are cheap only within 128 bits, so pieces of that size are loaded into place.
    """
    width, piece = BLOCK, 128 // array.dtype.bitwidth
    half = piece // 2
    zipped = [lane // 2 % half + lane // piece * piece + lane % 2 * width for lane in range(width)]

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def address(start: Any, step: Any, steps: int, more: int = 0) -> Any:
            at = builder.add(
                builder.add(start, builder.mul(step, step.type(steps))), step.type(more)
            )
            return _address(context, builder, signature, [arguments[0], at])

        part = _llvm(Vector(array.dtype, piece))
        for corner in range(0, width, piece):
            pieces = [
                _read(builder, address(*arguments[1:3], row, corner), part) for row in range(width)
            ]
            vectors = [_joined(builder, pieces[row::piece]) for row in range(piece)]
            for _ in range(piece.bit_length() - 1):
                vectors = [
                    _shuffle(builder, low, [lane + upper for lane in zipped], high)
                    for low, high in zip(vectors[:half], vectors[half:], strict=True)
                    for upper in (0, half)
                ]
            for column, vector in enumerate(vectors, corner):
                to = builder.bitcast(address(*arguments[3:5], column), vector.type.as_pointer())
                builder.store(vector, to, align=2)

    return types.void(array, *[types.intp] * 4), generate


@intrinsic
def bits_along(typing: Any, words: Any, at: Any, place: Any) -> Any:
    """A block of the bits of ``words[at]``, from ``place``, which is a multiple of 8."""
    vector = Vector(types.int32, BLOCK)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = builder.bitcast(
            _address(context, builder, signature, arguments), _I8.as_pointer()
        )
        address = builder.gep(address, [builder.lshr(arguments[2], arguments[2].type(3))])
        word = _as_vector(context, builder, _read(builder, address, _I32), types.int32, vector)
        signs = builder.shl(word, word.type([31 - lane for lane in range(vector.width)]))
        return builder.icmp_signed("<", signs, word.type(None))

    return Vector(types.boolean, vector.width)(words, types.intp, types.intp), generate


@intrinsic
def bits_across(typing: Any, words: Any, at: Any, place: Any) -> Any:
    """The bit at ``place`` in each of a block of words, from ``words[at]``."""
    vector = Vector(types.int32, BLOCK)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        block = _read(builder, _address(context, builder, signature, arguments), _llvm(vector))
        shift = builder.sub(arguments[2].type(31), arguments[2])
        signs = builder.shl(block, _as_vector(context, builder, shift, types.intp, vector))
        return builder.icmp_signed("<", signs, block.type(None))

    return Vector(types.boolean, vector.width)(words, types.intp, types.intp), generate


@intrinsic
def spread_bits(typing: Any, array: Any, at: Any, word: Any) -> Any:
    """Write the 32 bits of ``word`` as bytes, from ``array[at]``."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = builder.bitcast(arguments[2], ir.VectorType(ir.IntType(1), 32))
        values = builder.zext(bits, ir.VectorType(_I8, 32))
        address = _address(context, builder, signature, arguments)
        builder.store(values, builder.bitcast(address, values.type.as_pointer()), align=1)

    return types.void(array, types.intp, types.int32), generate
