"""Bits that are not a flat list: a matrix, a mask broken into lines, or a mask in hex."""

import re

import numpy as np

from abs_explorer._formats.records import MatrixRecord
from abs_explorer._formats.text import Line

from .grid import is_comment, left_out
from .hints import MATRICES, SETS, Hints, option
from .positions import CLEAR, Reading, Values, disorder, interpret, is_mask

_HEX = re.compile(  # a prefix, a letter or a leading 0 tells it from a number and from bits
    r"""(\w+ ?[=:] ?)?["']?(0x|(?=[\d ]*[a-f])|(?=0[01]*[2-9]\d*\W*$))"""
    r"""(?P<digits>[0-9a-f]{2,}+( [0-9a-f]{4,}+)*)["']?;?""",
    re.I,
)


def _mask_disorder(flat: Values) -> float:
    """How far some bits are from a good code's mask, in which 1 marks either kind of position."""
    n = len(flat)
    return 1 if n & (n - 1) or flat[0] == flat[-1] else disorder(flat == flat[-1])


def from_rows(rows: Values, hints: Hints, named: bool = False) -> Reading:
    """A matrix. Unasked, it is a mask only if it is a perfect one and a row is 0 or repeated."""
    size = f"{len(rows)} × {rows.shape[-1]}"
    if hints.read_as in MATRICES:
        if rows.ndim != 2 or not is_mask(rows):
            raise ValueError("a matrix must be rows of equal length that hold only 0 and 1")
        if hints.n not in (None, rows.shape[1]):
            raise ValueError(f"n is {hints.n}, but the matrix has {rows.shape[1]} columns")
        note = f"read as a {hints.read_as} matrix, {size}"
        return Reading(MatrixRecord(rows.astype(np.uint8), hints.read_as == "generator"), note)
    doubt = _mask_disorder(rows.ravel()) if rows.ndim == 2 and len(rows) > 1 else 1
    idle = not np.all(rows.any(axis=-1)) or len({row.tobytes() for row in rows}) < len(rows)
    if doubt <= CLEAR and (hints.read_as in SETS or (idle and not doubt and not named)):
        return interpret(rows.ravel(), hints).noting(f"; its {len(rows)} lines joined")
    ways = [f"say whether its rows are codewords or checks: give {option('read_as', *MATRICES)}"]
    if named:
        ways.append(f"If one row or column is a mask, name it with {option('column')}")
    if doubt <= CLEAR:
        ways.append(f"If it is one mask in several lines, give {option('read_as', *SETS)}")
    raise ValueError(f"this is a matrix of bits, {size}. To get its code, {'. '.join(ways)}")


def from_hex(lines: list[Line], hints: Hints) -> Reading | None:
    """A mask in hex whose first digit starts with position 0, as papers on PAC codes print it."""
    text = " ".join(text for _, text in lines if not is_comment(text)) if len(lines) < 100 else ""
    if hints.read_as not in (None, *SETS) or not (match := _HEX.fullmatch(text)):
        return None
    digits = match["digits"].replace(" ", "")
    if len(digits) & (len(digits) - 1):
        return None
    mask = np.unpackbits(np.frombuffer(bytes.fromhex(digits), np.uint8))
    if hints.read_as not in SETS and _mask_disorder(mask) > CLEAR:
        return None
    if mask[0] and not mask[-1] and hints.read_as != "frozen":
        raise ValueError(
            "this mask in hex starts with a 1, so either 1 marks a frozen position, or its last "
            f"digit holds position 0. For the first give {option('read_as', 'frozen')}; for the "
            "second write the mask as bits, from position 0"
        )
    comments = left_out("line", [line for line, text in lines if is_comment(text)])
    return interpret(mask, hints).noting(f"; in hex, from position 0{comments}")
