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

_ATANH = tuple(2 / (2 * power + 1) for power in range(14, -1, -1))
_ATANH32 = tuple(np.float32(term) for term in _ATANH[-5:])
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
    total = x + y
    p = max(min(x, y) / max(total, 1e-300), 1e-300)
    bits = reinterpret(p)
    exponent = (bits >> 52) - 1023
    mantissa = reinterpret(bits - (exponent << 52))
    z, w = (mantissa - 1) / (mantissa + 1), p / (2 - p)
    log_p = exponent * _LN2 + z * _polynomial(_ATANH, z * z)
    log_q = -w * _polynomial(_ATANH, w * w)
    return -total * (p * log_p + (1 - p) * log_q) * (1 / _LN2) if min(x, y) > 0 else 0.0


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
