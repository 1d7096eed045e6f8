"""A small code as a short token that fits in a page's address."""

import re
from typing import Any

import numpy as np

from abs_explorer._runtime import checks
from abs_explorer._theory.crc import CRC, parse_crc
from abs_explorer._theory.masks import mask_of, positions_of
from abs_explorer._theory.matching import METHODS
from abs_explorer._theory.structure import FAMILIES, Structure
from abs_explorer._theory.transforms import ADD, SWAP

from .records import CodeRecord

MAX_LINK_N = 64

_MASK = "[0-9a-f]{1,16}"
_PLAIN = rf"([012])-([012]{{2,64}})-({_MASK})-([0-9a-f]{{1,9}})"
_MORE = rf"((?:_[0-9]{{1,2}}\.{_MASK}){{0,64}})-(?:([012])((?:[0-9a-f]{{2}}){{2,64}}))?-([01])"


def dumps(code: CodeRecord) -> str:
    """Version, family, layer choices, information mask and CRC polynomial, joined by dashes.

    Version 2 goes on with the dynamic bits, the bits sent, and whether the code is systematic.
    """
    checks.code_length(code.structure.n, MAX_LINK_N, "n in a link")
    kinds = "".join(map(str, code.structure.kinds))
    mask = sum(1 << position for position in code.choices["information_set"])
    polynomial = parse_crc(code.choices["crc"]).polynomial
    token = f"{code.version}-{list(FAMILIES).index(code.family)}-{kinds}-{mask:x}-{polynomial:x}"
    return token if code.version == 1 else f"{token}-{_dump_more(code.choices)}"


def _dump_more(choices: dict[str, Any]) -> str:
    dynamic = "".join(f"_{at}.{mask_of(of):x}" for at, of in choices.get("dynamic", {}).items())
    sent = ""
    if positions := choices.get("sent_positions"):
        checks.integer("n in a link", len(positions), 2, MAX_LINK_N)
        sent = f"{METHODS.index(choices['rate_matching'])}{bytes(positions).hex()}"
    return f"{dynamic}-{sent}-{int(choices.get('systematic', False))}"


def _load_more(dynamic: str, method: str | None, sent: str, systematic: str) -> dict[str, Any]:
    rules = (rule.split(".") for rule in dynamic.split("_")[1:])
    choices: dict[str, Any] = {"dynamic": {int(at): positions_of(int(of, 16)) for at, of in rules}}
    if method:
        choices["rate_matching"] = METHODS[int(method)]
        choices["sent_positions"] = list(bytes.fromhex(sent))
    return choices | {"systematic": systematic == "1"}


def loads(token: str) -> CodeRecord:
    """The code that ``dumps`` described."""
    match = re.fullmatch(f"1-{_PLAIN}", token) or re.fullmatch(f"2-{_PLAIN}-{_MORE}", token)
    if not match:
        raise ValueError(f"the link's code is damaged: {checks.show(token)}")
    checks.code_length(len(match[2]), MAX_LINK_N, "n in a link")
    unchecked = Structure(np.array(list(match[2]), np.uint8))
    structure = Structure.from_positions(unchecked.n, *map(unchecked.positions, (SWAP, ADD)))
    family = list(FAMILIES)[max(int(match[1]), structure.kinds.max())]
    mask, polynomial = int(match[3], 16), int(match[4], 16)
    positions = [position for position in range(64) if mask >> position & 1]
    crc = str(CRC(polynomial)) if polynomial > 1 else 0
    more = _load_more(*match.groups()[4:]) if token[0] == "2" else {}
    return CodeRecord(structure, family, {"crc": crc, "information_set": positions, **more})
