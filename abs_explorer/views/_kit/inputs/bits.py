"""Bits that a reader typed as an answer."""

import re

from abs_explorer.views._kit import phrases

_NAME = re.compile(r"([a-z])_?([0-9]{1,2})")


def read_bits(answer: str, count: int, letter: str = "u", first: int = 1) -> tuple[int, ...]:
    """Exactly ``count`` bits, with any spaces, commas or brackets around them.

    They may be named, in any order, by ``letter`` and the numbers from ``first`` on.

    >>> read_bits("(1, 0, 11)", 4), read_bits("u3 = 0 and u₂ = 1", 2, first=2)
    ((1, 0, 1, 1), (1, 0))
    """
    text = phrases.statement(answer)
    wanted = [f"{letter}{first + place}" for place in range(count)]
    names = ["".join(name) for name in _NAME.findall(text)]
    text = _NAME.sub("", text) if names else phrases.value(text)
    digits = re.sub(r"[\s,;=()\[\]]|\band\b", "", text)
    if not re.fullmatch(f"[01]{{{count}}}", digits):
        raise ValueError(f"The answer is {count} bits, each 0 or 1.")
    if names and sorted(names) != sorted(wanted):
        raise ValueError(f"Name each bit from {wanted[0]} to {wanted[-1]}, or give the bits alone.")
    bits = dict(zip(names or wanted, digits, strict=True))
    return tuple(int(bits[name]) for name in wanted)
