"""The codes, frames and CRC that the lesson's figures and tasks share."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.code import Code
from abs_explorer._construction.build import construct
from abs_explorer._simulation.frames import draw_frame
from abs_explorer._theory.channels import AWGN, BEC
from abs_explorer._theory.crc import parse_crc

from .fates import Path, sent_path

FIRST_FRAME = 38
"""On the opening settings, this frame needs both the list and the CRC."""
K, WIDTH = 6, 4
FRAMES = {"A": FIRST_FRAME, "B": 14, "C": 103}
PATTERNS = np.array(
    [[*map(int, f"{each:0{WIDTH}b}")] for each in parse_crc(WIDTH).columns(K + WIDTH)[:K]]
)
"""What each message bit adds to the check bits."""


@lru_cache(maxsize=8)
def lesson_code(n: int, family: str, k: int, crc: int) -> Code:
    """A code designed for BEC(0.5), whatever the channel that it is sent through."""
    return construct(n, BEC(0.5), family).code(k, crc)


def check_bits(message: Path) -> Path:
    """The CRC of a message."""
    return tuple((np.array(message) @ PATTERNS % 2).tolist())


def lesson_frame(name: str) -> tuple[Code, NDArray[np.float32], Path]:
    """The code, the LLRs and the sent path of one of the ``FRAMES``."""
    code = lesson_code(16, "abs", K, WIDTH)
    _, codeword, llrs = draw_frame(code, AWGN(2.0, code.rate), 0, FRAMES[name])
    return code, llrs, sent_path(code, codeword)
