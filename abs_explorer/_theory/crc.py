"""Cyclic redundancy checks: the remainder of m(x) x^width divided by a polynomial g(x).

The first message bit is the highest power. The register starts at zero and nothing is reflected.
"""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks

_POLYNOMIALS = {
    "4": 0x13,
    "6": 0x61,
    "8": 0x107,
    "11": 0xE21,
    "12": 0x180F,
    "16": 0x11021,
    "20": 0x1A5A09,  # No standard has this width; this is a primitive polynomial of our choice.
    "24": 0x1B2B117,
    "24A": 0x1864CFB,
    "24B": 0x1800063,
    "24C": 0x1B2B117,
    "32": 0x104C11DB7,
}
_MAX_WIDTH = 32
_ALLOWED = (
    "0, a width (4, 6, 8, 11, 12, 16, 20, 24, 32), a name such as 'CRC-24A', or a polynomial of "
    "degree 1 to 32 with its leading and constant terms, such as 0x11021 or 'x^3+x+1'"
)


@dataclass(frozen=True)
class CRC:
    """A generator polynomial, leading term included. The polynomial 1 means no CRC."""

    polynomial: int

    @property
    def width(self) -> int:
        """The number of check bits."""
        return self.polynomial.bit_length() - 1

    def __str__(self) -> str:
        powers = [power for power in range(self.width, -1, -1) if self.polynomial >> power & 1]
        return "+".join({0: "1", 1: "x"}.get(power, f"x^{power}") for power in powers)

    def columns(self, length: int) -> NDArray[np.uint32]:
        """What each of ``length`` bits (message, then checks) adds to the remainder.

        A word passes the check when the columns of its ones XOR to zero.

        >>> parse_crc("x^3+x+1").columns(7).tolist()
        [5, 7, 6, 3, 4, 2, 1]
        """
        remainders, remainder, width = [], 1, self.width
        for _ in range(length):
            if remainder >> width:
                remainder ^= self.polynomial
            remainders.append(remainder)
            remainder <<= 1
        return np.array(remainders[::-1], np.uint32)


def parse_crc(crc: Any) -> CRC:
    """Read a ``crc`` argument: a width, a name or a polynomial.

    >>> parse_crc(16) == parse_crc("CRC-16") == parse_crc(0x11021) == parse_crc("x^16+x^12+x^5+1")
    True
    """
    if isinstance(crc, bool) or not isinstance(crc, int | np.integer | str):
        raise TypeError(f"crc must be {_ALLOWED}, not {checks.show(crc)}")
    polynomial = _from_text(crc) if isinstance(crc, str) else _from_number(int(crc))
    if polynomial <= 0 or polynomial % 2 == 0 or polynomial >> (_MAX_WIDTH + 1):
        raise ValueError(f"crc must be {_ALLOWED}, not {checks.show(crc)}")
    return CRC(polynomial)


def _from_number(number: int) -> int:
    if number <= _MAX_WIDTH:
        return _from_text(str(number))
    for name, polynomial in _POLYNOMIALS.items():
        if number == polynomial ^ (1 << CRC(polynomial).width):
            raise ValueError(
                f"crc={number:#x} is ambiguous: it is CRC-{name} without its leading term. "
                f"Pass 'CRC-{name}' for that, or '{CRC(number)}' for the shorter polynomial"
            )
    return number


def _from_text(text: str) -> int:
    """The polynomial that ``text`` names, or 0 if there is none."""
    name = re.sub(r"\s|^CRC[-_ ]?", "", text.upper())
    if name == "0":
        return 1
    if name in _POLYNOMIALS:
        return _POLYNOMIALS[name]
    if re.fullmatch(r"0X[0-9A-F]{1,9}", name) and int(name, 16) > _MAX_WIDTH:
        return _from_number(int(name, 16))
    terms = [{"1": "X^0", "X": "X^1"}.get(term, term) for term in name.split("+")]
    if len(terms) < 2 or not all(re.fullmatch(r"X\^[0-9]{1,2}", term) for term in terms):
        return 0
    powers = {int(term[2:]) for term in terms}
    return sum(1 << power for power in powers) if len(powers) == len(terms) else 0
