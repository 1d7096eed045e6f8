"""Successive cancellation of a polar code as one does it by hand: one LLR for each wire."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from abs_explorer._theory.structure import Structure

from .circuit import propagate, stages

Place = tuple[int, int]
"""A column and a wire. Column 0 holds u, and the last one x."""


def chance_of_zero(llr: float) -> float:
    """The probability that an LLR gives to 0.

    >>> chance_of_zero(0), round(chance_of_zero(2), 3)
    (0.5, 0.881)
    """
    return float(np.exp(-np.logaddexp(0, -llr)))


def worse(upper: float, lower: float) -> float:
    """The LLR of the XOR of two bits.

    >>> round(worse(2, -1), 3), worse(5, 0)
    (-0.735, 0.0)
    """
    return float(np.logaddexp(0, upper + lower) - np.logaddexp(upper, lower))


def better(upper: float, lower: float, known: int) -> float:
    """The LLR of the lower bit, once the XOR of the two is ``known``."""
    return lower + (-upper if known else upper)


@dataclass(frozen=True)
class Calculation:
    """One use of a rule. ``known`` is the decided bit that the better rule needs."""

    place: Place
    upper: float
    lower: float
    known: int | None

    @property
    def llr(self) -> float:
        if self.known is None:
            return worse(self.upper, self.lower)
        return better(self.upper, self.lower, self.known)

    @property
    def sources(self) -> tuple[Place, Place]:
        """Where ``upper`` and ``lower`` stand."""
        column, wire = self.place
        return (column + 1, wire & ~(1 << column)), (column + 1, wire | 1 << column)


def known_bits(n: int, decided: Sequence[int]) -> dict[Place, int]:
    """The bits on all wires that depend only on the first bits of u."""
    inputs = np.array([*decided, *[0] * (n - len(decided))], np.uint8)
    values = propagate(stages(Structure.from_positions(n, None, None)), inputs)
    return {
        (column, wire): int(bits[wire])
        for column, bits in enumerate(values)
        for wire in range(len(decided) >> column << column)
    }


def calculations(llrs: Sequence[float], decided: Sequence[int]) -> list[Calculation]:
    """All that leads from the received LLRs to that of the next bit, which comes last."""
    depth, known = len(llrs).bit_length() - 1, known_bits(len(llrs), decided)
    values, result = dict(enumerate(llrs)), []
    for column in reversed(range(depth)):
        span, first = 1 << column, len(decided) >> column << column
        for wire in range(first, first + span):
            bit = known[column, wire - span] if wire & span else None
            upper, lower = values[wire & ~span], values[wire | span]
            result.append(Calculation((column, wire), upper, lower, bit))
        values = {each.place[1]: each.llr for each in result[-span:]}
    return result
