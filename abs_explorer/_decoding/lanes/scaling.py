"""Keeping float32 probabilities in range without exp, log or division.

A row is scaled by a power of two so that it sums to about 2^60, and no entry may fall below
2^-122 of the sum (an LLR of 84). So products neither overflow nor become denormal.
"""

from typing import Any

import numpy as np

from abs_explorer._runtime.host import inline, maximum, recast

TOP = 60
RANGE = 122
LLR_LIMIT = 84.0
DOUBT_LLR = 40
LOW_SUPPORT = np.float32(2.0 ** (2 * TOP) * np.exp(-DOUBT_LLR))
"""The sum of a row, before scaling, whose known bits had an LLR of ``DOUBT_LLR`` against them."""

_EXPONENT = 0x7F800000


@inline
def quotient_of_powers(power: int, value: Any) -> Any:
    """2^power divided by the largest power of two in ``value``, from the exponent bits alone."""
    return recast(((recast(value) & _EXPONENT) ^ _EXPONENT) + ((power - 1) << 23))


@inline
def scaled(value: Any, total: Any) -> Any:
    """An entry of a row with this sum, scaled and kept above the floor by its exponent alone."""
    excess = (recast(total) - ((127 + TOP) << 23)) & -(1 << 23)
    return recast(maximum(recast(value) - excess, (127 + TOP - RANGE) << 23))
