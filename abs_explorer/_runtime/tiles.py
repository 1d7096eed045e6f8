"""Square tiles of vectors: transposing them, and turning packed bits into masks for them."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from .vectors import Vector, _address, _as_vector, _block, _joined, _llvm, _read, _shuffle

_I8, _I32 = ir.IntType(8), ir.IntType(32)


@intrinsic
def transpose(typing: Any, array: Any, source: Any, pitch: Any, target: Any, stride: Any) -> Any:
    """Read a block every ``pitch`` from ``source``, and write their columns every ``stride``.

    Shuffles are cheap only within 128 bits, so pieces of that size are loaded into place.
    """
    width, piece = _block(array), 128 // array.dtype.bitwidth
    half = piece // 2
    zipped = [lane // 2 % half + lane // piece * piece + lane % 2 * width for lane in range(width)]

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def address(line: Any, steps: int, more: int = 0) -> Any:
            start, step = line
            at = builder.add(
                builder.add(start, builder.mul(step, step.type(steps))), step.type(more)
            )
            return _address(context, builder, signature, [arguments[0], at])

        part = _llvm(Vector(array.dtype, piece))
        for corner in range(0, width, piece):
            pieces = [
                _read(builder, address(arguments[1:3], row, corner), part) for row in range(width)
            ]
            vectors = [_joined(builder, pieces[row::piece]) for row in range(piece)]
            for _ in range(piece.bit_length() - 1):
                vectors = [
                    _shuffle(builder, low, [lane + upper for lane in zipped], high)
                    for low, high in zip(vectors[:half], vectors[half:], strict=True)
                    for upper in (0, half)
                ]
            for column, vector in enumerate(vectors, corner):
                to = builder.bitcast(address(arguments[3:5], column), vector.type.as_pointer())
                builder.store(vector, to, align=2)

    return types.void(array, *[types.intp] * 4), generate


@intrinsic
def bits_along(typing: Any, array: Any, words: Any, at: Any, place: Any) -> Any:
    """A mask for a block of ``array``: the bits of ``words[at]`` from ``place``, a whole byte."""
    width, size = _block(array), array.dtype.bitwidth
    vector = Vector(types.uint16 if size == 16 else types.int32, width)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, types.void(words), arguments[1:])
        address = builder.bitcast(address, _I8.as_pointer())
        address = builder.gep(address, [builder.lshr(arguments[3], arguments[3].type(3))])
        word = _read(builder, address, ir.IntType(size))
        word = _as_vector(context, builder, word, vector.dtype, vector)
        if size == 16:  # which AVX2 cannot shift lane by lane
            ones = word.type([1 << lane for lane in range(width)])
            return builder.icmp_unsigned("==", builder.and_(word, ones), ones)
        signs = builder.shl(word, word.type([31 - lane for lane in range(width)]))
        return builder.icmp_signed("<", signs, word.type(None))

    return Vector(types.boolean, width)(array, words, types.intp, types.intp), generate


@intrinsic
def bits_across(typing: Any, array: Any, words: Any, at: Any, place: Any) -> Any:
    """A mask for a block of ``array``: the bit at ``place`` in each word from ``words[at]``."""
    vector = Vector(types.int32, _block(array))

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, types.void(words), arguments[1:])
        block = _read(builder, address, _llvm(vector))
        shift = builder.sub(arguments[3].type(31), arguments[3])
        signs = builder.shl(block, _as_vector(context, builder, shift, types.intp, vector))
        return builder.icmp_signed("<", signs, block.type(None))

    return Vector(types.boolean, vector.width)(array, words, types.intp, types.intp), generate


@intrinsic
def spread_bits(typing: Any, array: Any, at: Any, word: Any) -> Any:
    """Write the 32 bits of ``word`` as bytes, from ``array[at]``."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = builder.bitcast(arguments[2], ir.VectorType(ir.IntType(1), 32))
        values = builder.zext(bits, ir.VectorType(_I8, 32))
        address = _address(context, builder, signature, arguments)
        builder.store(values, builder.bitcast(address, values.type.as_pointer()), align=1)

    return types.void(array, types.intp, types.int32), generate
