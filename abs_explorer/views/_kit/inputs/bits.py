"""Bits that a reader typed as an answer."""

import re


def read_bits(answer: str, count: int) -> tuple[int, ...]:
    """Exactly ``count`` bits, with any spaces, commas or brackets around them.

    >>> read_bits("(1, 0, 11)", 4)
    (1, 0, 1, 1)
    """
    digits = re.sub(r"[\s,()\[\]]", "", answer)
    if not re.fullmatch(f"[01]{{{count}}}", digits):
        raise ValueError(f"The answer is {count} bits, each 0 or 1.")
    return tuple(map(int, digits))
