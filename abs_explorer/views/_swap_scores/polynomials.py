"""Formulas in sympy's spelling as plain text, with letters or with numbers."""

import re
from collections.abc import Sequence
from typing import Any

from abs_explorer.views._kit import markup

LETTERS = "pqrst"
CHIPS = [markup.span(letter, letter) for letter in LETTERS]


def formula(expression: Any, values: Sequence[float] | None = None) -> str:
    """A polynomial in p, q, r, s and t, with ``values`` in place of the letters if given.

    >>> from sympy.abc import p, t
    >>> formula(2 * p * t - t**2), formula(2 * p * t, [0.5, 0, 0, 0, 0.25])
    ('2pt − t²', '2·0.5·0.25')
    """
    text = str(expression).replace("**2", "²").replace("-", "−")
    if values is None:
        return text.replace("*", "")

    def fill_in(match: re.Match[str]) -> str:
        written = markup.number(values[LETTERS.index(match[0])])
        return f"({written})" if "×" in written else written.rstrip("0").rstrip(".") or "0"

    return re.sub(f"[{LETTERS}]", fill_in, text.replace("*", "·"))
