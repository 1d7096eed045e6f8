"""Dynamic frozen bits: positions of u that repeat an XOR of earlier bits instead of being 0.

Polar subcodes (Trifonov and Trofimiuk, arXiv 1705.00202) and PAC codes (Arıkan, arXiv 1908.09594)
are of this kind. However they are given, they end as a ``Dynamic``.
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_MATRIX_N

from .masks import mask_of, positions_of

Dynamic = tuple[tuple[int, int], ...]
"""(position, mask), ascending. A mask is not empty, and holds earlier information positions."""

_MAX_TAPS = 256
_PAC_FORMS = (
    "taps such as '1011011' or [1, 0, 1, 1, 0, 1, 1], or a polynomial such as '1+x^2+x^3+x^5+x^6'"
)


def _spelt_rules(text: str) -> Iterator[tuple[int, list[int]]]:
    """Rules such as ``12=7+11`` or ``u12: u7, u11``, between line ends or semicolons; or JSON."""
    plain = re.sub("#.*", "", text).lower()
    for piece in [plain] if plain.lstrip().startswith("{") else re.split("[\n;]", plain):
        bare = re.sub(r"""[][(){}"',+^⊕&]|xor|\bu_?|\s""", " ", piece)
        before, *parts = re.split(r"\b([0-9]{1,9}) *[:=]", bare)
        if before.strip() or not all(
            re.fullmatch("[0-9]{1,9}", x) for x in " ".join(parts).split()
        ):
            raise ValueError(
                f"dynamic must hold rules like '12=7+11; 14=3+7', not {checks.show(piece.strip())}"
            )
        for position, sources in zip(parts[::2], parts[1::2], strict=True):
            yield int(position), list(map(int, sources.split()))


def parse_dynamic(dynamic: Any, n: int) -> dict[int, int]:
    """Check ``{position: earlier positions}`` or its text, and return a mask for each position.

    >>> parse_dynamic({6: [0, 3]}, 8) == parse_dynamic("u6 = u0 + u3", 8) == {6: 0b1001}
    True
    """
    if not isinstance(dynamic, str) and not hasattr(dynamic, "items"):
        raise TypeError(
            "dynamic must map each position to the earlier positions whose XOR it is, like "
            f"{{12: [7, 11]}}, not {checks.show(dynamic)}"
        )
    rules: dict[int, int] = {}
    for key, values in _spelt_rules(dynamic) if isinstance(dynamic, str) else dynamic.items():
        checks.integer("n for dynamic frozen bits", n, 2, MAX_MATRIX_N)
        number = int(key) if isinstance(key, str) and key.isdecimal() else key
        position = checks.integer("a position in dynamic", number, 0, n - 1)
        if position in rules:
            raise ValueError(f"position {position} is used twice: dynamic has two rules for it")
        sources = checks.positions(f"dynamic[{position}]", values, n)
        if sources.size and sources.max() >= position:
            culprit = "itself" if position in sources else f"the later bit {sources.max()}"
            raise ValueError(
                f"dynamic[{position}] depends on {culprit}; a dynamic bit is an XOR of earlier bits"
            )
        rules[position] = mask_of(sources)
    return rules


def parse_pac(pac: Any, n: int) -> tuple[int, ...]:
    """The delays j > 0 at which the convolution u_i = sum of c_j v_(i-j) has a tap.

    >>> parse_pac("1011", 8), parse_pac([1, 0, 1, 1], 8), parse_pac("x^3 + x^2 + 1", 8)
    ((2, 3), (2, 3), (2, 3))
    """
    checks.integer("n for a PAC code", n, 2, MAX_MATRIX_N)
    if isinstance(pac, str):
        delays = _delays(re.sub(r"[][\s,]", "", pac.lower()))
    elif isinstance(pac, list | tuple) or getattr(pac, "ndim", 0) == 1:
        taps = checks.bits("pac", pac)
        delays = np.flatnonzero(taps).tolist() if taps.ndim == 1 else []
    else:  # a number could be octal or binary, and start at either end
        raise TypeError(f"pac must be {_PAC_FORMS}, not {checks.show(pac)}")
    if not delays or len(set(delays)) < len(delays):
        raise ValueError(f"pac must be {_PAC_FORMS}, not {checks.show(pac)}")
    if min(delays) > 0 or max(delays) >= _MAX_TAPS:
        raise ValueError(
            f"pac must start with the tap 1 and have at most {_MAX_TAPS} taps, "
            f"not {checks.show(pac)}"
        )
    return tuple(sorted(delays)[1:])


def _delays(text: str) -> list[int]:
    if re.fullmatch("[01]+", text):
        return [delay for delay, tap in enumerate(text) if tap == "1"]
    terms = [{"1": "x^0", "x": "x^1"}.get(term, term) for term in text.replace("d", "x").split("+")]
    valid = all(re.fullmatch(r"x\^[0-9]{1,4}", term) for term in terms)
    return [int(term[2:]) for term in terms] if valid else []


def resolve(
    n: int, information: NDArray[np.int64], rules: Mapping[int, int], delays: tuple[int, ...] = ()
) -> Dynamic:
    """Express each frozen bit by information bits alone.

    ``rules`` holds masks of any earlier positions. Every other frozen bit is that of a PAC code
    with these ``delays``: u is v convolved, and v is 0 there.
    """
    free = mask_of(information)
    values: dict[int, int] = {}
    derived = 0
    inputs: list[int] = []  # v
    for position in range(n) if delays else sorted(rules):
        value = carry = 0
        for delay in delays:
            carry ^= inputs[position - delay] if delay <= position else 0
        if free >> position & 1:
            value = 1 << position
        elif position in rules:
            value = rules[position] & free
            for source in positions_of(rules[position] & derived).tolist():
                value ^= values[source]
        else:
            value = carry
        inputs.append(value ^ carry)
        if value and not free >> position & 1:
            values[position] = value
            derived |= 1 << position
    return tuple(values.items())
