"""Cyclic redundancy checks: the remainder of m(x) x^width divided by a polynomial g(x).

The first message bit is the highest power. The register starts at zero and nothing is reflected.
"""

import re
import unicodedata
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
_NAMED = {
    "4-ITU": 0x13,
    "8-CCITT": 0x107,
    "8-DVB-S2": 0x1D5,
    "8-MAXIM": 0x131,
    "8-WCDMA": 0x19B,
    "10-ATM": 0x633,
    "15-CAN": 0xC599,
    "16-CCITT": 0x11021,
    "16-XMODEM": 0x11021,
    "16-IBM": 0x18005,
    "16-ANSI": 0x18005,
    "16-CDMA2000": 0x1C867,
    "16-DECT": 0x10589,
    "16-DNP": 0x13D65,
    "16-T10-DIF": 0x18BB7,
    "24-LTEA": 0x1864CFB,
    "24-LTEB": 0x1800063,
    "24-FLEXRAY": 0x15D6DCB,
    "32-GZIP": 0x104C11DB7,
    "32-IEEE": 0x104C11DB7,
    "32C": 0x11EDC6F41,
    "32K": 0x1741B8CD7,
    "32Q": 0x1814141AB,
}
"""Other well-known polynomials. Only the polynomial is meant, not a start value or a reflection."""

_BY_NAME = {name.replace("-", ""): value for name, value in (_POLYNOMIALS | _NAMED).items()}
_MAX_WIDTH = 32
_ALLOWED = (
    "0, a width (4, 6, 8, 11, 12, 16, 20, 24, 32), a name such as 'CRC-24A', or a polynomial of "
    "degree 1 to 32 with its leading and constant terms, such as 0x11021, 'x^3+x+1' or [1, 0, 1, 1]"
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
    """Read a ``crc`` argument: None, a width, a name or a polynomial.

    >>> parse_crc(16) == parse_crc("16-CCITT") == parse_crc(0x11021) == parse_crc("D^16+D^12+D^5+1")
    True
    >>> parse_crc([1, 0, 0, 1, 1]) == parse_crc([4, 1, 0]) == parse_crc("0x13") == parse_crc(4)
    True
    """
    if crc is None or isinstance(crc, str):
        polynomial = _from_text(crc if crc is not None else "0")
    elif isinstance(crc, list | tuple) or getattr(crc, "ndim", None) == 1:
        polynomial = _from_list(crc)
    elif isinstance(crc, int | np.integer | np.floating) and not isinstance(crc, bool):
        polynomial = _from_number(int(crc)) if 0 <= crc < 2**64 and crc == int(crc) else 0
    else:
        raise TypeError(f"crc must be {_ALLOWED}, not {checks.show(crc)}")
    if polynomial <= 0 or polynomial % 2 == 0 or polynomial >> (_MAX_WIDTH + 1):
        raise ValueError(f"crc must be {_ALLOWED}, not {checks.show(crc)}")
    return CRC(polynomial)


def _from_number(number: int) -> int:
    return _from_text(str(number)) if number <= _MAX_WIDTH else _with_leading_term(number)


def _with_leading_term(number: int) -> int:
    """``number``, unless it is how tables print a longer polynomial."""
    for name, polynomial in (_POLYNOMIALS | _NAMED).items():
        if number == polynomial ^ (1 << CRC(polynomial).width):
            advice = (
                f"it is CRC-{name} without its leading term. Pass 'CRC-{name}' or "
                f"{polynomial:#x} for that, or '{CRC(number)}' for the shorter polynomial"
            )
            if name in _POLYNOMIALS:
                raise ValueError(f"crc={number:#x} is ambiguous: {advice}")
            checks.warn(f"crc={number:#x} gives {CRC(number).width} check bits, but {advice}")
            break
    return number


def _from_powers(powers: list[int]) -> int:
    distinct = len(set(powers)) == len(powers) > 1
    return sum(1 << power for power in powers) if distinct else 0


def _from_list(values: Any) -> int:
    """Coefficients from the highest power down, or else the powers that occur."""
    if not 1 < len(values) <= _MAX_WIDTH + 1:
        return 0
    array = checks.numeric_array("crc", values)
    if array.ndim != 1 or not np.isin(array, range(_MAX_WIDTH + 1)).all():
        return 0
    entries = array.astype(int).tolist()
    if max(entries) > 1:
        return _from_powers(entries)
    return int("".join(map(str, entries)), 2) if entries[0] else 0


def _from_text(text: str) -> int:
    """The polynomial that ``text`` names, or 0 if there is none."""
    plain = re.sub(r"[\s{}]", "", text[:500].upper()).replace("**", "^")
    name = re.sub("[-_/]", "", re.sub("^CRC[-_]?", "", plain)) if plain[:1] != "-" else ""
    if name in ("0", "NONE", "NO"):
        return 1
    if name in _BY_NAME and re.fullmatch(r"(CRC[-_]?)?\d+([-_/]?[A-Z].*)?", plain):
        return _BY_NAME[name]
    if re.fullmatch(r"0X[0-9A-F]{1,9}", name):
        return _with_leading_term(int(name, 16)) if int(name, 16) > 1 else 0
    if re.fullmatch(r"0B[01]{2,33}|1[01]{2,32}", plain):
        return int(plain, 2)
    if re.fullmatch(r"[\[(]?\d{1,2}([, ]+\d{1,2})+[\])]?", text[:500].strip()):
        return _from_list(list(map(int, re.findall(r"\d+", text))))
    raised = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"^{power[0]}", plain.rpartition("=")[2])
    terms = re.sub("[DZ]", "X", unicodedata.normalize("NFKC", raised)).split("+")
    terms = [{"1": "X^0", "X": "X^1"}.get(term, term) for term in terms]
    if not all(re.fullmatch(r"X\^?[0-9]{1,2}", term) for term in terms):
        return 0
    return _from_powers([int(term.lstrip("X^")) for term in terms])
