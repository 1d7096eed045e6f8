"""The polar code of the 5G NR uplink: 3GPP TS 38.212, sections 5.3.1, 5.4.1 and 6.3.1.

Names follow the standard: a payload of A bits and its CRC make K bits, which a mother code of
length N carries in E sent bits.
"""

import math

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks
from abs_explorer._theory.structure import Structure

from .code import Code, blueprint_of
from .design import Design
from .nr_sequence import SEQUENCE

_CRC = 11
_LONGEST_MOTHER, _LONGEST = 1024, 8192
_SUB_BLOCKS = (
    "0 1 2 4 3 5 6 7 8 16 9 17 10 18 11 19 12 20 13 21 14 22 15 23 24 25 26 28 27 29 30 31"
)


def nr_design(n: int) -> Design:
    """The polar design whose order is the 5G sequence, for a power of two ``n`` up to 1024.

    >>> nr_design(8).order.tolist()
    [7, 6, 5, 3, 4, 2, 1, 0]
    """
    n = checks.code_length(n, _LONGEST_MOTHER, "n for the 5G sequence", any_length=True)
    order = np.array(SEQUENCE.split()[::-1], np.int64)
    return Design(Structure.from_positions(n), "polar", np.full(n, np.nan), order[order < n])


def _check_sizes(k: int, n: int) -> None:
    if k < 12:
        raise ValueError(f"k must be at least 20, not {k}: below 12 bits, 5G uses no polar code")
    if k < 20:
        raise ValueError(
            f"k must be at least 20, not {k}: from 12 to 19 bits, 5G adds parity-check bits and "
            "CRC-6, which are not implemented"
        )
    if k >= 1013 or (k >= 360 and n >= 1088):
        raise ValueError(
            f"k={k} with n={n} needs 5G's code block segmentation, which is not implemented; "
            "k must be below 1013, and below 360 if n is 1088 or more"
        )
    if n < k + _CRC:
        raise ValueError(f"n must be at least k + {_CRC} CRC bits = {k + _CRC}, not {n}")


def _mother_length(checked: int, length: int) -> int:
    power = (length - 1).bit_length()
    if 16 * length <= 9 << power and 16 * checked < 9 * length:
        power -= 1
    return 1 << max(5, min(power, (8 * checked - 1).bit_length(), 10))


def _triangle(length: int) -> NDArray[np.int64]:
    """The channel interleaver: write by rows into the smallest triangle, and read by columns."""
    side = (math.isqrt(8 * length - 7) + 1) // 2
    columns = np.concatenate([np.arange(width) for width in range(side, 0, -1)])
    return np.argsort(columns[:length], kind="stable")


def nr_code(k: int, n: int) -> Code:
    """The 5G NR uplink code for ``k`` payload bits in ``n`` sent bits.

    It includes CRC-11, rate matching and the channel interleaver. Sizes for which the standard
    adds parity-check bits (k below 20) or splits the payload in two are refused.

    >>> code = nr_code(k=100, n=200)
    >>> code, code.mother_length, code.rate_matching
    (<Code polar n=200 k=100 crc=11>, 256, 'shorten')
    """
    k, n = checks.integer("k", k, 1, _LONGEST), checks.integer("n", n, 1, _LONGEST)
    _check_sizes(k, n)
    mother = _mother_length(k + _CRC, n)
    buffer = np.arange(mother).reshape(32, -1)[np.array(_SUB_BLOCKS.split(), np.int64)].ravel()
    if n >= mother:
        method, sent, frozen = "repeat", np.resize(buffer, n), buffer[:0]
    elif 16 * (k + _CRC) <= 7 * n:
        early = 3 * mother / 4 - n / 2 if 4 * n >= 3 * mother else 9 * mother / 16 - n / 4
        method, sent = "puncture", buffer[-n:]
        frozen = np.append(buffer[:-n], np.arange(math.ceil(early)))
    else:
        method, sent, frozen = "shorten", buffer[:n], buffer[n:]
    design = nr_design(mother)
    return design.code(
        k,
        _CRC,
        information_set=design.order[~np.isin(design.order, frozen)][: k + _CRC],
        sent_positions=sent[_triangle(n)],
        rate_matching=method,
    )


def is_nr_code(code: Code) -> bool:
    """Whether ``nr_code`` gives this very code, wherever it came from."""
    if code.crc != _CRC or not code.rate_matching:
        return False
    try:
        return blueprint_of(code) == blueprint_of(nr_code(code.k, code.n))
    except ValueError:  # the standard has no such size
        return False
