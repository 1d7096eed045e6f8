"""exp, log, sine and cosine as short polynomials, for use inside kernels.

A loop that calls the C library cannot be vectorized, and its last bits differ between systems.
These vectorize, and give the same bits everywhere.
"""

import math
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from .jit import inline

_TWINS = {types.float32: types.int32, types.float64: types.int64}
_TWINS |= {integer: real for real, integer in _TWINS.items()}
_LN2 = math.log(2)


def _atanh_series(largest: float, terms: int) -> tuple[float, ...]:
    """2 atanh(z) / z as a polynomial in z², up to ``largest``, by Chebyshev's economisation."""
    series = [2 / (2 * power + 1) for power in range(20)]
    for top in range(len(series) - 1, terms - 1, -1):
        share = series[top]  # take away a shifted Chebyshev polynomial with this leading term
        for power in range(top, -1, -1):
            series[power] -= share
            share *= (
                -largest
                * power
                * (2 * power - 1)
                / (2 * (top - power + 1) * (top + power - 1) or 1)
            )
    return tuple(reversed(series[:terms]))


_ATANH_NARROW, _ATANH_WIDE = _atanh_series(0.041, 6), _atanh_series(1 / 9, 9)
_ATANH32 = tuple(np.float32(2 / (2 * power + 1)) for power in range(4, -1, -1))
_EXP32 = tuple(np.float32(1 / math.factorial(power)) for power in range(7, -1, -1))
_SINE32 = tuple(np.float32((-1) ** k / math.factorial(2 * k + 1)) for k in range(6, -1, -1))
_COSINE32 = tuple(np.float32((-1) ** k / math.factorial(2 * k)) for k in range(6, -1, -1))


@intrinsic
def reinterpret(typing: Any, value: Any) -> Any:
    """The bits of a float as an integer of the same size, or the reverse."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(signature.return_type))

    return _TWINS[value](value), generate


@intrinsic
def _polynomial(typing: Any, coefficients: Any, x: Any) -> Any:
    """Horner's rule, unrolled; the highest power comes first."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        total = builder.extract_value(arguments[0], 0)
        for index in range(1, len(coefficients)):
            term = builder.extract_value(arguments[0], index)
            total = builder.fadd(builder.fmul(total, arguments[1]), term)
        return total

    return coefficients.dtype(coefficients, coefficients.dtype), generate


@inline
def split_entropy(x: float, y: float) -> float:
    """(x + y) h(x / (x + y)) in bits, to full relative accuracy even when one is tiny."""
    small, large = (x if x < y else y), (y if x < y else x)
    total, bits = x + y + 1e-300, reinterpret(small + 1e-300)
    shift = (reinterpret(total) - bits + (1 << 51)) & -(1 << 52)
    near = reinterpret(bits + shift)  # within a factor of 1.5 of the total
    doublings = reinterpret(np.int64(np.uint64(shift) >> np.uint64(52)) | 1075 << 52) - 2.0**52
    z, w = (near - total) / (near + total), small / (total + large)
    log_p = z * _polynomial(_ATANH_NARROW, z * z) - doublings * _LN2
    return (large * w * _polynomial(_ATANH_WIDE, w * w) - small * log_p) * (1 / _LN2)


@inline
def log32(x: np.float32) -> np.float32:
    """ln x for a positive normal float32."""
    bits = reinterpret(x)
    exponent = np.int32((bits - 0x3F3504F3) >> 23)  # leaves a mantissa from √½ to √2
    mantissa = reinterpret(np.int32(bits - (exponent << 23)))
    z = (mantissa - np.float32(1)) / (mantissa + np.float32(1))
    return np.float32(exponent) * np.float32(_LN2) + z * _polynomial(_ATANH32, z * z)


@inline
def exp32(x: np.float32) -> np.float32:
    """e^x for a float32 x from -87 to 87."""
    power = np.floor(x * np.float32(1 / _LN2) + np.float32(0.5))
    rest = x - power * np.float32(0.693359375) - power * np.float32(_LN2 - 0.693359375)
    return _polynomial(_EXP32, rest) * reinterpret(np.int32((np.int32(power) + 127) << 23))


@inline
def sine_cosine32(x: np.float32) -> tuple[np.float32, np.float32]:
    """sin x and cos x for a float32 x from -π/2 to π/2."""
    return x * _polynomial(_SINE32, x * x), _polynomial(_COSINE32, x * x)
