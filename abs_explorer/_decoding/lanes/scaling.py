"""Keeping float32 probabilities in range without exp, log or division.

A row is scaled by a power of two so that it sums to about 2^60, and no entry may fall below
2^-122 of the sum (an LLR of 84). So products neither overflow nor become denormal.
"""

from typing import Any

from abs_explorer._runtime.jit import inline
from abs_explorer._runtime.vectors import maximum, recast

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
