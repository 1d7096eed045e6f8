"""What a user can say about a file that does not say it itself."""

import re
from dataclasses import dataclass

from abs_explorer._runtime import checks

DIRECTIONS, SETS = ("best-first", "worst-first"), ("information", "frozen")
MATRICES = ("generator", "parity-check")
MEANINGS = (*DIRECTIONS, "ranks", *SETS, *MATRICES, "fer-table")
LABELS = {"read_as": "Read as", "base": "First position", "n": "Its length", "column": "Column"}
"""What a page calls each hint."""


@dataclass(frozen=True)
class Hints:
    """The options of ``load``; None leaves a question to the file's contents."""

    read_as: str | None = None
    base: int | None = None
    n: int | None = None
    column: str | int | None = None

    def __post_init__(self) -> None:
        if self.read_as is not None:
            checks.choice("read_as", self.read_as, MEANINGS)
        if self.base is not None:
            checks.integer("base", self.base, 0, 1)
        if self.n is not None:
            checks.code_length(self.n, any_length=True)
        if not isinstance(self.column, str | None):
            checks.integer("column", self.column, 1, 2**31)

    def __bool__(self) -> bool:
        return any(value is not None for value in vars(self).values())


def _flag(name: str) -> str:
    return "-n" if name == "n" else "--" + name.replace("_", "-")


def option(name: str, *values: object) -> str:
    """How to give one of the hints.

    >>> option("base", 0, 1)
    'base=0 or 1 (--base at the shell)'
    """
    return f"{name}={' or '.join(map(checks.show, values)) or '…'} ({_flag(name)} at the shell)"


def for_a_page(text: str) -> str:
    """``text``, with a page's control in the place of each ``option``.

    >>> for_a_page("give " + option("base", 0, 1))
    'give “First position” below'
    """
    for name, label in LABELS.items():
        pattern = rf"\b{name}=[^()]{{1,80}}\({_flag(name)} at the shell\)"
        text = re.sub(pattern, f"“{label}” below", text)
    return text
