"""A small code as a short token that fits in a page's address."""

import re

import numpy as np

from .. import _checks
from .._code import Code
from .._crc import CRC
from .._structure import FAMILIES, Structure
from .._transforms import ADD, SWAP
from .native import bare_design

MAX_LINK_N = 64


def code_to_token(code: Code) -> str:
    """Version, family, layer choices, information mask and CRC polynomial, joined by dashes."""
    _checks.code_length(code.n, MAX_LINK_N, "n in a link")
    kinds = "".join(map(str, code._structure.kinds))
    mask = sum(1 << position for position in code.information_set.tolist())
    return f"1-{list(FAMILIES).index(code.family)}-{kinds}-{mask:x}-{code.crc_polynomial:x}"


def code_from_token(token: str) -> Code:
    """The code that ``code_to_token`` described."""
    match = re.fullmatch(r"1-([012])-([012]{2,64})-([0-9a-f]{1,16})-([0-9a-f]{1,9})", token)
    if not match:
        raise ValueError(f"the link's code is damaged: {_checks.show(token)}")
    _checks.code_length(len(match[2]), MAX_LINK_N, "n in a link")
    unchecked = Structure(np.array(list(match[2]), np.uint8))
    structure = Structure.from_positions(unchecked.n, *map(unchecked.positions, (SWAP, ADD)))
    family = list(FAMILIES)[max(int(match[1]), structure.kinds.max())]
    mask, polynomial = int(match[3], 16), int(match[4], 16)
    positions = [position for position in range(64) if mask >> position & 1]
    design = bare_design(structure, family, np.arange(structure.n))
    return design.code(crc=str(CRC(polynomial)) if polynomial > 1 else 0, information_set=positions)
