"""A small code as a short token that fits in a page's address."""

import re

import numpy as np

from abs_explorer._runtime import checks
from abs_explorer._theory.crc import CRC, parse_crc
from abs_explorer._theory.structure import FAMILIES, Structure
from abs_explorer._theory.transforms import ADD, SWAP

from .records import CodeRecord

MAX_LINK_N = 64


def dumps(code: CodeRecord) -> str:
    """Version, family, layer choices, information mask and CRC polynomial, joined by dashes."""
    checks.code_length(code.structure.n, MAX_LINK_N, "n in a link")
    kinds = "".join(map(str, code.structure.kinds))
    mask = sum(1 << position for position in code.choices["information_set"])
    polynomial = parse_crc(code.choices["crc"]).polynomial
    return f"1-{list(FAMILIES).index(code.family)}-{kinds}-{mask:x}-{polynomial:x}"


def loads(token: str) -> CodeRecord:
    """The code that ``dumps`` described."""
    match = re.fullmatch(r"1-([012])-([012]{2,64})-([0-9a-f]{1,16})-([0-9a-f]{1,9})", token)
    if not match:
        raise ValueError(f"the link's code is damaged: {checks.show(token)}")
    checks.code_length(len(match[2]), MAX_LINK_N, "n in a link")
    unchecked = Structure(np.array(list(match[2]), np.uint8))
    structure = Structure.from_positions(unchecked.n, *map(unchecked.positions, (SWAP, ADD)))
    family = list(FAMILIES)[max(int(match[1]), structure.kinds.max())]
    mask, polynomial = int(match[3], 16), int(match[4], 16)
    positions = [position for position in range(64) if mask >> position & 1]
    crc = str(CRC(polynomial)) if polynomial > 1 else 0
    return CodeRecord(structure, family, {"crc": crc, "information_set": positions})
